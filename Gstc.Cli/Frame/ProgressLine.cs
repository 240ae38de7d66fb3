using Gstc.Evidence;

namespace Gstc.Cli;

/// <summary>
/// Progress on standard error, from any thread. A terminal gets one line that is drawn again and then erased;
/// a log gets a plain line every ten seconds, so a quick command leaves none.
/// </summary>
internal sealed class ProgressLine(Terminal terminal, TimeProvider clock) : IProgress<string>, IProgress<double>, IDisposable
{
    private const int MaxWidth = 79;
    private const int BarWidth = 30;
    private const string Erase = "\r\e[K";

    private readonly Lock gate = new();
    private long shownAt = clock.GetTimestamp();
    private bool drawn;
    private bool ended;

    /// <summary>Says what is going on.</summary>
    public void Report(string value) => Show(value, always: terminal.Animation);

    /// <summary>Draws a bar for the fraction done.</summary>
    public void Report(double value)
    {
        var done = Math.Clamp(value, 0, 1);
        Show($"[{new string('#', (int)(done * BarWidth)).PadRight(BarWidth, '.')}] {(int)(done * 100)}%", always: false);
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

    private void Show(string status, bool always)
    {
        lock (gate)
        {
            if (ended || (!always && clock.GetElapsedTime(shownAt).TotalSeconds < (terminal.Animation ? 0.1 : 10)))
            {
                return;
            }

            var text = Wording.OneLine(status);
            (shownAt, drawn) = (clock.GetTimestamp(), terminal.Animation);
            terminal.Error.Write(terminal.Animation ? Erase + text[..Math.Min(text.Length, MaxWidth)] : text + terminal.Error.NewLine);
        }
    }
}
