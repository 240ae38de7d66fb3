using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using static System.FormattableString;

namespace Gstc.Model;

/// <summary>
/// One process that speaks the lines of docs/programs.md, for one thread at a time. Each fault of the program ends it
/// and is an <see cref="InputException"/>. No message repeats the command, which may hold a secret.
/// </summary>
internal sealed class RunningProgram : IDisposable
{
    public const int UsualTimeoutSeconds = 10;

    /// <summary>The key of every error about a program.</summary>
    public const string Key = "--exec";

    private const string OneLine =
        "Answer each step with one line that holds only the rate, and do not answer start. "
        + "Write anything else to standard error.";

    /// <summary>How often a wait looks for cancellation, and how long a program may take to end by itself.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50), Grace = TimeSpan.FromSeconds(1);

    private readonly ChildProcess child;
    private readonly ErrorTail errors;
    private readonly TimeSpan timeout;
    private readonly byte[] sent = new byte[256], received = new byte[1024];
    private ProgramStart? unsent;
    private Range lastStep;
    private bool isDisposed;

    /// <summary>Starts the <paramref name="command"/>. Each answer may take <paramref name="timeout"/>.</summary>
    public RunningProgram(string command, TimeSpan timeout)
    {
        try
        {
            child = ChildProcess.Start(command);
        }
        catch (Win32Exception error)
        {
            throw new InputException(Key, $"the shell could not be started: {error.Message}", "Check the command.");
        }

        (errors, this.timeout) = (new(child.Errors), timeout);
    }

    private string LastStep => $"\"{Encoding.UTF8.GetString(sent.AsSpan(lastStep))}\"";

    /// <summary>Begins a new run. The line goes out with the first step.</summary>
    public void Start(ProgramStart start) => unsent = start;

    /// <summary>The rate that the program asks for: any finite number. A missed reading is NaN.</summary>
    public double Step(double minute, double reading, double given, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        cancellation.ThrowIfCancellationRequested();
        if (!child.TryWrite(Lines(minute, reading, given)) && child.ExitCode(Grace) is null)
        {
            throw Fault("the program does not read its input", "Make it read each line before it answers.");
        }

        var count = Receive(cancellation);
        var end = received.AsSpan(0, count).IndexOf((byte)'\n');
        if (!IsNumber(received.AsSpan(0, end), out var rate))
        {
            var answer = InputException.Quote(Encoding.UTF8.GetString(received, 0, end).Trim());
            throw Fault($"the program answered {LastStep} with {answer}, which is no finite number", OneLine);
        }

        return end + 1 == count ? rate : throw OutOfStep();
    }

    /// <summary>
    /// Closes the program's input, gives it a moment to end, and disposes of it. Call this before you trust its
    /// answers: one line too many makes each later answer that of an earlier step, which may show only now.
    /// </summary>
    public void Finish()
    {
        child.CloseInput();
        var (began, count) = (Stopwatch.GetTimestamp(), 0);
        while (count < received.Length && Stopwatch.GetElapsedTime(began) < Grace)
        {
            var more = child.Read(received.AsSpan(count), Glance);
            if (more == 0 || (more is null && child.ExitCode(TimeSpan.Zero) is not null))
            {
                break;
            }

            count += more ?? 0;
        }

        // Words of farewell are harmless.
        foreach (var line in received.AsSpan(0, count).Split((byte)'\n'))
        {
            if (IsNumber(received.AsSpan(line), out _))
            {
                throw OutOfStep();
            }
        }

        child.ExitCode(Grace - Stopwatch.GetElapsedTime(began) is { Ticks: > 0 } left ? left : TimeSpan.Zero);
        Dispose();
    }

    /// <summary>Ends the program at once, with all that it started.</summary>
    public void Dispose()
    {
        if (!Interlocked.Exchange(ref isDisposed, true))
        {
            child.Dispose();
        }
    }

    private static bool IsNumber(ReadOnlySpan<byte> line, out double number) =>
        double.TryParse(line, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    private ReadOnlySpan<byte> Lines(double minute, double reading, double given)
    {
        var (culture, first) = (CultureInfo.InvariantCulture, 0);
        if (unsent is var (sampleTime, pumpMax, basal))
        {
            Utf8.TryWrite(sent, culture, $"start {sampleTime:R} {pumpMax:R} {basal:R}\n", out first);
        }

        int length;
        _ = double.IsFinite(reading)
            ? Utf8.TryWrite(sent.AsSpan(first), culture, $"step {minute:R} {reading:R} {given:R}\n", out length)
            : Utf8.TryWrite(sent.AsSpan(first), culture, $"step {minute:R} nan {given:R}\n", out length);
        (unsent, lastStep) = (null, first..(first + length - 1));
        return sent.AsSpan(0, first + length);
    }

    /// <summary>Reads until a line has ended, and gives the number of bytes.</summary>
    private int Receive(CancellationToken cancellation)
    {
        var (began, count) = (Stopwatch.GetTimestamp(), 0);
        while (true)
        {
            var more = child.Read(received.AsSpan(count), Glance);
            count += more ?? 0;
            if (received.AsSpan(0, count).Contains((byte)'\n'))
            {
                return count;
            }

            var isLate = Stopwatch.GetElapsedTime(began) > timeout;
            var exitCode = more == 0 || isLate ? child.ExitCode(more == 0 ? Grace : TimeSpan.Zero) : null;
            cancellation.ThrowIfCancellationRequested();
            if (more == 0 || exitCode is not null)
            {
                throw Ended(exitCode);
            }

            if (count == received.Length)
            {
                throw Fault($"the program answered {LastStep} with a line that does not end", OneLine);
            }

            if (isLate)
            {
                throw Fault(
                    Invariant($"the program did not answer {LastStep} within {timeout.TotalSeconds:0.###} s"),
                    "Make it end each answer with a newline and flush its output. "
                        + "If it is only slow, raise --exec-timeout.");
            }
        }
    }

    private InputException Ended(int? exitCode) => exitCode switch
    {
        // The codes by which sh and cmd say so.
        126 or 127 or 9009 => Fault(
            "the program was not found, or cannot be run",
            "Try the command in a shell. A program in this directory is written as ./NAME."),
        _ => Fault(
            $"the program {(exitCode is null ? "closed its output" : Invariant($"ended with exit code {exitCode}"))} "
                + $"before it answered {LastStep}",
            "It must answer every step until its input ends."),
    };

    private InputException OutOfStep() => Fault("the program wrote more lines than it was sent steps", OneLine);

    private InputException Fault(string problem, string remedy)
    {
        Dispose();
        var said = errors.LastLine() is { } line
            ? $". Its last line of standard error was \"{InputException.Shorten(line, 300)}\""
            : "";
        return new(Key, problem + said, remedy);
    }
}
