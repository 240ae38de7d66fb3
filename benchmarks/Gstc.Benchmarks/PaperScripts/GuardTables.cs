using Gstc.Model;
using Gstc.Tests;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Benchmarks;

/// <summary>How well the guard controls glucose in simulation.</summary>
internal static class GuardTables
{
    public const int Weeks = 20;

    /// <summary>Patients drawn about each row of a table.</summary>
    private const int KanderianDraws = 128, PadovaDraws = 8;

    private static readonly string[] DayTitles =
        ["In range, %", "Below, %", "Basal alone: in range, %", "Requests cut, %"];

    /// <summary>
    /// Kanderian's ten with the spreads of <c>guarded-subject-1</c> and steps of 0.05 U, on the days that tuning
    /// reports on.
    /// </summary>
    public static string Kanderian()
    {
        var example = Study.Load(Repository.ExamplePath("guarded-subject-1"));
        var study = example.With(device: example.Device.WithDosing(doseStep: 0.05));
        var table = CohortReader.Parse(
            File.ReadAllText(Repository.PathOf("examples", "tuning", "kanderian.csv")), study);
        var rows = table.Patients.AsParallel().AsOrdered()
            .Select(row => (row.Id, Text: PatientStudy.Write(study, hasGains: false, row.Id, row.Population)))
            .Select(row => (row.Id, Study: Study.Parse(row.Text)))
            .Select(row => (row.Id, Days(row.Study, OrdinaryDays.ToReport(row.Study, null, 1, KanderianDraws))));
        return DayTable("Kanderian's subject", [.. rows]);
    }

    /// <summary>
    /// The <paramref name="patients"/> in <c>guarded-uva-padova</c>, with drawn shifts and sensor errors, for three
    /// days.
    /// </summary>
    public static string Padova(IReadOnlyList<PadovaPatient> patients)
    {
        var study = Study.Load(Repository.ExamplePath("guarded-uva-padova"));
        var protocol = ThreeMealsFor(3);
        var rows = patients.AsParallel().AsOrdered()
            .Select(patient => (patient.Group, Study: patient.In(study)))
            .Select(row => (row.Group, Days(row.Study, OrdinaryDays.ToReport(row.Study, protocol, 1, PadovaDraws))));
        return DayTable("UVA/Padova group", [.. rows]);
    }

    /// <summary>
    /// The table of <c>docs/paper.md</c>: so many <paramref name="days"/> on end, with simglucose's noise.
    /// </summary>
    public static string Noisy(IReadOnlyList<PadovaPatient> patients, int days)
    {
        var guarded = Study.Load(Repository.ExamplePath("paper/uva-padova-guarded"));
        var adults = GainSets.AdultsOf(patients).Select(patient => patient.Name).ToHashSet();
        return MarkdownTable.Of(1,
        [
            ["In range, %", "Adults", Invariant($"All {patients.Count}"), "Lowest", "Patients below 70"],
            Row("GSTC alone", guarded.With(device: guarded.Device.WithDosing(guard: false)), ControllerKind.Gstc),
            Row("GSTC, guarded", guarded, ControllerKind.Gstc),
            Row("`greedy`, guarded", guarded, ControllerKind.Greedy),
        ]);

        string[] Row(string label, Study study, ControllerKind controller)
        {
            var options =
                new SimulationOptions { Patients = patients, Protocol = ThreeMealsFor(days), Sensor = SensorKind.Cgm };
            var all = Simulation.Run(study, options with { Controller = controller }).All;
            InputException.Unless(
                all.Failures == 0,
                "patients",
                $"glucose reached zero in the row {label}",
                "Run gstc simulate to see whose it was.");
            double[] lows = [.. all.Runs.Select(run => run.Glucose.Min())];
            return
            [
                label,
                InRange(new("adults", all.Runs.Where(run => adults.Contains(run.Name)))),
                InRange(all),
                Invariant($"{lows.Min():F1}"),
                Invariant($"{lows.Count(low => low < 70)}"),
            ];
        }

        static string InRange(PatientGroup group) =>
            Invariant($"{group.Mean(Metric.TimeInRange):F2} ({group.ReadingMean(Metric.TimeInRange):F2})");
    }

    private static Protocol ThreeMealsFor(int days) => new(
        1440 * days,
        from day in Enumerable.Range(0, days)
        from meal in Simulation.ThreeMeals.Meals
        select meal with { At = meal.At + (1440 * day) });

    /// <summary>A figure for each of <see cref="DayTitles"/>.</summary>
    private static double[] Days(Study study, OrdinaryDays days)
    {
        var greedy = days.Run(study, ControllerKind.Greedy, default);
        var basal = days.Run(study, ControllerKind.Basal, default);
        return [greedy.TimeInRange, greedy.TimeBelow, basal.TimeInRange, greedy.Cuts.Percent];
    }

    /// <summary>The means of each group's rows, and of all.</summary>
    private static string DayTable(string title, (string Group, double[] Figures)[] rows)
    {
        var groups = rows.GroupBy(row => row.Group, row => row.Figures).Select(group => Means(group.Key, group));
        return MarkdownTable.Of(1, [[title, .. DayTitles], .. groups, Means("Mean", rows.Select(row => row.Figures))]);

        static string[] Means(string name, IEnumerable<double[]> figures) =>
            [name, .. DayTitles.Select((_, k) => Invariant($"{figures.Average(row => row[k]):F2}"))];
    }
}
