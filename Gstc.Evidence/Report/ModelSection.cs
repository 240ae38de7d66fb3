using Gstc.Model;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence.Report;

/// <summary>The study's figures, with their symbols and units.</summary>
internal sealed class ModelSection(IResult result)
{
    private readonly Study study = result.Study;
    private readonly GlucoseUnit unit = result.Study.GlucoseUnit;

    private readonly Population[] patients = [.. result.Populations];

    public string Estimator => study.Estimator switch { BoundedEstimator => "bounded", EkfEstimator => "ekf", _ => "observer" };

    public bool IsContinuous => study.IsContinuous;

    public bool IsGuarded => study.Device.Guard;

    public bool IsPadova => study.Population.Padova is not null;

    public bool IsBergmanLaw => study.IsBergmanLaw;

    public bool HasGains => study.HasGains;

    public bool MayMissReadings => study.Device.MayMissReadings;

    public string Sensitivity => StudyText.Sensitivity(study.Population);

    /// <summary>The one patient of a UVA/Padova study, and their parameters under simglucose's names.</summary>
    public PadovaFacts? Padova => study.Population.Padova is { } patient && result.Scope == BundleScope.Population
        ? new(
            $"{StudyText.Name(patient)}: {Describe(patient, unit)}",
            string.Join(" · ", patient.Model.Columns.Select(column => $"{column.Name}\u00A0{Number(column.Value)}")))
        : null;

    public bool VariesOverTime => study.Population.Varies == Variation.OverTime;

    public bool HasInsulinLag => patients.Any(each => each.InsulinLag != 0);

    public bool AllHaveInsulinLag => patients.All(each => each.InsulinLag != 0);

    public bool HasSensorLag => study.Device.SensorLag > 0;

    public bool HasUptake => patients.Any(each => each.Uptake > 0);

    public bool HasSpacing => study.Meals.Spacing is not null;

    public bool HasGrazing => study.Meals.Grazing > 0;

    public bool HasUpperLimit => study.HasUpperLimit;

    public string Effectiveness => Span(Parameter.All.Single(parameter => parameter.Key == "s_g").Over(patients));

    public IReadOnlyList<ParameterRow> Parameters => [.. Parameter.WithVolume.Where(parameter => patients.Any(parameter.IsUsedBy)).Select(Row)];

    public IReadOnlyList<SettingRow> Device
    {
        get
        {
            var (device, meals) = (study.Device, study.Meals);
            var rise = OverPatients(each => MealsOf(each).MaxRate / unit.InMgPerDl(), RateUnit)
                + MealText.SourceOfRate(meals);
            SettingRow[] sampled =
            [
                new("T", "Time between readings", $"{Number(device.SampleTime)} min"),
                new("ε", "Largest sensor error", StudyText.SensorError(study) ?? GlucoseWithUnit(0, unit)),
                .. HasSensorLag ? [new("τ_s", "Time constant by which the sensor lags", $"{Number(device.SensorLag)} min")] : Array.Empty<SettingRow>(),
                new("", "Largest pump error", Rate(device.PumpError)),
                .. When(device.DoseStep > 0,
                    new("", "Step to which each dose is rounded down", $"{Number(device.DoseStep)} U")),
                .. When(MayMissReadings, new("", "Readings that may be missing", "any, for any time")),
            ];
            return
            [
                .. MealSettings(),
                .. When(IsBergmanLaw || meals.MaxCarbs is null,
                    new("D_max", "Fastest rise from all meals together", rise)),
                .. HasUptake ? [new("U", "Fastest fall by unexplained uptake", OverPatients(each => each.Uptake / unit.InMgPerDl(), RateUnit))] : Array.Empty<SettingRow>(),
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

    /// <summary>What GSTC's estimator assumes of a UVA/Padova patient.</summary>
    public string EstimatorModel => StudyText.Estimation(study, result.Scope == BundleScope.Cohort);

    private string RateUnit => $"{unit.Symbol()}/min";

    /// <summary>How far the ends of an interval that is no point lie from its middle.</summary>
    public static double SpreadPercent(Bounds bounds) => (100 * (bounds.High - bounds.Nominal) / bounds.Nominal).ToDouble();

    public static string Describe(PadovaSubject patient, GlucoseUnit unit) =>
        Invariant($"{patient.Model.BW:0.#} kg, with a basal rate of {patient.BasalRate:0.#} mU/min, ")
        + Invariant($"starting at {unit.FromMgPerDl(patient.StartGlucose):0.#} {unit.Symbol()}");

    private static SettingRow[] When(bool applies, SettingRow row) => applies ? [row] : [];

    private static string Width(Funnel funnel, string unit) => funnel.P == funnel.Q || funnel.Mu == 0
        ? $"{Number(funnel.P)} {unit}"
        : $"from {Number(funnel.P)} towards {Number(funnel.Q)} {unit}, exponentially at the rate {Number(funnel.Mu)} /min";

    private MealBound MealsOf(Population each) => study.Meals with { GlucoseVolume = each.GlucoseVolume };

    private string OverPatients(Func<Population, Exact> value, string symbol) => $"{Span(new(patients.Min(value), patients.Max(value)))} {symbol}";

    private IEnumerable<SettingRow> MealSettings()
    {
        var meals = study.Meals;
        if (IsBergmanLaw && patients.All(each => MealText.IsPlain(MealsOf(each))))
        {
            yield break;
        }

        if (meals.MaxCarbs is { } grams)
        {
            yield return new("C", "Largest meal", $"{Number(grams)} g");
        }

        if (meals.MaxCarbs is not null && !IsPadova)
        {
            yield return new("t_m", "Time until a meal's rate peaks", $"{Span(meals.PeakTime)} min");
        }

        if (meals.Spacing is { } spacing)
        {
            yield return new("H", "Least time between the starts of two meals", $"{Number(spacing)} min");
        }

        if (HasGrazing)
        {
            yield return new("", "Grazing on top, at any time", $"{Number(meals.Grazing)} g an hour");
        }

        if (!IsPadova)
        {
            yield return new("f", "Share that reaches the blood", Percentage(meals.Bioavailability));
            yield return new("V_G", "Glucose distribution volume", OverPatients(each => each.GlucoseVolume, "dL"));
        }
    }

    /// <summary>An estimator has a model of its own for the Bergman parameters, and none of a lag.</summary>
    private Exact? Assumed(Parameter parameter) =>
        parameter.IsOptional ? 0 : Parameter.Required.Zip(study.AssumedModel.Values).FirstOrDefault(entry => entry.First == parameter).Second;

    private ParameterRow Row(Parameter parameter)
    {
        var bounds = parameter.Over(patients);
        var spread = bounds.IsPoint ? "fixed" : Invariant($"±{SpreadPercent(bounds):G3}%");
        var usual = IsGuarded ? bounds.Nominal : Assumed(parameter) ?? parameter.In(study.Population).Nominal;
        var (low, high) = (Text(bounds.Low), Text(bounds.High));
        return new(parameter.Symbol, parameter.Meaning, parameter.Unit(unit), low, high, spread, Text(usual));

        string Text(Exact value) => Number(value / parameter.Scale(unit));
    }

    internal sealed record ParameterRow(string Symbol, string Meaning, string Unit, string Low, string High, string Spread, string Assumed);

    internal sealed record PadovaFacts(string Who, string Parameters);

    internal sealed record SettingRow(string Symbol, string Meaning, string Value);
}
