using System.Collections.Concurrent;
using System.Text.Encodings.Web;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Fluid;
using Fluid.Accessors;
using Fluid.Values;

namespace Gstc.Evidence.Report;

/// <summary>
/// An HTML page made of the files in <c>Templates/</c>, one after the other. Every value is HTML-encoded on its way out, except the
/// style sheet and the plots, which the templates mark as raw.
/// </summary>
internal sealed partial class Page
{
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);
    private static readonly Lazy<FluidParser> Parser = new();
    private static readonly ConcurrentDictionary<string, IFluidTemplate> Parsed = new();

    private readonly Task<IFluidTemplate[]> templates;

    /// <summary>Starts to parse the templates on another thread, so that the caller can draw its plots meanwhile.</summary>
    public Page(params string[] names) =>
        templates = Task.Run(() => Array.ConvertAll(names, name => Parsed.GetOrAdd(name + ".liquid", file => Parser.Value.Parse(Resource(file)))));

    /// <summary>The page, with the properties of <paramref name="sections"/> as the templates' variables.</summary>
    public string Render(object sections)
    {
        var context = new TemplateContext(sections, Options()).SetValue("style", Resource("report.css"));
        return string.Concat(templates.GetAwaiter().GetResult().Select(template => template.Render(context, Encoder)));
    }

    private static TemplateOptions Options()
    {
        var options = new TemplateOptions
        {
            MemberAccessStrategy = new StrictMembers(),
            StrictFilters = true,
        };

        // For our own sentences: S_G gets its subscript. Users' text never passes through this.
        options.Filters.AddFilter("symbols", (input, _, _) => new StringValue(Subscript().Replace(Encoder.Encode(input.ToStringValue()), "$1<sub>$2</sub>"), encode: false));

        // For users' text: it keeps its lines, and loses what could reverse or hide the text around it.
        options.Filters.AddFilter("prose", (input, _, _) => new StringValue(string.Join('\n', input.ToStringValue().ReplaceLineEndings("\n").Trim().Split('\n').Select(Wording.OneLine))));
        return options;
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"\b(\p{L})_(ref|max|[GXIb])\b")]
    private static partial Regex Subscript();

    /// <summary>
    /// Fluid prints nothing for a name that does not exist, which would drop evidence in silence, and its strict mode refuses null too.
    /// Plain reflection also starts faster than Fluid's compiled accessors.
    /// </summary>
    private sealed class StrictMembers : MemberAccessStrategy
    {
        public override IMemberAccessor GetAccessor(Type type, string name) => type.GetProperty(name) is { } property
            ? new DelegateAccessor((owner, _) => property.GetValue(owner))
            : throw new InvalidOperationException($"A template asks for {name}, which {type.Name} does not have.");

        public override void Register(Type type, IEnumerable<KeyValuePair<string, IMemberAccessor>> accessors) => throw new NotSupportedException();
    }
}
