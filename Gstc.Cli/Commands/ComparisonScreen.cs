using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>A comparison on the terminal: a table for each patient, with the paper's figures under ours.</summary>
internal static class ComparisonScreen
{
    public static void Print(Invocation run, ComparisonResult result)
    {
        var (study, unit) = (result.Study, result.Study.GlucoseUnit);
        run.Print(study.Name, Tone.Bold);
        run.Print($"{TrialDesign.Describe(result.Protocol)}, unannounced. {TrialScreen.Device(study, result.Seed)}");
        foreach (var runs in result.Runs.GroupBy(each => each.PatientNumber))
        {
            run.Print();
            run.Print(runs.Key == 1 ? "Patient 1: nominal" : "Patient 2: P3 × 3, controllers unchanged", Tone.Bold);
            List<string[]> rows = [Row("", each => each.Label + " ")];
            foreach (var metric in MetricNames.All)
            {
                rows.Add(Row(metric.Label(unit), each => metric.Format(each.Metrics[metric], unit) + " "));
                AddPaperRow(each => each.PaperFigure(metric) is { } figure ? metric.Format(figure, unit) + TrialScreen.Mark(metric, each.Metrics[metric], figure) : null);
            }

            rows.Add(Row("Consensus targets missed", each => Invariant($"{each.Metrics.MissedTargets.Count} ")));
            rows.Add(Row("Time per step, µs", each => each.StepMicroseconds is { } time ? Invariant($"{time:0.000} ") : "- "));
            AddPaperRow(each => each.PaperStepMicroseconds is { } time ? Invariant($"{time:0.00} ") : null, "  paper, on its machine");
            run.PrintTable(rows, numbersFrom: 1);
            foreach (var each in runs.Where(each => each.Metrics.MissedTargets.Count > 0))
            {
                run.Print($"{each.Label} misses: {string.Join("; ", each.Metrics.MissedTargets.Select(target => target.Label(unit)))}");
            }

            PrintCost(run, [.. runs]);

            string[] Row(string label, Func<ComparedRun, string?> cell) => [label, .. runs.Select(each => cell(each) ?? "")];

            void AddPaperRow(Func<ComparedRun, string?> cell, string label = "  paper")
            {
                if (runs.Any(each => cell(each) is not null))
                {
                    rows.Add(Row(label, cell));
                }
            }
        }

        TrialScreen.PrintFooter(run, result.IsPaperSetting, "; a factor of 2 for a ratio of times");
    }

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
