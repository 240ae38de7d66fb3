using Gstc.Model;
using Gstc.Tests;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Benchmarks;

/// <summary>The tables of <c>docs/paper.md</c> on UVA/Padova patients.</summary>
internal static class PadovaTables
{
    private const int Seeds = 20, PaperPatients = 6;
    private const string Everyone = "paper/uva-padova", Adults = "paper/uva-padova-adults", Certified = "nominal-70g";

    public static IEnumerable<string> All(IReadOnlyList<PadovaPatient> patients)
    {
        var adults = GainSets.AdultsOf(patients);
        yield return MarkdownTable.Of(1, Means(patients, adults));
        yield return MarkdownTable.Of(1,
        [
            ["Gains", "Lowest, seed 1", Invariant($"Lowest, seeds 1 to {Seeds}"), "Patient-days below 70", "In range with meals, by seed"],
            Lows(Everyone, patients),
            Lows(Adults, adults),
            Lows(Adults, patients),
            Lows(Certified, patients),
        ]);
    }

    private static IEnumerable<string[]> Means(IReadOnlyList<PadovaPatient> patients, PadovaPatient[] adults)
    {
        var paper = PadovaEvaluation.Published[^1];
        var ours = Evaluate(Everyone, patients);
        yield return ["", "Fasting: mean ± SD", "In range", "Below", "Above", "Meals: mean ± SD", "In range", "Below", "Above"];
        yield return [Invariant($"**The paper**, {PaperPatients} unnamed patients"), .. Cells(paper.Fasting), .. Cells(paper.ThreeMeals)];
        yield return Row($"**{Label(Everyone, patients)}**", ours, _ => true);
        foreach (var group in ours.ThreeMeals.Groups)
        {
            yield return Row(Invariant($"its {group.Runs.Count} of group `{group.Name}`"), ours, run => run.Group == group.Name);
        }

        var best = ours.ThreeMeals.Runs.OrderByDescending(run => run.ReadingMetrics?[Metric.TimeInRange]).Take(PaperPatients).Select(run => run.Name).ToHashSet();
        yield return Row(Invariant($"its {best.Count} best with meals"), ours, run => best.Contains(run.Name));
        yield return Row(Label(Adults, adults), Evaluate(Adults, adults), _ => true);
        yield return Row(Label(Certified, patients), Evaluate(Certified, patients), _ => true);
        yield return Row(Invariant($"Basal insulin, all {patients.Count}"), Evaluate(Everyone, patients, controller: ControllerKind.Basal), _ => true);
    }

    private static string Label(string example, IReadOnlyList<PadovaPatient> patients)
    {
        var who = patients.All(patient => patient.Group == "adult") ? Invariant($"{patients.Count} adults") : Invariant($"all {patients.Count}");
        return $"`{Path.GetFileName(example)}`, {who}";
    }

    private static string[] Row(string label, PadovaEvaluation evaluation, Func<PatientRun, bool> chosen)
    {
        return [label, .. MeansOf(evaluation.Fasting), .. MeansOf(evaluation.ThreeMeals)];

        string[] MeansOf(SimulationResult day)
        {
            var group = new PatientGroup(label, day.Runs.Where(chosen));
            InputException.Unless(group.Failures == 0, "patients", $"glucose reached zero in the row {label}", "Run gstc simulate to see whose it was.");
            return Cells(PadovaFigures.Of(group.ReadingMean)!.Value);
        }
    }

    private static string[] Cells(PadovaFigures day) =>
        [Invariant($"{day.Mean:F1} ± {day.StandardDeviation:F1}"), Invariant($"{day.InRange:F2}"), Invariant($"{day.Below70:F2}"), Invariant($"{day.Above180:F2}")];

    /// <summary>The lows are of true glucose over both days; time in range is of the readings, as in the other table.</summary>
    private static string[] Lows(string example, IReadOnlyList<PadovaPatient> patients)
    {
        List<(double Glucose, string Name, int Seed)> lows = [];
        List<double?> inRange = [];
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var days = Evaluate(example, patients, seed);
            lows.AddRange(days.Fasting.Runs.Concat(days.ThreeMeals.Runs).Select(run => (run.Glucose.Min(), run.Name, seed)));
            inRange.Add(days.ThreeMeals.All.ReadingMean(Metric.TimeInRange));
        }

        var first = lows.Where(low => low.Seed == 1).MinBy(low => low.Glucose);
        var worst = lows.MinBy(low => low.Glucose);
        return
        [
            Label(example, patients),
            Invariant($"{first.Glucose:F1}, {first.Name}"),
            Invariant($"{worst.Glucose:F1}, {worst.Name}"),
            Invariant($"{lows.Count(low => low.Glucose < 70)} of {lows.Count:N0}"),
            Invariant($"{inRange.Min():F1} to {inRange.Max():F1}"),
        ];
    }

    private static PadovaEvaluation Evaluate(string example, IReadOnlyList<PadovaPatient> patients, int seed = 1, ControllerKind controller = ControllerKind.Gstc) =>
        PadovaEvaluation.Run(Study.Load(Repository.ExamplePath(example)), new() { Patients = patients, Sensor = SensorKind.Cgm, Seed = (ulong)seed, Controller = controller });
}
