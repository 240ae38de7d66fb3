using System.Globalization;
using System.Text.Json;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>How metrics are named and written, for people in the study's glucose unit and for JSON.</summary>
internal static class MetricNames
{
    public static IReadOnlyList<Metric> All { get; } = Enum.GetValues<Metric>();

    /// <summary>The JSON field, such as <c>time_in_range</c>.</summary>
    public static string Id(this Metric metric) => JsonNamingPolicy.SnakeCaseLower.ConvertName(metric.ToString());

    /// <summary>The name with its unit.</summary>
    public static string Label(this Metric metric, GlucoseUnit unit) => metric switch
    {
        Metric.TimeInRange => $"Time in [{Level(70, unit)}, {Level(180, unit)}], %",
        Metric.TimeInTightRange => $"Time in [{Level(70, unit)}, {Level(140, unit)}], %",
        Metric.TimeHigh => $"Time in ({Level(180, unit)}, {Level(250, unit)}], %",
        Metric.TimeVeryHigh => $"Time above {Level(250, unit)}, %",
        Metric.TimeLow => $"Time in [{Level(54, unit)}, {Level(70, unit)}), %",
        Metric.TimeVeryLow => $"Time below {Level(54, unit)}, %",
        Metric.Maximum or Metric.Minimum or Metric.Mean => $"{metric}, {unit.Symbol()}",
        Metric.StandardDeviation => $"SD, {unit.Symbol()}",
        Metric.InterquartileRange => $"IQR, {unit.Symbol()}",
        Metric.CoefficientOfVariation => "CV, %",
        Metric.Gmi => "GMI, %",
        Metric.EstimatedA1c => "eA1c, %",
        Metric.Lbgi => "LBGI",
        Metric.Hbgi => "HBGI",
        Metric.Gri => "GRI",
        Metric.HypoEvents => "Hypo events, level 1 or 2",
        Metric.Level2HypoEvents => "Hypo events, level 2",
        Metric.PeakInsulin => "Peak insulin, mU/min",
        Metric.TotalInsulin => "Total insulin, U",
        _ => throw new ArgumentOutOfRangeException(nameof(metric)),
    };

    /// <summary>A value of the metric, or a spread of such values, to two decimals in the unit of its label.</summary>
    public static string Format(this Metric metric, double value, GlucoseUnit unit) =>
        (metric is Metric.Maximum or Metric.Minimum or Metric.Mean or Metric.StandardDeviation or Metric.InterquartileRange ? unit.FromMgPerDl(value) : value)
        .ToString("0.00", CultureInfo.InvariantCulture);

    /// <summary>The JSON field, such as <c>time_below_70</c>.</summary>
    public static string Id(this ConsensusTarget target) => target switch
    {
        ConsensusTarget.TimeBelow70 => "time_below_70",
        ConsensusTarget.TimeBelow54 => "time_below_54",
        ConsensusTarget.TimeAbove180 => "time_above_180",
        ConsensusTarget.TimeAbove250 => "time_above_250",
        _ => JsonNamingPolicy.SnakeCaseLower.ConvertName(target.ToString()),
    };

    public static string Label(this ConsensusTarget target, GlucoseUnit unit) => target switch
    {
        ConsensusTarget.TimeInRange => "in range > 70%",
        ConsensusTarget.TimeBelow70 => $"below {Level(70, unit)} < 4%",
        ConsensusTarget.TimeBelow54 => $"below {Level(54, unit)} < 1%",
        ConsensusTarget.TimeAbove180 => $"above {Level(180, unit)} < 25%",
        ConsensusTarget.TimeAbove250 => $"above {Level(250, unit)} < 5%",
        ConsensusTarget.CoefficientOfVariation => "CV ≤ 36%",
        _ => throw new ArgumentOutOfRangeException(nameof(target)),
    };

    private static string Level(double glucose, GlucoseUnit unit) =>
        unit.FromMgPerDl(glucose).ToString(unit == GlucoseUnit.MgPerDl ? "0" : "0.0", CultureInfo.InvariantCulture);
}
