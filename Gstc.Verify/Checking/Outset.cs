using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>The part of a step that is the same for every reading: the linear states, and bounds on what A does within the sample.</summary>
internal sealed class Outset(Premises premises, BoxShape shape)
{
    private readonly Interval sixth = 1 / (Interval)6;
    private readonly Bergman<Interval> plant = premises.Plant;
    private readonly Transition<Interval> model = premises.Observer.Transition;
    private readonly Interval anyCommand = new(0, premises.Controller.Device.PumpMax.Value);
    private Interval drift, insulinError, upstreamError, actionError;

    public Interval IHat { get; private set; }

    public Interval XHat { get; private set; }

    public Interval Insulin { get; private set; }

    public Interval Upstream { get; private set; }

    /// <summary>A at any time within the sample.</summary>
    public Interval ActionWithin { get; private set; }

    /// <summary>ρ: exp(−∫(S_G + A)) as far as the end of any substep is at least this.</summary>
    public double Decay { get; private set; }

    /// <summary>How much lower than its start a corner's glucose counts in the cuts' sensitivity, for the uptake.</summary>
    public double Reserve { get; private set; }

    public Interval NextDrift { get; private set; }

    /// <summary>The next Î, but for the command's part.</summary>
    public Interval NextIHat { get; private set; }

    /// <summary>The next I − Î and I. Their input is the delivered insulin over V.</summary>
    public Affine NextInsulinError { get; private set; }

    public Affine NextInsulin { get; private set; }

    /// <summary>The next X − X̂, X, A − X̂ and A. Their input is w.</summary>
    public Affine NextUpstreamError { get; private set; }

    public Affine NextUpstream { get; private set; }

    public Affine NextActionError { get; private set; }

    public Affine NextAction { get; private set; }

    /// <summary>The mean of A over each substep. Its input is w.</summary>
    public Affine[] Means { get; } = new Affine[premises.Means.Length];

    public Substep[] Substeps { get; } = new Substep[premises.Means.Length];

    /// <summary>False if A is too large or too fast for the substeps, or if a bound is huge or no number.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool From(Ceiling[] ceilings, Interval command)
    {
        StepEstimates();
        StepBody();
        return BoundSubsteps(ceilings, command)
            && IsOrdinary(command.Hull(NextDrift).Hull(NextIHat))
            && IsOrdinary(NextInsulinError) && IsOrdinary(NextUpstreamError) && IsOrdinary(NextActionError)
            && IsOrdinary(NextInsulin) && IsOrdinary(NextUpstream) && IsOrdinary(NextAction);
    }

    /// <summary>How far a unit of Î moves the next W.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Interval DriftOfInsulin(in Transition<Interval> model, double shear) =>
        (model.XX * shear) + model.XI - (shear * model.II);

    [MethodImpl(AggressiveOptimization)]
    public void Read(Box box)
    {
        drift = box[BoxShape.Drift];
        insulinError = box[BoxShape.InsulinError];
        upstreamError = box[shape.UpstreamError];
        actionError = box[BoxShape.ActionError];
        IHat = box[BoxShape.Insulin];
        XHat = drift + (premises.Shear * IHat);
        Insulin = IHat + insulinError;
        Upstream = XHat + upstreamError;
    }

    [MethodImpl(AggressiveOptimization)]
    private void StepEstimates()
    {
        var observer = premises.Observer;
        var shear = premises.Shear;

        // The estimator's rounding is relative to the terms that it adds.
        var anyInflow = observer.Inflow(anyCommand);
        var sizeOfX = ((2 + model.XX.Magnitude) * XHat.Magnitude) + (model.XI.Magnitude * IHat.Magnitude) + (model.XW.Magnitude * anyInflow.Magnitude);
        var sizeOfI = ((2 + model.II.Magnitude) * IHat.Magnitude) + (model.IW.Magnitude * anyInflow.Magnitude);
        var noiseX = Interval.PlusOrMinus(Premises.Slack * sizeOfX) + premises.Nudges.Action;
        var noiseI = Interval.PlusOrMinus(Premises.Slack * sizeOfI) + premises.Nudges.Insulin;

        var driftOfInsulin = DriftOfInsulin(model, shear);
        var driftOfInflow = model.XW - (shear * model.IW);
        NextDrift = (model.XX * drift) + (driftOfInsulin * IHat) + (driftOfInflow * anyInflow) + noiseX - (shear * noiseI);
        NextIHat = (model.II * IHat) - (model.IW * observer.BasalOutflow) + noiseI;
        StepErrors(noiseX, noiseI);
    }

