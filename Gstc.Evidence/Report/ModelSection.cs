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

    public string Effectiveness => Span(Parameter.All.Single(parameter => parameter.Key == "s_g").Over(patients));

    public IReadOnlyList<ParameterRow> Parameters => [.. Parameter.WithVolume.Zip([.. study.AssumedModel.Values, study.Population.V], Row)];

    public IReadOnlyList<SettingRow> Device
    {
        get
        {
            var (device, meals) = (study.Device, study.Meals);
            SettingRow[] sampled =
            [
                new("T", "Time between readings", $"{Number(device.SampleTime)} min"),
                new("ε", "Largest sensor error", GlucoseWithUnit(device.SensorError, unit)),
                new("", "Largest pump error", Rate(device.PumpError)),
            ];
            return
            [
                new("D_max", "Fastest rise from all meals together", $"{GlucoseWithUnit(meals.MaxRate, unit)}/min" + (meals.MaxCarbs is { } grams ? $", the peak of a {Number(grams)} g meal" : "")),
                new("u_max", "Largest rate commanded", Rate(device.PumpMax)),
                .. study.IsContinuous ? [] : sampled,
            ];
        }
    }

    public IReadOnlyList<SettingRow> Gains =>
    [
        new("r0, r1", "Ramp: readings over which the action asked for rises", Glucose(study.Ramp, unit)),
        new("κ1", "Largest insulin action asked for", $"{Number(study.Gains.Kappa1)} /min"),
        new("κ2", "Largest plasma insulin above basal asked for", $"{Number(study.Gains.Kappa2)} mU/L"),
        new("ρ_X", "Width of the funnel for insulin action", Width(study.Gains.FunnelX, "/min")),
        new("ρ_I", "Width of the funnel for plasma insulin", Width(study.Gains.FunnelI, "mU/L")),
    ];

    public IReadOnlyList<SettingRow> EstimatorSettings => study.Estimator switch
    {
        BoundedEstimator bounded when StudyText.ErrorRates(bounded, study.Population, result.Scope == BundleScope.Cohort) is var rates =>
        [
            new("Δ_X", "Largest error in insulin action", $"{Number(bounded.ErrorX)} /min, changing by at most {rates.X} a minute"),
            new("Δ_I", "Largest error in plasma insulin", $"{Number(bounded.ErrorI)} mU/L, changing by at most {rates.I} a minute"),
        ],
        EkfEstimator ekf =>
        [
            new("", "Process noise on glucose over a minute (SD)", GlucoseWithUnit(ekf.ProcessG, unit)),
            new("", "Process noise on insulin action over a minute (SD)", $"{Number(ekf.ProcessX)} /min"),
            new("", "Process noise on plasma insulin over a minute (SD)", $"{Number(ekf.ProcessI)} mU/L"),
            new("", "Noise on a reading (SD)", GlucoseWithUnit(ekf.Measurement, unit)),
        ],
        _ => [],
    };

    /// <summary>How far the ends of an interval that is no point lie from its middle.</summary>
    public static double SpreadPercent(Bounds bounds) => (100 * (bounds.High - bounds.Nominal) / bounds.Nominal).ToDouble();

    private static string Width(Funnel funnel, string unit) => funnel.P == funnel.Q || funnel.Mu == 0
        ? $"{Number(funnel.P)} {unit}"
        : $"from {Number(funnel.P)} towards {Number(funnel.Q)} {unit}, exponentially at the rate {Number(funnel.Mu)} /min";

    private ParameterRow Row(Parameter parameter, Exact? assumed)
    {
        var bounds = parameter.Over(patients);
        var spread = bounds.IsPoint ? "fixed" : FormattableString.Invariant($"±{SpreadPercent(bounds):G3}%");
        return new(parameter.Symbol, parameter.Meaning, parameter.Unit(unit), Text(bounds.Low), Text(bounds.High), spread, Text(assumed ?? bounds.Nominal));

        string Text(Exact value) => Number(value / parameter.Scale(unit));
    }

    internal sealed record ParameterRow(string Symbol, string Meaning, string Unit, string Low, string High, string Spread, string Assumed);

    internal sealed record SettingRow(string Symbol, string Meaning, string Value);
}
