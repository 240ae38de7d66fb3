using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>What <c>gstc simulate</c> prints.</summary>
internal static class SimulationScreen
{
    private const int MealsListed = 4;

    public static void Print(Invocation run, SimulationResult result, bool isDefaultProtocol)
    {
        PrintSetting(run, result, Describe(result.Protocol) + (isDefaultProtocol ? " (the default)" : ""));
        PrintOutcome(run, result, "");
        if (result.Runs is [{ Metrics: { } metrics }])
        {
            PrintMetrics(run, metrics, result.Study.GlucoseUnit);
        }
        else if (result.Runs.Count > 1)
        {
            PrintPatients(run, result);
        }
    }

    public static void Print(Invocation run, PadovaEvaluation evaluation)
    {
        var (fasting, fed, unit) = (evaluation.Fasting, evaluation.ThreeMeals, evaluation.Fasting.Study.GlucoseUnit);
        PrintSetting(run, fed, $"a day of fasting; and {Describe(fed.Protocol)}");
        PrintOutcome(run, fasting, "Fasting: ");
        PrintOutcome(run, fed, "With meals: ");
        run.Print();
        string[] heads = ["mean ± SD", "in", "below", "above"];
        List<string[]> rows = [["", "Fasting", "", "", "", "40-60-40 g"], ["Ours, sensor readings", .. heads, .. heads]];
        var groups = fasting.Groups.Zip(fed.Groups).ToList();
        foreach (var (first, second) in groups)
        {
            rows.AddRange(first.Runs.Zip(second.Runs, (a, b) => Row(a.Name, Of(a.ReadingMetrics), Of(b.ReadingMetrics))));
            rows.AddRange(first.Runs.Count > 1 ? [Means(first, second, group => group.ReadingMean), []] : []);
        }

        rows.AddRange(groups.Count > 1 ? [Means(fasting.All, fed.All, group => group.ReadingMean), []] : rows[^1] is [] ? [] : [[]]);
        rows.Add(["Ours, true glucose"]);
        rows.AddRange((groups.Count > 1 ? [.. groups, (fasting.All, fed.All)] : groups).Select(pair => Means(pair.First, pair.Second, group => group.Mean)));
        rows.AddRange([[], ["The paper's, unnamed"], .. PadovaEvaluation.Published.Select(row => Row(row.Name, row.Fasting, row.ThreeMeals))]);
        run.PrintFigures(rows);
        run.Print();
        run.Print(Legend(unit));
        PrintFootnote(run, fasting.All.Failures + fed.All.Failures, fed.Runs.Count);

        string[] Row(string name, PadovaFigures? first, PadovaFigures? second) => ["  " + name, .. Cells(first, unit), .. Cells(second, unit)];

        string[] Means(PatientGroup first, PatientGroup second, Func<PatientGroup, Func<Metric, double?>> mean) =>
            Row(MeanOf(first, first.Failures + second.Failures), PadovaFigures.Of(mean(first)), PadovaFigures.Of(mean(second)));
    }

    public static void Print(Invocation run, SimulatedLog log, string path)
    {
        var (patient, rows) = (log.Patient, log.Rows);
        var hours = (double)rows.Count / TherapyCourse.RowsPerHour;
        var length = hours % 24 == 0 && hours > 24 ? Invariant($"{hours / 24} days") : Invariant($"{hours:0.#} h");
        run.Print(log.Study.Name, Tone.Bold);
        run.PrintTable(
        [
            ["Therapy", Invariant($"a basal rate of {patient.BasalRate / PumpUser.UnitAnHour:0.###} U/h, and 1 U for {log.CarbRatio} g")],
            ["Body model", log.Options.Patient is null ? "Bergman, the nominal patient" : $"UVA/Padova, {patient.Name}"],
            ["Sensor", log.Options.Sensor == SensorKind.Perfect ? "perfect" : $"{log.Options.Sensor.Id()} noise"],
            ["Log", Invariant($"{length}, seed {log.Options.Seed}; meals and snacks: {rows.Count(row => row.Carbs > 0)}, boluses: {rows.Count(row => row.Bolus > 0)}")],
        ]);
        DeviceScreen.PrintLeftOut(run, log.Study, hasGaps: true);
        if (DeviceScreen.Dosing(log.Study).Any())
        {
            run.Print("This is no closed loop, so the study's guard and dose steps play no part.");
        }

        run.Print();
        if (log.Metrics is { } metrics)
        {
            PrintMetrics(run, metrics, log.Study.GlucoseUnit);
            run.PrintWritten(path);
            run.PrintNext($"Fit a study to this log: gstc fit {Shell.Quote(path)} --out fitted.toml");
        }
        else
        {
            run.Print(Invariant($"FAILED: glucose reached zero in {patient.Name} at minute {log.FailedAt}, so no log was written."), Tone.Bad);
            run.PrintNext("Check the patient's parameters, or try another --seed.");
        }

        run.Warn(log.Warnings);
    }

