using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>Trials of one study on the terminal, a column each, with the paper's figures under ours.</summary>
internal static class TrialScreen
{
    public static void Print(Invocation run, IReadOnlyList<TrialResult> trials)
    {
        var (first, study, unit) = (trials[0], trials[0].Study, trials[0].Study.GlucoseUnit);
        var lag = first.Scenario == TrialScenario.Population ? study.Population.InsulinLag : study.Population.InsulinLag.Nominal;
        run.Print(study.Name, Tone.Bold);
        var controller = string.Join(' ', [first.ControllerLabel, .. DeviceScreen.Dosing(study)]);
        var patients = first.Size == 1 ? "patient" : "patients";
        run.Print(Invariant($"{controller} on {first.Size:N0} {patients}, seed {first.Seed}. ")
            + DeviceScreen.Sampling(study, null) + DeviceScreen.Lags(lag, study.Device.SensorLag));
        if (study.Population.Padova is { } own)
        {
            var who = first.Patients is [_, _, ..] table
                ? Invariant($"one of the table's {table.Count:N0}, drawn at random")
                : first.Patients?[0].Name ?? own.Name;
            var spread = first.Scenario == TrialScenario.Population
                ? 100 * study.Population.SensitivitySpread.ToDouble()
                : 0;
            var shifts = spread > 0
                ? Invariant($", with insulin's effects on uptake and on the liver each shifted by up to {spread:0.##}%")
                : "";
            run.Print($"The model is UVA/Padova, and each patient is {who}{shifts}.");
        }

        if (study.Device.MissedReadings)
        {
            run.Print($"Each patient's sensor has {TrialDesign.OutageSummary}.");
        }

        if (study.Population.Uptake > 0)
        {
            run.Print(Invariant($"Each patient has a steady uptake of up to {unit.FromMgPerDl(study.Population.Uptake.ToDouble()):0.####} {unit.Symbol()}/min."));
        }

        foreach (var trial in trials)
        {
            PrintOutcome(run, trial);
        }

        List<string[]> rows = [Row("Mean ± SD over patients", trial => trial.Scenario.Name() + " ")];
        foreach (var metric in MetricNames.All)
        {
            AddRows(metric.Label(unit), metric, trial => trial[metric], trial => trial.PaperFigure(metric));
            if (metric == Metric.Maximum && first.MealPeak is not null)
            {
                AddRows($"Mean meal peak, {unit.Symbol()}", metric, trial => trial.MealPeak!, trial => trial.PaperMealPeak);
            }
        }

        rows.AddRange([[], ["Patients who meet each consensus target"]]);
        rows.AddRange(Enum.GetValues<ConsensusTarget>().Select(target => Row("  " + target.Label(unit), trial => Invariant($"{trial.PatientsMeeting(target):N0} "))));
        run.Print();
        run.PrintFigures(rows);
        if (first.IsPaperSetting)
        {
            PrintPaperNotes(run);
        }

        string[] Row(string label, Func<TrialResult, string> cell) => [label, .. trials.Select(cell)];

        void AddRows(string label, Metric metric, Func<TrialResult, MetricSummary> ours, Func<TrialResult, (double Mean, double StandardDeviation)?> paper)
        {
            rows.Add(Row(label, trial => Spread(ours(trial).Mean, ours(trial).StandardDeviation) + " "));
            if (paper(first) is not null)
            {
                rows.Add(Row("  paper", trial => paper(trial) is var (mean, deviation) ? Spread(mean, deviation) + Mark(metric, ours(trial).Mean, mean) : ""));
            }

            string Spread(double mean, double deviation) => $"{metric.Format(mean, unit)} ± {metric.Format(deviation, unit),5}";
        }
    }

    /// <summary>A star for a figure of the paper's that ours does not reproduce.</summary>
    public static string Mark(Metric metric, double ours, double paper) => PaperFigures.Reproduces(metric, ours, paper) ? " " : "*";

    public static void PrintPaperNotes(Invocation run, string furtherTolerance = "")
    {
        run.Print();
        run.Print("Rows marked \"paper\" are from the paper that proposed GSTC; all others are ours. It publishes no gains or tunings.");
        run.Print(new Paragraph("* ", $"Not reproduced, to within {PaperFigures.Tolerance}{furtherTolerance}."));
    }

    private static void PrintOutcome(Invocation run, TrialResult trial)
    {
        var (unit, range, worst) = (trial.Study.GlucoseUnit, trial.Study.SafeRange, trial.Worst);
        var (patient, peak) = (worst.Scenario.Patient, trial.Bands.MaxBy(band => band.Median)!);
        var low = Glucose(range.Low.ToDouble());
        var violated = trial.Study.HasUpperLimit ? $"left {low} to {Glucose(range.High.ToDouble())}" : $"fell below {low}";
        List<string> values = worst.PadovaPatient is { Name: var name }
            ? [name, Shift("uptake", patient.UptakeShift), Shift("the liver", patient.LiverShift)]
            : [.. Parameter.All.Where(each => each.IsUsedBy(trial.Study.Population)).Select(Value)];
        string[][] guard = trial.Guarding is { } figures ? [["Guard", DeviceScreen.Describe(figures, unit)]] : [];
        if (worst.Scenario.Meals is [{ PeakTime: { } peakTime }, ..])
        {
            values.Add(Invariant($"meals peak after {peakTime:0} min"));
        }

        if (worst.Scenario.Disturbance.At(0) is var steady and not 0)
        {
            values.Add(Invariant($"grazing less uptake {unit.FromMgPerDl(steady):g3} {unit.Symbol()}/min"));
        }

        run.Print();
        run.Print(
            Invariant($"{trial.Scenario.Name()}: {trial.Violations:N0} of {trial.Size:N0} {violated} {unit.Symbol()}"),
            trial.Violations > 0 ? Tone.Bad : Tone.Bold);
        run.PrintTable(
            [
                ["Risk", $"at most {PercentUp(trial.ViolationRateBound)}% of such patients would, with 95% confidence"],
                ["Meals", trial.MealSummary],
                .. guard,
                ["Peak", Invariant($"median {Glucose(peak.Median)} at minute {peak.Minute}, when half of the patients are within {Glucose(peak.P25)} to {Glucose(peak.P75)} ")
                    + $"and 90% within {Glucose(peak.P5)} to {Glucose(peak.P95)}"],
                ["Worst", Invariant($"patient {worst.Number}, from {Glucose(worst.Metrics[Metric.Minimum])} to {Glucose(worst.Metrics[Metric.Maximum])} {unit.Symbol()}")],
                ["", string.Join(", ", values)],
            ],
            indent: "  ");

        static string Shift(string site, double share) => Invariant($"effect on {site} {100 * share:+0.0;-0.0;+0.0}%");

        string Value(Parameter each) => each.IsGlucose ? $"{each.Symbol} {Glucose(each.Of(patient))}" : Invariant($"{each.Symbol} {each.Of(patient):g3}");

        string Glucose(double value) => Invariant($"{Math.Round(unit.FromMgPerDl(value), unit == GlucoseUnit.MgPerDl ? 1 : 2)}");
    }

    /// <summary>Three significant digits, rounded up so that what is printed is still a bound.</summary>
    private static string PercentUp(double fraction)
    {
        var scale = Math.Pow(10, 2 - Math.Floor(Math.Log10(100 * fraction)));
        return Invariant($"{Math.Ceiling(100 * fraction * scale) / scale:0.############}");
    }
}
