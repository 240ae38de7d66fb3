using Gstc.Model;

namespace Gstc.Properties;

/// <summary>What came of running a counterexample again.</summary>
public sealed class ReplayResult
{
    private readonly Study study;

    internal ReplayResult(Study study, Scenario scenario, Trajectory trajectory, Limit limit, Approach approach, bool breaks) =>
        (this.study, Scenario, Trajectory, Limit, Minute, Value, StillBreaks) = (study, scenario, trajectory, limit, approach.Minute, approach.Value, breaks);

    /// <summary>Whether the claim broke at the usual step and at one eight times finer, by more than the two differ.</summary>
    public bool StillBreaks { get; }

    /// <summary>The limit that broke, or else the counterexample's own.</summary>
    public Limit Limit { get; }

    /// <summary>When the run was furthest beyond that limit, or nearest to it.</summary>
    public double Minute { get; }

    /// <summary>The glucose in mg/dL, the rate in mU/min, or e_X or e_I at that minute.</summary>
    public double Value { get; }

    /// <summary>The run at the finer step.</summary>
    public Trajectory Trajectory { get; }

    /// <summary>The outcome in one sentence, in the study's glucose unit.</summary>
    public string Summary => new Narrator(study).Outcome(Limit, Minute, Value, StillBreaks);

    internal Scenario Scenario { get; }
}

/// <summary>One scenario at two step sizes, which tells a violation from integration error.</summary>
internal sealed class Confirmation(ClosedLoop loop, Scenario scenario, CancellationToken cancellation)
{
    public const int Refinement = 8;

    private readonly Trajectory usual = loop.Simulate(scenario, 1, cancellation), fine = loop.Simulate(scenario, Refinement, cancellation);

    public ReplayResult Judge(Limit limit)
    {
        var whole = Compare(limit);
        if (whole.StillBreaks)
        {
            return whole;
        }

        // A loop that runs away or is chaotic differs between the two step sizes in the end, but not yet when it first breaks.
        var first = fine.Rows.TakeWhile(row => loop.Limits.Excess(limit, ValueOf(limit, row)) < 1000 * Limits.Margin).Count();
        return first < scenario.Duration && new Confirmation(loop, ScenarioEdits.Until(scenario, first), cancellation).Compare(limit) is { StillBreaks: true } early
            ? early
            : whole;
    }

    private static double ValueOf(Limit limit, TrajectoryRow row) => limit switch
    {
        Limit.Pump => row.Rate,
        Limit.ActionFunnel => row.Stages?.ActionError ?? 0,
        Limit.InsulinFunnel => row.Stages?.InsulinError ?? 0,
        _ => row.State.Glucose,
    };

    private ReplayResult Compare(Limit limit)
    {
        var (rough, exact) = (loop.Limits.Measure(limit, usual), loop.Limits.Measure(limit, fine));
        var agree = rough.Excess == exact.Excess || exact.Excess > 2 * Math.Abs(exact.Excess - rough.Excess);
        return new(loop.Study, scenario, fine, limit, exact, rough.Breaks && exact.Breaks && agree);
    }
}
