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
    private readonly Section[] sections;

    /// <summary>Starts to parse the templates on another thread, so that the caller can draw its plots meanwhile.</summary>
    /// <param name="parts">Each template's name and, if it is a numbered section, its title.</param>
    public Page(params (string Name, string? Title)[] parts)
    {
        sections = [.. parts.Where(part => part.Title is not null).Select((part, index) => new Section(part.Name, $"{index + 1}. {part.Title}"))];
        templates = Task.Run(() => Array.ConvertAll(parts, part => Parsed.GetOrAdd(part.Name + ".liquid", file => Parser.Value.Parse(Resource(file)))));
    }

    /// <summary>The page. The templates' variables are the properties of <paramref name="figures"/>, the <c>contents</c>, and each section's <c>heading</c> by name.</summary>
    public string Render(object figures)
    {
        var context = new TemplateContext(figures, Options())
            .SetValue("style", Resource("report.css"))
            .SetValue("contents", sections)
            .SetValue("heading", sections.ToDictionary(section => section.Id, section => section.Heading));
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

    [GeneratedRegex(@"\b(\p{L})_(ref|max|[GXIbms])\b")]
    private static partial Regex Subscript();

    private sealed record Section(string Id, string Heading);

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
