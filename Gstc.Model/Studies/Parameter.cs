namespace Gstc.Model;

/// <summary>One of a patient's parameters, for all that reads, writes or shows them in turn.</summary>
/// <param name="Key">Its name in files.</param>
/// <param name="Symbol">Its name in sentences.</param>
/// <param name="Meaning">What it is, in a few words.</param>
/// <param name="Quantity">Its units and limits.</param>
/// <param name="In">Its interval in a population.</param>
/// <param name="Of">Its value for a patient.</param>
internal sealed record Parameter(string Key, string Symbol, string Meaning, Quantity Quantity, Func<Population, Bounds> In, Func<Patient, double> Of)
{
    /// <summary>Those that may be intervals, in the order of <see cref="PatientAxis"/>.</summary>
    public static IReadOnlyList<Parameter> All { get; } =
    [
        new("s_g", "S_G", "Glucose effectiveness", Quantity.Effectiveness, p => p.SG, p => p.SG) { Moves = true, Influence = 1 },
        new("p2", "P2", "Decay of insulin action", Quantity.RateConstant, p => p.P2, p => p.P2) { Moves = true, Influence = 0.8 },
        new("p3", "P3", "Gain from plasma insulin to its action", Quantity.ActionGain, p => p.P3, p => p.P3) { Moves = true, Influence = 0.8 },
        new("n", "n", "Insulin clearance", Quantity.RateConstant, p => p.N, p => p.N) { Moves = true, Influence = 1 },
        new("g_b", "G_b", "Basal glucose", Quantity.BasalGlucose, p => p.GB, p => p.GB) { Influence = 1.5 },
        new("i_b", "I_b", "Basal plasma insulin", Quantity.BasalInsulin, p => p.IB, p => p.IB) { Influence = 0.4 },
        new("insulin_lag", "τ", "Insulin's lag under the skin", Quantity.InsulinLag, p => p.InsulinLag, p => p.InsulinLag) { Influence = 0.4, IsOptional = true },
    ];

    /// <summary>Those of the Bergman model itself, which every study gives and an estimator assumes.</summary>
    public static IReadOnlyList<Parameter> Required { get; } = [.. All.Where(parameter => !parameter.IsOptional)];

    /// <summary><see cref="All"/> and then V, which is one number for a whole population.</summary>
    public static IReadOnlyList<Parameter> WithVolume { get; } = [.. All, new("v", "V", "Insulin distribution volume", Quantity.Volume, p => p.V, p => p.V)];

    /// <summary>Whether <see cref="Variation.OverTime"/> lets it change during a run.</summary>
    public bool Moves { get; private init; }

    /// <summary>Whether a study may leave it out, which makes it 0.</summary>
    public bool IsOptional { get; private init; }

    /// <summary>About how much a relative change of it moves the glucose range. It only guides searches.</summary>
    public double Influence { get; private init; }

    public bool IsGlucose => Quantity.Dimension.FollowsGlucoseUnit;

    /// <summary>Whether it is worth showing or writing for these patients.</summary>
    public bool IsUsedBy(Population population) => !IsOptional || In(population) != 0;

    /// <summary>The unit in which people read it.</summary>
    public string Unit(GlucoseUnit glucose) => Quantity.Dimension.SymbolIn(glucose);

    /// <summary>One of that <see cref="Unit"/> in the library's.</summary>
    public Exact Scale(GlucoseUnit glucose) => IsGlucose ? glucose.InMgPerDl() : 1;

    /// <summary>The smallest interval that holds its values in all the <paramref name="populations"/>.</summary>
    public Bounds Over(IReadOnlyList<Population> populations) => new(populations.Min(each => In(each).Low), populations.Max(each => In(each).High));
}
