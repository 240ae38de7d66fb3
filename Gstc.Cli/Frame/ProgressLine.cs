using Gstc.Evidence;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>
/// Progress on standard error, from any thread. A terminal gets one line that is drawn again and then erased;
/// a log gets a plain line every ten seconds, so a quick command leaves none.
/// </summary>
internal sealed class ProgressLine(Terminal terminal, TimeProvider clock) : IProgress<string>, IProgress<double>, IDisposable
{
    private const int BarWidth = 30;
    private const string Erase = "\r\e[K";

    private readonly Lock gate = new();
    private readonly long startedAt = clock.GetTimestamp();

    // A line that fills the last column makes some terminals start another, which could not be erased.
    private readonly int room = (terminal.ErrorWidth ?? Paragraph.DefaultWidth) - 1;
    private long shownAt = clock.GetTimestamp();
    private bool drawn;
    private bool ended;

    /// <summary>Says what is going on.</summary>
    public void Report(string value) => Show(value, always: terminal.Animation);

    /// <summary>Draws a bar for the fraction done, with the time left at the pace so far.</summary>
    public void Report(double value)
    {
        var done = Math.Clamp(value, 0, 1);
        var elapsed = clock.GetElapsedTime(startedAt).TotalSeconds;

        // The first second goes largely to starting up, and says little about the pace.
        var left = done is > 0 and < 1 && elapsed >= 1 ? $", about {Duration(elapsed * (1 - done) / done)} left" : "";
        var bar = Math.Clamp(room - "[] 100%, about 120 days left".Length, 0, BarWidth);
        Show(Invariant($"[{new string('#', (int)(done * bar)).PadRight(bar, '.')}] {(int)(done * 100)}%{left}"), always: false);
    }

    /// <summary>Makes way for other output.</summary>
    public void Clear()
    {
        lock (gate)
        {
            terminal.Error.Write(drawn ? Erase : "");
            drawn = false;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            Clear();
            ended = true;
        }
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 100 => Invariant($"{Math.Ceiling(seconds)} s"),
        < 100 * 60 => Invariant($"{seconds / 60:0} min"),
        < 48 * 3600 => Invariant($"{seconds / 3600:0.#} h"),
        _ => Invariant($"{seconds / (24 * 3600):0} days"),
    };

    private void Show(string status, bool always)
    {
        lock (gate)
        {
            if (ended || (!always && clock.GetElapsedTime(shownAt).TotalSeconds < (terminal.Animation ? 0.1 : 10)))
            {
                return;
            }

            var line = new Paragraph("", status).Wrap(terminal.Animation || terminal.ErrorWidth is not null ? room : int.MaxValue).First();
            shownAt = clock.GetTimestamp();
            drawn = terminal.Animation;
            terminal.Error.Write(terminal.Animation ? Erase + line : line + terminal.Error.NewLine);
        }
    }
}
