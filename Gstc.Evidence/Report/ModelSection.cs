using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence.Report;

/// <summary>The study's figures, with their symbols and units.</summary>
internal sealed class ModelSection(IResult result)
{
    private readonly Study study = result.Study;
    private readonly GlucoseUnit unit = result.Study.GlucoseUnit;

    /// <summary>The population, or each patient of a cohort.</summary>
    private readonly Population[] patients = result is CohortCertification { Cohort: var cohort }
        ? [.. Enumerable.Range(0, cohort.Ids.Count).Select(row => cohort[row])]
        : [result.Study.Population];

    public string Estimator => study.Estimator switch { BoundedEstimator => "bounded", EkfEstimator => "ekf", _ => "observer" };

    public bool IsContinuous => study.IsContinuous;

    public bool VariesOverTime => study.Population.Varies == Variation.OverTime;

    public string Effectiveness => Span(Over(p => p.SG));

    public IReadOnlyList<ParameterRow> Parameters
    {
        get
        {
            var assumed = study.AssumedModel;
            return
            [
                Row("S_G", "Glucose effectiveness", "1/min", Over(p => p.SG), assumed.SG, 1),
                Row("P2", "Decay of insulin action", "1/min", Over(p => p.P2), assumed.P2, 1),
                Row("P3", "Gain from plasma insulin to its action", "L/(mU·min²)", Over(p => p.P3), assumed.P3, 1),
                Row("n", "Insulin clearance", "1/min", Over(p => p.N), assumed.N, 1),
                Row("G_b", "Basal glucose", unit.Symbol(), Over(p => p.GB), assumed.GB, unit.InMgPerDl()),
                Row("I_b", "Basal plasma insulin", "mU/L", Over(p => p.IB), assumed.IB, 1),
                Row("V", "Insulin distribution volume", "L", Over(p => p.V), study.Population.V, 1),
            ];

            static ParameterRow Row(string symbol, string meaning, string unit, Bounds bounds, Exact? assumed, Exact scale) => new(
                symbol,
                meaning,
                unit,
                Number(bounds.Low / scale),
                Number(bounds.High / scale),
                bounds.IsPoint ? "fixed" : FormattableString.Invariant($"±{SpreadPercent(bounds):G3}%"),
                Number((assumed ?? bounds.Nominal) / scale));
        }
    }

    public IReadOnlyList<Setting> Device
    {
        get
        {
            var (device, meals) = (study.Device, study.Meals);
            Setting[] sampled =
            [
                new("T", "Time between readings", $"{Number(device.SampleTime)} min"),
                new("ε", "Largest sensor error", InGlucose(device.SensorError)),
                new("", "Largest pump error", Rate(device.PumpError)),
            ];
            return
            [
                new("D_max", "Fastest rise from all meals together", $"{InGlucose(meals.MaxRate)}/min" + (meals.MaxCarbs is { } grams ? $", the peak of a {Number(grams)} g meal" : "")),
                new("u_max", "Largest rate commanded", Rate(device.PumpMax)),
                .. study.IsContinuous ? [] : sampled,
            ];
        }
    }

    public IReadOnlyList<Setting> Gains =>
    [
        new("r0, r1", "Ramp: readings over which the action asked for rises", Glucose(study.Ramp, unit)),
        new("κ1", "Largest insulin action asked for", $"{Number(study.Gains.Kappa1)} /min"),
        new("κ2", "Largest plasma insulin above basal asked for", $"{Number(study.Gains.Kappa2)} mU/L"),
        new("ρ_X", "Width of the funnel for insulin action", Width(study.Gains.FunnelX, "/min")),
        new("ρ_I", "Width of the funnel for plasma insulin", Width(study.Gains.FunnelI, "mU/L")),
    ];

    public IReadOnlyList<Setting> EstimatorSettings => study.Estimator switch
    {
        BoundedEstimator bounded when StudyText.ErrorRates(bounded, study.Population, result.Scope == BundleScope.Cohort) is var rates =>
        [
            new("Δ_X", "Largest error in insulin action", $"{Number(bounded.ErrorX)} /min, changing by at most {rates.X} a minute"),
            new("Δ_I", "Largest error in plasma insulin", $"{Number(bounded.ErrorI)} mU/L, changing by at most {rates.I} a minute"),
        ],
        EkfEstimator ekf =>
        [
            new("", "Process noise on glucose over a minute (SD)", InGlucose(ekf.ProcessG)),
            new("", "Process noise on insulin action over a minute (SD)", $"{Number(ekf.ProcessX)} /min"),
            new("", "Process noise on plasma insulin over a minute (SD)", $"{Number(ekf.ProcessI)} mU/L"),
            new("", "Noise on a reading (SD)", InGlucose(ekf.Measurement)),
        ],
        _ => [],
    };

    /// <summary>How far the ends of an interval that is no point lie from its middle.</summary>
    public static double SpreadPercent(Bounds bounds) => (100 * (bounds.High - bounds.Nominal) / bounds.Nominal).ToDouble();

    private static string Width(Funnel funnel, string unit) => funnel.P == funnel.Q || funnel.Mu == 0
        ? $"{Number(funnel.P)} {unit}"
        : $"from {Number(funnel.P)} towards {Number(funnel.Q)} {unit}, exponentially at the rate {Number(funnel.Mu)} /min";

    /// <summary>The smallest interval that holds every patient's.</summary>
    private Bounds Over(Func<Population, Bounds> parameter) => new(patients.Min(p => parameter(p).Low), patients.Max(p => parameter(p).High));

    private string InGlucose(Exact value) => $"{Glucose(value, unit)} {unit.Symbol()}";

    internal sealed record ParameterRow(string Symbol, string Meaning, string Unit, string Low, string High, string Spread, string Assumed);

    internal sealed record Setting(string Symbol, string Meaning, string Value);
}
