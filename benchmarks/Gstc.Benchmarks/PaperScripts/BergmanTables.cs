using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Benchmarks;

/// <summary>The tables of <c>docs/paper.md</c> that need no file of patients.</summary>
internal static class BergmanTables
{
    private const int SmallPump = 25;

    private static readonly Dictionary<Metric, string> Labels = new()
    {
        [Metric.TimeInRange] = "Time in [70, 180], %",
        [Metric.TimeInTightRange] = "Time in [70, 140], %",
        [Metric.Maximum] = "Maximum",
        [Metric.Minimum] = "Minimum",
        [Metric.Mean] = "Mean",
        [Metric.StandardDeviation] = "SD",
        [Metric.InterquartileRange] = "IQR",
        [Metric.CoefficientOfVariation] = "CV, %",
        [Metric.PeakInsulin] = "Peak insulin, mU/min",
        [Metric.TotalInsulin] = "Total insulin, U",
    };

    public static IEnumerable<string> All()
    {
        var tuned = Study.Load(GainSets.Tuned.Path);
        var fitted = Study.Load(GainSets.Fitted.Path);
        var columns = Columns(tuned, fitted).ToLookup(run => run.PatientNumber);
        var limited = Columns(WithSmallPump(tuned), WithSmallPump(fitted)).Where(run => run.PatientNumber == 1);
        string[] limitedRow = [Invariant($"Maximum with `pump_max = {SmallPump}`"), .. limited.Select(run => Invariant($"{run.Metrics[Metric.Maximum]:F2}"))];
        yield return MarkdownTable.Of(1, [.. Benchmark(1, [.. columns[1]]), limitedRow]);
        yield return MarkdownTable.Of(1, Benchmark(2, [.. columns[2]]));
        yield return MarkdownTable.Of(2, MonteCarlo([("tuned", Trials(tuned)), ("fitted", Trials(fitted))]));
    }

    private static Study WithSmallPump(Study study) => study.With(device: new(study.Device.SampleTime, SmallPump));

    /// <summary>Every run of the tuned study, and the fitted gains beside the tuned ones.</summary>
    private static IEnumerable<ComparedRun> Columns(Study tuned, Study fitted)
    {
        var options = new ComparisonOptions { MeasureTime = false };
        var runs = ControllerComparison.Run(tuned, options).Runs.ToLookup(run => run.Controller == ControllerKind.Gstc);
        var withFitted = ControllerComparison.Run(fitted, options).Runs.Where(run => run.Id == "gstc-ekf");
        return [.. runs[true], .. withFitted, .. runs[false]];
    }

    private static IEnumerable<string[]> Benchmark(int patient, ComparedRun[] runs)
    {
        var baselines = runs.Where(run => run.Controller != ControllerKind.Gstc).Select(run => run.Label);
        yield return [Invariant($"Patient {patient}"), "GSTC, EKF", "GSTC, observer", "GSTC, EKF, fitted gains", .. baselines];
        foreach (var metric in Labels.Keys.Where(metric => metric != Metric.StandardDeviation))
        {
            yield return [Labels[metric], .. runs.Select(run => Cell(metric, run.Metrics[metric], run.PaperFigure(metric)))];
        }

        static string Cell(Metric metric, double ours, double? paper) =>
            paper is { } theirs ? Invariant($"{ours:F2} ({theirs:F2}{Mark(metric, ours, theirs)})") : Invariant($"{ours:F2}");
    }

    private static TrialResult[] Trials(Study study) =>
        Array.ConvertAll([TrialScenario.Parameters, TrialScenario.Meals, TrialScenario.Combined], scenario => Trial.Run(study, new() { Scenario = scenario }));

    private static IEnumerable<string[]> MonteCarlo((string Name, TrialResult[] Trials)[] sets)
    {
        var scenarios = sets[0].Trials;
        List<string[]> rows = [["", "", .. scenarios.Select((trial, k) => Invariant($"Scenario {k + 1}, `{trial.Scenario.Name()}`"))]];
        foreach (var metric in Labels.Keys.Where(metric => scenarios[0].PaperFigure(metric) is not null))
        {
            Add(Labels[metric], metric, trial => trial[metric], trial => trial.PaperFigure(metric)!.Value);
        }

        Add("Meal peak", Metric.Maximum, trial => trial.MealPeak!, trial => PaperFigures.MealPeak(trial.Scenario));
        foreach (var (index, set) in sets.Index())
        {
            rows.Add([index == 0 ? "Patients who left the range" : "", set.Name, .. set.Trials.Select(trial => Invariant($"{trial.Violations}"))]);
        }

        return rows;

        void Add(string label, Metric like, Func<TrialResult, MetricSummary> ours, Func<TrialResult, (double Mean, double Deviation)> paper)
        {
            rows.Add([label, "paper", .. scenarios.Select(paper).Select(theirs => Spread(theirs.Mean, theirs.Deviation))]);
            rows.AddRange(sets.Select(string[] (set) => ["", set.Name, .. set.Trials.Select(Cell)]));

            string Cell(TrialResult trial) => Spread(ours(trial).Mean, ours(trial).StandardDeviation) + Mark(like, ours(trial).Mean, paper(trial).Mean);
        }

        static string Spread(double mean, double deviation) => Invariant($"{mean:F2} ± {deviation:F2}");
    }

    private static string Mark(Metric metric, double ours, double paper) => PaperFigures.Reproduces(metric, ours, paper) ? "" : "†";
}