    /// <summary>The next errors rise with the present ones, because the real flow is not negative: the two ends bound them.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void StepErrors(Interval noiseX, Interval noiseI)
    {
        // Delivered insulin over V, minus the inflow that the estimator assumes.
        var observer = premises.Observer;
        var gap = (anyCommand * ((1 / plant.V) - observer.InverseVolume)) + (premises.PumpError / plant.V) + observer.BasalOutflow;

        // Written for total insulin I + I_b, so that n enters once.
        var (ofInsulin, ofInflow) = premises.Insulin;
        var kept = KeptOf(insulinError.Lo).Hull(KeptOf(insulinError.Hi));
        NextInsulinError = new(kept + ((model.II - 1) * plant.IB) + (model.IW * gap) - noiseI, 0, ofInflow - model.IW);

        var shared = (model.XW * (gap - (plant.N * plant.IB))) - noiseX;
        NextActionError = ErrorOf(premises.Action, shared);
        if (shape.InsulinLags)
        {
            NextUpstreamError = ErrorOf(premises.Upstream, shared);
        }

        Interval KeptOf(Interval error) => (model.II * error) + ((ofInsulin - model.II) * (IHat + error + plant.IB));
    }

    [MethodImpl(AggressiveOptimization)]
    private Affine ErrorOf(in ActionFlow flow, Interval shared)
    {
        var extraUpstream = flow.OfUpstream - model.XX;
        var extraInsulin = flow.OfInsulin - model.XI;
        var ofGap = flow.OfGap;
        var lowest = At(insulinError.Lo, upstreamError.Lo, actionError.Lo);
        var highest = At(insulinError.Hi, upstreamError.Hi, actionError.Hi);
        return new(lowest.Hull(highest) + shared, Math.Max(0, ofGap.Lo), flow.OfInflow - model.XW);

        [MethodImpl(AggressiveOptimization)]
        Interval At(Interval dI, Interval dX, Interval dA) =>
            (model.XX * dX) + (model.XI * dI) + (extraUpstream * (XHat + dX)) + (extraInsulin * (IHat + dI)) + (ofGap * (dA - dX));
    }

    [MethodImpl(AggressiveOptimization)]
    private void StepBody()
    {
        var (ofInsulin, ofInflow) = premises.Insulin;
        NextInsulin = new((ofInsulin * Insulin) + ((ofInsulin - 1) * plant.IB), 0, ofInflow);
        NextAction = ValueOf(premises.Action);
        if (shape.InsulinLags)
        {
            NextUpstream = ValueOf(premises.Upstream);
        }

        for (var k = 0; k < Means.Length; k++)
        {
            Means[k] = ValueOf(premises.Means[k]);
        }
    }

    /// <summary>It rises with I, X and A, so the two ends of the errors bound it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Affine ValueOf(in ActionFlow flow)
    {
        var lowest = (flow.OfUpstream * (XHat + upstreamError.Lo)) + (flow.OfGap * ((Interval)actionError.Lo - upstreamError.Lo));
        var highest = (flow.OfUpstream * (XHat + upstreamError.Hi)) + (flow.OfGap * ((Interval)actionError.Hi - upstreamError.Hi));
        return new(lowest.Hull(highest) + (flow.OfInsulin * Insulin), Math.Max(0, flow.OfGap.Lo), flow.OfInflow);
    }

