namespace Gstc.Trials;

/// <summary>
/// A figure of glycaemic control. Times are percentages of the run; glucose is in mg/dL. For a study in mmol/L, the
/// levels 54, 70, 140, 180 and 250 stand for 3.0, 3.9, 7.8, 10.0 and 13.9 mmol/L.
/// </summary>
public enum Metric
{
    /// <summary>Time in [70, 180].</summary>
    TimeInRange,

    /// <summary>Time in [70, 140].</summary>
    TimeInTightRange,

    /// <summary>Time in (180, 250].</summary>
    TimeHigh,

    /// <summary>Time above 250.</summary>
    TimeVeryHigh,

    /// <summary>Time in [54, 70).</summary>
    TimeLow,

    /// <summary>Time below 54.</summary>
    TimeVeryLow,

    /// <summary>The highest glucose.</summary>
    Maximum,

    /// <summary>The lowest glucose.</summary>
    Minimum,

    /// <summary>The mean glucose.</summary>
    Mean,

    /// <summary>The standard deviation of glucose over time (divisor n).</summary>
    StandardDeviation,

    /// <summary>The third quartile of glucose minus the first, each interpolated between readings.</summary>
    InterquartileRange,

    /// <summary>The standard deviation as a percentage of the mean.</summary>
    CoefficientOfVariation,

    /// <summary>The glucose management indicator, 3.31 + 0.02392·mean, %.</summary>
    Gmi,

    /// <summary>The estimated A1c, (mean + 46.7)/28.7, %.</summary>
    EstimatedA1c,

    /// <summary>Kovatchev's low blood glucose index, averaged over all readings.</summary>
    Lbgi,

    /// <summary>Kovatchev's high blood glucose index, averaged over all readings.</summary>
    Hbgi,

    /// <summary>The glycemia risk index, from 0 to 100.</summary>
    Gri,

    /// <summary>Level 1 events: 15 minutes or more below 70, ended by 15 minutes at or above it. They include those that reach level 2.</summary>
    HypoEvents,

    /// <summary>Level 2 events: 15 minutes or more below 54, ended by 15 minutes at or above it.</summary>
    Level2HypoEvents,

    /// <summary>The highest commanded rate, mU/min.</summary>
    PeakInsulin,

    /// <summary>The insulin delivered over the whole run, U.</summary>
    TotalInsulin,
}
