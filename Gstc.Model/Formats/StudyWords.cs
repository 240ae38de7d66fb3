namespace Gstc.Model;

/// <summary>The keys of a study file, and the words that stand for its choices.</summary>
internal static class StudyWords
{
    /// <summary>Bergman's own symbol for S_G.</summary>
    public const string BergmanEffectiveness = "p1";

    public const string OtherSymbolRemedy = "Remove it, and give what follows from it in this model's own parameters. Renaming it is not enough.";

    /// <summary>An adult's glucose volume in litres is below this, and in dL far above it.</summary>
    public const int MostLitres = 40;

    public static readonly string[] Model = [.. Parameter.Required.Select(parameter => parameter.Key)];
    public static readonly string[] Bounded = ["error_x", "error_i"];
    public static readonly string[] Noise = ["process_g", "process_x", "process_i", "measurement"];
    public static readonly string[] Top = ["format", "name", "glucose_unit"];

    public static readonly OrderedDictionary<string, string[]> Tables = new()
    {
        ["safety"] = ["glucose", "require"],
        ["population"] = [.. Model, "v", "varies", "insulin_lag", "v_g", "uptake", "model", "sensitivity_spread"],
        ["meals"] = ["max_carbs", "max_rate", "spacing", "peak_time", "bioavailability", "grazing"],
        ["device"] =
        [
            "sample_time", "sensor_error", "pump_max", "pump_error", "sensor_lag", "sensor_error_relative",
            "guard", "dose_step", "missed_readings",
        ],
        ["estimator"] = ["kind", .. Bounded, .. Noise, .. Model, "v"],
        ["controller"] = ["ramp", "kappa1", "kappa2", "funnel_x", "funnel_i"],
    };

    public static readonly (string Word, Claim Value)[] Claims = [("glucose", Claim.Glucose), ("pump", Claim.Pump), ("funnels", Claim.Funnels)];
    public static readonly (string Word, Variation Value)[] Variations = [("over-time", Variation.OverTime), ("between-patients", Variation.BetweenPatients)];
    public static readonly (string Word, PatientModel Value)[] Models =
        [("bergman", PatientModel.Bergman), ("uva-padova", PatientModel.UvaPadova)];
    public static readonly (string Word, GlucoseUnit Value)[] Units = [.. Enum.GetValues<GlucoseUnit>().Select(unit => (unit.Symbol(), unit))];

    /// <summary>What the minimal model's other forms, the Medtronic, Hovorka and UVA/Padova models and clinics call quantities that no key stands for.</summary>
    private static readonly HashSet<string> OtherSymbols =
    [
        .. "si vg vi vd bw p4 p5 p6 g0 i0 gss iss fpg fbg isf icr tdd tdi gezi egp egp0 egpb ci cl tau tau1 tau2 taum τ τ1 τ2 gamma γ".Split(' '),
        .. "ke ki ka ka1 ka2 ka3 k1 k2 k12 f01 sit sid sie tmaxi tmaxg kabs kp1 kp2 kp3 p2u vmx vm0 km0 u2ss".Split(' '),
    ];

    public static bool IsOtherSymbol(string name) => OtherSymbols.Contains(Spelling.Fold(name));

    /// <summary>What to do with a key that is known, but in another table or another model.</summary>
    public static string? HomeOf(string key)
    {
        if (Top.Any(known => Spelling.Same(known, key)))
        {
            return "Move it to the top of the file, above the first table.";
        }

        if (Spelling.Same(key, BergmanEffectiveness))
        {
            return "A study calls it s_g.";
        }

        var homes = Tables.Where(table => table.Value.Any(known => Spelling.Same(known, key))).Select(table => $"Move it under [{table.Key}].");
        return homes.FirstOrDefault() ?? (IsOtherSymbol(key) ? OtherSymbolRemedy : null);
    }
}
