using System.Numerics;
using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Trials;

/// <summary>A run on the UVA/Padova plant, a value for each whole minute. It ends early if glucose reaches zero.</summary>
/// <param name="Glucose">Plasma glucose, mg/dL.</param>
/// <param name="Subcutaneous">Glucose under the skin, mg/dL.</param>
/// <param name="Insulin">The rate delivered from that minute on, mU/min.</param>
internal sealed record PadovaTrace(double[] Glucose, double[] Subcutaneous, double[] Insulin)
{
    public bool ReachedZero => Glucose[^1] <= 0;
}

/// <summary>A patient with their devices.</summary>
/// <param name="Patient">Who it is.</param>
/// <param name="Controller">Their controller.</param>
/// <param name="SensorErrors">Their sensor's error at each sample; none for a perfect sensor.</param>
/// <param name="Show">What that sensor's display makes of each reading.</param>
internal sealed record PadovaSeat(PadovaPatient Patient, DoserSource Controller, double[] SensorErrors, Func<double, double> Show)
{
    /// <summary>Their sensor's error at each sample as a share of what it sees, if it has one.</summary>
    public double[] SensorShares { get; init; } = [];
}

/// <summary>
/// Up to <see cref="LaneWidth.Most"/> UVA/Padova patients side by side on the sampled loop of a <paramref name="study"/>, whose
/// samples must fall on whole minutes. A meal is served in the minute that holds its time.
/// </summary>
internal sealed class PadovaBatch(Study study, Protocol protocol, PadovaSeat[] seats, int refinement = 1) : ILaneWork<PadovaTrace[]>
{
    /// <summary>Runs them in the fewest lanes that hold them.</summary>
    public PadovaTrace[] Run() => LaneWidth.Run(this, (int)BitOperations.RoundUpToPowerOf2((uint)seats.Length));

    public PadovaTrace[] Run<T>()
        where T : struct, ILanes<T>
    {
        var loop = new SampledLoop(study);
        var body = new PadovaBody<T>([.. seats.Select(seat => seat.Patient.Subject)], refinement);
        var doser = new Displays<T>(seats);
        var world = new PadovaWorld<T>(protocol, (int)study.ControlInterval, seats, doser);
        for (var sample = 0; !world.HasEnded; sample++)
        {
            world.BeginSample(sample, ref body);
            loop.Sample<T, PadovaBody<T>, Displays<T>, PadovaWorld<T>>(sample, ref body, ref doser, ref world);
        }

        return world.Traces;
    }

    /// <summary>The controllers, each behind its sensor's display.</summary>
    private sealed class Displays<T>(PadovaSeat[] seats) : IDoser<T>
        where T : struct, ILanes<T>
    {
        private readonly IDoser<T> controllers = DoserSource.Start<T>(Array.ConvertAll(seats, seat => seat.Controller));
        private readonly Func<double, double>?[] displays = Array.ConvertAll(seats, seat => seat.Show);

        public void Stop(int lane)
        {
            displays[lane] = null;
            (controllers as DoserLanes<T>)?.Stop(lane);
        }

        public Stages<T> Decide(double minute, T reading)
        {
            var shown = reading;
            for (var lane = 0; lane < displays.Length; lane++)
            {
                Lanewise.Set(ref shown, lane, displays[lane]?.Invoke(reading[lane]) ?? 0);
            }

            return controllers.Decide(minute, shown);
        }
    }

    /// <summary>A stretch is a minute.</summary>
    private struct PadovaWorld<T>(Protocol protocol, int sampleTime, PadovaSeat[] seats, Displays<T> doser) : ISampledWorld<T, PadovaBody<T>>
        where T : struct, ILanes<T>
    {
        private readonly Meal[] meals = [.. protocol.Meals];
        private readonly int lastMinute = (int)protocol.Duration;
        private readonly double[][] glucose = Rows(protocol, seats), subcutaneous = Rows(protocol, seats), insulin = Rows(protocol, seats);
        private T sensorError, sensorShare, rate;

        /// <summary>A bit for each lane whose run goes on, and for each whose glucose was above zero when the minute began.</summary>
        private int running = (1 << seats.Length) - 1, alive;
        private int minute, nextSample, nextMeal;

        public PadovaTrace[] Traces { get; } = new PadovaTrace[seats.Length];

        public readonly bool HasEnded => running == 0;

        public readonly long Steps => minute < lastMinute ? 1 : 0;

        public Stride<T> Stride { get; } = new(1.0);

        public readonly T SensorError => sensorError;

        public readonly T RelativeSensorError => sensorShare;

        public readonly T PumpError => 0.0;

        public readonly Nodes<T>? PumpDrift => null;

        [MethodImpl(AggressiveOptimization)]
        public void BeginSample(int sample, ref PadovaBody<T> body)
        {
            nextSample = minute + sampleTime;
            for (var lane = 0; lane < seats.Length; lane++)
            {
                Lanewise.Set(ref sensorError, lane, seats[lane].SensorErrors is [_, ..] errors ? errors[sample] : 0);
                Lanewise.Set(ref sensorShare, lane, seats[lane].SensorShares is [_, ..] shares ? shares[sample] : 0);
            }

            BeginMinute(ref body);
        }

        public void Decided(in Stages<T> stages) => rate = Pump.Deliver(stages.Rate + PumpError);

        public readonly Nodes<T> NextFood() => default;

        public readonly void Stepped(T glucose, T delivered)
        {
        }

        [MethodImpl(AggressiveOptimization)]
        public bool NextStretch(ref PadovaBody<T> body)
        {
            Lanewise.Scatter(rate, insulin, minute);
            for (var ended = minute < lastMinute ? running & ~alive : running; ended != 0; ended &= ended - 1)
            {
                End(BitOperations.TrailingZeroCount(ended));
            }

            minute++;
            if (HasEnded || minute == nextSample)
            {
                return false;
            }

            BeginMinute(ref body);
            return true;
        }

        private static double[][] Rows(Protocol protocol, PadovaSeat[] seats) => Array.ConvertAll(seats, _ => new double[(int)protocol.Duration + 1]);

        [MethodImpl(AggressiveInlining)]
        private void BeginMinute(ref PadovaBody<T> body)
        {
            var plasma = body.Glucose;
            alive = T.Bits(T.GreaterThan(plasma, 0.0));
            Lanewise.Scatter(plasma, glucose, minute);
            Lanewise.Scatter(body.Sensed, subcutaneous, minute);
            var grams = 0.0;
            for (; nextMeal < meals.Length && meals[nextMeal].At < minute + 1; nextMeal++)
            {
                grams += meals[nextMeal].Carbs;
            }

            body.Serve(grams);
        }

        private void End(int lane)
        {
            running &= ~(1 << lane);
            doser.Stop(lane);
            var length = minute + 1;
            Traces[lane] = new(Cut(glucose[lane]), Cut(subcutaneous[lane]), Cut(insulin[lane]));

            double[] Cut(double[] row) => length == row.Length ? row : row[..length];
        }
    }
}
