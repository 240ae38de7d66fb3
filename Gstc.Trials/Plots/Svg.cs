using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;

namespace Gstc.Trials;

/// <summary>Writes panels as one SVG element, which is both a whole file and fit to be put inside an HTML page.</summary>
internal static partial class Svg
{
    /// <summary>Stands for "{" while OxyPlot has the text, because it reads "_{" and "^{" as sub- and superscripts.</summary>
    private const char Brace = '\uE000';
    private const int LongestLabel = 48, LongestTitle = 100, TitleHeight = 30;

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>The panels one above the other under a <paramref name="title"/>, which may be empty. The same input gives the same bytes.</summary>
    public static string Of(string title, params IEnumerable<Panel> panels)
    {
        title = Clean(title, LongestTitle);
        var (groups, descriptions, top) = (new List<XElement>(), new List<string>(), title.Length > 0 ? TitleHeight : 0.0);
        foreach (var panel in panels)
        {
            groups.Add(new(Namespace + "g", new XAttribute("transform", FormattableString.Invariant($"translate(0 {top})")), Draw(panel)));
            descriptions.Add(panel.Description);
            top += panel.Height;
        }

        var root = new XElement(
            Namespace + "svg",
            Attributes(("width", Panel.Width), ("height", top), ("viewBox", FormattableString.Invariant($"0 0 {Panel.Width} {top}"))),
            Attributes(("role", "img"), ("font-family", "Helvetica, Arial, sans-serif")),
            new XElement(Namespace + "title", string.Join(". ", descriptions.Prepend(title).Where(text => text.Length > 0))),
            new XElement(Namespace + "rect", Attributes(("width", Panel.Width), ("height", top), ("fill", "white"))),
            title.Length > 0 ? new XElement(Namespace + "text", Attributes(("x", 70), ("y", 22), ("font-size", 14), ("font-weight", "bold")), title) : null,
            groups);
        return root.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    /// <summary>A user's text as OxyPlot must be given it to show it as it is.</summary>
    public static string Literal(string text) => Clean(text, LongestLabel).Replace('{', Brace);

    private static IEnumerable<XElement> Draw(Panel panel)
    {
        var drawn = SvgExporter.ExportToString(panel.Model, Panel.Width, panel.Height, isDocument: false, new Ruler());
        var root = XElement.Parse(drawn);
        foreach (var text in root.DescendantNodes().OfType<XText>())
        {
            text.Value = text.Value.Replace(Brace, '{');
        }

        root.Descendants().Attributes("font-family").Remove();
        foreach (var points in root.Descendants().Attributes("points"))
        {
            points.Value = Decimals().Replace(points.Value, number => double.Parse(number.Value, CultureInfo.InvariantCulture).ToString("0.#", CultureInfo.InvariantCulture));
        }

        // OxyPlot numbers each plot's clipping paths from 1, and plots on one page would take each other's.
        var prefix = $"clip-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(root.ToString().ReplaceLineEndings("\n"))), 0, 5)}-";
        foreach (var link in root.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            link.Value = link.Value.Replace("clipPath", prefix, StringComparison.Ordinal);
        }

        return root.Elements();
    }

    /// <summary>One line of characters that XML allows, cut to a length that fits.</summary>
    private static string Clean(string text, int longest)
    {
        var runes = text.EnumerateRunes().Take(longest + 1)
            .Select(rune => Rune.IsControl(rune) ? " " : rune.IsBmp && (rune.Value == Brace || !XmlConvert.IsXmlChar((char)rune.Value)) ? "\uFFFD" : rune.ToString())
            .ToList();
        return runes.Count > longest ? string.Concat(runes.Take(longest - 1)) + "…" : string.Concat(runes);
    }

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] pairs) => pairs.Select(pair => new XAttribute(pair.Name, pair.Value));

    [GeneratedRegex(@"[0-9]+\.[0-9]+")]
    private static partial Regex Decimals();

    /// <summary>Measures text without a font: a little wider than Helvetica, and a full em for the wide scripts. OxyPlot's own measure is too narrow.</summary>
    private sealed class Ruler() : PdfRenderContext(Panel.Width, Panel.Width, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * text.EnumerateRunes().Sum(rune => rune.Value is >= 0x2E80 and not Brace ? 1.1 : Rune.IsUpper(rune) ? 0.75 : 0.56), 1.15 * fontSize);
    }
}
