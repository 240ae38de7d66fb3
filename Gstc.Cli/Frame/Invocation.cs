using System.CommandLine;
using System.Text.Json;
using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary>One run of a command: its arguments and its output. Text is printed as text, with control characters made harmless.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, bool json, CancellationToken cancellation)
{
    /// <summary>The columns of standard output.</summary>
    public int Width => terminal.Width;

    /// <summary>Whether <c>--json</c> was given. Then the <c>Print</c> methods do nothing and <c>WriteJson</c> writes.</summary>
    public bool Json => json;

    /// <summary>Cancelled by Ctrl-C.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>How long after its time-out a command may still sum up.</summary>
    public TimeSpan Grace { get; init; } = TuneOptions.UsualGrace;

    /// <summary>Whether standard output has its JSON document already.</summary>
    public bool WroteJson { get; private set; }

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public T Get<T>(Option<T> option) => option is SharedOptions.ValueOption<T> value && !Has(option) ? value.Absent : parsed.GetValue(option)!;

    /// <summary>Null if the option was not given.</summary>
    public T? GetIfGiven<T>(Option<T> option)
        where T : struct => Has(option) ? Get(option) : null;

    /// <summary>The one file to read that an argument names, perhaps by a pattern.</summary>
    public string Input(Argument<string> argument) => FilePatterns.ExpandToOne(Get(argument));

    /// <inheritdoc cref="Input(Argument{string})"/>
    public string? Input(Option<string?> option) => Get(option) is { } path ? FilePatterns.ExpandToOne(path) : null;

    /// <summary>An option's text, which can be had even where parsing failed; null if it was not given.</summary>
    public string? AsGiven(Option option) => parsed.GetResult(option) is { Tokens: [var token, ..] } ? token.Value : null;

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>An empty line of standard output.</summary>
    public void Print() => Print("");

    /// <summary>A paragraph of standard output, in lines that fit the terminal.</summary>
    public void Print(Paragraph paragraph, Tone tone = Tone.Plain)
    {
        if (json)
        {
            return;
        }

        foreach (var line in paragraph.Wrap(terminal.Width))
        {
            terminal.Out.WriteLine(terminal.Colour && tone != Tone.Plain ? $"\e[1;{(int)tone}m{line}\e[0m" : line);
        }
    }

    public void Print(IEnumerable<Paragraph> paragraphs)
    {
        foreach (var paragraph in paragraphs)
        {
            Print(paragraph);
        }
    }

    public void PrintHeading(string heading)
    {
        Print();
        Print(heading, Tone.Bold);
    }

    /// <inheritdoc cref="TextTable.OfText"/>
    public void PrintTable(IEnumerable<IReadOnlyList<string>> rows, string indent = "") => Print(TextTable.OfText([.. rows], indent));

    /// <inheritdoc cref="TextTable.OfFigures"/>
    public void PrintFigures(IEnumerable<IReadOnlyList<string>> rows, string indent = "") =>
        Print(TextTable.OfFigures([.. rows], indent, terminal.Width).Select(line => (Paragraph)line));

    /// <summary>The fields of the one document of <c>--json</c>. Call it last, once nothing else can fail.</summary>
    public void WriteJson(Action<Utf8JsonWriter> write)
    {
        if (json)
        {
            WriteJson(ResultJson.Document(write));
        }
    }

    /// <inheritdoc cref="WriteJson(Action{Utf8JsonWriter})"/>
    public void WriteJson(string document)
    {
        if (json)
        {
            WroteJson = true;
            terminal.Out.WriteLine(document.TrimEnd());
        }
    }

    /// <summary>One line of standard error.</summary>
    public void Note(string line) => terminal.Error.WriteLine(Wording.OneLine(line));

    /// <summary>A message on standard error: wrapped for a person, and on one line in a log.</summary>
    public void Note(string label, string message) => new Paragraph(label + ": ", message).Wrap(terminal.ErrorWidth ?? int.MaxValue).ToList().ForEach(Note);

    public void Warn(string warning) => Note("warning", warning);

    /// <summary><paramref name="about"/> names their subject where there are several.</summary>
    public void Warn(IEnumerable<string> warnings, string? about = null) =>
        warnings.ToList().ForEach(warning => Warn(about is null ? warning : $"{about}: {warning}"));

    /// <summary>Shows progress on standard error until it is disposed.</summary>
    public ProgressLine Progress() => new(terminal, TimeProvider.System);
}
