using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence.Report;

/// <summary>A small Monte Carlo trial of an ordinary day, run for the report with the certification's seed.</summary>
internal sealed class TrialSection
{
    private const int WantedSize = 100;

    private TrialSection(TrialResult trial, IEnumerable<string> alreadySaid)
    {
        var unit = trial.Study.GlucoseUnit;
        (Size, Violations, Meals) = (trial.Size, trial.Violations, trial.MealSummary);
        Warnings = [.. trial.Warnings.Except(alreadySaid)];
        RateBound = Invariant($"{Math.Ceiling(1000 * trial.ViolationRateBound) / 10:0.0}%");
        Plot = Svg.Of("", trial.BandsPanel());
        Metrics =
        [
            .. MetricNames.All.Select(metric => new MetricRow(
                metric.Label(unit),
                metric.Format(trial[metric].Mean, unit),
                metric.Format(trial[metric].StandardDeviation, unit),
                metric.Format(trial[metric].Min, unit),
                metric.Format(trial[metric].Max, unit))),
        ];
    }

    public int Size { get; }

    public int Violations { get; }

    public string RateBound { get; }

    public string Meals { get; }

    public IReadOnlyList<string> Warnings { get; }

    public string Plot { get; }

    public IReadOnlyList<MetricRow> Metrics { get; }

    /// <summary>Null if the loop is too slow to simulate for a report.</summary>
    /// <exception cref="ContradictionException">A patient whom the proof covers left the safe range.</exception>
    public static TrialSection? Of(Certification result, CancellationToken cancellation)
    {
        // A continuous loop always runs in lanes, and takes longer steps there than the budget counts.
        var study = result.Study;
        var affordable = study.IsContinuous ? WantedSize : (int)Math.Min(WantedSize, Budget.Days(study));
        var size = Trial.QuickSize(study, affordable);
        if (size == 0)
        {
            return null;
        }

        // A trial starts at rest, which a proof about a continuous loop need not cover.
        var trial = Trial.Run(study, new() { Size = size, Seed = result.Seed }, cancellation);
        if (result.ProvedGlucose is not null && trial is { Violations: > 0, Warnings: [] } && (!study.IsContinuous || result.Findings.Conditions!.CoversRest))
        {
            VerdictRule.CrossCheck("glucose in mg/dL", result.ProvedGlucose, new(trial[Metric.Minimum].Min, trial[Metric.Maximum].Max));
        }

        return new(trial, result.Warnings);
    }

    internal sealed record MetricRow(string Label, string Mean, string Deviation, string Min, string Max);
}
