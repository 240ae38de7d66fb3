using System.Text;

namespace Gstc.Model;

/// <summary>Writes a study as TOML that reads back as the same study.</summary>
internal sealed class StudyWriter(GlucoseUnit unit)
{
    /// <summary>The significant digits of a number that is rounded for people to read.</summary>
    public const int Digits = 6;

    /// <summary>Without them the text is a study to tune, and reads back only as that.</summary>
    public bool WritesGains { get; init; } = true;

    /// <summary>Whether a nominal value and a spread stand for two ends wherever that is as exact.</summary>
    public bool WritesSpreads { get; init; }

    public string Write(Study study)
    {
        var (population, device, meals, notes) = (study.Population, study.Device, study.Meals, study.Evidence);
        var range = study.HasUpperLimit ? Pair(study.SafeRange, Quantity.SafeLow, Quantity.SafeHigh) : $"[{Number(study.SafeRange.Low, Quantity.SafeLow)}, inf]";
        string[] tables =
        [
            Table(null, [("format", "1"), ("name", Text(study.Name)), ("glucose_unit", Text(unit.Symbol()))]),
            Table("[safety]", [("glucose", range), ("require", Claims(study.Required))]),
            Table("[population]", Entries(population)),
            PatientTable.Write(population.Padova),
            Table("[meals]", [
                ("max_rate", Number(meals.GivenRate, Quantity.MealRate)),
                ("max_carbs", Number(meals.MaxCarbs, Quantity.Carbs)),
                ("spacing", Number(meals.Spacing, Quantity.Spacing)),
                ("peak_time", Unusual(meals.PeakTime, MealBound.UsualPeakTime, Quantity.PeakTime)),
                ("bioavailability", Unusual(meals.Bioavailability, MealBound.UsualBioavailability, Quantity.Bioavailability)),
                ("grazing", Unusual(meals.Grazing, 0, Quantity.Grazing))]),
            Table("[device]", [
                ("sample_time", Number(device.SampleTime, Quantity.SampleTime)),
                ("sensor_error", Number(device.SensorError, Quantity.GlucoseError)),
                ("sensor_error_relative", Unusual(device.RelativeSensorError, 0, Quantity.RelativeError)),
                ("sensor_lag", Unusual(device.SensorLag, 0, Quantity.SensorLag)),
                ("pump_max", Number(device.PumpMax, Quantity.PumpMax)),
                ("pump_error", Number(device.PumpError, Quantity.PumpError)),
                ("dose_step", Unusual(device.DoseStep, 0, Quantity.DoseStep)),
                ("missed_readings", device.MissedReadings ? "true" : null),
                ("guard", device.Guard ? "true" : null)]),
            study is { HasGains: false, Estimator: ObserverEstimator { Model: null } }
                ? ""
                : Table("[estimator]", Entries(study.Estimator)),
            WritesGains && study.HasGains ? Table("[controller]", Entries(study.Gains)) : "",
            Table("[evidence]", [
                ("device", Text(notes.Device)),
                ("question", Text(notes.Question)),
                ("context_of_use", Text(notes.ContextOfUse)),
                ("model_risk", Text(notes.ModelRisk)),
                ("author", Text(notes.Author))]),
            notes.Fit is { } fit ? Table(FitTable.Header, FitTable.Entries(fit)) : "",
            notes.Insulin is { } insulin ? Table(InsulinTable.Header, InsulinTable.Entries(insulin)) : "",
            .. notes.Hazards.Select(hazard => Table("[[evidence.hazards]]", [("id", Text(hazard.Id)), ("description", Text(hazard.Description)), ("claims", Claims(hazard.Claims))])),
        ];
        return string.Join('\n', tables.Where(table => table.Length > 0));
    }

    /// <summary>The keys of <c>[controller]</c> with their values as TOML; a ramp that is not given is null.</summary>
    public (string Key, string? Value)[] Entries(Gains gains) =>
    [
        ("ramp", gains.Ramp is { } ramp ? Pair(ramp, Quantity.RampStart, Quantity.RampEnd) : null),
        ("kappa1", Number(gains.Kappa1, Quantity.Action)),
        ("kappa2", Number(gains.Kappa2, Quantity.Insulin)),
        ("funnel_x", Width(gains.FunnelX, Quantity.Action)),
        ("funnel_i", Width(gains.FunnelI, Quantity.Insulin)),
    ];

    public static Exact SpreadOf(Bounds bounds) =>
        bounds.IsPoint ? 0 : (bounds.High - bounds.Low) / (bounds.High + bounds.Low);

    public static string? Text(string? text) => text is null ? null : $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"";

