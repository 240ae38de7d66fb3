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

    public static Study Named(string name) => name switch
    {
        "awkward" => Awkward(),
        "fast" => Awkward("0.3"),
        "ekf" => Example("population-50g").With(estimator: new EkfEstimator()),
        _ => Example(name),
    };

    public static Signal Held(double value) => Signal.Steps([new(0, value)]);

    public static Case[] Drawn(ClosedLoop loop, int count, double? duration = null) =>
        Generators.Sample(Generators.Cases(loop, Generators.ClockOf(loop, duration)), seed: 7, block: 0, count);
}