    /// <summary>
    /// Δ, the integral of A minus its mean over a substep of h minutes, is 0 at both ends and Δ'' = A'. So |Δ| ≤ η = max|A'|·h²/8, and
    /// it is also at most a quarter of h times A's range. Then exp(±Δ) is within η + η² of 1, while η ≤ 1.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private bool BoundSubsteps(Ceiling[] ceilings, Interval command)
    {
        var h = premises.Substep;
        var inflow = plant.InsulinRate(0, command + premises.PumpError);
        var fastestChange = ActionRate(inflow);
        var range = ((Interval)ActionWithin.Hi - ActionWithin.Lo).Hi;
        Interval eta = (range * h * 0.25).Hi;
        var swing = Interval.PlusOrMinus(range);
        if (fastestChange is { } rate)
        {
            eta = Math.Min(eta.Hi, (rate * h * h * 0.125).Hi);
            swing = swing.Intersect(Interval.PlusOrMinus(rate * h * 0.5));
        }

        var wobble = Interval.PlusOrMinus(eta + (eta * eta));
        var fastest = (plant.SG + ActionWithin).Magnitude;

        var valid = eta.Hi <= 1;
        Interval decay = 1;

        // Any smaller ρ is sound too. The 2 keeps the cuts' arithmetic far from overflow.
        Decay = 2;
        for (var k = 0; k < Substeps.Length; k++)
        {
            var zeta = (plant.SG + Means[k].Free + (Means[k].Driven * inflow)) * h;
            var meal = new Interval(-premises.Uptake, (ceilings[k].Mean + ((Interval)fastest * ceilings[k].Surge)).Hi);
            var disturbance = meal + (wobble * ((plant.SG * plant.GB) + meal));
            var bend = Interval.PlusOrMinus(zeta * 0.25);
            Substeps[k] = new(disturbance, new(-premises.Uptake, ceilings[k].Most), wobble, new(0, ceilings[k].Surge), swing, bend);
            valid &= zeta.Lo >= -0.5 && zeta.Hi <= 2;
            valid &= IsOrdinary(disturbance.Hull(Substeps[k].AnyDisturbance).Hull(Substeps[k].Surge)) && IsOrdinary(Means[k]);

            // exp(−ζ) is never below its series up to ζ³.
            Interval most = zeta.Hi;
            var series = 1 - (most * (1 - (most * (0.5 - (most * sixth)))));
            decay *= Math.Max(0, series.Lo);
            Decay = Math.Min(Decay, decay.Lo);
        }

        var growth = (1 + wobble) * ExpAbove(premises.SampleTime * fastest);
        Reserve = premises.Uptake == 0 ? 0 : (premises.Uptake * premises.SampleTime * growth).Hi;
        return valid && (Decay >= 1e-6 || !shape.HasCuts);
    }

    /// <summary>The lanes would drop a piece with a NaN as empty, so none may reach them, nor anything that could overflow.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool IsOrdinary(Interval value) => Math.Abs(value.Lo) <= 1e50 && Math.Abs(value.Hi) <= 1e50;

    [MethodImpl(AggressiveInlining)]
    private static bool IsOrdinary(in Affine value) => IsOrdinary(value.Free.Hull(value.Stay).Hull(value.Driven));

    /// <summary>Its upper end is not below exp(x), for x ≥ 0, as exp(x/8) ≤ 1/(1 − x/8).</summary>
    private static Interval ExpAbove(Interval x)
    {
        var eighth = x.Hi < 7 ? 1 / (1 - (x * 0.125)) : double.NaN;
        var quarter = eighth * eighth;
        var half = quarter * quarter;
        return half * half;
    }

    /// <summary>Sets <see cref="ActionWithin"/>, and bounds |A'| within the sample; null if the lag can be as short as it likes.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double? ActionRate(Interval inflow)
    {
        // Each response at any time within the sample lies between its value at 0 and these.
        var (ofInsulin, ofInflow) = premises.Insulin;
        var flow = premises.Upstream;
        var insulin = (ofInsulin.Hull(1) * Insulin) + (ofInflow.Hull(0) * inflow);
        var upstream = (flow.OfUpstream.Hull(1) * Upstream) + ((plant.P3 * premises.SampleTime).Hull(0) * Insulin) + (flow.OfInflow.Hull(0) * inflow);
        var upstreamRate = plant.ActionRate(upstream, insulin).Magnitude;

        // A is a weighted mean of A(0) and of X since then, and A' is one of A'(0) and of X'.
        ActionWithin = upstream.Hull(XHat + actionError);
        var lag = premises.InsulinLag;
        return !shape.InsulinLags ? upstreamRate
            : lag.Lo > 0 ? Math.Max(upstreamRate, ((upstreamError - actionError) / lag).Magnitude)
            : null;
    }
}
