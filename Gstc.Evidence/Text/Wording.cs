using System.Globalization;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>Figures and users' text as people read them.</summary>
internal static class Wording
{
    /// <summary>Users' text with a space for whatever could start a line, move a cursor or reverse the text's direction.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069') ? ' ' : c));

    public static string Id(this Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Id(this BundleScope scope) => scope.ToString().ToLowerInvariant();

    public static string Id(this Claim claim) => StudyWords.Claims.First(word => word.Value == claim).Word;

    public static string Id(this Method method) => method == Method.BoundaryConditions ? "boundary-conditions" : method.ToString().ToLowerInvariant();

    /// <summary>A glucose range given in mg/dL, rounded outward so that it claims no more than was proved.</summary>
    public static string Proved(ValueRange range, GlucoseUnit unit) => double.IsPositiveInfinity(range.High)
        ? $"{Bottom(range, unit)} or more"
        : Witnessed(range, unit);

    /// <summary>What follows "proved to stay". Where no top is claimed, the proof's own would bury the low.</summary>
    public static string Staying(ValueRange range, Study study) => study.HasUpperLimit
        ? $"within {Proved(range, study.GlucoseUnit)}"
        : $"at or above {Bottom(range, study.GlucoseUnit)}";

    /// <summary>The low end of a glucose range given in mg/dL, rounded down.</summary>
    public static string Bottom(ValueRange range, GlucoseUnit unit) => Margin(range.Low, unit);

    /// <summary>Its high end, rounded up.</summary>
    public static string Top(ValueRange range, GlucoseUnit unit) => Gap(range.High, unit);

    /// <summary>Rounded outward too, so that a value just past a limit never reads as the limit itself.</summary>
    public static string Witnessed(ValueRange range, GlucoseUnit unit) =>
        $"{Outward(range, Decimals(unit), unit.InMgPerDl())} {unit.Symbol()}";

    public static string Outward(ValueRange range, int decimals, Exact? unit = null) =>
        $"{Round(range.Low, decimals, up: false, unit)} to {Round(range.High, decimals, up: true, unit)}";

    /// <summary>A difference of glucose given in mg/dL, rounded up.</summary>
    public static string Gap(double glucose, GlucoseUnit unit) => $"{Round(glucose, Decimals(unit), up: true, unit.InMgPerDl())} {unit.Symbol()}";

    /// <summary>A margin of glucose given in mg/dL, rounded down.</summary>
    public static string Margin(double glucose, GlucoseUnit unit) => $"{Round(glucose, Decimals(unit), up: false, unit.InMgPerDl())} {unit.Symbol()}";

    /// <summary>One of a study's glucose values, in its unit and without the symbol.</summary>
    public static string Glucose(Exact glucose, GlucoseUnit unit) => Number(glucose / unit.InMgPerDl());

    public static string Level(double glucose, GlucoseUnit unit) => FormattableString.Invariant(
        $"{Math.Round(unit.FromMgPerDl(glucose), unit == GlucoseUnit.MmolPerL ? 1 : 0)} {unit.Symbol()}");

    public static string GlucoseWithUnit(Exact glucose, GlucoseUnit unit) => $"{Glucose(glucose, unit)} {unit.Symbol()}";

    public static string Glucose(Bounds range, GlucoseUnit unit) => $"{Span(new(range.Low / unit.InMgPerDl(), range.High / unit.InMgPerDl()))} {unit.Symbol()}";

    /// <summary>"70 to 180 mg/dL", or "70 mg/dL or more" where no upper limit is claimed.</summary>
    public static string SafeRangeOf(Study study, GlucoseUnit? unit = null) =>
        study.HasUpperLimit ? Glucose(study.SafeRange, unit ?? study.GlucoseUnit) : $"{GlucoseWithUnit(study.SafeRange.Low, unit ?? study.GlucoseUnit)} or more";

    /// <summary>The range in which time is counted.</summary>
    public static string CountedRange(GlucoseUnit unit) => $"{Plots.TargetRange(unit)} {unit.Symbol()}";

    /// <summary>A rate of change of glucose given in mg/dL/min.</summary>
    public static string GlucoseRate(Exact rate, GlucoseUnit unit) => $"{GlucoseWithUnit(rate, unit)}/min";

    /// <summary>A share of 1 in per cent.</summary>
    public static string Percentage(Exact share) => $"{Number(100 * share)}%";

    /// <summary>A rate given in mU/min, in both units that pumps use.</summary>
    public static string Rate(Exact rate) => $"{Number(rate)} mU/min ({Number(rate * 60 / 1000)} U/h)";

    /// <summary>A proved bound on the rate, rounded up.</summary>
    public static string RateBound(double rate) => $"{Round(rate, 1, up: true)} mU/min ({Round(rate, 2, up: true, (Exact)1000 / 60)} U/h)";

    public static string Span(Bounds bounds) => bounds.IsPoint ? Number(bounds.Low) : $"{Number(bounds.Low)} to {Number(bounds.High)}";

    /// <summary>A population's values of a parameter. Only glucose, which has two units, comes with one.</summary>
    public static string Span(Parameter parameter, Population population, GlucoseUnit unit) =>
        parameter.IsGlucose ? Glucose(parameter.In(population), unit) : Span(parameter.In(population));

    public static string Number(Exact value) => Number(value.ToDouble());

    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture).Replace("E-0", "E-", StringComparison.Ordinal).Replace('E', 'e');

    /// <summary>"1 patient", "2 patients".</summary>
    public static string Count(int count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [.. var first, var last] when first.Length > 0 => $"{string.Join(", ", first)} and {last}",
        var few => string.Concat(few),
    };

    private static int Decimals(GlucoseUnit unit) => unit == GlucoseUnit.MmolPerL ? 2 : 1;

    /// <summary>In exact arithmetic, from the shortest decimal that stands for the double: 3.9 mmol/L stays 3.90.</summary>
    private static string Round(double value, int decimals, bool up, Exact? unit = null)
    {
        if (!(Math.Abs(value) < 1e12))
        {
            return Number(value);
        }

        var scale = Math.Pow(10, decimals);
        var steps = (Exact)value * scale / (unit ?? 1);
        var whole = up ? Math.Ceiling(steps.RoundUp()) : Math.Floor(steps.RoundDown());
        return ((whole / scale) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }
}