    public static string Table(string? header, (string Key, string? Value)[] entries)
    {
        var lines = string.Concat(entries.Where(entry => entry.Value is not null).Select(entry => $"{entry.Key} = {entry.Value}\n"));
        return header is null || lines.Length == 0 ? lines : $"{header}\n{lines}";
    }

    private static string Word<T>((string Word, T Value)[] words, T value) => $"\"{words.First(word => Equals(word.Value, value)).Word}\"";

    private static string Claims(IEnumerable<Claim> claims) => $"[{string.Join(", ", claims.Select(claim => Word(StudyWords.Claims, claim)))}]";

    private static string Escaped(Rune rune) => rune.Value switch
    {
        '"' or '\\' => $"\\{rune}",
        '\n' => "\\n",
        _ => Rune.IsControl(rune) || rune.Value is >= 0xFFFD and <= 0xFFFF ? $"\\u{rune.Value:X4}" : rune.ToString(),
    };

    private (string, string?)[] Entries(Population population)
    {
        var uptake = ("uptake", Unusual(population.Uptake, 0, Quantity.Uptake));
        if (population.Model == PatientModel.UvaPadova)
        {
            var spread = Number(population.SensitivitySpread, Quantity.SensitivitySpread);
            return [("model", Word(StudyWords.Models, population.Model)), ("sensitivity_spread", spread), uptake];
        }

        var volume = population.GlucoseVolume;
        return
        [
            .. Parameter.All.Where(parameter => parameter.IsUsedBy(population))
                .Select(parameter => (parameter.Key, Values(parameter.In(population), parameter.Quantity))),
            ("v", Number(population.V, Quantity.Volume)),
            ("v_g", volume < StudyWords.MostLitres
                ? $"\"{volume} dL\""
                : Unusual(volume, Population.UsualGlucoseVolume, Quantity.GlucoseVolume)),
            uptake,
            ("varies", Word(StudyWords.Variations, population.Varies)),
        ];
    }

    private (string, string?)[] Entries(Estimator estimator) => estimator switch
    {
        BoundedEstimator bounded =>
            [("kind", "\"bounded\""), ("error_x", Number(bounded.ErrorX, Quantity.ActionError)), ("error_i", Number(bounded.ErrorI, Quantity.InsulinError))],
        EkfEstimator ekf =>
        [
            ("kind", "\"ekf\""),
            ("process_g", Number(ekf.ProcessG, Quantity.GlucoseError)),
            ("process_x", Number(ekf.ProcessX, Quantity.ActionError)),
            ("process_i", Number(ekf.ProcessI, Quantity.InsulinError)),
            ("measurement", Number(ekf.Measurement, Quantity.ReadingNoise)),
            .. Entries(ekf.Model),
        ],
        _ => [("kind", "\"observer\""), .. Entries(((ObserverEstimator)estimator).Model)],
    };

    private IEnumerable<(string, string?)> Entries(EstimatorModel? model) =>
        Parameter.Required.Zip(
            model?.Values ?? [], (parameter, value) => (parameter.Key, Number(value, parameter.Quantity)))
            .Append(("v", Number(model?.V, Quantity.Volume)));

    private string? Number(Exact? value, Quantity quantity) => value is { } given ? quantity.Write(given, unit) : null;

    private string? Unusual(Bounds value, Bounds usual, Quantity quantity) => value == usual ? null : Interval(value, quantity);

    private string Pair(Bounds bounds, Quantity low, Quantity high) => $"[{Number(bounds.Low, low)}, {Number(bounds.High, high)}]";

    private string? Interval(Bounds bounds, Quantity quantity) => bounds.IsPoint ? Number(bounds.Low, quantity) : Pair(bounds, quantity, quantity);

    private string? Values(Bounds bounds, Quantity quantity)
    {
        if (!WritesSpreads)
        {
            return Interval(bounds, quantity);
        }

        var spread = SpreadOf(bounds);
        var isRounded = spread < 1 && SignificantDigits.Down(spread, Digits) == spread;
        return bounds.IsPoint ? Short(bounds.Low)
            : isRounded ? $"{{ nominal = {Short(bounds.Nominal)}, spread = {spread} }}"
            : $"[{Short(bounds.Low)}, {Short(bounds.High)}]";

        string Short(Exact value) => quantity.WriteShort(value, unit);
    }

    private string? Width(Funnel funnel, Quantity width) => funnel == Funnel.Constant(funnel.Q)
        ? Number(funnel.Q, width)
        : $"{{ p = {Number(funnel.P, width)}, q = {Number(funnel.Q, width)}, mu = {Number(funnel.Mu, Quantity.Narrowing)} }}";
}
