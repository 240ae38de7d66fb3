using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What a trial keeps of one run: glucose at each whole minute, the highest rate and D, and the insulin delivered in mU.</summary>
/// <remarks>Once glucose has reached zero it stays there.</remarks>
internal readonly record struct Trace(double[] Glucose, double PeakRate, double PeakMeal, double TotalInsulin)
{
    public GuardFigures? Guard { get; init; }

    /// <summary>Behind a guard, the rate at each whole minute with the guard's decision.</summary>
    public Curve? Doses { get; init; }
}

/// <summary>Simulates up to <see cref="Size"/> patients. An instance serves one thread, and its traces last until its next run.</summary>
internal abstract class TrialBatch
{
    public const int Size = LaneWidth.Most;

    private const double MostSteps = 2e8;

    /// <summary>Lanes where samples and meals fall on whole minutes and a patient's meals have one shape, and the general simulator elsewhere.</summary>
    /// <remarks>
    /// Lanes hold the Bergman model alone, and would gain little behind a guard, which takes most of the time.
    /// </remarks>
    public static TrialBatch For(Study study, TrialOptions options, TrialDesign design, int? lanes = null)
    {
        var protocol = design.Protocol;
        if (options.Program is not null)
        {
            return new ScalarBatch(study, options, protocol.Duration);
        }

        var onMinutes = protocol.Meals.Select(meal => meal.At).Append(protocol.Duration).Append(study.ControlInterval).All(double.IsInteger);
        var areAlike = !protocol.Meals.Any(meal => meal.HasOwnCourse);
        var isContinuous = study.IsContinuous && options.Controller == ControllerKind.Gstc;
        var steps = StepsPerMinute(study, design.Highest, isContinuous);

        // A pump far larger than any controller would use makes the lanes' fixed step needlessly short.
        if (!study.IsBergmanLaw || !onMinutes || !areAlike || (!isContinuous && steps > 16))
        {
            return new ScalarBatch(study, options, protocol.Duration);
        }

        InputException.Unless(
            steps * protocol.Duration < MostSteps, "duration", "the loop is too stiff to simulate for this long", "Shorten the protocol, or widen controller.funnel_i.");
        var plan = new TrialPlan(study, options, (int)protocol.Duration, (int)steps);
        return isContinuous ? LaneWidth.Run(plan, lanes ?? LaneWidth.Native) : Bodies.Run(study, plan, lanes ?? LaneWidth.Native);
    }

    /// <summary>
    /// Four steps to the plant's shortest time constant, with X as high as the full pump rate can drive it. The fourth-order method is stable
    /// while a step is under 2.78 times the time constant of a continuous law's feedback; this takes 2. It depends on the design alone,
    /// so that a patient's result does not depend on who is in the other lanes.
    /// </summary>
    public static double StepsPerMinute(Study study, Patient highest, bool isContinuous)
    {
        var population = study.Population;
        var slowest = 0.7 * (population.P2.Low * population.N.Low).ToDouble();
        var action = highest.P3 * (study.Device.PumpMax + study.Device.PumpError).ToDouble() / (highest.V * slowest);
        var forFeedback = isContinuous ? Math.Ceiling(StepSize.FeedbackRate(new ControlLaw(study), highest) / 2) : 0;
        return Math.Ceiling(4 * Math.Max(highest.FastestRate(action), LagRate(study))) + forFeedback;
    }

    /// <summary>The inverse of the shortest lag that a sensor or a drawn patient can have, 1/min; 0 without one.</summary>
    public static double LagRate(Study study)
    {
        var lag = study.Population.InsulinLag;
        var insulinRate = lag.High > 0 ? 1 / Math.Max(lag.Low.ToDouble(), TrialDesign.LeastLag) : 0;
        return Math.Max(insulinRate, study.Device.SensorRate);
    }

    public abstract Trace[] Run(VirtualPatient[] patients, CancellationToken cancellation);

    private sealed record TrialPlan(Study Study, TrialOptions Options, int Minutes, int Steps)
        : IBodyLaneWork<TrialBatch>, ILaneWork<TrialBatch>, IControllerUse<DoserSource>
    {
        public TrialBatch Run<T, TBody>(TBody vacant)
            where T : struct, ILanes<T>
            where TBody : struct, IPatientBody<T> =>
            new SampledBatch<T, TBody>(this, new(Study), Controllers.Use(Study, Options.Controller, Options.Tuning, this), vacant);

        public TrialBatch Run<T>()
            where T : struct, ILanes<T> => new ContinuousBatch<T>(this, new(new(Study)));

        /// <summary>The law in lanes needs every reading.</summary>
        public DoserSource With<TState>(IController<TState> controller) =>
            Study.Device.MissedReadings
                ? DoserSource.Of(controller) with { Observer = null }
                : DoserSource.Of(controller);
    }

