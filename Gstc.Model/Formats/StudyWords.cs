namespace Gstc.Model;

/// <summary>The keys of a study file, and the words that stand for its choices.</summary>
internal static class StudyWords
{
    public static readonly string[] Model = [.. Parameter.All.Select(parameter => parameter.Key)];
    public static readonly string[] Bounded = ["error_x", "error_i"];
    public static readonly string[] Noise = ["process_g", "process_x", "process_i", "measurement"];
    public static readonly string[] Top = ["format", "name", "glucose_unit"];

    public static readonly OrderedDictionary<string, string[]> Tables = new()
    {
        ["safety"] = ["glucose", "require"],
        ["population"] = [.. Model, "v", "varies"],
        ["meals"] = ["max_carbs", "max_rate"],
        ["device"] = ["sample_time", "sensor_error", "pump_max", "pump_error"],
        ["estimator"] = ["kind", .. Bounded, .. Noise, .. Model],
        ["controller"] = ["ramp", "kappa1", "kappa2", "funnel_x", "funnel_i"],
    };

    public static readonly (string Word, Claim Value)[] Claims = [("glucose", Claim.Glucose), ("pump", Claim.Pump), ("funnels", Claim.Funnels)];
    public static readonly (string Word, Variation Value)[] Variations = [("over-time", Variation.OverTime), ("between-patients", Variation.BetweenPatients)];
    public static readonly (string Word, GlucoseUnit Value)[] Units = [.. Enum.GetValues<GlucoseUnit>().Select(unit => (unit.Symbol(), unit))];

    /// <summary>What to do with a key that is known, but in another table.</summary>
    public static string? HomeOf(string key) => Top.Any(known => Spelling.Same(known, key))
        ? "Move it to the top of the file, above the first table."
        : Tables.Where(table => table.Value.Any(known => Spelling.Same(known, key))).Select(table => $"Move it under [{table.Key}].").FirstOrDefault();
}
