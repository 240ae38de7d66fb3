namespace Gstc.Model;

/// <summary>A Bergman parameter that may be an interval, with its key in files.</summary>
internal sealed record Parameter(string Key, Quantity Quantity)
{
    public static IReadOnlyList<Parameter> All { get; } =
    [
        new("s_g", Quantity.Effectiveness),
        new("p2", Quantity.RateConstant),
        new("p3", Quantity.ActionGain),
        new("n", Quantity.RateConstant),
        new("g_b", Quantity.BasalGlucose),
        new("i_b", Quantity.BasalInsulin),
    ];
}
