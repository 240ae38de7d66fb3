namespace Gstc.Trials.Tests;

public class SimulatedLogTests
{
    [Fact]
    public void A_week_has_the_slips_of_daily_life_and_reads_back()
    {
        var simulated = SimulatedLog.Run(PaperStudy.Subject, new() { Patient = PadovaPatient.AverageAdult });
        var log = PumpLog.Parse(simulated.ToCsv());
        var rows = log.Rows;
        Assert.Empty(log.Warnings);
        Assert.Equal(Enumerable.Range(0, 2016).Select(row => 5.0 * row), rows.Select(row => row.Minute));
        Assert.Equal(21, rows.Count(row => row.Carbs is >= 30 and <= 80));
        Assert.InRange(rows.Count(row => row.Glucose is null), 4, 120);
        Assert.Contains(rows, row => row is { Bolus: > 0, Carbs: 0 });
        Assert.Equal([0, 0.5, 1], rows.Select(row => Math.Round(row.Basal.Value / PadovaPatient.AverageAdult.BasalRate, 2)).Distinct().Order());
        Assert.Equal(simulated.Metrics[Metric.TotalInsulin], rows.Sum(row => (5 * row.Basal.Value) + row.Bolus) / 1000, 1e-6);
        Assert.InRange(simulated.Metrics[Metric.TimeInRange], 70, 98);
    }

    [Theory]
    [InlineData("subject-1", false)]
    [InlineData("nominal-70g", false)]
    [InlineData("nominal-70g", true)]
    public void The_logged_doses_and_meals_give_the_logged_glucose_in_the_closed_loops_simulator(string example, bool isPadova)
    {
        var study = PaperStudy.Example(example);
        var options = new TherapyOptions { Days = 2, Sensor = SensorKind.Perfect, Patient = isPadova ? PadovaPatient.AverageAdult : null };
        var rows = PumpLog.Parse(SimulatedLog.Run(study, options).ToCsv()).Rows;

        var protocol = new Protocol(rows[^1].Minute, rows.Where(row => row.Carbs > 0).Select(row => new Meal(row.Minute, row.Carbs)));
        var again = Simulation.RunWith(study, _ => new Replay(rows), new() { Protocol = protocol, Plant = isPadova ? PlantKind.UvaPadova : PlantKind.Bergman });
        Assert.InRange(rows.Zip(again.Runs[0].Readings, (row, reading) => Math.Abs((row.Glucose ?? reading) - reading)).Max(), 0, 0.501);
    }

    [Fact]
    public void The_seed_decides_the_log_and_more_days_only_add_to_it()
    {
        var day = SimulatedLog.Run(PaperStudy.Subject, new() { Days = 1 }).ToCsv();
        Assert.StartsWith(day, SimulatedLog.Run(PaperStudy.Subject, new() { Days = 2 }).ToCsv());
        Assert.NotEqual(day, SimulatedLog.Run(PaperStudy.Subject, new() { Days = 1, Seed = 2 }).ToCsv());
    }

    [Fact]
    public void A_protocol_gives_the_meals_and_a_continuous_study_will_do()
    {
        var options = new TherapyOptions { Protocol = new(120, [new(12, 20), new(14, 15.5), new(120, 10)]), Sensor = SensorKind.Perfect };
        var rows = SimulatedLog.Run(PaperStudy.Example("funnels-40g"), options).Rows;
        Assert.Equal([(10, 35.5), (120, 10)], rows.Where(row => row.Carbs > 0).Select(row => (row.Minute, row.Carbs)));
        Assert.Throws<InputException>(() => SimulatedLog.Run(PaperStudy.Subject, options with { Days = 1 }));
        Assert.Throws<InputException>(() => SimulatedLog.Run(PaperStudy.Subject, new() { Days = 0 }));
    }

    [Fact]
    public void A_patient_twice_as_sensitive_takes_half_the_insulin()
    {
        var study = PaperStudy.Subject;
        var sensitive = study.With(study.Population.With(v: study.Population.V / 2));
        Assert.Equal(2, SimulatedLog.Run(sensitive, new() { Days = 1 }).CarbRatio / SimulatedLog.Run(study, new() { Days = 1 }).CarbRatio, 0.05);
    }

    [Fact]
    public void A_low_halves_the_basal_rate_then_stops_it_and_is_eaten_for_and_a_high_is_corrected_once()
    {
        var plan = TherapyPlan.Of(new(60, []), new(1));
        var user = new PumpUser(new("child", 10, 140, 0.5, null), plan, carbRatio: 20);
        foreach (var (row, reading) in new double[] { 100, 80, 90, 60, 60, 90, 96, 294, 294 }.Index())
        {
            user.Decide(row, reading);
        }

        Assert.Equal([10, 5, 5, 0, 0, 0, 10, 10, 10], user.Rows.Select(row => Math.Round(row.Basal.Value, 9)));
        Assert.Equal([0, 0, 0, 8, 0, 0, 0, 0, 0], user.Rows.Select(row => row.Carbs));
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 2000, 0], user.Rows.Select(row => row.Bolus));
    }

    [SkippableFact]
    public void The_adults_logs_are_like_those_that_simglucose_made()
    {
        var adults = PadovaPatient.Load(ReferenceData.PathOf("simglucose", "vpatient_params.csv")).Where(patient => patient.Group == "adult").Take(5).ToList();
        var theirs = adults.Select(adult => Figures(PumpLog.Load(ReferenceData.PathOf("logs", adult.Name.Replace('#', '-') + ".csv")).Rows)).ToList();
        var ours = adults.Select(adult => Figures(SimulatedLog.Run(PaperStudy.Subject, new() { Patient = adult }).Rows)).ToList();
        Assert.All(theirs.Zip(ours), pair => Assert.Equal(pair.First[Metric.Mean], pair.Second[Metric.Mean], 8.0));
        Assert.Equal(theirs.Average(log => log[Metric.CoefficientOfVariation]), ours.Average(log => log[Metric.CoefficientOfVariation]), 3.0);

        static GlycaemicMetrics Figures(IEnumerable<LogRow> rows) => GlycaemicMetrics.Of(rows.Select(row => row.Glucose ?? double.NaN), 5);
    }

    private sealed class Replay(IReadOnlyList<LogRow> rows) : IController<int>
    {
        public int Initial => 0;

        public Decision<int> Step(int row, double minute, double reading) => new(rows[row].Basal.Value + (rows[row].Bolus / 5), row + 1);
    }
}
