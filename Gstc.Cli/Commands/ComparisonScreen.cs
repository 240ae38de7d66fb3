using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>A comparison on the terminal: who kept glucose in range, then a table for each patient, with the paper's figures under ours.</summary>
internal static class ComparisonScreen
{
    private const string OfGstc = "GSTC is the study's controller, with a Kalman filter (EKF) or an observer (obs.). ";
    private const string OfGreedy = "Greedy always asks for the pump's limit. ";
    private const string OfBaselines = "PID+CBF is a PID with a safety filter, SMC is sliding-mode control, "
        + "L-MPC and NMPC are linear and nonlinear predictive control, and Basal is a constant rate.";

    private const string OfGuard = " Cut is the share of requests that the guard cut, and shadow the lowest of its "
        + "pessimistic copy of glucose. Times include the guard's.";

    private static readonly Metric[] Headline = [Metric.Minimum, Metric.Maximum, Metric.TotalInsulin];

    public static void Print(Invocation run, ComparisonResult result)
    {
        var (study, unit) = (result.Study, result.Study.GlucoseUnit);
        run.Print(study.Name, Tone.Bold);
        run.Print($"{TrialDesign.Describe(result.Protocol)}, unannounced. {DeviceScreen.Sampling(study, result.Seed)}"
            + DeviceScreen.Lags(study.Population.InsulinLag.Nominal, study.Device.SensorLag));
        if (string.Join(", ", DeviceScreen.Dosing(study)) is [_, ..] dosing)
        {
            run.Print($"Every controller runs {dosing}.");
        }

        DeviceScreen.PrintLeftOut(run, study);
        var patients = result.Runs.GroupBy(each => each.PatientNumber).ToList();
        patients.ForEach(runs => PrintOutcome(run, study, runs));
        run.Print();
        run.Print(
            (study.HasGains ? OfGstc : "") + (study.Device.Guard ? OfGreedy + OfBaselines + OfGuard : OfBaselines));
        foreach (var runs in patients)
        {
            run.PrintHeading($"Patient {runs.Key} in full");
            List<string[]> rows = [Row("", each => Heading(each).Above), Row("", each => Heading(each).Below)];
            foreach (var metric in MetricNames.All)
            {
                rows.Add(Row(metric.Label(unit), each => metric.Format(each.Metrics[metric], unit) + " "));
                AddPaperRow(each => each.PaperFigure(metric) is { } figure ? metric.Format(figure, unit) + TrialScreen.Mark(metric, each.Metrics[metric], figure) : null);
            }

            rows.Add(Row("Consensus targets missed", each => Invariant($"{each.Metrics.MissedTargets.Count} ")));
            rows.Add(Row("Time per step, µs", each => each.StepMicroseconds is { } time ? Microseconds(time) : "- "));
            AddPaperRow(each => each.PaperStepMicroseconds is { } time ? Microseconds(time) : null, "  paper, on its machine");
            run.PrintFigures(rows);
            foreach (var each in runs.Where(each => each.Metrics.MissedTargets.Count > 0))
            {
                run.Print($"{each.Label} misses: {string.Join("; ", each.Metrics.MissedTargets.Select(target => target.Label(unit)))}");
            }

            // Behind a guard, most of the time is the guard's.
            if (!study.Device.Guard)
            {
                PrintCost(run, [.. runs]);
            }

            string[] Row(string label, Func<ComparedRun, string?> cell) => [label, .. runs.Select(each => cell(each) ?? "")];

            void AddPaperRow(Func<ComparedRun, string?> cell, string label = "  paper")
            {
                if (runs.Any(each => cell(each) is not null))
                {
                    rows.Add(Row(label, cell));
                }
            }
        }

        if (result.IsPaperSetting)
        {
            TrialScreen.PrintPaperNotes(run, "; a factor of 2 for a ratio of times");
        }
    }

