namespace Gstc.Model;

/// <summary>One step that a program was sent, and its answer.</summary>
internal readonly record struct Exchange(double Minute, double Reading, double Given, double Rate);

/// <summary>
/// A process that serves one run after another. It keeps the beginning of its first, to ask for that again.
/// </summary>
internal sealed class ReusedProcess(RunningProgram running)
{
    private const int KeptSteps = 100;

    private readonly List<Exchange> first = [];
    private ProgramStart firstStart;
    private long runs;

    public RunningProgram Running => running;

    public void Start(ProgramStart start)
    {
        firstStart = ++runs == 1 ? start : firstStart;
        running.Start(start);
    }

    /// <inheritdoc cref="RunningProgram.Step"/>
    public double Step(double minute, double reading, double given, CancellationToken cancellation)
    {
        var rate = running.Step(minute, reading, given, cancellation);
        if (runs == 1 && first.Count < KeptSteps)
        {
            first.Add(new(minute, reading, given, rate));
        }

        return rate;
    }

    /// <summary>Whether it still gives its first answers. Null after one run, when it had nothing to forget.</summary>
    public bool? Repeats(CancellationToken cancellation)
    {
        if (runs < 2)
        {
            return null;
        }

        running.Start(firstStart);
        return first.TrueForAll(step => running.Step(step.Minute, step.Reading, step.Given, cancellation) == step.Rate);
    }
}
