using Gstc.Model;

namespace Gstc.Properties;

/// <summary>What is tested: a study's patients, device and claims with a controller, by default the study's own.</summary>
public abstract class ClosedLoop
{
    private const string DefaultName = "custom";

    private protected ClosedLoop(Study study, string? controller)
    {
        ArgumentNullException.ThrowIfNull(study);
        (Study, Controller, Assumptions, Limits) = (study, controller, new(study, study.IsContinuous && controller is null), new(study));
    }

    /// <summary>The assumptions and the claims.</summary>
    public Study Study { get; }

    /// <summary>The name of a controller that stands in for the study's own, or null.</summary>
    public string? Controller { get; }

    internal Assumptions Assumptions { get; }

    internal Limits Limits { get; }

    /// <summary>The study with its own controller.</summary>
    public static implicit operator ClosedLoop(Study study) => Of(study);

    /// <summary>The study with its own controller.</summary>
    public static ClosedLoop Of(Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.IsContinuous ? new IdealLoop(study) : DeviceControl.UseOwn(study, new LoopMaker(study, null));
    }

    /// <summary>
    /// The study with another <paramref name="controller"/>, which can be refuted but never certified. It starts with the
    /// patient at rest and acts at the study's sample time, or every minute if the study is continuous.
    /// It runs behind the study's guard and on its dose steps, where that has them.
    /// </summary>
    public static ClosedLoop Of<TState>(Study study, IController<TState> controller, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(controller);
        return DeviceControl.Use(study, controller, new LoopMaker(study, name ?? controller.GetType().Name));
    }

    /// <summary>The study with a controller that has no memory: a <paramref name="rate"/> in mU/min from the minute and the reading in mg/dL.</summary>
    public static ClosedLoop Of(Study study, Func<double, double, double> rate, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(rate);
        return Of(study, false, (none, minute, reading) => (rate(minute, reading), none), name);
    }

    /// <summary>The study with a controller given as a pure <paramref name="step"/> from state, minute and reading to rate and next state.</summary>
    public static ClosedLoop Of<TState>(Study study, TState initial, Func<TState, double, double, (double Rate, TState Next)> step, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(step);
        return Of(study, new FunctionController<TState>(initial, step), name ?? DefaultName);
    }

    /// <summary>
    /// The study with another <paramref name="program"/> as its controller, under the name <c>exec</c>. Each run is
    /// made from the start, so a test has fewer cases by default, and a smaller search.
    /// </summary>
    public static ClosedLoop OfProgram(Study study, ControllerProgram program)
    {
        ArgumentNullException.ThrowIfNull(program);
        return new ProgramLoop(study, program);
    }

    /// <summary>Runs one scenario, with steps <paramref name="refinement"/> times finer than usual.</summary>
    public Trajectory Run(Scenario scenario, int refinement = 1, CancellationToken cancellation = default) => Simulate(scenario, refinement, cancellation);

    internal abstract Trajectory Simulate(Scenario scenario, int refinement, CancellationToken cancellation);

    /// <summary>Integration steps in a minute, for the patient who needs most. Narrow funnels make a continuous loop stiff.</summary>
    internal double StepsPerMinute
    {
        get
        {
            var fastest = Assumptions.Patients.Quickest;
            var added = Assumptions.IsIdeal ? StepSize.FeedbackRate(new(Study), fastest) : StepSize.SensorRate(Study.Device);
            return 1 / Math.Min(Assumptions.SampleTime, StepSize.For(fastest, 0, added));
        }
    }

    /// <summary>
    /// What a minute costs, in the time of one step of the Bergman model. Budgets count this and never the clock.
    /// </summary>
    internal double WorkPerMinute =>
        field > 0 ? field : field = Work.PerMinute(Study, StepsPerMinute, isProgram: this is ProgramLoop);

    /// <summary>
    /// Whether scripts stand in for the controller too. A guard's claim is for any, but one that is named is the
    /// subject.
    /// </summary>
    internal bool TakesRequests => Assumptions.IsGuarded && Controller is null;

    /// <summary>The whole number of integration steps that a sample needs.</summary>
    internal double StepsPerSample => Math.Ceiling((Assumptions.SampleTime * StepsPerMinute) - 1e-9);

    /// <summary>Nothing says that someone else's controller is safe on several threads, so it gets one unless they ask for more.</summary>
    /// <remarks>A program has a process for each thread.</remarks>
    internal Workers WorkersFor(int? threads, CancellationToken cancellation)
    {
        InputException.Unless(threads is null or > 0, "threads", "it is not above 0", "Give a positive number, or none.");
        var isSafeOnThreads = Controller is null || this is ProgramLoop;
        return new(threads ?? (isSafeOnThreads ? Environment.ProcessorCount : 1), cancellation);
    }

    private sealed class LoopMaker(Study study, string? name) : IControllerUse<ClosedLoop>
    {
        public ClosedLoop With<TState>(IController<TState> controller) =>
            new DeviceLoop<TState>(study, controller, name);
    }

    private sealed class FunctionController<TState>(TState initial, Func<TState, double, double, (double Rate, TState Next)> step) : IController<TState>
    {
        public TState Initial => initial;

        public Decision<TState> Step(TState state, double minute, double reading)
        {
            var (rate, next) = step(state, minute, reading);
            return new(rate, next);
        }
    }
}

/// <summary>The theorem's loop: the law at every instant, on true glucose and estimates with bounded errors.</summary>
internal sealed class IdealLoop(Study study) : ClosedLoop(study, null)
{
    internal override Trajectory Simulate(Scenario scenario, int refinement, CancellationToken cancellation) =>
        Simulator.Run(Study, scenario, refinement, cancellation);
}