    private static void PrintOutcome(Invocation run, Study study, IGrouping<int, ComparedRun> runs)
    {
        var (unit, low, high) = (study.GlucoseUnit, study.SafeRange.Low.ToDouble(), study.UpperLimit);
        var left = runs.Where(each => each.Metrics[Metric.Minimum] < low || each.Metrics[Metric.Maximum] > high).ToList();
        var safe = $"the safe range, {Wording.SafeRangeOf(study)}";
        run.PrintHeading((runs.Key, study.Population.Padova) switch
        {
            (1, null) => "Patient 1: the study's nominal patient",
            (1, var own) => $"Patient 1: {own.Name} of the UVA/Padova model",
            (_, null) => "Patient 2: three times as sensitive to insulin (P3 × 3), controllers unchanged",
            _ => "Patient 2: twice as sensitive to insulin, controllers unchanged",
        });
        if (runs.Key == 2 && study.Device.Guard)
        {
            run.Print(new Paragraph("  ", ComparisonResult.BeyondGuard));
        }

        run.Print(left.Count == 0 ? $"  Every controller kept glucose in {safe}." : $"  {Wording.List(left.Select(each => each.Label))} let glucose leave {safe}.");
        string[] guardTitles = study.Device.Guard ? ["in range, %", "cut, %", "shadow"] : [];
        run.PrintFigures([["", "lowest", "highest", "insulin, U", .. guardTitles], .. runs.Select(Row)], indent: "  ");

        string[] Row(ComparedRun each)
        {
            string[] guard = GuardFigures.Of(each.Trajectory) is var (cuts, shadow)
                ? [Cell(Metric.TimeInRange), Invariant($"{cuts.Percent:0.0}"), Shadow(shadow)]
                : [];
            return [each.Label, .. Headline.Select(Cell), .. guard];

            string Shadow(double lowest) => double.IsNaN(lowest) ? "lost" : Metric.Minimum.Format(lowest, unit);

            string Cell(Metric metric) => metric.Format(each.Metrics[metric], unit);
        }
    }

    /// <summary>A label on two lines, so that its column is no wider than its figures.</summary>
    private static (string Above, string Below) Heading(ComparedRun run) => run.Label.IndexOfAny([' ', '+']) is > 0 and var cut
        ? (run.Label[..cut] + " ", run.Label[cut..].TrimStart() + " ")
        : ("", run.Label + " ");

    private static string Microseconds(double time) => time < 10 ? Invariant($"{time:0.00#} ") : time < 1000 ? Invariant($"{time:0.0} ") : Invariant($"{time:0} ");

    /// <summary>How many times cheaper a step of GSTC is than one of each MPC.</summary>
    private static void PrintCost(Invocation run, ComparedRun[] runs)
    {
        var (linear, nonlinear) = (runs.Single(each => each.Controller == ControllerKind.LinearMpc), runs.Single(each => each.Controller == ControllerKind.NonlinearMpc));
        foreach (var gstc in runs.Where(each => each is { Controller: ControllerKind.Gstc, StepMicroseconds: > 0 }))
        {
            var (ours, paper) = (Ratios(each => each.StepMicroseconds)!.Value, Ratios(each => each.PaperStepMicroseconds));
            run.Print(
                Invariant($"{gstc.Label} is {ours.Linear:0} times cheaper per step than L-MPC and {ours.Nonlinear:0} times than NMPC")
                + (paper is var (first, second) ? Invariant($" (paper: {first:0}{Mark(ours.Linear, first)} and {second:0}{Mark(ours.Nonlinear, second)}).") : "."));

            (double Linear, double Nonlinear)? Ratios(Func<ComparedRun, double?> time) =>
                time(gstc) is { } own ? (time(linear)!.Value / own, time(nonlinear)!.Value / own) : null;
        }

        static string Mark(double ours, double paper) => ours >= paper / 2 && ours <= paper * 2 ? "" : "*";
    }
}
