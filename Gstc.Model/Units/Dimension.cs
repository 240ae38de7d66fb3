using System.Text;

namespace Gstc.Model;

/// <summary>The units in which one kind of number may be written. The first is the library's own.</summary>
internal sealed class Dimension
{
    private readonly (string Spellings, Exact Factor)[] units;

    /// <summary>Spellings of one unit are joined by <c>|</c>, the usual one first.</summary>
    private Dimension(params (string Spellings, Exact Factor)[] units) => this.units = units;

    public static Dimension Glucose { get; } = new(("mg/dL|mg%", 1), ("mmol/L|mM", GlucoseUnit.MmolPerL.InMgPerDl()));

    public static Dimension GlucoseRate { get; } = new(("mg/dL/min|mg/(dL·min)", 1), ("mmol/L/min|mmol/(L·min)|mM/min", GlucoseUnit.MmolPerL.InMgPerDl()));

    public static Dimension PerMinute { get; } = new(("1/min|/min|min^-1", 1), ("1/h|/h|h^-1|1/hr|/hr", (Exact)1 / 60));

    public static Dimension ActionGain { get; } = new(("L/(mU·min²)|L/mU/min²|mL/(µU·min²)|mL/µU/min²", 1));

    /// <summary>Papers often leave the minute out.</summary>
    public static Dimension Sensitivity { get; } = new(
        ("mL/µU/min|mL/(µU·min)|mL/min/µU|mL/µIU/min|mL/µU|mL·µU^-1·min^-1|1/min per µU/mL|min^-1 per µU/mL|1/min/(µU/mL)|min^-1/(µU/mL)", 1),
        ("L/mU/min|L/(mU·min)|L/min/mU|L/mIU/min|L/mU|L·mU^-1·min^-1|1/min per mU/L|min^-1 per mU/L|1/min/(mU/L)|min^-1/(mU/L)", 1));

    public static Dimension Clearance { get; } = new(
        ("mL/min|mL·min^-1", 1), ("dL/min|dL·min^-1", 100), ("L/min|L·min^-1", 1000), ("L/h|L/hr|L·h^-1", (Exact)1000 / 60));

    public static Dimension Insulin { get; } = new(("mU/L|mIU/L", 1), ("µU/mL|µIU/mL", 1));

    public static Dimension PumpRate { get; } = new(
        ("mU/min|mIU/min", 1), ("U/h|U/hr|U/hour|IU/h|IU/hr|units/h|units/hr|units/hour", (Exact)1000 / 60), ("U/min|IU/min", 1000), ("mU/h", (Exact)1 / 60));

    public static Dimension Volume { get; } = new(("L", 1), ("dL", (Exact)1 / 10), ("mL", (Exact)1 / 1000));

    public static Dimension GlucoseVolume { get; } = new(("dL", 1), ("L", 10), ("mL", (Exact)1 / 100));

    public static Dimension MassRate { get; } = new(("g/h|g/hr|g/hour", 1), ("g/min", 60));

    public static Dimension Dose { get; } = new(("mU|mIU", 1), ("U|IU|unit|units", 1000));

    /// <summary>A dose as pumps state it.</summary>
    public static Dimension Units { get; } = new(("U|IU|unit|units", 1), ("mU|mIU", (Exact)1 / 1000));

    public static Dimension Mass { get; } = new(("g|gram|grams", 1));

    public static Dimension Time { get; } = new(("min|mins|minute|minutes", 1), ("s|sec|second|seconds", (Exact)1 / 60), ("h|hr|hour|hours", 60), ("d|day|days", 1440));

    public static Dimension Fraction { get; } = new(("", 1), ("%", (Exact)1 / 100));

    public static Dimension Plain { get; } = new(("", 1));

    public string Symbol => units[0].Spellings.Split('|')[0];

    /// <summary>Whether a number without a unit is in the file's glucose unit.</summary>
    public bool FollowsGlucoseUnit => this == Glucose || this == GlucoseRate;

    /// <summary>The unit of a bare number in a file whose glucose is in <paramref name="unit"/>.</summary>
    public string SymbolIn(GlucoseUnit unit) => FollowsGlucoseUnit ? Symbol.Replace("mg/dL", unit.Symbol(), StringComparison.Ordinal) : Symbol;

    /// <summary>The unit that has these <paramref name="letters"/> and no others, as mg/dL has mgdl; null if there is none.</summary>
    public string? UnitSpelled(string letters) => units
        .SelectMany(unit => unit.Spellings.Split('|'))
        .FirstOrDefault(spelling => string.Concat(spelling.Where(char.IsLetterOrDigit)).Equals(letters, StringComparison.OrdinalIgnoreCase));

    /// <summary>One <paramref name="unit"/> in the library's unit.</summary>
    public Exact FactorOf(string unit)
    {
        var wanted = Fold(unit);
        foreach (var (spellings, factor) in units)
        {
            if (Fold(spellings).Split('|').Contains(wanted))
            {
                return factor;
            }
        }

        var known = units.Select(each => each.Spellings.Split('|')[0]).Select(symbol => symbol.Length > 0 ? symbol : "no unit");
        throw new InputException(null, $"{InputException.Quote(unit)} is not a unit of this value", $"Use {Spelling.OneOf(known)}.");
    }

    /// <summary>Leaves out what differs between keyboards: case, spaces, superscripts, the two micro signs, marks of multiplication.</summary>
    private static string Fold(string unit)
    {
        var folded = new StringBuilder();
        foreach (var character in unit.Where(character => !char.IsWhiteSpace(character) && !"^·⋅*()".Contains(character)))
        {
            folded.Append(character switch { 'µ' or 'μ' => 'u', '¹' => '1', '²' => '2', '⁻' or '−' => '-', _ => char.ToLowerInvariant(character) });
        }

        return folded.ToString();
    }
}
