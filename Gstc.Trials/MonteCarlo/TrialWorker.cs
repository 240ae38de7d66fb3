using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What is kept of a patient until it has been added to the totals. <c>Margin</c> is negative if glucose left the safe range.</summary>
internal readonly record struct PatientOutcome(
    GlycaemicMetrics Metrics, double Margin, double? MealPeak, MealLoad Meals)
{
    public GuardFigures? Guard { get; init; }
}

/// <summary>One thread's share of a trial, with the parts of the result that do not depend on the order of patients.</summary>
internal sealed class TrialWorker(Study study, TrialOptions options, TrialDesign design)
{
    private const int MealWindow = 180;

    private readonly TrialBatch batch = TrialBatch.For(study, options, design);
    private readonly double low = study.SafeRange.Low.ToDouble(), high = study.UpperLimit;
    private readonly string controller = options.Program is null ? options.Controller.In(study).Label() : "the program";
    private readonly MealRule rule = new(study);

    public BandCounts Bands { get; } = new(design.Protocol.Duration);

    /// <summary>The first of this worker's patients with the least margin.</summary>
    public (int Index, PatientOutcome Outcome, double[] Glucose, Curve? Doses)? Worst { get; private set; }

    /// <summary>Runs up to <see cref="TrialBatch.Size"/> patients, from number <paramref name="first"/> on.</summary>
    public void Run(int first, Span<PatientOutcome> outcomes, CancellationToken cancellation)
    {
        var patients = Enumerable.Range(first, outcomes.Length).Select(design.Draw).ToArray();
        foreach (var (k, trace) in batch.Run(patients, cancellation).Index())
        {
            Divergence.Check(trace.Glucose[^1], first + k + 1, controller);
            var metrics = new GlycaemicMetrics(trace.Glucose, 1, trace.PeakRate, trace.TotalInsulin, study.GlucoseUnit);
            var margin = Math.Min(metrics[Metric.Minimum] - low, high - metrics[Metric.Maximum]);
            var meals = patients[k].Meals;
            outcomes[k] = new(metrics, margin, MealPeak(trace.Glucose, meals), rule.Measure(meals, trace.PeakMeal))
            {
                Guard = trace.Guard,
            };
            Bands.Add(trace.Glucose);
            if (Worst is not { } worst || margin < worst.Outcome.Margin)
            {
                Worst = (first + k, outcomes[k], [.. trace.Glucose], trace.Doses);
            }
        }
    }

    /// <summary>The mean over meals of the highest glucose in the three hours after each.</summary>
    private static double? MealPeak(double[] glucose, Meal[] meals)
    {
        var sum = 0.0;
        foreach (var meal in meals)
        {
            sum += TraceStatistics.Summary(glucose.AsSpan((int)meal.At..Math.Min((int)meal.At + MealWindow + 1, glucose.Length))).Maximum;
        }

        return meals.Length > 0 ? sum / meals.Length : null;
    }
}
