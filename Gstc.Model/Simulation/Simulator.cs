namespace Gstc.Model;

/// <summary>Runs a closed loop on the Bergman plant.</summary>
public static class Simulator
{
    /// <summary>Runs the study's own controller. Steps are <paramref name="refinement"/> times finer than usual, 1024 at most.</summary>
    /// <exception cref="InputException">The scenario holds a value that cannot be simulated, or the loop is too stiff for its length.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static Trajectory Run(Study study, Scenario scenario, int refinement = 1, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.Estimator switch
        {
            ObserverEstimator => Run(study, scenario, new ObserverController(study), refinement, cancellation),
            EkfEstimator => Run(study, scenario, new EkfController(study), refinement, cancellation),
            _ => new ContinuousRun(study, scenario, refinement, cancellation).Run().InUnitOf(study),
        };
    }

    /// <summary>Runs any controller at the study's sample time, or every minute if the study is continuous.</summary>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static Trajectory Run<TState>(Study study, Scenario scenario, IController<TState> controller, int refinement = 1, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(controller);
        ArgumentNullException.ThrowIfNull(scenario);
        return Bodies.Run(study, new SampledRun<TState>(study, controller, scenario, refinement, cancellation), lags: scenario.Patient.InsulinLag != 0).InUnitOf(study);
    }
}
