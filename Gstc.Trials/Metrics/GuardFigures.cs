using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What a guard did in one or more runs.</summary>
/// <param name="Cuts">How often it gave less than was asked for.</param>
/// <param name="LowestShadow">mg/dL; NaN if it lost its shadow, after which it gives no insulin.</param>
internal readonly record struct GuardFigures(GuardCuts Cuts, double LowestShadow)
{
    /// <summary>Null without a guard.</summary>
    public static GuardFigures? Of(Trajectory run) =>
        EachMinute(run.Rows)?.Select(stages => stages.Shadow).Min() is { } lowest ? new(run.Cuts, lowest) : null;

    /// <summary>Of all the runs that had a guard; null if none did.</summary>
    public static GuardFigures? Of(IEnumerable<GuardFigures?> runs) => runs.Aggregate(default(GuardFigures?), Join);

    public static GuardFigures? Join(GuardFigures? first, GuardFigures? second) => (first, second) is ({ } a, { } b)
        ? new(a.Cuts.And(b.Cuts), Math.Min(a.LowestShadow, b.LowestShadow))
        : first ?? second;

    /// <summary>The guard's latest decision at each row; null without a guard.</summary>
    public static GuardStages[]? EachMinute(IReadOnlyList<TrajectoryRow> rows) =>
        rows is [{ Guard: not null }, ..]
            ? [.. rows.Select(row => row.Guard ?? new(row.Rate, double.NaN, false))]
            : null;
}
