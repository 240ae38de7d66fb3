using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>The filter's estimate of (g, X, I) and its covariance.</summary>
public readonly record struct EkfState
{
    /// <summary>The estimate.</summary>
    public PatientState Mean { get; internal init; }

    /// <summary>Three standard deviations of each state. These are the paper's Δ_G, Δ_X and Δ_I, and they are not bounds.</summary>
    public PatientState ThreeSigma => new(3 * Math.Sqrt(GG), 3 * Math.Sqrt(XX), 3 * Math.Sqrt(II));

    internal double GG { get; init; }

    internal double GX { get; init; }

    internal double GI { get; init; }

    internal double XX { get; init; }

    internal double XI { get; init; }

    internal double II { get; init; }

    /// <summary>False once a value has overflowed, or rounding has made a variance negative.</summary>
    internal bool IsUsable => double.IsFinite(Mean.Glucose + Mean.Action + Mean.Insulin + GG + GX + GI + XX + XI + II) && GG >= 0 && XX >= 0 && II >= 0;

    internal Moments<Real> InReals
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Mean.Glucose, Mean.Action, Mean.Insulin, GG, GX, GI, XX, XI, II);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static EkfState Of(in Moments<Real> s) => new()
    {
        Mean = new(s.G.Value, s.X.Value, s.I.Value),
        GG = s.GG.Value,
        GX = s.GX.Value,
        GI = s.GI.Value,
        XX = s.XX.Value,
        XI = s.XI.Value,
        II = s.II.Value,
    };
}

/// <summary>The law with the paper's extended Kalman filter: an Euler prediction and a Joseph-form update.</summary>
public sealed class EkfController : IController<EkfState>
{
    private readonly ControlLaw law;
    private readonly Kalman<Real> filter;
    private readonly DoseSteps steps;
    private readonly double maxSG, maxP2, maxP3, maxN, maxGlucose, maxMeal, maxTrackedAction;

    /// <summary>The controller of a sampled <paramref name="study"/>, with default noise settings if its estimator is not the filter.</summary>
    public EkfController(Study study)
    {
        ArgumentNullException.ThrowIfNull(study);
        InputException.Unless(!study.IsContinuous, "device.sample_time", "the filter needs a sample time", "Give one above 0.");
        var settings = study.Estimator as EkfEstimator ?? new EkfEstimator();
        var (model, sampleTime) = (study.AssumedPatient, study.Device.SampleTime.ToDouble());
        (law, steps) = (new(study), DoseSteps.Of(study.Device));
        filter = new(
            model.Plant,
            sampleTime,
            Square(settings.ProcessG) * sampleTime,
            Square(settings.ProcessX) * sampleTime,
            Square(settings.ProcessI) * sampleTime,
            Square(settings.Measurement));
        var population = study.Population;
        (maxSG, maxP2, maxP3, maxN) = (population.SG.High.ToDouble(), population.P2.High.ToDouble(), population.P3.High.ToDouble(), population.N.High.ToDouble());
        (maxGlucose, maxMeal) = (study.AimedRange.High.ToDouble(), study.Meals.MaxRate.ToDouble());
        maxTrackedAction = (study.Gains.Kappa1 + study.Gains.FunnelX.P).ToDouble();
        Initial = new()
        {
            Mean = model.Rest,
            GG = filter.NoiseReading.Value,
            XX = filter.NoiseX.Value,
            II = filter.NoiseI.Value,
        };

        static double Square(Exact value) => (value * value).ToDouble();
    }

    /// <summary>The model at rest.</summary>
    public EkfState Initial { get; }

    internal Kalman<Real> Filter => filter;

    /// <summary>One sample: update, law, dose step, prediction. Pure and free of allocation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Decision<EkfState> Step(EkfState state, double minute, double reading)
    {
        var updated = Update(state, reading);
        var stages = law.Evaluate(minute, reading, new(updated.Mean.Action, updated.Mean.Insulin));
        var rate = steps.Down(stages.Rate);
        return new(rate, Predict(updated, rate)) { Stages = stages };
    }

    /// <inheritdoc/>
    public EkfState Given(EkfState state, double reading, Decision<EkfState> decision, double rate) =>
        Predict(Update(state, reading), rate);

    /// <summary>The state with <paramref name="reading"/> fused in, which is what the law sees. A missing reading changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EkfState Update(EkfState state, double reading)
    {
        if (!double.IsFinite(reading))
        {
            return state;
        }

        var updated = EkfState.Of(filter.Update(state.InReals, reading));
        return updated.IsUsable ? updated : state;
    }

    /// <summary>The paper's Δ̇_G, Δ̇_X and Δ̇_I for the 3σ figures of <paramref name="state"/>, with X̄ = κ1 + p_X + Δ_X.</summary>
    public PatientState DerivativeBounds(EkfState state)
    {
        var (g, x, i) = state.ThreeSigma;
        return new(((maxSG + maxTrackedAction + x) * g) + (maxGlucose * x) + maxMeal, (maxP3 * i) + (maxP2 * x), maxN * i);
    }

    /// <summary>A warning if the study has the filter and one Euler step carries a state past its resting value, as 1 − T·rate is negative; else null.</summary>
    internal static string? OvershootWarning(Study study)
    {
        var model = study.AssumedPatient;
        var (rate, name) = new[] { (model.N, "n"), (model.P2, "P2"), (model.SG, "S_G") }.MaxBy(entry => entry.Item1);
        return study.Estimator is EkfEstimator && study.Device.SampleTime.ToDouble() * rate > 1
            ? FormattableString.Invariant($"The Kalman filter's Euler prediction overshoots at sample times above 1/{name} = {1 / rate:0.###} min, ")
                + "which can make the loop oscillate and overdose. Shorten device.sample_time, or set estimator.kind = \"observer\"."
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private EkfState Predict(EkfState s, double rate)
    {
        var predicted = EkfState.Of(filter.Predict(s.InReals, rate));

        // A filter that has diverged starts again, so that NaN never reaches the law.
        return predicted.IsUsable ? predicted : Initial;
    }
}