    private static void PrintSetting(Invocation run, SimulationResult result, string protocol)
    {
        var (insulinLag, sensorLag) = (result.Study.Population.Nominal.InsulinLag, result.Study.Device.SensorLag.ToDouble());
        var who = result.Plant == PlantKind.Bergman ? "Bergman, the nominal patient" + (insulinLag > 0 ? Invariant($", insulin lag {insulinLag:0.##} min") : "")
            : result.Runs is [var only] ? Invariant($"UVA/Padova, {only.Name}, basal rate {only.BasalRate:0.0} mU/min")
            : Invariant($"UVA/Padova, {result.Runs.Count} patients, each with their own basal rate");
        var sensor = result.Sensor == SensorKind.Perfect ? "perfect" : Invariant($"{result.Sensor.Id()} noise, seed {result.Seed}");
        run.Print(result.Study.Name, Tone.Bold);
        run.PrintTable(
        [
            ["Controller", string.Join(", ", [result.Controller, .. DeviceScreen.Dosing(result.Study)])],
            ["Body model", who],
            ["Sensor", sensor + (result.Plant == PlantKind.UvaPadova ? ", under the skin" : sensorLag > 0 ? Invariant($", lag {sensorLag:0.##} min") : "")],
            ["Protocol", protocol],
        ]);
        DeviceScreen.PrintLeftOut(run, result.Study);
        run.Print();
    }

    private static void PrintMetrics(Invocation run, GlycaemicMetrics metrics, GlucoseUnit unit)
    {
        var missed = metrics.MissedTargets.Select(target => target.Label(unit)).ToList();
        run.Print(missed.Count == 0 ? "Consensus targets: all met" : $"Consensus targets missed: {string.Join("; ", missed)}");
        run.Print();
        string[][] cells = [.. MetricNames.All.Select(metric => new[] { metric.Label(unit), metric.Format(metrics[metric], unit) })];
        var lines = TextTable.OfFigures(cells, "", int.MaxValue).ToList();
        var half = (lines.Count + 1) / 2;
        var sideBySide = lines.Take(half).Select((line, k) => $"{line}    {lines.ElementAtOrDefault(half + k)}".TrimEnd()).ToList();
        run.Print((sideBySide.Max(Paragraph.Columns) <= run.Width ? sideBySide : lines).Select(line => (Paragraph)line));
    }

