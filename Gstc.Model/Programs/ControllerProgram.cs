using System.Collections.Concurrent;

namespace Gstc.Model;

/// <summary>
/// Another program as the controller. It reads the lines <c>start T PUMP_MAX BASAL</c> and
/// <c>step MINUTE READING GIVEN</c>, and answers each step with a rate in mU/min.
/// </summary>
/// <remarks>
/// Processes start when they are needed, one for each thread, and end when this is disposed of at the latest. A program
/// that is missing, ends, stays silent or answers with no number causes an <see cref="InputException"/>, in that run
/// and in all later ones.
/// </remarks>
public sealed class ControllerProgram : IDisposable
{
    /// <summary>Stands for a program in results and files, which never hold its command.</summary>
    internal const string Name = "exec";

    internal const string Unrepeatable = "gave other answers when it was sent the same lines again";
    internal const string MakeRepeatable = "Make it forget everything at start, and seed any random numbers there.";

    private readonly string command;
    private readonly ConcurrentStack<ReusedProcess> idle = new();
    private volatile bool isDisposed;

    /// <summary>The <paramref name="command"/> runs in <c>/bin/sh</c>, or in <c>cmd</c> on Windows.</summary>
    public ControllerProgram(string command)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(command);
        this.command = command;
    }

    /// <summary>How long each answer may take, the first included. The default is 10 seconds.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = value > TimeSpan.Zero ? value : throw new ArgumentOutOfRangeException(nameof(Timeout));
    } = TimeSpan.FromSeconds(RunningProgram.UsualTimeoutSeconds);

    /// <summary>The first fault of any process. It stops the runs of the others too.</summary>
    internal InputException? Fault { get; set; }

    /// <summary>Whether a rate outside the pump's range has reached a patient since <see cref="Finish"/>.</summary>
    internal bool PassedThePump { get; set; }

    /// <summary>Ends its processes, with all that they started.</summary>
    public void Dispose()
    {
        isDisposed = true;
        while (idle.TryPop(out var process))
        {
            process.Running.Dispose();
        }
    }

    /// <summary>
    /// A controller for one run forward in time, which has a process to itself until it is disposed of.
    /// </summary>
    internal ProgramRun Begin(Study study, CancellationToken cancellation, double? basal = null)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        var start = ProgramStart.Of(study);
        var process = idle.TryPop(out var used) ? used : new(new(command, Timeout));
        return new(this, process, start with { Basal = basal ?? start.Basal }, study.Device.Guard, cancellation);
    }

    /// <summary>Runs one scenario on the study's device. A <paramref name="log"/> gets each step.</summary>
    internal Trajectory Run(
        Study study, Scenario scenario, int refinement, List<Exchange>? log, CancellationToken cancellation)
    {
        using var run = Begin(study, cancellation);
        run.Log = log;
        return Simulator.Run(study, scenario, run, refinement, cancellation);
    }

    internal void TakeBack(ReusedProcess process)
    {
        idle.Push(process);
        if (isDisposed)
        {
            Dispose();
        }
    }

    /// <summary>
    /// Ends the processes in good order, as <see cref="RunningProgram.Finish"/> does, before a result is given. False
    /// if one that was used again does not repeat its first run.
    /// </summary>
    internal bool Finish(CancellationToken cancellation)
    {
        bool? repeats = null;
        while (idle.TryPop(out var process))
        {
            using var running = process.Running;
            repeats ??= process.Repeats(cancellation);
            running.Finish();
            cancellation.ThrowIfCancellationRequested();
        }

        PassedThePump = false;
        return repeats ?? true;
    }

    /// <summary>A huge rate makes a body diverge, and that <paramref name="error"/> would point at the study.</summary>
    internal InputException? CauseOf(InputException error) => PassedThePump && Fault is null
        ? new(
            RunningProgram.Key,
            $"the program asked for rates outside 0 to pump_max, and a run failed: {error.Problem}",
            "Make it answer in mU/min, within the PUMP_MAX that start gives it.")
        : null;

    /// <summary>Does <see cref="Finish"/>, and gives what the reader of a simulation or a trial must know.</summary>
    internal string[] FinishWithWarnings(CancellationToken cancellation)
    {
        const string Beyond = "The program asked for rates outside 0 to pump_max. Without a guard the model gives a "
            + "higher one in full, and nothing for a negative one. Rates are in mU/min.";
        string[] beyond = PassedThePump ? [Beyond] : [];
        return Finish(cancellation)
            ? beyond
            : [$"The program {Unrepeatable}, so these figures may not repeat. {MakeRepeatable}", .. beyond];
    }
}
