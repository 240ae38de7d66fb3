namespace Gstc.Model;

/// <summary>
/// The one place that puts a controller on a study's device: behind its guard, and on its pump's steps.
/// </summary>
internal static class DeviceControl
{
    /// <summary>
    /// Hands over the study's own controller, as it runs on the device: GSTC, or without gains the greedy one.
    /// </summary>
    public static TResult UseOwn<TResult>(Study study, IControllerUse<TResult> use) =>
        !study.HasGains ? Use(study, new GreedyController(study), use)
        : study.Estimator is EkfEstimator ? Use(study, new EkfController(study), use, isStepped: true)
        : Use(study, new ObserverController(study), use, isStepped: true);

    /// <summary>
    /// Hands over any <paramref name="controller"/> as it runs on the device. One that is there already stays as it is.
    /// </summary>
    public static TResult Use<TState, TResult>(
        Study study, IController<TState> controller, IControllerUse<TResult> use, bool isStepped = false) =>
        controller is IOnDevice fitted && fitted.Study == study ? use.With(controller)
        : study.Device.Guard ? use.With(Guard.Around(study, controller))
        : study.Device.DoseStep > 0 && !isStepped ? use.With(new SteppedController<TState>(study, controller))
        : use.With(controller);
}

/// <summary>Asks for the rates of a script, whatever it reads.</summary>
internal sealed class ScriptedController(Signal requests) : IController<ValueTuple>
{
    public ValueTuple Initial => default;

    public Decision<ValueTuple> Step(ValueTuple state, double minute, double reading) =>
        new(requests.At(minute), state);
}
