namespace Gstc.Model;

/// <summary>Turns the text of a study file into a <see cref="Study"/>.</summary>
internal sealed class StudyReader
{
    private readonly TomlNode root;
    private readonly GlucoseUnit unit;

    public StudyReader(string text, string? file)
    {
        root = TomlTree.Parse(text, file, "study");
        if (root.Find("duration") is not null && root.Find("population") is null)
        {
            throw root.Error("this is a protocol, not a study", "Name a study file here.");
        }

        root.Table([.. StudyWords.Top, .. StudyWords.Tables.Keys, "evidence", PatientTable.Name], StudyWords.HomeOf);
        foreach (var (name, keys) in StudyWords.Tables)
        {
            root.Find(name)?.Table(keys, StudyWords.HomeOf);
        }

        unit = root.Find("glucose_unit")?.Choice(StudyWords.Units) ?? GlucoseUnit.MgPerDl;
    }

    public GlucoseUnit Unit => unit;

    /// <summary>Whether the file has every key that the law needs.</summary>
    public bool HasGains => StudyWords.Tables["controller"].All(key => key == "ramp" || root.Find("controller")?.Find(key) is not null);

    /// <summary>A guarded study may leave out its meals, its estimator and its gains.</summary>
    public bool IsGuarded => root.Find("device") is { } device && Truth(device, "guard");

    private TomlNode Range => Section("safety")["glucose"];

    private bool HasTop => Range is not { Kind: TomlKind.List, Children: [_, { Scalar: "inf" or "+inf" }] };

    /// <summary>The study, with the gains of <paramref name="standIn"/> if the file's own are not wanted.</summary>
    public Study Read(Gains? standIn = null) => root.Locate(() => new Study(
        root.Find("name")?.Text() ?? "Untitled study",
        HasTop ? ReadPair(Range, Quantity.SafeLow, Quantity.SafeHigh) : new(Range.Children[0].Number(Quantity.SafeLow, unit), Quantity.SafeHigh.Max),
        HasTop,
        ReadPopulation(Section("population")),
        IsLeftOut("meals") ? Study.UsualMeals : ReadMeals(Section("meals")),
        ReadDevice(Section("device")),
        IsLeftOut("estimator") ? new ObserverEstimator() : ReadEstimator(Section("estimator")),
        standIn ?? (IsLeftOut("controller") ? null : ReadGains(Section("controller"))),
        Section("safety").Find("require")?.Items.Select(claim => claim.Choice(StudyWords.Claims)),
        unit,
        root.Find("evidence") is { } evidence ? EvidenceReader.Read(evidence) : null));

    private static bool Truth(TomlNode table, string key) =>
        table.Find(key)?.Choice(("true", true), ("false", false)) ?? false;

    /// <summary>Other models give this volume in litres, under nearly the same name.</summary>
    private static Exact ReadGlucoseVolume(TomlNode node)
    {
        var volume = node.Number(Quantity.GlucoseVolume);
        return volume < StudyWords.MostLitres && node.Read(number => number.Unit.Length == 0)
            ? throw node.Error($"{node.Scalar} looks like litres, but a bare number is in dL", $"Write the unit that you mean: \"{node.Scalar} L\" or \"{node.Scalar} dL\".")
            : volume;
    }

    private static Funnel ReadFunnel(TomlNode node, Quantity width)
    {
        if (node.Kind is not (TomlKind.Table or TomlKind.List))
        {
            return Funnel.Constant(node.Number(width));
        }

        node.Table(["p", "q", "mu"]);
        var (p, q) = (node["p"].Number(width), node["q"].Number(width));
        return node.Locate(() => new Funnel(p, q, (p > q ? node["mu"] : node.Find("mu"))?.Number(Quantity.Narrowing) ?? 0));
    }

    private TomlNode Section(string name) => root.Find(name) ?? throw new InputException(
        name, "the table is missing", name == "controller" ? "Add [controller] with its gains, or let gstc tune find them." : $"Add [{name}].", root.File, 1);

    private bool IsLeftOut(string table) => IsGuarded && root.Find(table) is null or { Children: [] };

    private Exact? Optional(TomlNode table, string key, Quantity quantity) => table.Find(key)?.Number(quantity, unit);

    private Bounds ReadPair(TomlNode node, Quantity low, Quantity high)
    {
        if (node is not { Kind: TomlKind.List, Children: [var first, var second] })
        {
            throw node.Error("it is not a list of two numbers", "Write [low, high], with points for decimals.");
        }

        var (from, to) = (first.Number(low, unit), second.Number(high, unit));
        return from <= to ? new(from, to) : throw node.Error($"[{first.Scalar}, {second.Scalar}] is reversed", "Write the lower end first.");
    }

    private Bounds ReadInterval(TomlNode node, Quantity quantity)
    {
        if (node.Kind != TomlKind.Table)
        {
            return node.Kind == TomlKind.List ? ReadPair(node, quantity, quantity) : node.Number(quantity, unit);
        }

        var nominal = node.Table(["nominal", "spread"])["nominal"].Number(quantity, unit);
        return node["spread"].Read(spread => Bounds.Around(nominal, spread.Value * Dimension.Fraction.FactorOf(spread.Unit)));
    }

    private Bounds? OptionalInterval(TomlNode table, string key, Quantity quantity) => table.Find(key) is { } node ? ReadInterval(node, quantity) : default(Bounds?);

