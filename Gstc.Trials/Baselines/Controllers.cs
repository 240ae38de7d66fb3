using Gstc.Model;

namespace Gstc.Trials;

/// <summary>GSTC and the baselines by name. A baseline takes its model, pump, safe range and sample time from the study.</summary>
public static class Controllers
{
    private static readonly (string Name, string Label)[] Known =
        [("gstc", "GSTC"), ("basal", "Basal"), ("pid-cbf", "PID+CBF"), ("smc", "SMC"),
            ("lmpc", "L-MPC"), ("nmpc", "NMPC"), ("greedy", "Greedy")];

    /// <summary>The names on the command line, in the order of <see cref="ControllerKind"/>.</summary>
    internal static IReadOnlyList<string> Names { get; } = [.. Known.Select(known => known.Name)];

    /// <summary>The controller of a name that <see cref="ControllerKind"/> gives, such as <c>pid-cbf</c>.</summary>
    /// <exception cref="InputException">There is none of that name.</exception>
    public static ControllerKind Parse(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var index = Array.FindIndex(Known, known => known.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? (ControllerKind)index : throw new InputException("controller", $"there is none called {InputException.Quote(name)}", $"Use one of {string.Join(", ", Names)}.");
    }

    /// <summary>A controller to step at the study's sample time, or every minute if the study is continuous.</summary>
    /// <remarks>
    /// It is on the study's device already: behind the guard and on the pump's steps, where that has them.
    /// </remarks>
    /// <exception cref="InputException">It is GSTC and the study is continuous, so that there is no step.</exception>
    public static IController<object> Create(Study study, ControllerKind kind, BaselineTuning? tuning = null) =>
        Use(study, kind, tuning, new Boxing(study));

    /// <summary>Runs one scenario on the study's model and device.</summary>
    public static Trajectory Run(Study study, Scenario scenario, ControllerKind kind, BaselineTuning? tuning = null, CancellationToken cancellation = default) =>
        kind == ControllerKind.Gstc
            ? Simulator.Run(study, scenario, cancellation: cancellation)
            : Simulator.Run(study, scenario, Create(study, kind, tuning), cancellation: cancellation);

    internal static string Name(this ControllerKind kind) => Known[(int)kind].Name;

    internal static string Label(this ControllerKind kind) => Known[(int)kind].Label;

    /// <summary>The controller that runs when this <paramref name="kind"/> is asked for.</summary>
    internal static ControllerKind In(this ControllerKind kind, Study study) =>
        kind == ControllerKind.Gstc && !study.HasGains ? ControllerKind.Greedy : kind;

    /// <summary>Someone who asks for GSTC by name must not get another controller.</summary>
    internal static void CheckNamed(Study study, ControllerKind? named) => InputException.Unless(
        study.HasGains || named != ControllerKind.Gstc,
        "--controller",
        "the study has no gains for GSTC",
        "Add [controller] to it, or leave this option out to run greedy.");

    internal static void CheckAlone(ControllerProgram? program, ControllerKind kind) => InputException.Unless(
        program is null || kind == ControllerKind.Gstc,
        "controller",
        "a program takes its place",
        "Leave out one of the two.");

    /// <summary>What a user must know of this controller in this study; null if nothing.</summary>
    internal static string? Warning(Study study, ControllerKind kind) => kind.In(study) switch
    {
        ControllerKind.Gstc => EkfController.OvershootWarning(study),
        ControllerKind.Greedy when !study.Device.Guard =>
            "The greedy controller always asks for the pump's limit, and this study has no guard to cut that, "
            + "so it overdoses. Set device.guard = true, or choose another controller.",
        _ => null,
    };

    /// <summary>Hands over the controller as it runs on the study's device.</summary>
    internal static TResult Use<TResult>(Study study, ControllerKind kind, BaselineTuning? tuning, IControllerUse<TResult> use)
    {
        ArgumentNullException.ThrowIfNull(study);
        tuning ??= BaselineTuning.Default;
        return kind switch
        {
            ControllerKind.Gstc => DeviceControl.UseOwn(study, use),
            ControllerKind.Basal => OnDevice(new BasalController(study)),
            ControllerKind.PidCbf => OnDevice(new PidCbfController(study, tuning.PidCbf)),
            ControllerKind.SlidingMode => OnDevice(new SlidingModeController(study, tuning.SlidingMode)),
            ControllerKind.LinearMpc => OnDevice(new LinearMpc(study, tuning.Mpc(kind))),
            ControllerKind.NonlinearMpc => OnDevice(new NonlinearMpc(study, tuning.Mpc(kind))),
            ControllerKind.Greedy => OnDevice(new GreedyController(study)),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

        TResult OnDevice<TState>(IController<TState> controller) => DeviceControl.Use(study, controller, use);
    }

    private sealed class Boxing(Study study) : IControllerUse<IController<object>>
    {
        public IController<object> With<TState>(IController<TState> controller) => new Boxed<TState>(study, controller);
    }

    private sealed class Boxed<TState>(Study study, IController<TState> controller) : IController<object>, IOnDevice
    {
        public Study Study => study;

        public object Initial => controller.Initial!;

        public Decision<object> Step(object state, double minute, double reading)
        {
            var decision = controller.Step((TState)state, minute, reading);
            return new(decision.Rate, decision.Next!) { Stages = decision.Stages, Guard = decision.Guard };
        }

        public object Given(object state, double reading, Decision<object> decision, double rate)
        {
            var own = new Decision<TState>(decision.Rate, (TState)decision.Next)
            {
                Stages = decision.Stages,
                Guard = decision.Guard,
            };
            return controller.Given((TState)state, reading, own, rate)!;
        }
    }
}
