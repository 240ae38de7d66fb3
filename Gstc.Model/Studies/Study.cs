namespace Gstc.Model;

/// <summary>One closed loop, its assumptions and its claims. A study that exists is valid. Glucose is in mg/dL.</summary>
public sealed partial class Study
{
    /// <summary>Checks that the parts fit together. Without <paramref name="require"/>, funnels are required in continuous time only.</summary>
    /// <exception cref="InputException">They do not.</exception>
    public Study(
        string name,
        Bounds safeRange,
        Population population,
        MealBound meals,
        Device device,
        Estimator estimator,
        Gains gains,
        IEnumerable<Claim>? require = null,
        GlucoseUnit glucoseUnit = GlucoseUnit.MgPerDl,
        EvidenceNotes? evidence = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(population);
        ArgumentNullException.ThrowIfNull(meals);
        ArgumentNullException.ThrowIfNull(device);
        ArgumentNullException.ThrowIfNull(estimator);
        ArgumentNullException.ThrowIfNull(gains);
        (Name, SafeRange, Population, Meals, Device, Estimator, Gains) = (name, safeRange, population, meals, device, estimator, gains);
        (GlucoseUnit, Evidence) = (glucoseUnit, evidence?.Checked() ?? new());
        Required = [.. (require ?? (IsContinuous ? Enum.GetValues<Claim>() : [Claim.Glucose, Claim.Pump])).Distinct().Order()];

        Quantity.CheckSpan(safeRange, Quantity.SafeLow, Quantity.SafeHigh, "safety.glucose");
        InputException.Unless(Enum.IsDefined(glucoseUnit), "glucose_unit", "it is no known unit", "Use MgPerDl or MmolPerL.");
        InputException.Unless(Required.All(Enum.IsDefined), "safety.require", "a claim is unknown", "Use Glucose, Pump and Funnels.");
        InputException.Unless(Required.Count > 0, "safety.require", "no claim is required", "Name at least one of glucose, pump and funnels.");
        InputException.Unless(
            IsContinuous == estimator is BoundedEstimator,
            "estimator.kind",
            "the estimator does not fit device.sample_time",
            "Use \"bounded\" with sample_time = 0, and \"observer\" or \"ekf\" with a positive one.");
        InputException.Unless(
            !IsContinuous || device.SensorError == 0, "device.sensor_error", "a continuous loop reads glucose exactly", "Remove it, or give a sample time.");
        InputException.Unless(
            !IsContinuous || device.PumpError == 0, "device.pump_error", "a continuous loop delivers what it commands", "Remove it, or give a sample time.");
    }

    /// <summary>Free text.</summary>
    public string Name { get; }

    /// <summary>The glucose range to keep.</summary>
    public Bounds SafeRange { get; }

    /// <summary>The claims that decide the verdict.</summary>
    public IReadOnlyList<Claim> Required { get; }

    /// <summary>The patients.</summary>
    public Population Population { get; }

    /// <summary>The bound on meals.</summary>
    public MealBound Meals { get; }

    /// <summary>The sensor and the pump.</summary>
    public Device Device { get; }

    /// <summary>The source of X̂ and Î.</summary>
    public Estimator Estimator { get; }

    /// <summary>The settings of the law.</summary>
    public Gains Gains { get; }

    /// <summary>The unit in which people read this study's glucose.</summary>
    public GlucoseUnit GlucoseUnit { get; }

    /// <summary>Text for the report.</summary>
    public EvidenceNotes Evidence { get; }

    /// <summary>Whether the loop runs in continuous time.</summary>
    public bool IsContinuous => Device.SampleTime == 0;

    /// <summary>The ramp [r0, r1] in force.</summary>
    public Bounds Ramp => Gains.Ramp ?? new Bounds(SafeRange.Nominal, SafeRange.High);

    /// <summary>Minutes between the steps of a sampled controller: the sample time, or 1 if the study is continuous.</summary>
    internal double ControlInterval => IsContinuous ? 1 : Device.SampleTime.ToDouble();

    /// <summary>The estimator's model with every parameter filled in.</summary>
    internal EstimatorModel AssumedModel
    {
        get
        {
            var given = (Estimator as ObserverEstimator)?.Model ?? (Estimator as EkfEstimator)?.Model;
            var p = Population;
            return new(
                given?.SG ?? p.SG.Nominal, given?.P2 ?? p.P2.Nominal, given?.P3 ?? p.P3.Nominal,
                given?.N ?? p.N.Nominal, given?.GB ?? p.GB.Nominal, given?.IB ?? p.IB.Nominal);
        }
    }

    /// <summary>The patient that the estimator assumes.</summary>
    internal Patient AssumedPatient => AssumedModel is { SG: { } sG, P2: { } p2, P3: { } p3, N: { } n, GB: { } gB, IB: { } iB }
        ? new(sG.ToDouble(), p2.ToDouble(), p3.ToDouble(), n.ToDouble(), gB.ToDouble(), iB.ToDouble(), Population.V.ToDouble())
        : throw new System.Diagnostics.UnreachableException();

    /// <summary>A copy with the given parts replaced. An estimator that follows the nominal patient follows the new population's.</summary>
    public Study With(Population? population = null, MealBound? meals = null, Device? device = null, Estimator? estimator = null, Gains? gains = null) =>
        new(Name, SafeRange, population ?? Population, meals ?? Meals, device ?? Device, estimator ?? Estimator, gains ?? Gains, Required, GlucoseUnit, Evidence);

    /// <summary>The same device, its estimator's model included, on other patients.</summary>
    internal Study OnPatients(Population population) => With(population, estimator: Estimator switch
    {
        ObserverEstimator => new ObserverEstimator(AssumedModel),
        EkfEstimator ekf => new EkfEstimator(ekf.ProcessG, ekf.ProcessX, ekf.ProcessI, ekf.Measurement, AssumedModel),
        _ => Estimator,
    });
}
