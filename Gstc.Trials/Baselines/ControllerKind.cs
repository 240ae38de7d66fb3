namespace Gstc.Trials;

/// <summary>The controllers that can run a study.</summary>
public enum ControllerKind
{
    /// <summary><c>gstc</c>: the study's own law and estimator, or <see cref="Greedy"/> if it has no gains.</summary>
    Gstc,

    /// <summary><c>basal</c>: the assumed patient's basal rate and nothing else.</summary>
    Basal,

    /// <summary><c>pid-cbf</c>: PID with a predictive control-barrier filter.</summary>
    PidCbf,

    /// <summary><c>smc</c>: sliding mode with a boundary layer.</summary>
    SlidingMode,

    /// <summary><c>lmpc</c>: model predictive control on the model linearised at rest.</summary>
    LinearMpc,

    /// <summary><c>nmpc</c>: model predictive control on the Bergman model itself.</summary>
    NonlinearMpc,

    /// <summary><c>greedy</c>: always the pump's limit, which leaves every decision to the guard.</summary>
    Greedy,
}
