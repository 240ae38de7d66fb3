using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>One sample time of the closed loop, from a box of states. proofs/sampled.md derives each enclosure.</summary>
internal sealed class Step(Premises premises, (Interval X, Interval I) widths)
{
    private readonly Bergman<Interval> plant = premises.Plant;
    private readonly Transition<Interval> real = premises.Sample, model = premises.Observer.Transition;
    private readonly Law<Interval> law = premises.Law;
    private readonly Interval anyCommand = new(0, premises.Law.PumpMax.Hi);

    /// <summary>Adds to <paramref name="successors"/> boxes that hold every next state, and encloses what happens on the way.</summary>
    public Enclosure From(in Box<Interval> box, List<Box<Interval>> successors)
    {
        var (shear, iHat) = (premises.Shear, box.Insulin);
        var xHat = box.Drift + (shear * iHat);
        var (x, i) = (xHat + box.ActionError, iHat + box.InsulinError);

        // The observer's rounding is relative to the terms that it adds.
        var anyInflow = premises.Observer.Inflow(anyCommand);
        var noiseX = Premises.Slack * model.Action(Interval.PlusOrMinus(xHat), Interval.PlusOrMinus(iHat), Interval.PlusOrMinus(anyInflow));
        var noiseI = Premises.Slack * model.Insulin(Interval.PlusOrMinus(iHat), Interval.PlusOrMinus(anyInflow));
        var drift = (model.XX * box.Drift) + (((model.XX * shear) + model.XI - (shear * model.II)) * iHat)
            + ((model.XW - (shear * model.IW)) * anyInflow) + noiseX - (shear * noiseI);

        // Delivered insulin over V, minus the inflow that the observer assumes.
        var gap = (anyCommand * ((1 / plant.V) - premises.Observer.InverseVolume)) + (premises.PumpError / plant.V) + premises.Observer.BasalOutflow;

        // The next errors rise with the present ones, because the real transition is not negative: the two ends bound them.
        var actionError = NextActionError(box.ActionError.Lo, box.InsulinError.Lo).Hull(NextActionError(box.ActionError.Hi, box.InsulinError.Hi))
            + (model.XW * (gap - (plant.N * plant.IB))) - noiseX;
        var insulinError = NextInsulinError(box.InsulinError.Lo).Hull(NextInsulinError(box.InsulinError.Hi))
            + ((model.II - 1) * plant.IB) + (model.IW * gap) - noiseI;

        var wobble = Wobble(x, i);
        var meal = premises.Meal + (wobble * ((plant.SG * plant.GB) + premises.Meal));
        var seen = box.Glucose;
        foreach (var (start, command) in Slabs(box.Glucose, xHat, iHat))
        {
            var glucose = start;
            var delivered = (command + premises.PumpError) / plant.V;
            var inflow = delivered - (plant.N * plant.IB);
            foreach (var mean in premises.Means)
            {
                var action = (mean.OfAction * x) + (mean.OfInsulin * i) + (mean.OfInflow * inflow);
                glucose = new(Advance(glucose.Lo, action.Hi, meal).Lo, Advance(glucose.Hi, action.Lo, meal).Hi);
                seen = seen.Hull(glucose);
            }

            successors.Add(new(
                drift,
                model.Insulin(iHat, premises.Observer.Inflow(command)) + noiseI,
                actionError + ((real.XW - model.XW) * inflow),
                insulinError + ((real.IW - model.IW) * delivered),
                glucose));
        }

        return Stages(box) with { Glucose = seen * (1 + wobble) };

        Interval NextActionError(Interval dX, Interval dI) =>
            (model.XX * dX) + (model.XI * dI) + ((real.XX - model.XX) * (xHat + dX)) + ((real.XI - model.XI) * (iHat + dI));

        // Written for total insulin I + I_b, so that n enters once.
        Interval NextInsulinError(Interval dI) => (model.II * dI) + ((real.II - model.II) * (iHat + dI + plant.IB));
    }

