namespace Gstc.Model;

/// <summary>The unit in which people write and read a study's glucose. The library and its JSON always use mg/dL.</summary>
public enum GlucoseUnit
{
    /// <summary>mg/dL.</summary>
    MgPerDl,

    /// <summary>mmol/L, which is 18.016 mg/dL.</summary>
    MmolPerL,
}

/// <summary>Converts glucose for people to read.</summary>
internal static class GlucoseUnits
{
    private static readonly Exact OneMmolPerL = 18.016;

    public static Exact InMgPerDl(this GlucoseUnit unit) => unit == GlucoseUnit.MmolPerL ? OneMmolPerL : 1;

    public static GlucoseUnit Other(this GlucoseUnit unit) => unit == GlucoseUnit.MmolPerL ? GlucoseUnit.MgPerDl : GlucoseUnit.MmolPerL;

    public static string Symbol(this GlucoseUnit unit) => unit == GlucoseUnit.MmolPerL ? "mmol/L" : "mg/dL";

    public static double FromMgPerDl(this GlucoseUnit unit, double glucose) => glucose / unit.InMgPerDl().ToDouble();
}
