using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>ρ_X and ρ_I over a stretch of samples.</summary>
internal readonly record struct Widths(Interval X, Interval I);

/// <summary>The law as the device runs it, and how far its doubles can be from the exact law.</summary>
internal sealed record CommandBounds
{
    private readonly Study study;

    public CommandBounds(Study study)
    {
        this.study = study;
        Device = new ControlLaw(study).Law;
        Exact = Law<Interval>.Of(study, Interval.Of);
        Steps = DoseSteps.Of(study.Device);
        MissesReadings = study.Device.MissedReadings;

        // Each stage has its own rounding, and Ψ's slope times the error of its input.
        var slope = Interval.Of(Psi.SteepestSlope);
        var ownError = Interval.PlusOrMinus(Premises.Slack);
        ReferenceRounding = Exact.Kappa1 * ownError * (1 + (Exact.RampStart.Magnitude / Exact.RampWidth));
        InsulinReferenceRounding = Exact.Kappa2 * (ownError + (slope * ReferenceRounding / Interval.Of(study.Gains.FunnelX.Q)));
        CommandRounding = Exact.PumpMax * (ownError + (slope * InsulinReferenceRounding / Interval.Of(study.Gains.FunnelI.Q)));
    }

    public Law<Real> Device { get; init; }

    public Law<Interval> Exact { get; }

    public DoseSteps Steps { get; init; }

    /// <summary>A missed reading has X_ref = 0, as one at the start of the ramp does, and says nothing of s.</summary>
    public bool MissesReadings { get; init; }

    public Interval ReferenceRounding { get; }

    public Interval InsulinReferenceRounding { get; }

    public Interval CommandRounding { get; }

    /// <summary>From one sample to another, or for ever after: ρ never rises and never falls below q.</summary>
    public Widths WidthsOver(int firstSample, int? lastSample)
    {
        var sampleTime = Interval.Of(study.Device.SampleTime);
        return new(Width(study.Gains.FunnelX), Width(study.Gains.FunnelI));

        Interval Width(Funnel funnel) => At(funnel, firstSample).Hull(lastSample is { } last ? At(funnel, last) : Interval.Of(funnel.Q));

        Interval At(Funnel funnel, int sample) => (Interval.Of(funnel.P - funnel.Q) * Flow.Decay(Interval.Of(funnel.Mu), sampleTime * sample)) + Interval.Of(funnel.Q);
    }

    /// <summary>Encloses e_X and e_I as the device computes them.</summary>
    public Enclosure Errors(Interval reading, Interval xHat, Interval iHat, Widths widths)
    {
        var reference = Exact.ActionReference(reading.Lo).Hull(Exact.ActionReference(reading.Hi));
        reference = MissesReadings ? reference.Hull(0) : reference;
        var actionError = (reference - xHat) / widths.X;
        var insulinReference = Exact.InsulinReference(actionError.Lo).Hull(Exact.InsulinReference(actionError.Hi));
        var rounding = 1 + Interval.PlusOrMinus(Premises.Slack);
        return new()
        {
            ActionError = (reference + ReferenceRounding - xHat) / widths.X * rounding,
            InsulinError = (insulinReference + InsulinReferenceRounding - iHat) / widths.I * rounding,
        };
    }
}

/// <summary>
/// The commands that the states of one box can get. The exact law rises with the reading and falls with X̂, Î and both widths. The
/// device's doubles are within δ_u of it, and so are these, so an evaluation at a corner bounds the device to within 2·δ_u.
/// The device's own rounding to whole steps keeps that order, so it is applied to each bound last.
/// </summary>
internal readonly struct Commands<T>(
    Law<T> law, DoseSteps steps, double rounding, Widths widths, Interval xHat, Interval iHat)
    where T : struct, ILanes<T>
{
    /// <summary>No reading from <paramref name="reading"/> up gives less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public T Least(T reading)
    {
        var rate = law.Evaluate(reading, xHat.Hi, iHat.Hi, widths.X.Hi, widths.I.Hi).Rate;
        return steps.Down(T.MaxNative(0, Intervals<T>.Down(rate - (2 * rounding))));
    }

    /// <summary>No reading up to <paramref name="reading"/> gives more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public T Most(T reading)
    {
        var rate = law.Evaluate(reading, xHat.Lo, iHat.Lo, widths.X.Lo, widths.I.Lo).Rate;
        return steps.Down(T.MinNative(law.PumpMax, Intervals<T>.Up(rate + (2 * rounding))));
    }

    /// <summary>
    /// Narrows a <paramref name="command"/> to its first and last whole step. Without one it is empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Intervals<T> InWholeSteps(in Intervals<T> command)
    {
        // A command over the step is this near a whole number, with room for the rounding of these lines.
        var near = (2 * DoseSteps.Leeway) + (law.PumpMax / steps.Rate * Premises.Slack);
        var first = -T.Floor(near - (command.Lo / steps.Rate));
        var last = T.Floor(near + (command.Hi / steps.Rate));
        return command.Intersect(new((first - near) * steps.Rate, (last + near) * steps.Rate));
    }

    /// <summary>Those of the <paramref name="readings"/> that can give the <paramref name="command"/>. A guess at each end is kept only if the law bears it out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public Intervals<T> ReadingsFor(in Intervals<T> command, Interval readings)
    {
        var below = GuessBelow(command.Lo);
        var above = GuessAbove(command.Hi);
        var lowest = T.Select(T.LessThan(Most(below), command.Lo), below, readings.Lo);
        var highest = T.Select(T.GreaterThan(Least(above), command.Hi), above, readings.Hi);
        return new Intervals<T>(lowest, highest).Intersect(readings);
    }

    /// <summary>About the reading below which every state gets less than <paramref name="command"/>. Nothing rests on it.</summary>
    public T GuessBelow(T command) => Guess(command, xHat.Lo, iHat.Lo, widths.X.Lo, widths.I.Lo, -1);

    /// <summary>About the reading above which every state gets more.</summary>
    public T GuessAbove(T command) => Guess(command + steps.Rate, xHat.Hi, iHat.Hi, widths.X.Hi, widths.I.Hi, 1);

    /// <summary>Ψ⁻¹ by a polynomial in √v that is good to 1e-4, leaning to one <paramref name="side"/> by more than that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InversePsi(T value, double side)
    {
        var clamped = T.ClampToUnit(value);
        var root = T.Sqrt(T.MinNative(clamped, 1 - clamped));
        var fromEnd = root * (0.57739 + (root * (0.10824 + (root * (0.08395 + (root * (-0.07181 + (root * 0.14596))))))));
        return T.Select(T.LessThan(clamped, 0.5), fromEnd, 1 - fromEnd) + (fromEnd * (side * 3e-4));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T Guess(T command, double action, double insulin, double widthX, double widthI, double side)
    {
        var insulinReference = insulin + (widthI * InversePsi(command / law.PumpMax, side));
        var actionReference = action + (widthX * InversePsi(insulinReference / law.Kappa2, side));
        return law.RampStart + (law.RampWidth * (InversePsi(actionReference / law.Kappa1, side) + (side * 1e-6)));
    }
}