    /// <summary>Encloses g, u, e_X and e_I at the sampling instant.</summary>
    public Enclosure Stages(in Box<Interval> box)
    {
        var (xHat, reading) = (box.Drift + (premises.Shear * box.Insulin), box.Glucose + premises.SensorError);
        var reference = law.ActionReference(reading.Lo).Hull(law.ActionReference(reading.Hi));
        var actionError = (reference - xHat) / widths.X;
        var insulinReference = law.InsulinReference(actionError.Lo).Hull(law.InsulinReference(actionError.Hi));
        var rounding = 1 + Interval.PlusOrMinus(Premises.Slack);
        return new(
            box.Glucose,
            Command(reference, xHat, box.Insulin),
            (reference + premises.ReferenceRounding - xHat) / widths.X * rounding,
            (insulinReference + premises.InsulinReferenceRounding - box.Insulin) / widths.I * rounding);
    }

    /// <summary>The glucose and the command for each slab that can be read. Neighbours with the same command are joined, which loses nothing.</summary>
    private List<(Interval Glucose, Interval Command)> Slabs(Interval glucose, Interval xHat, Interval iHat)
    {
        var (cuts, references, slabs) = (premises.Cuts, premises.References, new List<(Interval Glucose, Interval Command)>(32));
        for (int from = 0, to; from < cuts.Length - 1; from = to)
        {
            // Any run of slabs may be taken as one. In these, e_X is beyond an end of Ψ's slope.
            for (to = references[from].Lo - xHat.Hi >= widths.X.Hi ? cuts.Length - 1 : from + 1; to < cuts.Length - 1 && references[to + 1].Hi <= xHat.Lo; to++)
            {
            }

            if (glucose.Intersect(new Interval(cuts[from], cuts[to]) - premises.SensorError) is { IsEmpty: false } part)
            {
                var command = Command(new(references[from].Lo, references[to].Hi), xHat, iHat);
                if (slabs is [.., var last] && last.Command == command)
                {
                    slabs[^1] = (last.Glucose.Hull(part), command);
                }
                else
                {
                    slabs.Add((part, command));
                }
            }
        }

        return slabs;
    }

    /// <summary>The exact law rises with X_ref and falls with X̂, Î and both widths, so two evaluations bound it.</summary>
    private Interval Command(Interval reference, Interval xHat, Interval iHat)
    {
        var least = law.Track(reference.Lo, xHat.Hi, iHat.Hi, widths.X.Hi, widths.I.Hi).Rate;
        var most = law.Track(reference.Hi, xHat.Lo, iHat.Lo, widths.X.Lo, widths.I.Lo).Rate;
        return (least.Hull(most) + premises.CommandRounding).Intersect(anyCommand);
    }

    /// <summary>
    /// Encloses exp(±Δ) − 1, where Δ is the integral of X minus its mean over a substep of h minutes. Δ is 0 at both
    /// ends and Δ'' = X', so |Δ| ≤ η = max|X'|·h²/8; and exp(η) − 1 ≤ η + η² while η ≤ 1.
    /// </summary>
    private Interval Wobble(Interval x, Interval i)
    {
        // Each entry of the transition at any time within the sample lies between its value at 0 and these.
        var within = new Transition<Interval>(
            real.II.Hull(1), real.IW.Hull(0), real.XX.Hull(1), (plant.P3 * premises.SampleTime).Hull(0), real.XW.Hull(0));
        var inflow = plant.InsulinRate(0, anyCommand + premises.PumpError);
        Interval eta = (plant.ActionRate(within.Action(x, i, inflow), within.Insulin(i, inflow)) * premises.Substep * premises.Substep / 8).Magnitude;
        return eta.Hi <= 1 ? Interval.PlusOrMinus(eta + (eta * eta)) : double.NaN;
    }

    /// <summary>
    /// One substep under constant X, from one glucose value, with S_G and D free to move. The extreme solution moves one way
    /// only, by its first rate times (1 − exp(−z))/z·h for some z in (S_G + X)·h; and for z ≥ −1/2 that factor is
    /// 1 − z/2 plus at most z²/3. No division by S_G + X is needed, so it may be 0 or negative.
    /// </summary>
    private Interval Advance(Interval glucose, Interval action, Interval meal)
    {
        var z = (plant.SG + action) * premises.Substep;
        var factor = 1 - (z * 0.5) + (new Interval(0, 0.334) * z.Magnitude * z.Magnitude);
        return z.Lo >= -0.5 ? glucose + (plant.GlucoseRate(glucose, action, meal) * (factor * premises.Substep)) : double.NaN;
    }
}
