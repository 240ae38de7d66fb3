using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// All the runs that share one history of readings, at a sample. They share X, I and the controller's state too, and because D
/// is free, their glucose fills an interval.
/// </summary>
internal struct Band<TState>
{
    public Extent Glucose;
    public double Action, Insulin;
    public TState Memory;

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
internal sealed class BandStepper<TState>(ClosedLoop loop, IController<TState> controller, int corner)
{
    private const int SG = 1, P2 = 2, P3 = 4, N = 8;

    private readonly Assumptions allowed = loop.Assumptions;
    private readonly int coarseSteps = HeldInputs.CoarseSteps(loop.Assumptions);
    private readonly Patient[] patients = [.. Enumerable.Range(0, Moves.CornerBits + 1).Select(loop.Assumptions.Patients.Corner)];

    /// <summary>Whether <see cref="BandMove.Potent"/> makes a difference.</summary>
    public bool HasPotency { get; } = (loop.Assumptions.Patients.Movable & ~SG) != 0 || loop.Assumptions.PumpError.Width > 0;

    public Patient Patient => patients[corner];

    public Band<TState> Start => new() { Glucose = new(Patient.GB, Patient.GB), Memory = controller.Initial };

    public Decision<TState> Decide(in Band<TState> band, int sample, double reading) => controller.Step(band.Memory, allowed.MinuteOf(sample), reading);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(in Band<TState> band, BandMove move, in Decision<TState> decision, out Band<TState> next) =>
        Advance(band, move, decision, coarseSteps, out next);

    /// <summary>The run that has these readings and ends along the lower or the upper edge of the last band.</summary>
    public Scenario ToScenario(BandMove[] history, bool high)
    {
        // Forwards again at the simulator's own step. A high-gain loop would magnify the coarse step's error into another run.
        var steps = (int)Math.Ceiling((allowed.SampleTime * loop.StepsPerMinute) - 1e-9);
        var (bands, rates) = (new Band<TState>[history.Length + 1], new double[history.Length]);
        bands[0] = Start;
        for (var k = 0; k < history.Length; k++)
        {
            var possible = new Extent(bands[k].Glucose.Low + allowed.SensorError.Low, bands[k].Glucose.High + allowed.SensorError.High);
            history[k] = history[k] with { Reading = new(possible.Clamp(history[k].Reading.Low), possible.Clamp(history[k].Reading.High)) };
            var decision = Decide(bands[k], k, history[k].Reading.High);
            rates[k] = decision.Rate;
            Advance(bands[k], history[k], decision, steps, out bands[k + 1]);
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
                var (inputs, unused) = (new HeldInputs(Blend(fraction).Plant, allowed.Disturbance.At(fraction), rates[k] + pumpError), 0.0);
                return inputs.Advance(new(cut.At(fraction), band.Action, band.Insulin), steps, allowed.SampleTime / steps, ref unused, ref unused).G.Value;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(in Band<TState> band, BandMove move, in Decision<TState> decision, int steps, out Band<TState> next)
    {
        var (cut, asked, step) = (Cut(band, move), decision.Rate + allowed.PumpError.End(move.Potent), allowed.SampleTime / steps);
        var (lowest, highest) = (double.PositiveInfinity, double.NegativeInfinity);
        var low = new HeldInputs(PatientFor(band, move, cut.Low, false).Plant, 0, asked)
            .Advance(new(cut.Low, band.Action, band.Insulin), steps, step, ref lowest, ref highest);
        var high = new HeldInputs(PatientFor(band, move, cut.High, true).Plant, allowed.Disturbance.High, asked)
            .Advance(new(cut.High, band.Action, band.Insulin), steps, step, ref lowest, ref highest);
        next = new()
        {
            Glucose = new(low.G.Value, high.G.Value),
            Action = low.X.Value,
            Insulin = low.I.Value,
            Memory = decision.Next,
            Surprise = decision.Stages is { } stages ? band.Action - stages.Estimate.Action : 0,
            Lowest = lowest,
            Highest = highest,
        };
    }

    /// <summary>The part of a band that can give the move's reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Extent Cut(in Band<TState> band, BandMove move) =>
        new(band.Glucose.Clamp(move.Reading.Low - allowed.SensorError.High), band.Glucose.Clamp(move.Reading.High - allowed.SensorError.Low));

    /// <summary>Of the parameters that may move, S_G pushes an edge of the band outward and the others follow the move's potency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Patient PatientFor(in Band<TState> band, BandMove move, double glucose, bool upper)
    {
        var wanted = ((glucose < patients[corner].GB) == upper ? SG : 0) | ((band.Action > 0) != move.Potent ? P2 : 0)
            | ((band.Insulin > 0) == move.Potent ? P3 : 0) | (move.Potent ? 0 : N);
        return ref patients[(corner & ~allowed.Patients.Movable) | (wanted & allowed.Patients.Movable)];
    }
}