    private static void PrintPatients(Invocation run, SimulationResult result)
    {
        var unit = result.Study.GlucoseUnit;
        string[] cutTitle = result.Study.Device.Guard ? ["cut"] : [];
        List<string[]> rows =
            [["True glucose", "mean ± SD", "in", "below", "above", "min", "max", "insulin", .. cutTitle]];
        foreach (var group in result.Groups)
        {
            rows.AddRange(
                group.Runs.Select(patient => Row(patient.Name, metric => patient.Metrics?[metric], patient.Guarding)));
            rows.AddRange(
                group.Runs.Count > 1 ? [Row(MeanOf(group, group.Failures), group.Mean, group.Guarding), []] : []);
        }

        var all = result.All;
        rows.AddRange(result.Groups.Count > 1 ? [Row(MeanOf(all, all.Failures), all.Mean, all.Guarding), []] : []);
        run.Print();
        run.PrintFigures(rows[^1] is [] ? rows[..^1] : rows);
        run.Print();
        run.Print(Legend(unit));
        run.Print("Insulin is the total, in U."
            + (cutTitle is [] ? "" : " Cut is the per cent of requests that the guard cut."));
        PrintFootnote(run, result.All.Failures, result.Runs.Count);

        string[] Row(string name, Func<Metric, double?> metrics, GuardFigures? guard) =>
        [
            name,
            .. Cells(PadovaFigures.Of(metrics), unit),
            .. new[] { Metric.Minimum, Metric.Maximum, Metric.TotalInsulin }.Select(metric => metrics(metric) is { } value ? metric.Format(value, unit) : ""),
            .. cutTitle.Select(_ => Invariant($"{guard?.Cuts.Percent:0.0}")),
        ];
    }

    private static void PrintOutcome(Invocation run, SimulationResult result, string prefix)
    {
        var safe = $"the safe range, {Wording.SafeRangeOf(result.Study)}";
        var exits = result.Runs.Select(patient => patient.FirstOutside(result.Study)).OfType<int>().ToList();
        run.Print(
            prefix + (exits.Count == 0 ? $"Glucose stayed in {safe}."
                : result.Runs.Count == 1 ? Invariant($"Glucose left {safe}, at minute {exits[0]}.")
                : Invariant($"{exits.Count} of {result.Runs.Count} patients left {safe}.")),
            exits.Count == 0 ? Tone.Plain : Tone.Caution);
        if (result.All.Guarding is { } guard)
        {
            run.Print($"{prefix}The guard {DeviceScreen.Describe(guard, result.Study.GlucoseUnit)}.");
        }

        foreach (var failed in result.Runs.Where(patient => patient.FailedAt is not null))
        {
            run.Print(Invariant($"FAILED: glucose reached zero in {failed.Name} at minute {failed.FailedAt}."), Tone.Bad);
        }
    }

    private static void PrintFootnote(Invocation run, int failures, int patients)
    {
        if (failures > 0 && patients > 1)
        {
            run.Print("* These means leave out the runs that failed.");
        }
    }

    private static string Describe(Protocol protocol) =>
        (protocol.Duration % 60 == 0 ? Invariant($"{protocol.Duration / 60} h") : Invariant($"{protocol.Duration} min")) + protocol.Meals.Count switch
        {
            0 => " without meals",
            <= MealsListed => Invariant($", {string.Join(", ", protocol.Meals.Select(meal => Invariant($"{meal.Carbs} g")))} at minute{(protocol.Meals.Count > 1 ? "s" : "")} ")
                + string.Join(", ", protocol.Meals.Select(meal => Invariant($"{meal.At}"))),
            _ => Invariant($", {protocol.Meals.Count} meals of {protocol.Meals.Min(meal => meal.Carbs)} to {protocol.Meals.Max(meal => meal.Carbs)} g"),
        };

    private static string Legend(GlucoseUnit unit) =>
        $"Glucose in {unit.Symbol()}; per cent of the time in, below and above {Plots.TargetRange(unit)}.";

    private static string MeanOf(PatientGroup group, int failures) => Invariant($"mean, {group.Name} ({group.Runs.Count}){(failures > 0 ? "*" : "")}");

    private static PadovaFigures? Of(GlycaemicMetrics? metrics) => PadovaFigures.Of(metric => metrics?[metric]);

    private static string[] Cells(PadovaFigures? figures, GlucoseUnit unit) => figures is var (mean, deviation, inRange, below, above)
        ? [Invariant($"{unit.FromMgPerDl(mean):0.0} ± {unit.FromMgPerDl(deviation),4:0.0}"), .. new[] { inRange, below, above }.Select(time => Invariant($"{time:0.00}"))]
        : ["FAILED", "", "", ""];
}
