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
        PadovaLoop.Run(Adult, new(1440, []), 1, new Timetable(_ => 1e4), refinement: 10).Glucose.Length, Run(new(1440, []), 1e4).Glucose.Length);

    [Theory]
    [InlineData(-5)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_command_that_is_no_rate_delivers_nothing(double rate) => Assert.Equal(Run(new(120, []), 0).Glucose, Run(new(120, []), rate).Glucose);

    private static PadovaTrace Run(Protocol protocol, double rate) => PadovaLoop.Run(Adult, protocol, 1, new Timetable(_ => rate));
}
