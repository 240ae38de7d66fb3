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
        : this(
            name,
            safeRange,
            hasTop: true,
            population,
            meals,
            device,
            estimator,
            gains ?? throw new ArgumentNullException(nameof(gains)),
            require,
            glucoseUnit,
            evidence)
    {
    }

    /// <summary>
    /// Unless it <paramref name="hasTop"/>, only the low end of the range counts. Only a guarded study may lack gains.
    /// </summary>
    internal Study(
        string name,
        Bounds safeRange,
        bool hasTop,
        Population population,
        MealBound meals,
        Device device,
        Estimator estimator,
        Gains? gains,
        IEnumerable<Claim>? require,
        GlucoseUnit glucoseUnit,
        EvidenceNotes? evidence)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(population);
        ArgumentNullException.ThrowIfNull(meals);
        ArgumentNullException.ThrowIfNull(device);
        ArgumentNullException.ThrowIfNull(estimator);
        (Name, Population, Device, Estimator, GivenGains) = (name, population, device, estimator, gains);
        (SafeRange, HasUpperLimit) = (hasTop ? safeRange : new(safeRange.Low, Quantity.SafeHigh.Max), hasTop);
        Meals = meals with { GlucoseVolume = population.GlucoseVolume };
        (GlucoseUnit, Evidence) = (glucoseUnit, evidence?.Checked() ?? new());
        Required = [.. (require ?? (IsContinuous ? Enum.GetValues<Claim>() : [Claim.Glucose, Claim.Pump])).Distinct().Order()];

        Quantity.CheckSpan(SafeRange, Quantity.SafeLow, Quantity.SafeHigh, "safety.glucose");
        InputException.Unless(Enum.IsDefined(glucoseUnit), "glucose_unit", "it is no known unit", "Use MgPerDl or MmolPerL.");
        InputException.Unless(Required.All(Enum.IsDefined), "safety.require", "a claim is unknown", "Use Glucose, Pump and Funnels.");
        InputException.Unless(Required.Count > 0, "safety.require", "no claim is required", "Name at least one of glucose, pump and funnels.");
        CheckGuard();
        InputException.Unless(
            IsContinuous == estimator is BoundedEstimator,
            "estimator.kind",
            "the estimator does not fit device.sample_time",
            "Use \"bounded\" with sample_time = 0, and \"observer\" or \"ekf\" with a positive one.");
        RefuseIfContinuous(device.SensorError != 0, "device.sensor_error", "a continuous loop reads glucose exactly");
        RefuseIfContinuous(device.RelativeSensorError != 0, "device.sensor_error_relative", "a continuous loop reads glucose exactly");
        RefuseIfContinuous(device.PumpError != 0, "device.pump_error", "a continuous loop delivers what it commands");
        RefuseIfContinuous(device.SensorLag != 0, "device.sensor_lag", "the theorem for a continuous loop has no lag");
        RefuseIfContinuous(population.InsulinLag != 0, "population.insulin_lag", "the theorem for a continuous loop has no lag");
        RefuseIfContinuous(population.Uptake != 0, "population.uptake", "in the theorem for a continuous loop, the disturbance only raises glucose");
        RefuseIfContinuous(meals.Spacing is not null, "meals.spacing", "the theorem for a continuous loop has no clock for meals");
        RefuseIfContinuous(device.DoseStep != 0, "device.dose_step", "a continuous loop delivers what it commands");
        RefuseIfContinuous(
            device.MissedReadings, "device.missed_readings", "a continuous loop reads glucose at every instant");
        RefuseIfContinuous(
            !hasTop,
            "safety.glucose",
            "the theorem for a continuous loop needs a top to the range",
            "Give one, or give a sample time.");
        if (population.Padova is { } patient)
        {
            (Population, Meals) = FittedTo(patient);
        }
    }

    /// <summary>Free text.</summary>
    public string Name { get; }

    /// <summary>The glucose range to keep. Unless it <see cref="HasUpperLimit"/>, its top is 10,000 and means nothing.</summary>
    public Bounds SafeRange { get; }

    /// <summary>False if the glucose claim is only that glucose never falls below the range.</summary>
    public bool HasUpperLimit { get; }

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
    /// <exception cref="InputException">The study has none: see <see cref="HasGains"/>.</exception>
    public Gains Gains =>
        GivenGains
            ?? throw new InputException("controller", "the study has no gains", "Add [controller] with GSTC's gains.");

    /// <summary>
    /// False for a guarded study whose requests come from the controller that always asks for the pump's limit.
    /// </summary>
    public bool HasGains => GivenGains is not null;

    /// <summary>The unit in which people read this study's glucose.</summary>
    public GlucoseUnit GlucoseUnit { get; }

    /// <summary>Text for the report.</summary>
    public EvidenceNotes Evidence { get; }

    /// <summary>Whether the loop runs in continuous time.</summary>
    public bool IsContinuous => Device.SampleTime == 0;

    /// <summary>The ramp [r0, r1] in force.</summary>
    public Bounds Ramp => Gains.Ramp ?? new Bounds(AimedRange.Nominal, AimedRange.High);

    internal Gains? GivenGains { get; }

    /// <summary>
    /// Whether the invariant or the boundary conditions speak of this loop: GSTC alone, on the Bergman model.
    /// </summary>
    internal bool IsBergmanLaw => !Device.Guard && Population.Padova is null;

    /// <summary>The safe range; without an upper limit, one as wide as 70 to 180 mg/dL. It gives scales and defaults, and is never a claim.</summary>
    internal Bounds AimedRange => HasUpperLimit ? SafeRange : new(SafeRange.Low, Exact.Min(SafeRange.Low + 110, SafeRange.High));

    /// <summary>The top of the glucose claim, mg/dL; +∞ if there is none.</summary>
    internal double UpperLimit => HasUpperLimit ? SafeRange.High.ToDouble() : double.PositiveInfinity;

    internal bool HasLags => Population.InsulinLag != 0 || Device.SensorLag != 0 || Population.Padova is not null;

    /// <summary>How a meal that has no peak time of its own reaches these patients' blood.</summary>
    internal Absorption Absorption => new(Meals.PeakTime.Nominal.ToDouble(), (1000 * Meals.Bioavailability).ToDouble(), Population.GlucoseVolume.ToDouble());

    /// <summary>Minutes between the steps of a sampled controller: the sample time, or 1 if the study is continuous.</summary>
    internal double ControlInterval => IsContinuous ? 1 : Device.SampleTime.ToDouble();

    /// <summary>The estimator's model with every parameter filled in.</summary>
    internal EstimatorModel AssumedModel
    {
        get
        {
            var given = GivenModel;
            var p = Population;
            return new(
                given?.SG ?? p.SG.Nominal, given?.P2 ?? p.P2.Nominal, given?.P3 ?? p.P3.Nominal,
                given?.N ?? p.N.Nominal, given?.GB ?? p.GB.Nominal, given?.IB ?? p.IB.Nominal)
            { V = given?.V };
        }
    }

    private EstimatorModel? GivenModel => (Estimator as ObserverEstimator)?.Model ?? (Estimator as EkfEstimator)?.Model;

    /// <summary>The patient that the estimator assumes.</summary>
    internal Patient AssumedPatient => AssumedModel is { SG: { } sG, P2: { } p2, P3: { } p3, N: { } n, GB: { } gB, IB: { } iB }
        ? new(sG.ToDouble(), p2.ToDouble(), p3.ToDouble(), n.ToDouble(), gB.ToDouble(), iB.ToDouble(), Population.V.ToDouble())
        : throw new System.Diagnostics.UnreachableException();

    /// <summary>A copy with the given parts replaced. An estimator that follows the nominal patient follows the new population's.</summary>
    public Study With(
        Population? population = null,
        MealBound? meals = null,
        Device? device = null,
        Estimator? estimator = null,
        Gains? gains = null) => new(
        Name, SafeRange, HasUpperLimit, population ?? Population, meals ?? Meals, device ?? Device,
        estimator ?? Estimator, gains ?? GivenGains, Required, GlucoseUnit, Evidence);

    /// <summary>A copy that claims no upper limit on glucose, as <c>glucose = [70, inf]</c> does in a file.</summary>
    /// <exception cref="InputException">The study is continuous.</exception>
    public Study WithoutUpperLimit() =>
        new(
            Name,
            SafeRange,
            hasTop: false,
            Population,
            Meals,
            Device,
            Estimator,
            GivenGains,
            Required,
            GlucoseUnit,
            Evidence);

    /// <summary>The same device, its estimator's model included, on other patients.</summary>
    internal Study OnPatients(Population population) => With(population, estimator: Estimator switch
    {
        ObserverEstimator => new ObserverEstimator(AssumedModel),
        EkfEstimator ekf => new EkfEstimator(ekf.ProcessG, ekf.ProcessX, ekf.ProcessI, ekf.Measurement, AssumedModel),
        _ => Estimator,
    });

    private void RefuseIfContinuous(bool isGiven, string key, string reason, string remedy = "Remove it, or give a sample time.") =>
        InputException.Unless(!IsContinuous || !isGiven, key, reason, remedy);
}
