using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>Which of the gains that certify are wanted.</summary>
public enum TuneGoal
{
    /// <summary>Those with the largest proved margin, that at the bottom counting half. With no top, the lowest proved top that keeps a margin at the bottom.</summary>
    Margin,

    /// <summary>Those with the most simulated time in 70 to 180 mg/dL, and then the lowest mean.</summary>
    TimeInRange,
}

/// <summary>The goals on the command line and in JSON.</summary>
internal static class TuneGoals
{
    public static string Id(this TuneGoal goal) => goal == TuneGoal.Margin ? "margin" : "time-in-range";
}

/// <summary>How gains are searched for.</summary>
public sealed record TuneOptions
{
    /// <summary>When to give up: ten minutes unless set, and at most a week. Summing up may overrun it.</summary>
    public TimeSpan Timeout { get; init => field = new CertifyOptions { Timeout = value }.Timeout; } = TimeSpan.FromMinutes(10);

    /// <summary>What to tune for. Null is the margin, or time in range if the safe range has no top.</summary>
    public TuneGoal? Goal { get; init; }

    /// <summary>The meals on which time in range is simulated. Null is three days, each with 70, 100 and 85% of the study's largest meal.</summary>
    public Protocol? Protocol { get; init; }

    /// <summary>The seed of the search.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>How much work each proof may take. It is counted in steps, so the result does not depend on the machine's speed.</summary>
    public SearchEffort Effort { get; init; }

    /// <summary>Is told what is going on, from any thread.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>How long after the time-out the gains found by then may still be compared and simulated.</summary>
    internal TimeSpan Grace { get; init; } = UsualGrace;

    internal static TimeSpan UsualGrace => TimeSpan.FromSeconds(1.5);

    /// <exception cref="InputException">The goal does not fit the study.</exception>
    internal TuneGoal GoalFor(Study study)
    {
        var goal = Goal ?? (study.HasUpperLimit ? TuneGoal.Margin : TuneGoal.TimeInRange);
        InputException.Unless(Enum.IsDefined(goal), "goal", "it is no known goal", "Use a value of TuneGoal.");
        InputException.Unless(
            !study.IsContinuous || (goal == TuneGoal.Margin && Protocol is null),
            "device.sample_time",
            "time in range is simulated for a device, and a continuous study describes none",
            "Give a sample time and the estimator \"observer\", or tune for the margin with no protocol.");
        return goal;
    }
}
