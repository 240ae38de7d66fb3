using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>All that a step assumes, as intervals that enclose the study's exact numbers.</summary>
internal sealed record Premises
{
    /// <summary>
    /// The relative error allowed to each stage of the controller as it runs in doubles. Their own rounding is below
    /// 2e-13, nearly all of it in exp(−μt) when μt is in the hundreds.
    /// </summary>
    public const double Slack = 1e-12;

    /// <param name="study">A study with the observer.</param>
    /// <param name="patients">The part of its population at hand. The observer keeps the whole study's model.</param>
    /// <param name="slabs">Into how many slabs to cut the ramp.</param>
    /// <param name="substeps">Into how many steps to cut a sample time.</param>
    public Premises(Study study, Population patients, int slabs, int substeps)
    {
        Plant = new(
            Interval.Of(patients.SG), Interval.Of(patients.P2), Interval.Of(patients.P3), Interval.Of(patients.N),
            Interval.Of(patients.GB), Interval.Of(patients.IB), Interval.Of(patients.V));
        Meal = new(0, study.Meals.MaxRate.RoundUp());
        SensorError = Interval.PlusOrMinus(Interval.Of(study.Device.SensorError));
        PumpError = Interval.PlusOrMinus(Interval.Of(study.Device.PumpError));
        SampleTime = Interval.Of(study.Device.SampleTime);
        Substep = SampleTime / substeps;
        Sample = Flow.Over(SampleTime, Plant);
        Means = [.. Enumerable.Range(0, substeps).Select(k => Flow.Mean(Substep * k, Substep, Plant))];

        // The observer is taken with the very coefficients that the device runs, so nothing rests on their being exact.
        var observer = new ObserverController(study).Observer;
        Observer = observer.Select<Interval>(coefficient => coefficient.Value);
        Shear = (observer.Transition.XW / observer.Transition.IW).Value;

        var law = Law = Law<Interval>.Of(study, Interval.Of);
        Cuts = [double.MinValue / 4, .. Enumerable.Range(0, slabs + 1).Select(k => law.RampStart.Lo + (law.RampWidth.Lo * k / slabs)), double.MaxValue / 4];
        References = [0, .. Cuts[1..^1].Select(cut => law.ActionReference(cut)), law.Kappa1];

        // How far each stage in doubles can be from the exact one: its own rounding, and Ψ's slope times its input's error.
        var slope = Interval.Of(Psi.SteepestSlope);
        var ownError = Interval.PlusOrMinus(Slack);
        ReferenceRounding = law.Kappa1 * ownError * (1 + (law.RampStart.Magnitude / law.RampWidth));
        InsulinReferenceRounding = law.Kappa2 * (ownError + (slope * ReferenceRounding / Interval.Of(study.Gains.FunnelX.Q)));
        CommandRounding = law.PumpMax * (ownError + (slope * InsulinReferenceRounding / Interval.Of(study.Gains.FunnelI.Q)));
    }

    public Bergman<Interval> Plant { get; init; }

    public Interval Meal { get; init; }

    public Interval SensorError { get; init; }

    public Interval PumpError { get; init; }

    public Interval SampleTime { get; }

    public Interval Substep { get; }

    /// <summary>The patient's transition over one sample time.</summary>
    public Transition<Interval> Sample { get; init; }

    /// <summary>The mean of X over each substep.</summary>
    public MeanAction[] Means { get; init; }

    public Observer<Interval> Observer { get; init; }

    /// <summary>σ in W = X̂ − σ·Î. Any number would be sound.</summary>
    public double Shear { get; }

    public Law<Interval> Law { get; init; }

    /// <summary>Slab k holds the readings from cut k to cut k + 1. The two outer slabs take all that is off the ramp.</summary>
    public double[] Cuts { get; }

    /// <summary>X_ref at each cut; at the outer two, its least and greatest value.</summary>
    public Interval[] References { get; init; }

    public Interval ReferenceRounding { get; }

    public Interval InsulinReferenceRounding { get; }

    public Interval CommandRounding { get; }

    /// <summary>The states at time 0.</summary>
    public Box<Interval> Start => new(0, 0, 0, 0, Plant.GB);

    /// <summary>ρ_X and ρ_I from one sample to another, or for ever after: ρ never rises and never falls below q.</summary>
    public (Interval X, Interval I) Widths(Gains gains, int firstSample, int? lastSample)
    {
        return (Width(gains.FunnelX), Width(gains.FunnelI));

        Interval Width(Funnel funnel) => At(funnel, firstSample).Hull(lastSample is { } last ? At(funnel, last) : Interval.Of(funnel.Q));
        Interval At(Funnel funnel, int sample) =>
            (Interval.Of(funnel.P - funnel.Q) * Flow.Decay(Interval.Of(funnel.Mu), SampleTime * sample)) + Interval.Of(funnel.Q);
    }
}
