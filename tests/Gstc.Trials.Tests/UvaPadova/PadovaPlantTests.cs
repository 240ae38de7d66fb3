namespace Gstc.Trials.Tests;

public class PadovaPlantTests
{
    private static readonly PadovaPatient Adult = PadovaPatient.AverageAdult;

    [Fact]
    public void The_average_adult_rests_on_basal_insulin_and_rises_without_it()
    {
        Assert.All(Run(new(2880, []), Adult.BasalRate).Glucose, glucose => Assert.Equal(143, glucose, 1e-9));
        Assert.True(Run(new(720, []), 0).Glucose[^1] > 250);
    }

    [Fact]
    public void Food_served_during_a_meal_extends_it()
    {
        var whole = Run(new(600, [new(60, 62)]), Adult.BasalRate).Glucose;
        Assert.Equal(whole, Run(new(600, [new(60, 20), new(60.9, 10), new(63, 10), new(68, 22)]), Adult.BasalRate).Glucose);
        Assert.NotEqual(whole, Run(new(600, [new(60, 40), new(69, 22)]), Adult.BasalRate).Glucose);
    }

    [Fact]
    public void The_sensors_site_lags_plasma()
    {
        var trace = Run(new(900, [new(0, 50)]), Adult.BasalRate);
        Assert.InRange(trace.Subcutaneous.IndexOf(trace.Subcutaneous.Max()) - trace.Glucose.IndexOf(trace.Glucose.Max()), 8, 13);
    }

    [Theory]
    [InlineData(2e3)]
    [InlineData(1e5)]
    [InlineData(1e300)]
    public void An_overdose_ends_the_run_at_zero(double rate)
    {
        var trace = Run(new(1440, []), rate);
        Assert.True(trace.ReachedZero);
        Assert.InRange(trace.Glucose.Length, 2, 1000);
        Assert.All(trace.Glucose[..^1], glucose => Assert.InRange(glucose, double.Epsilon, 143.001));
    }

    [Fact]
    public void An_overdose_reaches_zero_at_the_same_minute_with_a_finer_step() => Assert.Equal(
        Alone.Run(Adult, new(1440, []), 1, new Timetable(_ => 1e4), refinement: 10).Glucose.Length, Run(new(1440, []), 1e4).Glucose.Length);

    [Theory]
    [InlineData(-5)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_command_that_is_no_rate_delivers_nothing(double rate) => Assert.Equal(Run(new(120, []), 0).Glucose, Run(new(120, []), rate).Glucose);

    /// <summary>The patients divide their minutes differently, empty their stomachs at different times, and two of them reach zero.</summary>
    [Theory]
    [Trait("Category", "Determinism")]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void A_patients_bits_depend_neither_on_the_width_nor_on_the_other_lanes(int together)
    {
        var protocol = new Protocol(2400, [new(30, 60), new(400, 20)]);
        PadovaSeat[] seats =
        [
            Seat("Kabs", 0.2, 20), Seat("Kabs", 7, 20), Seat("Kabs", 0.2, 2e3), Seat("Kmin", 0.03, 0),
            Seat("Kabs", 0.2, 1e300), Seat("D", 0.001, 25), Seat("Ksc", 3.5, 15),
        ];

        var traces = seats.Chunk(together).SelectMany(group => new PadovaBatch(Alone.SampledEvery(3), protocol, group).Run()).ToList();

        Assert.Equal([2, 4], Enumerable.Range(0, seats.Length).Where(k => traces[k].ReachedZero));
        Assert.Equal("7737052F3B87D1C2", Fingerprint.Of(traces.SelectMany(trace => trace.Glucose.Concat(trace.Subcutaneous).Concat(trace.Insulin))));

        static PadovaSeat Seat(string changed, double value, double rate)
        {
            var fields = typeof(PadovaModel).GetFields().ToDictionary(field => field.Name, field => (double)field.GetValue(Adult.Model), StringComparer.OrdinalIgnoreCase);
            fields[changed] = value;
            return Alone.Seat(new(changed, new((column, _) => fields[column]), Adult.Start), new Timetable(_ => rate));
        }
    }

    [Theory]
    [Trait("Category", "Determinism")]
    [InlineData(0.0025)]
    [InlineData(0.01)]
    public void Observers_side_by_side_dose_as_each_does_through_its_own_step(double secondFunnel)
    {
        var study = Adult.Fit(PaperStudy.Example("paper/uva-padova"));
        ObserverController[] controllers = [Controller(0.02, 0.0025), Controller(0.03, secondFunnel)];

        var traces = new PadovaBatch(study, Simulation.ThreeMeals, [.. controllers.Select(controller => Alone.Seat(Adult, controller))]).Run();

        Assert.NotEqual(traces[0].Insulin, traces[1].Insulin);
        foreach (var (controller, trace) in controllers.Zip(traces))
        {
            var stepped = Alone.Seat(Adult, controller) with { Controller = DoserSource.Of(controller) with { Observer = null } };
            Assert.Equal(new PadovaBatch(study, Simulation.ThreeMeals, [stepped]).Run()[0].Insulin, trace.Insulin);
        }

        ObserverController Controller(double kappa1, double funnel) =>
            new(study.With(gains: new(kappa1, study.Gains.Kappa2, Funnel.Constant(funnel), study.Gains.FunnelI, study.Gains.Ramp)));
    }

    [Fact]
    public void A_controller_is_not_asked_again_once_its_patient_has_reached_zero()
    {
        var lastAsked = 0.0;
        var overdose = new Timetable(minute =>
        {
            lastAsked = minute;
            return 1e4;
        });

        var traces = new PadovaBatch(Alone.SampledEvery(1), new(600, []), [Alone.Seat(Adult, overdose), Alone.Seat(Adult, new Timetable(_ => 20))]).Run();

        Assert.Equal(traces[0].Glucose.Length - 1, lastAsked);
        Assert.True(traces[0].ReachedZero);
        Assert.Equal(601, traces[1].Glucose.Length);
    }

    private static PadovaTrace Run(Protocol protocol, double rate) => Alone.Run(Adult, protocol, 1, new Timetable(_ => rate));
}
