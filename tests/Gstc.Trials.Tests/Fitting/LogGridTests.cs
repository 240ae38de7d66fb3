namespace Gstc.Trials.Tests;

public sealed class LogGridTests
{
    private static readonly Study Subject = EditedExample.Load("subject-1");

    [Fact]
    public void Irregular_rows_lose_no_insulin_and_no_meal()
    {
        var grid = Grid("0,120,0.6,,", "7,,,2,", "8,,1.2,,35", "9.5,,,1,10", "101,130,0,,", "200,125,,,", "270,122,,,");
        var stretch = Assert.Single(grid.Stretches);
        Assert.Equal((10 * 8) + (20 * 93) + 3000, stretch.Insulin.Sum() * LogGrid.Step, 6);
        Assert.Equal(10 + (2000 / LogGrid.Step), stretch.Insulin[2], 6);
        Assert.Equal([0, 0, 0, 35, 10, 0], stretch.Carbs[..6]);
        Assert.Equal([200, 270], grid.Readings.Select(reading => reading.Minute));
    }

    [Fact]
    public void A_silence_starts_a_new_run_and_its_first_hours_do_not_count()
    {
        var grid = Grid("0,90,,,", "10,100,1.2,,", "180,101,,,", "190,102,,,", "371,150,,,", "500,151,,,", "551,152,,,");
        Assert.Equal([(10.0, 100.0), (371, 150)], grid.Stretches.Select(stretch => (stretch.Start, stretch.Glucose)));
        Assert.Equal([102, 152], grid.Readings.Select(reading => reading.Glucose));
        Assert.Equal(5, grid.Unused.Count);
    }

    [Theory]
    [InlineData("1.2", "0", "1.2", 20)]
    [InlineData("0", "3.6", "0", 20)]
    [InlineData("0.06", "3.48", "0.06", 20)]
    public void The_usual_basal_rate_is_the_median_unless_the_pump_is_mostly_off(string first, string second, string third, double expected) =>
        Assert.Equal(expected, Grid($"0,120,{first},,", $"100,120,{second},,", $"200,120,{third},,", "300,120,,,").UsualBasal, 6);

    [Fact]
    public void A_free_run_of_the_true_patient_meets_a_log_without_noise()
    {
        var grid = new LogGrid(PumpLog.Parse(SimulatedLog.Run(Subject, new() { Days = 2, Sensor = SensorKind.Perfect }).ToCsv()));
        var patient = Subject.Population.Nominal;
        var runs = FreeRun.Predict(grid, [new(patient, Subject.Absorption), new(patient with { P3 = 1.2 * patient.P3 }, Subject.Absorption)], default);
        Assert.InRange(Furthest(runs[0]), 0, 1.5);
        Assert.InRange(Furthest(runs[1]), 5, 100);

        double Furthest(double[] run) => run.Zip(grid.Readings, (seen, reading) => Math.Abs(seen - reading.Glucose)).Max();
    }

    [Fact]
    public void Another_basal_rate_describes_the_same_patient()
    {
        var grid = new LogGrid(PumpLog.Parse(SimulatedLog.Run(Subject, new() { Days = 3 }).ToCsv()));
        var model = new FittedModel(22, 90, 0.011, 4e-4, [90, 50, 40], 250, 40);
        var moved = model.RestingAt(130);
        var runs = FreeRun.Predict(grid, [model.Runner, moved.Runner], default);

        // Each starts at its own rest, which the first day wears off.
        Assert.InRange(moved.Basal, 10, 15);
        Assert.All(runs[0].Zip(runs[1]).Skip(400), pair => Assert.Equal(pair.First, pair.Second, 0.01));
    }

    private static LogGrid Grid(params string[] rows) => new(PumpLog.Parse("minute,glucose (mg/dL),basal (U/h),bolus (U),carbs (g)\n" + string.Join('\n', rows)));
}
