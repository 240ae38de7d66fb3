using System.Globalization;
using System.Text;
using Gstc.Evidence;

namespace Gstc.Cli;

/// <summary>Where output goes, and what it can show.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Colour">Whether standard output takes colour.</param>
/// <param name="Animation">Whether a line of standard error can be drawn again.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Colour = false, bool Animation = false)
{
    private const int NarrowestWidth = 20;

    /// <summary>The columns of standard output.</summary>
    public int Width { get; init; } = Paragraph.DefaultWidth;

    /// <summary>The columns of standard error. Null for a log, where a message stays on one line so that it can be searched for.</summary>
    public int? ErrorWidth { get; init; }

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(false);

        // The old Windows console prints escape sequences as they are; terminals that obey them set one of these variables.
        var term = Environment.GetEnvironmentVariable("TERM");
        var escapes = term != "dumb" && (!OperatingSystem.IsWindows() || term is not null || Environment.GetEnvironmentVariable("WT_SESSION") is not null);
        var colour = escapes && !Console.IsOutputRedirected && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var asked = int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), CultureInfo.InvariantCulture, out var columns) ? Usable(columns) : null;
        var window = Console.IsOutputRedirected && Console.IsErrorRedirected ? null : WindowWidth();
        return new(Console.Out, Console.Error, colour, escapes && !Console.IsErrorRedirected)
        {
            Width = asked ?? (Console.IsOutputRedirected ? null : window) ?? Paragraph.DefaultWidth,
            ErrorWidth = asked ?? (Console.IsErrorRedirected ? null : window ?? Paragraph.DefaultWidth),
        };
    }

    private static int? WindowWidth()
    {
        try
        {
            // The old Windows console starts a new line by itself after one that is full.
            return Usable(Console.WindowWidth - (OperatingSystem.IsWindows() ? 1 : 0));
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static int? Usable(int columns) => columns > 0 ? Math.Max(columns, NarrowestWidth) : null;
}

/// <summary>How a line stands out, as its ANSI code.</summary>
internal enum Tone
{
    Plain = 0,
    Bold = 1,
    Bad = 31,
    Good = 32,
    Caution = 33,
}
