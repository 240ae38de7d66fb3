using BenchmarkDotNet.Attributes;
using Gstc.Model;
using Gstc.Tests;
using Gstc.Trials;

namespace Gstc.Benchmarks;

/// <summary>
/// One decision, as a mean over the readings of a closed-loop day with three meals and sensor errors. The guard is
/// timed behind <c>greedy</c>, whose requests it must nearly always cut, and behind GSTC. The others have no guard.
/// </summary>
[MemoryDiagnoser]
public class DecisionBenchmarks
{
    private const int Samples = 288;

    private Func<double> day = null!;

    [Params(
        "guard on Bergman", "guard on UVA/Padova", "guarded observer",
        "gstc-observer", "gstc-ekf", "pid-cbf", "smc", "lmpc", "nmpc", "basal")]
    public string Controller { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        var (study, kind) = Controller switch
        {
            "guard on Bergman" => (Example("guarded-subject-1"), ControllerKind.Greedy),
            "guard on UVA/Padova" => (Example("guarded-uva-padova"), ControllerKind.Greedy),
            "guarded observer" =>
                (Example("guarded-subject-1").With(gains: Example("subject-1").Gains), ControllerKind.Gstc),
            "gstc-observer" => (Example("paper/bergman").With(estimator: new ObserverEstimator()), ControllerKind.Gstc),
            "gstc-ekf" => (Example("paper/bergman"), ControllerKind.Gstc),
            _ => (Example("paper/bergman"), Controllers.Parse(Controller)),
        };
        var run = Simulation.Run(study, new() { Controller = kind, Sensor = SensorKind.Bounded }).Runs[0];
        day = Controllers.Use(study, kind, null, new Replay([.. run.Readings.Take(Samples)], study.ControlInterval));

        static Study Example(string name) => Study.Load(Repository.ExamplePath(name));
    }

    [Benchmark(OperationsPerInvoke = Samples)]
    public double Decision() => day();

    private sealed class Replay(double[] readings, double sampleTime) : IControllerUse<Func<double>>
    {
        public Func<double> With<TState>(IController<TState> controller) => () =>
        {
            var decision = new Decision<TState>(0, controller.Initial);
            for (var sample = 0; sample < Samples; sample++)
            {
                decision = controller.Step(decision.Next, sample * sampleTime, readings[sample]);
            }

            return decision.Rate;
        };
    }
}
