using Gstc.Model;
using MathNet.Numerics.Statistics;

namespace Gstc.Trials;

/// <summary>Running totals over patients. Rounding depends on the order, so patients are added in the order of their numbers.</summary>
internal sealed class TrialTotals(MealRule rule)
{
    /// <summary>The control-variability grid shows this many patients at most.</summary>
    public const int GridSize = 1000;

    private static readonly ConsensusTarget[] Targets = Enum.GetValues<ConsensusTarget>();

    public RunningStatistics[] Metrics { get; } = [.. MetricNames.All.Select(_ => new RunningStatistics())];

    public RunningStatistics MealPeak { get; } = new();

    public int[] TargetsMet { get; } = new int[Targets.Length];

    public List<GlucoseSpan> Grid { get; } = [];

    public int Violations { get; private set; }

    public int AboveMealBound { get; private set; }

    public MealLoad Meals { get; private set; } = MealLoad.None;

    public GuardFigures? Guard { get; private set; }

    public void Add(in PatientOutcome outcome)
    {
        for (var k = 0; k < Metrics.Length; k++)
        {
            Metrics[k].Push(outcome.Metrics[(Metric)k]);
        }

        foreach (var target in Targets)
        {
            TargetsMet[(int)target] += outcome.Metrics.Meets(target) ? 1 : 0;
        }

        if (outcome.MealPeak is { } peak)
        {
            MealPeak.Push(peak);
        }

        if (Grid.Count < GridSize)
        {
            Grid.Add(new("", outcome.Metrics[Metric.Minimum], outcome.Metrics[Metric.Maximum]));
        }

        Violations += outcome.Margin < 0 ? 1 : 0;
        AboveMealBound += rule.Allows(outcome.Meals) ? 0 : 1;
        Meals = Meals.Join(outcome.Meals);
        Guard = GuardFigures.Join(Guard, outcome.Guard);
    }
}
