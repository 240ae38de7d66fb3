namespace Gstc.Model;

/// <summary>Runs a closed loop on a study's model.</summary>
public static class Simulator
{
    /// <summary>Runs the study's own controller. Steps are <paramref name="refinement"/> times finer than usual, 1024 at most.</summary>
    /// <exception cref="InputException">The scenario holds a value that cannot be simulated, or the loop is too stiff for its length.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static Trajectory Run(Study study, Scenario scenario, int refinement = 1, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.IsContinuous
            ? new ContinuousRun(study, scenario, refinement, cancellation).Run().InUnitOf(study)
            : DeviceControl.UseOwn(study, new OneRun(study, scenario, refinement, cancellation));
    }

    /// <summary>Runs any controller at the study's sample time, or every minute if the study is continuous.</summary>
    /// <remarks>It runs on the study's device: behind the guard and on the pump's steps, where that has them.</remarks>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static Trajectory Run<TState>(Study study, Scenario scenario, IController<TState> controller, int refinement = 1, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(controller);
        return DeviceControl.Use(study, controller, new OneRun(study, scenario, refinement, cancellation));
    }

    private sealed class OneRun(Study study, Scenario scenario, int refinement, CancellationToken cancellation)
        : IControllerUse<Trajectory>
    {
        public Trajectory With<TState>(IController<TState> controller)
        {
            ArgumentNullException.ThrowIfNull(scenario);
            if (scenario.Requests is not { Knots.Count: > 0 } requests)
            {
                return Run(controller);
            }

            InputException.Unless(
                study.Device.Guard, "requests", "only a guard takes arbitrary requests", "Remove them.");
            return Run(Guard.Around(study, new ScriptedController(requests)));
        }

        private Trajectory Run<TState>(IController<TState> controller) => Bodies
            .Run(
                study,
                new SampledRun<TState>(study, controller, scenario, refinement, cancellation),
                lags: scenario.Patient.InsulinLag != 0)
            .InUnitOf(study);
    }
}
