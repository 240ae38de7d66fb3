using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// A sampled loop whose controller is another program. Nothing can branch from that, so every run is from the start.
/// </summary>
internal sealed class ProgramLoop(Study study, ControllerProgram program, IProgress<double>? progress = null)
    : ClosedLoop(study, ControllerProgram.Name)
{
    private readonly ConditionalWeakTable<Scenario, Outline> seen = [];
    private long minutesDone, minutesExpected;

    public ControllerProgram Program => program;

    /// <summary>Whether some scenario has been run twice, with different outcomes.</summary>
    public bool HasDiffered { get; private set; }

    /// <summary>Whether some run has passed a limit.</summary>
    public bool HasBroken { get; private set; }

    /// <summary>Adds so many simulated minutes, or takes them away, from what progress is a fraction of.</summary>
    public void Expect(double minutes) => Interlocked.Add(ref minutesExpected, (long)minutes);

    internal override Trajectory Simulate(Scenario scenario, int refinement, CancellationToken cancellation) =>
        Simulate(scenario, refinement, log: null, cancellation);

    internal Trajectory Simulate(Scenario scenario, int refinement, List<Exchange>? log, CancellationToken cancellation)
    {
        var run = program.Run(Study, scenario, refinement, log, cancellation);
        var outline = new Outline(run.Glucose, run.Rate, run.TotalInsulin);
        if (refinement == 1 && seen.GetOrAdd(scenario, outline) != outline)
        {
            HasDiffered = true;
        }

        if (Limits.All.Any(limit => Limits.Measure(limit, run).Breaks))
        {
            HasBroken = true;
        }

        var done = Interlocked.Add(ref minutesDone, (long)scenario.Duration);
        progress?.Report(Math.Min(0.99, (double)done / Math.Max(1, minutesExpected)));
        return run;
    }

    private sealed record Outline(Extremes Glucose, Extremes Rate, double Insulin);
}
