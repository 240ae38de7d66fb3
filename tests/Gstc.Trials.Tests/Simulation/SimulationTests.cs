namespace Gstc.Trials.Tests;

public class SimulationTests
{
    private static readonly Study Sampled = Example("population-50g"), Continuous = Example("funnels-40g");
    private static readonly IReadOnlyList<PadovaPatient> Three = PadovaPatient.Parse(PadovaTable.Of("child#1", "adult#1", "adult#2"));

    [Theory]
    [InlineData("population-50g")]
    [InlineData("funnels-40g")]
    public void By_default_it_is_the_studys_own_loop_with_meals_just_inside_the_bound(string name)
    {
        var study = Example(name);
        var result = Simulation.Run(study);
        var rows = Simulator.Run(study, result.Protocol.For(study.Population.Nominal)).Rows;
        Assert.Equal(rows.Select(row => row.State.Glucose), Assert.Single(result.Runs).Glucose);
        Assert.InRange(rows.Max(row => row.Disturbance) / study.Meals.MaxRate.ToDouble(), 0.99, 1);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("meals"));
    }

    [Fact]
    public void It_warns_of_what_a_verdict_does_not_cover()
    {
        Assert.Empty(Simulation.Run(Sampled).Warnings);
        var outside = Simulation.Run(Continuous, new() { Protocol = new(60, []) });
        Assert.Contains("outside this study's funnels", Assert.Single(outside.Warnings));
        Assert.Contains("the largest error is", outside.ToSvg());
        Assert.Contains("bound on meals", Assert.Single(Simulation.Run(Sampled, new() { Protocol = new(300, [new(0, 51)]) }).Warnings));
        Assert.Contains("no bound", Assert.Single(Simulation.Run(Sampled, new() { Sensor = SensorKind.Cgm }).Warnings));
        Assert.Contains("No proof covers", Assert.Single(Simulation.Run(Sampled, new() { Plant = PlantKind.UvaPadova }).Warnings));
        Assert.Contains("2 of 3", Simulation.Run(Sampled.With(device: new(5, 15)), new() { Patients = Three }).Warnings[1]);
    }

    [Fact]
    public void Each_patient_gets_their_own_basal_rate()
    {
        var result = Simulation.Run(Sampled, new() { Patients = Three, Controller = ControllerKind.Basal });
        Assert.Equal([10, 20, 30], result.Runs.Select(run => Math.Round(run.Rate[0], 9)));
        Assert.Equal(14.4, result.Runs[0].Metrics![Metric.TotalInsulin], 1e-9);
        Assert.Equal([("child", 14.4), ("adult", 36)], result.Groups.Select(group => (group.Name, Math.Round(group.Mean(Metric.TotalInsulin)!.Value, 9))));
    }

    [Theory]
    [InlineData(ControllerKind.Gstc)]
    [InlineData(ControllerKind.PidCbf)]
    [InlineData(ControllerKind.SlidingMode)]
    [InlineData(ControllerKind.LinearMpc)]
    [InlineData(ControllerKind.NonlinearMpc)]
    public void Every_controller_closes_the_loop_within_the_pump_limit(ControllerKind controller)
    {
        var (study, options) = (Example("paper/uva-padova"), new SimulationOptions { Plant = PlantKind.UvaPadova, Protocol = new(400, [new(10, 60)]) });
        var run = Simulation.Run(study, options with { Controller = controller }).Runs[0];
        Assert.True(run.Glucose[^1] < Simulation.Run(study, options with { Controller = ControllerKind.Basal }).Runs[0].Glucose[^1]);
        Assert.All(run.Rate, rate => Assert.InRange(rate, 0, 144));
    }

    [Fact]
    public void A_patient_who_reaches_zero_fails_and_stays_out_of_the_means()
    {
        var result = Simulation.RunWith(Sampled, seen => new Timetable(_ => seen.Population.Nominal.BasalRate > 25 ? 5000 : 20), new() { Patients = Three });
        var (adults, failed) = (result.Groups[1], result.Runs[2]);
        Assert.Equal((1, failed.Glucose.Count - 1, 0), (adults.Failures, failed.FailedAt, failed.Glucose[^1]));
        Assert.Null(failed.Metrics);
        Assert.Equal(result.Runs[1].Metrics![Metric.Mean], adults.Mean(Metric.Mean));
    }

    [Fact]
    public void Noise_follows_the_seed_and_the_patient_but_not_the_other_patients()
    {
        var options = new SimulationOptions { Patients = Three, Sensor = SensorKind.Cgm, Seed = 7 };
        var runs = Simulation.Run(Sampled, options).Runs;
        Assert.Equal(runs[2].Glucose, Simulation.Run(Sampled, options with { Patients = [Three[2]] }).Runs[0].Glucose);
        Assert.NotEqual(runs[2].Glucose, Simulation.Run(Sampled, options with { Seed = 8 }).Runs[2].Glucose);
        Assert.NotEqual(runs[1].Readings[0], runs[2].Readings[0]);
    }

    [Fact]
    public void The_monitor_shows_nothing_beyond_its_limits()
    {
        var options = new SimulationOptions { Plant = PlantKind.UvaPadova, Sensor = SensorKind.Cgm, Protocol = new(2880, [new(0, 250)]) };
        var readings = Simulation.RunWith(Sampled, _ => new Timetable(minute => minute < 400 ? 0 : 5000), options).Runs[0].Readings;
        Assert.Equal((39, 600), (readings.Min(), readings.Max()));
    }

    [Fact]
    public void The_bounded_sensor_fills_the_studys_bound()
    {
        var run = Simulation.Run(Sampled.With(device: new(5, 144, sensorError: 4)), new() { Sensor = SensorKind.Bounded }).Runs[0];
        Assert.InRange(run.Readings.Select((reading, k) => Math.Abs(reading - run.Glucose[5 * k])).Max(), 3.9, 4);
    }

    [Fact]
    public void Options_that_do_not_fit_are_refused()
    {
        Assert.Equal("device.sample_time", Refusal(Continuous, new() { Plant = PlantKind.UvaPadova }));
        Assert.Equal("device.sample_time", Refusal(Continuous, new() { Sensor = SensorKind.Cgm }));
        Assert.Equal("device.sample_time", Refusal(Sampled.With(device: new(2.5, 144)), new() { Plant = PlantKind.UvaPadova }));
        Assert.Equal("population.i_b", Refusal(Sampled.With(Sampled.Population.With(iB: 0)), new() { Plant = PlantKind.UvaPadova }));
        Assert.Equal("patients", Refusal(Sampled, new() { Plant = PlantKind.Bergman, Patients = Three }));
        Assert.Equal("patients", Refusal(Sampled, new() { Patients = [] }));
        Assert.Equal("patients", Refusal(Sampled, new() { Patients = [.. Enumerable.Repeat(Three[0], 10_001)] }));

        static string Refusal(Study study, SimulationOptions options) => Assert.Throws<InputException>(() => Simulation.Run(study, options)).Key;
    }

    [Fact]
    public void Cancelling_stops_a_run_in_its_middle()
    {
        using var source = new CancellationTokenSource();
        var last = 0.0;
        var pump = new Timetable(minute =>
        {
            if ((last = minute) == 100)
            {
                source.Cancel();
            }

            return 10;
        });
        Assert.ThrowsAny<OperationCanceledException>(() => Simulation.RunWith(Sampled, _ => pump, null, source.Token));
        Assert.Equal(100, last);
    }

    [Fact]
    public void The_recorded_protocols_are_those_of_the_papers_table()
    {
        var evaluation = PadovaEvaluation.Run(Example("paper/uva-padova"));
        foreach (var (file, result) in new[] { ("fasting", evaluation.Fasting), ("three-meals", evaluation.ThreeMeals) })
        {
            var recorded = Protocol.Load(Repository.ExamplePath("paper/" + file));
            Assert.Equal(recorded.Meals, result.Protocol.Meals);
            Assert.Equal((recorded.Duration, SensorKind.Cgm), (result.Protocol.Duration, result.Sensor));
        }
    }

    private static Study Example(string name) => Study.Load(Repository.ExamplePath(name));
}