    private Population ReadPopulation(TomlNode table)
    {
        if (table.Find("model")?.Choice(StudyWords.Models) == PatientModel.UvaPadova)
        {
            table.Table(
                ["model", "sensitivity_spread", "uptake"],
                key => StudyWords.Model.Append("v").Any(known => Spelling.Same(known, key))
                    ? "The UVA/Padova model does not have it. If GSTC is to assume it, move it under [estimator]."
                    : "Remove it: the UVA/Padova model takes only sensitivity_spread and uptake.");
            var adult = Population.UvaPadova(
                Optional(table, "sensitivity_spread", Quantity.SensitivitySpread) ?? 0,
                Optional(table, "uptake", Quantity.Uptake) ?? 0);
            return root.Find(PatientTable.Name) is { } patient ? adult.With(PatientTable.Read(patient)) : adult;
        }

        if ((table.Find("sensitivity_spread") ?? root.Find(PatientTable.Name)) is { } misplaced)
        {
            throw misplaced.Error(
                "it belongs to the UVA/Padova model", "Remove it, or set population.model = \"uva-padova\".");
        }

        var glucoseVolume = table.Find("v_g") is { } volume ? ReadGlucoseVolume(volume) : Population.UsualGlucoseVolume;
        var p = Parameter.Required.Select(parameter => ReadInterval(table[parameter.Key], parameter.Quantity)).ToArray();
        return new(p[0], p[1], p[2], p[3], p[4], p[5], table["v"].Number(Quantity.Volume), table.Find("varies")?.Choice(StudyWords.Variations) ?? Variation.OverTime)
        {
            InsulinLag = OptionalInterval(table, "insulin_lag", Quantity.InsulinLag) ?? 0,
            GlucoseVolume = glucoseVolume,
            Uptake = Optional(table, "uptake", Quantity.Uptake) ?? 0,
        };
    }

    private MealBound ReadMeals(TomlNode table)
    {
        var bound = table.FindAny("max_carbs", "max_rate") ?? throw table.Error("meals have no bound", "Add max_carbs in grams, or max_rate.");
        var size = bound == table.Find("max_carbs") ? MealBound.Carbs(bound.Number(Quantity.Carbs)) : MealBound.Rate(bound.Number(Quantity.MealRate, unit));
        return size with
        {
            Spacing = Optional(table, "spacing", Quantity.Spacing),
            PeakTime = OptionalInterval(table, "peak_time", Quantity.PeakTime) ?? size.PeakTime,
            Bioavailability = Optional(table, "bioavailability", Quantity.Bioavailability) ?? size.Bioavailability,
            Grazing = Optional(table, "grazing", Quantity.Grazing) ?? 0,
        };
    }

    private Device ReadDevice(TomlNode table)
    {
        var device = new Device(
            table["sample_time"].Number(Quantity.SampleTime with { Min = 0 }),
            table["pump_max"].Number(Quantity.PumpMax),
            Optional(table, "sensor_error", Quantity.GlucoseError) ?? 0,
            Optional(table, "pump_error", Quantity.PumpError) ?? 0);
        return device with
        {
            SensorLag = Optional(table, "sensor_lag", Quantity.SensorLag) ?? 0,
            RelativeSensorError = Optional(table, "sensor_error_relative", Quantity.RelativeError) ?? 0,
            Guard = IsGuarded,
            DoseStep = Optional(table, "dose_step", Quantity.DoseStep) ?? 0,
            MissedReadings = Truth(table, "missed_readings"),
        };
    }

    private Estimator ReadEstimator(TomlNode table)
    {
        var kind = table["kind"].Choice(("observer", "observer"), ("bounded", "bounded"), ("ekf", "ekf"));
        string[] keys = kind switch { "bounded" => StudyWords.Bounded, "ekf" => [.. StudyWords.Noise, .. StudyWords.Model], _ => StudyWords.Model };
        table.Table(
            kind == "bounded" ? ["kind", .. keys] : ["kind", .. keys, "v"],
            _ => $"Remove it: the {kind} estimator takes {Spelling.OneOf(keys)}.");
        if (kind == "bounded")
        {
            return new BoundedEstimator(table["error_x"].Number(Quantity.ActionError), table["error_i"].Number(Quantity.InsulinError));
        }

        var p = Parameter.Required.Select(parameter => Optional(table, parameter.Key, parameter.Quantity)).ToArray();
        var volume = Optional(table, "v", Quantity.Volume);
        var model = p.Append(volume).Any(value => value is not null)
            ? new EstimatorModel(p[0], p[1], p[2], p[3], p[4], p[5]) { V = volume }
            : null;
        return kind == "observer" ? new ObserverEstimator(model) : new EkfEstimator(
            Optional(table, "process_g", Quantity.GlucoseError),
            Optional(table, "process_x", Quantity.ActionError),
            Optional(table, "process_i", Quantity.InsulinError),
            Optional(table, "measurement", Quantity.ReadingNoise),
            model);
    }

    private Gains ReadGains(TomlNode table) => new(
        table["kappa1"].Number(Quantity.Action),
        table["kappa2"].Number(Quantity.Insulin),
        ReadFunnel(table["funnel_x"], Quantity.Action),
        ReadFunnel(table["funnel_i"], Quantity.Insulin),
        table.Find("ramp") is { } ramp ? ReadPair(ramp, Quantity.RampStart, Quantity.RampEnd) : default(Bounds?));
}
