using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>The labels of rows of sums or means, in English, French, German and Spanish.</summary>
internal static partial class SummaryLabel
{
    private static readonly HashSet<string> Statistics = Split(
        "mean means average averages avg geomean median mode sd std stdev stddev deviation se sem error cv iqr ci range var variance",
        "total totals subtotal grandtotal sum summary overall pooled combined all min minimum max maximum count n q1 q3 quartile percentile 25% 50% 75%",
        "moyenne moyennes moy médiane mediane écart ecart écartype ecartype totaux somme ensemble",
        "mittelwert mittelwerte mittel mw durchschnitt standardabweichung stabw stdabw abw summe gesamt insgesamt gesamtsumme gesamtergebnis",
        "media promedio mediana desviación desviacion desv totales suma");

    private static readonly HashSet<string> Qualifiers = Split(
        "of the grand standard st dev geometric arithmetic weighted lower upper 95% % value values estimate data",
        "group cohort population sample patients subjects adults children adolescents",
        "type général générale general generale global globale des de estándar estandar est típica tipica");

    /// <summary>Whether a label is one such as <c>Mean</c>, <c>Std. dev.</c> or <c>Median of ward 3</c>.</summary>
    public static bool Matches(string label)
    {
        var text = Bracketed().Replace(label, "").ToLowerInvariant();
        var words = Word().Matches(text).Select(word => word.Value).ToList();
        var hasNoOtherWord = words.All(word => Statistics.Contains(word) || Qualifiers.Contains(word));
        return words.Any(Statistics.Contains) && (hasNoOtherWord || Unmistakable().IsMatch(text));
    }

    private static HashSet<string> Split(params string[] lines) => [.. lines.SelectMany(line => line.Split(' '))];

    [GeneratedRegex(@"[(\[][^()\[\]]*[)\]]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"[\p{L}0-9%]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?:^|\s)(?:mean|median|(?:sub)?total|pooled|overall|moyenne|mittelwert|promedio)(?:[\s:,]|\z)|^(?:average|sum|sd) (?:of|for|over)\b|\s(?:average|sd)\s*\z")]
    private static partial Regex Unmistakable();
}
