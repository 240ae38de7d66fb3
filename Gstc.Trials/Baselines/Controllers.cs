using Gstc.Model;

namespace Gstc.Trials;

/// <summary>GSTC and the baselines by name. A baseline takes its model, pump, safe range and sample time from the study.</summary>
public static class Controllers
{
    private static readonly (string Name, string Label)[] Known =
        [("gstc", "GSTC"), ("basal", "Basal"), ("pid-cbf", "PID+CBF"), ("smc", "SMC"), ("lmpc", "L-MPC"), ("nmpc", "NMPC"), ("greedy", "Greedy")];

    /// <summary>The names on the command line, in the order of <see cref="ControllerKind"/>.</summary>
    internal static IReadOnlyList<string> Names { get; } = [.. Known.Select(known => known.Name)];

    /// <summary>The controller called <c>gstc</c>, <c>basal</c>, <c>pid-cbf</c>, <c>smc</c>, <c>lmpc</c> or <c>nmpc</c>.</summary>
    /// <exception cref="InputException">There is none of that name.</exception>
    public static ControllerKind Parse(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var index = Array.FindIndex(Known, known => known.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? (ControllerKind)index : throw new InputException("controller", $"there is none called {InputException.Quote(name)}", $"Use one of {string.Join(", ", Names)}.");
    }

    /// <summary>A controller to step at the study's sample time, or every minute if the study is continuous.</summary>
    /// <exception cref="InputException">It is GSTC and the study is continuous, so that there is no step.</exception>
    public static IController<object> Create(Study study, ControllerKind kind, BaselineTuning? tuning = null) => Use(study, kind, tuning, new Boxing());

    /// <summary>Runs one scenario on the Bergman plant.</summary>
    public static Trajectory Run(Study study, Scenario scenario, ControllerKind kind, BaselineTuning? tuning = null, CancellationToken cancellation = default) =>
        kind == ControllerKind.Gstc
            ? Simulator.Run(study, scenario, cancellation: cancellation)
            : Simulator.Run(study, scenario, Create(study, kind, tuning), cancellation: cancellation);

    internal static string Name(this ControllerKind kind) => Known[(int)kind].Name;

    internal static string Label(this ControllerKind kind) => Known[(int)kind].Label;

    internal static TResult Use<TResult>(Study study, ControllerKind kind, BaselineTuning? tuning, IControllerUse<TResult> use)
    {
        ArgumentNullException.ThrowIfNull(study);
        tuning ??= BaselineTuning.Default;
        return kind switch
        {
            ControllerKind.Gstc when study.Estimator is EkfEstimator => use.With(new EkfController(study)),
            ControllerKind.Gstc => use.With(new ObserverController(study)),
            ControllerKind.Basal => use.With(new BasalController(study)),
            ControllerKind.PidCbf => use.With(new PidCbfController(study, tuning.PidCbf)),
            ControllerKind.SlidingMode => use.With(new SlidingModeController(study, tuning.SlidingMode)),
            ControllerKind.LinearMpc => use.With(new LinearMpc(study, tuning.Mpc(kind))),
            ControllerKind.NonlinearMpc => use.With(new NonlinearMpc(study, tuning.Mpc(kind))),
            ControllerKind.Greedy => use.With(new GreedyController(study)),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }

    private sealed class Boxing : IControllerUse<IController<object>>
    {
        public IController<object> With<TState>(IController<TState> controller) => new Boxed<TState>(controller);
    }

    private sealed class Boxed<TState>(IController<TState> controller) : IController<object>
    {
        public object Initial => controller.Initial!;

        public Decision<object> Step(object state, double minute, double reading)
        {
            var decision = controller.Step((TState)state, minute, reading);
            return new(decision.Rate, decision.Next!) { Stages = decision.Stages };
        }
    }
}
