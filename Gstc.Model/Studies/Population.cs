namespace Gstc.Model;

/// <summary>How S_G, P2, P3 and n move inside their intervals. G_b, I_b and the insulin lag never move.</summary>
public enum Variation
{
    /// <summary>Anywhere in their intervals, at any time.</summary>
    OverTime,

    /// <summary>Each patient keeps one set of values.</summary>
    BetweenPatients,
}

/// <summary>The equations that a study's patients follow.</summary>
public enum PatientModel
{
    /// <summary>Bergman's minimal model, with or without lags.</summary>
    Bergman,

    /// <summary>The 13-state UVA/Padova model of 2008.</summary>
    UvaPadova,
}

/// <summary>Every patient whose Bergman parameters lie in these intervals, or one of <see cref="UvaPadova"/>.</summary>
public sealed record Population
{
    /// <summary>Checks and keeps the intervals.</summary>
    public Population(Bounds sG, Bounds p2, Bounds p3, Bounds n, Bounds gB, Bounds iB, Exact v, Variation varies = Variation.OverTime)
    {
        (SG, P2, P3, N, GB, IB, V, Varies) = (sG, p2, p3, n, gB, iB, Quantity.Volume.Check(v, "population.v"), varies);
        InputException.Unless(Enum.IsDefined(varies), "population.varies", "it is no known kind of variation", "Use OverTime or BetweenPatients.");
        foreach (var (parameter, bounds) in Parameter.Required.Zip(Intervals))
        {
            // The midpoint becomes the estimator's model, so it must keep to the limit on digits too.
            foreach (var value in bounds.IsPoint ? [bounds.Low] : new[] { bounds.Low, bounds.High, bounds.Nominal })
            {
                parameter.Quantity.Check(value, "population." + parameter.Key);
            }
        }
    }

    /// <summary>Glucose effectiveness S_G, 1/min.</summary>
    public Bounds SG { get; }

    /// <summary>Decay rate of insulin action P2, 1/min.</summary>
    public Bounds P2 { get; }

    /// <summary>Gain from plasma insulin to insulin action P3, L/(mU·min²).</summary>
    public Bounds P3 { get; }

    /// <summary>Insulin clearance n, 1/min.</summary>
    public Bounds N { get; }

    /// <summary>Basal glucose G_b, mg/dL.</summary>
    public Bounds GB { get; }

    /// <summary>Basal plasma insulin I_b, mU/L.</summary>
    public Bounds IB { get; }

    /// <summary>Insulin distribution volume V, L.</summary>
    public Exact V { get; }

    /// <summary>Whether a patient's parameters may change in time.</summary>
    public Variation Varies { get; }

    /// <summary>τ, the time constant of insulin's absorption from under the skin, minutes. With 0 it is given into a vein.</summary>
    public Bounds InsulinLag { get; init => field = Quantity.InsulinLag.Check(value, "population.insulin_lag"); } = 0;

    /// <summary>Glucose distribution volume V_G, dL.</summary>
    public Exact GlucoseVolume { get; init => field = Quantity.GlucoseVolume.Check(value, "population.v_g"); } = UsualGlucoseVolume;

    /// <summary>Glucose may also fall at up to this rate at any time, mg/dL/min: exercise, or what the model misses.</summary>
    public Exact Uptake { get; init => field = Quantity.Uptake.Check(value, "population.uptake"); }

    /// <summary>
    /// The model. On UVA/Padova the Bergman parameters describe nobody, and are only what an estimator assumes.
    /// </summary>
    public PatientModel Model => Padova is null ? PatientModel.Bergman : PatientModel.UvaPadova;

    /// <summary>
    /// On UVA/Padova, the share by which insulin's effects on uptake and on the liver may each move, at any time.
    /// </summary>
    public Exact SensitivitySpread
    {
        get;
        private init => field = Quantity.SensitivitySpread.Check(value, "population.sensitivity_spread");
    }

    /// <summary>The patient in the middle of every interval.</summary>
    public Patient Nominal => new(
        SG.Nominal.ToDouble(), P2.Nominal.ToDouble(), P3.Nominal.ToDouble(), N.Nominal.ToDouble(), GB.Nominal.ToDouble(), IB.Nominal.ToDouble(), V.ToDouble())
    { InsulinLag = InsulinLag.Nominal.ToDouble() };

    internal static Exact UsualGlucoseVolume => 120;

    /// <summary>The patient of the UVA/Padova model; null on Bergman's.</summary>
    internal PadovaSubject? Padova { get; private init; }

    /// <summary>In the order of <see cref="Parameter.All"/>.</summary>
    internal Bounds[] Intervals => [SG, P2, P3, N, GB, IB, InsulinLag];

    /// <summary>
    /// The average adult of the UVA/Padova model. <c>PadovaPatient.In</c> puts another patient in a study of it.
    /// </summary>
    public static Population UvaPadova(Exact sensitivitySpread = default, Exact uptake = default) =>
        OfPadova(AverageAdult.Subject, sensitivitySpread, uptake);

    /// <summary>The same spread and uptake about another <paramref name="patient"/> of the UVA/Padova model.</summary>
    internal Population With(PadovaSubject patient) => Padova is not null
        ? OfPadova(patient, SensitivitySpread, Uptake)
        : throw new InputException(
            "population.model", "the study is of the Bergman model", "Set it to \"uva-padova\".");

    /// <summary>Patients with exactly the same glucose under any doses, whose V is <paramref name="volume"/>.</summary>
    internal Population AtVolume(Exact volume)
    {
        var ratio = V / volume;
        var p3 = new Bounds(P3.Low / ratio, P3.High / ratio);
        return With(p3: p3, iB: new Bounds(IB.Low * ratio, IB.High * ratio), v: volume);
    }

    /// <summary>The same in all else, with other <see cref="Intervals"/>.</summary>
    internal Population WithIntervals(IReadOnlyList<Bounds> b) => With(b[0], b[1], b[2], b[3], b[4], b[5], insulinLag: b[6]);

    internal Population With(
        Bounds? sG = null, Bounds? p2 = null, Bounds? p3 = null, Bounds? n = null, Bounds? gB = null, Bounds? iB = null, Variation? varies = null, Bounds? insulinLag = null, Exact? v = null) =>
        new(sG ?? SG, p2 ?? P2, p3 ?? P3, n ?? N, gB ?? GB, iB ?? IB, v ?? V, varies ?? Varies)
        {
            InsulinLag = insulinLag ?? InsulinLag,
            GlucoseVolume = GlucoseVolume,
            Uptake = Uptake,
            Padova = Padova,
            SensitivitySpread = SensitivitySpread,
        };

    /// <summary>
    /// An estimator assumes the paper's patient unless it is told otherwise, at this patient's resting glucose.
    /// </summary>
    private static Population OfPadova(PadovaSubject patient, Exact spread, Exact uptake)
    {
        var resting = Math.Clamp(Math.Round(patient.StartGlucose), 20, 2000);
        return new(0.028, 0.025, 1.3e-5, (Exact)5 / 54, resting, 15, 12)
        {
            Padova = patient,
            SensitivitySpread = spread,
            Uptake = uptake,
        };
    }
}
