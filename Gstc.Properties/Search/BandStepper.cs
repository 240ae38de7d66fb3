using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// All the runs that share one history of readings, at a sample. They share X, I and the controller's state too, and because D
/// is free, their glucose fills an interval.
/// </summary>
internal struct RunBand<TState, TBody>
    where TBody : struct, IPatientBody<Real>
{
    public Extent Glucose;
    public TState Memory;

    /// <summary>The run along the lower edge.</summary>
    public TBody Body;

    /// <summary>X and I of <see cref="Body"/>.</summary>
    public double Action, Insulin;

    /// <summary>X − X̂ a sample ago, or 0 for a controller that gives no estimate.</summary>
    public double Surprise;

    /// <summary>The extremes of glucose since the sample before.</summary>
    public double Lowest, Highest;
}

/// <summary>The adversary's choice for one sample of a band.</summary>
/// <param name="Reading">One reading, or a stretch of them to which the controller answers alike.</param>
/// <param name="Potent">Whether the pump's error and the parameters that may move make the most of the insulin, or the least.</param>
internal readonly record struct BandMove(Extent Reading, bool Potent);

/// <summary>Advances bands of one corner by a sample, and turns a history of moves into a scenario that has those readings.</summary>
internal sealed class BandStepper<TState, TBody>(ClosedLoop loop, IController<TState> controller, TBody vacant, int corner)
    where TBody : struct, IPatientBody<Real>
{
    private const int SG = 1 << (int)PatientAxis.SG, P2 = 1 << (int)PatientAxis.P2, P3 = 1 << (int)PatientAxis.P3, N = 1 << (int)PatientAxis.N;

    private readonly Assumptions allowed = loop.Assumptions;
    private readonly HeldWorld<TBody> coarse = new(loop);
    private readonly Patient[] patients = [.. Enumerable.Range(0, Moves.CornerBits + 1).Select(loop.Assumptions.Patients.Corner)];

    /// <summary>Whether <see cref="BandMove.Potent"/> makes a difference.</summary>
    public bool HasPotency { get; } = (loop.Assumptions.Patients.Movable & ~SG) != 0 || loop.Assumptions.PumpError.Width > 0;

    public Patient Patient => patients[corner];

    public RunBand<TState, TBody> Start()
    {
        var body = vacant;
        body.Seat(0, Patient, Patient.Rest);
        return new() { Glucose = new(Patient.GB, Patient.GB), Memory = controller.Initial, Body = body };
    }

    public Decision<TState> Decide(in RunBand<TState, TBody> band, int sample, double reading) => controller.Step(band.Memory, allowed.MinuteOf(sample), reading);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(in RunBand<TState, TBody> band, BandMove move, in Decision<TState> decision, out RunBand<TState, TBody> next) =>
        Advance(band, move, decision, coarse, out next);

    /// <summary>The run that has these readings and ends along the lower or the upper edge of the last band.</summary>
    public Scenario ToScenario(BandMove[] history, bool high)
    {
        // Forwards again at the simulator's own step. A high-gain loop would magnify the coarse step's error into another run.
        var fine = new HeldWorld<TBody>(loop, (long)loop.StepsPerSample);
        var (bands, rates) = (new RunBand<TState, TBody>[history.Length + 1], new double[history.Length]);
        bands[0] = Start();
        for (var k = 0; k < history.Length; k++)
        {
            var possible = new Extent(bands[k].Glucose.Low + allowed.SensorError.Low, bands[k].Glucose.High + allowed.SensorError.High);
            history[k] = history[k] with { Reading = new(possible.Clamp(history[k].Reading.Low), possible.Clamp(history[k].Reading.High)) };
            var decision = Decide(bands[k], k, history[k].Reading.High);
            rates[k] = decision.Rate;
            Advance(bands[k], history[k], decision, fine, out bands[k + 1]);
        }

        // Backwards, each sample takes the blend of its band's two edges that ends where the next one starts.
        var (changes, meals, errors, pump) = (new PatientChange[rates.Length], new Knot[rates.Length], new Knot[rates.Length], new Knot[rates.Length]);
        for (var (k, target) = (rates.Length - 1, high ? double.MaxValue : double.MinValue); k >= 0; k--)
        {
            var (band, move, minute) = (bands[k], history[k], allowed.MinuteOf(k));
            var (cut, pumpError) = (Cut(band, move), allowed.PumpError.End(move.Potent));
            var (lower, upper) = (PatientFor(band, move, cut.Low, false), PatientFor(band, move, cut.High, true));
            var blend = Solve(target, fraction =>
            {
                var (body, world) = (band.Body, fine);
                world.Disturbance = allowed.Disturbance.At(fraction);
                world.PumpError = pumpError;
                Hold(ref body, Blend(fraction), cut.At(fraction), rates[k], ref world);
                return body.Glucose.Value;
            });
            target = cut.At(blend);
            (changes[k], meals[k], pump[k]) = (new(minute, Blend(blend)), new(minute, allowed.Disturbance.At(blend)), new(minute, pumpError));
            errors[k] = new(minute, allowed.SensorError.Clamp(move.Reading.Clamp(target) - target));

            Patient Blend(double fraction) => fraction >= 1 ? upper : allowed.Patients.Between(lower, upper, fraction);
        }

        return new(changes[0].Patient, allowed.MinuteOf(rates.Length + 1))
        {
            Changes = [.. changes.Skip(1).Where((change, before) => change.Patient != changes[before].Patient)],
            Disturbance = ScenarioEdits.WithKnots(Signal.Zero, meals),
            SensorError = ScenarioEdits.WithKnots(Signal.Zero, errors),
            PumpError = ScenarioEdits.WithKnots(Signal.Zero, pump),
        };
    }

    /// <summary>The fraction from 0 to 1 at which a rising function reaches <paramref name="target"/>; an end where that is as good.</summary>
    private static double Solve(double target, Func<double, double> value)
    {
        const double Near = 1e-9;
        var (low, high) = target <= value(0) + Near ? (0, 0) : target >= value(1) - Near ? (1, 1) : (0.0, 1.0);
        while (high - low > 1e-12)
        {
            var middle = (low + high) / 2;
            (low, high) = value(middle) < target ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>Runs the rest of a sample from this <paramref name="glucose"/>, once the controller has decided on a <paramref name="rate"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Hold(ref TBody body, in Patient patient, double glucose, Real rate, ref HeldWorld<TBody> world)
    {
        body.Become(0, patient);
        body.MoveGlucose(glucose);
        SampledLoop.Hold(rate, ref body, ref world);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(in RunBand<TState, TBody> band, BandMove move, in Decision<TState> decision, HeldWorld<TBody> world, out RunBand<TState, TBody> next)
    {
        var cut = Cut(band, move);
        var upper = band.Body;
        next.Body = band.Body;
        world.PumpError = allowed.PumpError.End(move.Potent);
        world.Disturbance = allowed.Disturbance.Low;
        Hold(ref next.Body, PatientFor(band, move, cut.Low, false), cut.Low, decision.Rate, ref world);
        world.Disturbance = allowed.Disturbance.High;
        Hold(ref upper, PatientFor(band, move, cut.High, true), cut.High, decision.Rate, ref world);

        var lower = next.Body.StateOf(0);
        next.Glucose = new(lower.Glucose, upper.Glucose.Value);
        (next.Action, next.Insulin) = (lower.Action, lower.Insulin);
        next.Memory = decision.Next;
        next.Surprise = decision.Stages is { } stages ? band.Action - stages.Estimate.Action : 0;
        (next.Lowest, next.Highest) = (world.Glucose.Low, world.Glucose.High);
    }

    /// <summary>The part of a band that can give the move's reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Extent Cut(in RunBand<TState, TBody> band, BandMove move) =>
        new(band.Glucose.Clamp(move.Reading.Low - allowed.SensorError.High), band.Glucose.Clamp(move.Reading.High - allowed.SensorError.Low));

    /// <summary>Of the parameters that may move, S_G pushes an edge of the band outward and the others follow the move's potency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Patient PatientFor(in RunBand<TState, TBody> band, BandMove move, double glucose, bool upper)
    {
        var wanted = ((glucose < patients[corner].GB) == upper ? SG : 0) | ((band.Action > 0) != move.Potent ? P2 : 0)
            | ((band.Insulin > 0) == move.Potent ? P3 : 0) | (move.Potent ? 0 : N);
        return ref patients[(corner & ~allowed.Patients.Movable) | (wanted & allowed.Patients.Movable)];
    }
}
