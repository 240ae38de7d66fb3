namespace Gstc.Properties.Tests;

/// <summary>The example studies, and variants of them.</summary>
internal static class Studies
{
    public static Study Example(string name) => Study.Load(Repository.ExamplePath(name));

    /// <summary>Pump error, narrowing funnels and a sample time that no double holds.</summary>
    public static Study Awkward(string sampleTime = "7/3")
    {
        var study = Example("population-50g");
        var gains = study.Gains;
        return study.With(
            device: new(Exact.Parse(sampleTime), 144, sensorError: Exact.Parse("20/3"), pumpError: 1.5),
            gains: new(gains.Kappa1, gains.Kappa2, new(0.02, 0.0102, 0.01), new(120, 91, 0.02), gains.Ramp));
    }

    /// <summary>Every key of a loop under the skin at once, with a lag that may be 0 and a spacing that is no whole number of samples.</summary>
    public static Study Everything(bool spaced = true)
    {
        var study = Example("subject-1");
        return study.With(
            study.Population.With(insulinLag: new Bounds(0, 50)) with { Uptake = 0.1 },
            study.Meals with { Spacing = spaced ? (Exact?)200 : null, PeakTime = new(30, 60), Grazing = 3 },
            study.Device.With(sampleTime: Exact.Parse("14/3")) with { RelativeSensorError = 0.08 }).WithoutUpperLimit();
    }

    public static Study Named(string name) => name switch
    {
        "awkward" => Awkward(),
        "fast" => Awkward("0.3"),
        "everything" => Everything(),
        "unspaced" => Everything(spaced: false),
        "ekf" => Example("population-50g").With(estimator: new EkfEstimator()),
        _ => Example(name),
    };

    public static Signal Held(double value) => Signal.Steps([new(0, value)]);

    public static Case[] Drawn(ClosedLoop loop, int count, double? duration = null) =>
        Generators.Sample(Generators.Cases(loop, Generators.ClockOf(loop, duration)), seed: 7, block: 0, count);
}