    private abstract class TrialLanes<T, TBody>(TrialPlan plan, TBody vacant) : TrialBatch
        where T : struct, ILanes<T>
        where TBody : struct, IPatientBody<T>
    {
        private readonly double[][] glucose = [.. Enumerable.Range(0, Size).Select(_ => new double[plan.Minutes + 1])];
        private readonly int sampleTime = (int)plan.Study.ControlInterval;
        private readonly Absorption absorption = plan.Study.Absorption;

        public override Trace[] Run(VirtualPatient[] patients, CancellationToken cancellation)
        {
            var traces = new Trace[patients.Length];
            for (var first = 0; first < patients.Length; first += T.Count)
            {
                var group = first..Math.Min(first + T.Count, patients.Length);
                var body = vacant;
                var world = new TrialWorld<T, TBody>(patients[group], glucose[group], absorption, sampleTime, plan.Steps, ref body);
                RunLanes(ref body, ref world, cancellation);
                world.CopyTo(traces.AsSpan(group));
            }

            // As in the simulator, uptake cannot take glucose below zero.
            foreach (var trace in traces.Where((_, k) => patients[k].Disturbance < 0))
            {
                var end = Array.FindIndex(trace.Glucose, value => value <= 0);
                trace.Glucose.AsSpan(end < 0 ? trace.Glucose.Length : end).Clear();
            }

            return traces;
        }

        protected abstract void RunLanes(ref TBody body, ref TrialWorld<T, TBody> world, CancellationToken cancellation);
    }

    private sealed class SampledBatch<T, TBody>(TrialPlan plan, SampledLoop loop, DoserSource dosers, TBody vacant) : TrialLanes<T, TBody>(plan, vacant)
        where T : struct, ILanes<T>
        where TBody : struct, IPatientBody<T>
    {
        protected override void RunLanes(ref TBody body, ref TrialWorld<T, TBody> world, CancellationToken cancellation)
        {
            var doser = dosers.Start<T>(world.Patients);
            for (var sample = 0; !world.HasEnded; sample++)
            {
                cancellation.ThrowIfCancellationRequested();
                world.BeginSample(sample);
                loop.Sample<T, TBody, IDoser<T>, TrialWorld<T, TBody>>(sample, ref body, ref doser, ref world);
            }
        }
    }

    private sealed class ContinuousBatch<T>(TrialPlan plan, ContinuousLoop<T> loop) : TrialLanes<T, BergmanBody<T>>(plan, default)
        where T : struct, ILanes<T>
    {
        protected override void RunLanes(ref BergmanBody<T> body, ref TrialWorld<T, BergmanBody<T>> world, CancellationToken cancellation)
        {
            while (!world.HasEnded)
            {
                cancellation.ThrowIfCancellationRequested();
                loop.Stretch(ref body, ref world);
                world.NextStretch(ref body);
            }
        }
    }
}

/// <summary>One patient after another in the general simulator.</summary>
internal sealed class ScalarBatch(Study study, TrialOptions options, double duration) : TrialBatch
{
    public override Trace[] Run(VirtualPatient[] patients, CancellationToken cancellation) => Array.ConvertAll(patients, patient =>
    {
        var scenario = patient.ToScenario(duration, study.ControlInterval);
        var own = patient.OwnStudy ?? study;
        var run = options.Program?.Run(own, scenario, refinement: 1, log: null, cancellation)
            ?? Controllers.Run(own, scenario, options.Controller, options.Tuning, cancellation);
        double[] glucose = [.. run.Rows.Select(row => row.State.Glucose)];
        Array.Resize(ref glucose, (int)duration + 1);
        return new Trace(glucose, run.Rate.Max, run.Rows.Max(row => row.Disturbance), run.TotalInsulin)
        {
            Guard = GuardFigures.Of(run),
            Doses = study.Device.Guard ? Curve.Of("", run.Rows, row => row.Rate) : null,
        };
    });
}
