namespace Gstc.Trials;

/// <summary>A target of the international consensus on time in range (Battelino and others, 2019) for adults with type 1 or 2 diabetes.</summary>
/// <remarks>For a study in mmol/L, the levels are 3.0, 3.9, 10.0 and 13.9 mmol/L.</remarks>
public enum ConsensusTarget
{
    /// <summary>More than 70% of the time in [70, 180] mg/dL.</summary>
    TimeInRange,

    /// <summary>Less than 4% of the time below 70 mg/dL, that below 54 included.</summary>
    TimeBelow70,

    /// <summary>Less than 1% of the time below 54 mg/dL.</summary>
    TimeBelow54,

    /// <summary>Less than 25% of the time above 180 mg/dL, that above 250 included.</summary>
    TimeAbove180,

    /// <summary>Less than 5% of the time above 250 mg/dL.</summary>
    TimeAbove250,

    /// <summary>A coefficient of variation of at most 36%.</summary>
    CoefficientOfVariation,
}
