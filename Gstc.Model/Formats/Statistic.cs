using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>What the label of a row of sums or means says that it holds.</summary>
/// <param name="Formula">Null where there is none to hold the row against.</param>
internal sealed partial record Statistic(Func<double[], double>? Formula)
{
    /// <summary>Room for the rounding of a printed table.</summary>
    private const double Tolerance = 0.02;

    private static readonly Dictionary<string, Statistic> Words = new (string Words, Func<double[], double>? Formula)[]
    {
        ("mean means average averages avg mittelwert durchschnitt moyenne media promedio", values => values.Average()),
        ("median", Median),
        ("sd std stdev stddev deviation", StandardDeviation),
        ("total totals subtotal grandtotal sum summe gesamt", values => values.Sum()),
        ("min minimum", values => values.Min()),
        ("max maximum", values => values.Max()),
        ("count n", values => values.Length),
        ("se sem error cv iqr ci range var variance mode geomean summary overall all q1 q3 quartile percentile 25% 50% 75%", null),
    }.SelectMany(kind => kind.Words.Split(' ').Select(word => (word, new Statistic(kind.Formula)))).ToDictionary();

    private static readonly string[] Qualifiers =
        "of the grand standard st dev geometric arithmetic weighted lower upper 95% % value values group cohort population sample patients subjects adults children adolescents".Split(' ');

    /// <summary>The statistic that <c>Mean</c>, <c>Std. dev.</c> or <c>Median of ward 3</c> names; null for any other label.</summary>
    public static Statistic? Named(string label)
    {
        var text = Bracketed().Replace(label, "").ToLowerInvariant();
        var words = Word().Matches(text).Select(word => word.Value).ToList();
        var named = words.Where(Words.ContainsKey).Select(word => Words[word]).OrderBy(statistic => statistic.Formula is null).FirstOrDefault();
        return words.All(word => Words.ContainsKey(word) || Qualifiers.Contains(word)) || Unmistakable().IsMatch(text) ? named : null;
    }

    /// <summary>Whether people and made-up patients are called this too.</summary>
    public static bool MayBeName(string label) => label.ToLowerInvariant() is "average" or "max" or "min" or "sd" or "se" or "cv";

    /// <summary>Whether each value of <paramref name="row"/> is this statistic of its column in <paramref name="others"/>.</summary>
    public bool Fits(CsvRow row, IReadOnlyList<CsvRow> others, IEnumerable<CsvColumn> columns)
    {
        var filled = columns.Where(column => !CsvContent.IsMissing(row[column])).ToList();
        return Formula is not null && filled.Count > 0 && filled.All(column =>
        {
            double[] values = [.. others.Select(other => CsvContent.Magnitude(other[column])).Where(double.IsFinite)];
            var expected = values.Length > 0 ? Formula(values) : double.NaN;
            var room = (Tolerance * Math.Abs(expected)) + (1e-9 * Math.Abs(values.FirstOrDefault()));
            return Math.Abs(CsvContent.Magnitude(row[column]) - expected) <= room;
        });
    }

    private static double Median(double[] values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static double StandardDeviation(double[] values)
    {
        var mean = values.Average();
        return Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1));
    }

    [GeneratedRegex(@"[(\[][^()\[\]]*[)\]]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"[\p{L}0-9%]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?:^|\s)(?:mean|median|(?:sub)?total)(?:[\s:,]|\z)|^(?:average|sum|sd) (?:of|for|over)\b|\s(?:average|sd)\s*\z")]
    private static partial Regex Unmistakable();
}
