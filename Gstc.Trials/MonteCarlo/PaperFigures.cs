namespace Gstc.Trials;

/// <summary>The figures of the paper's benchmark and Monte Carlo tables, as it prints them.</summary>
internal static class PaperFigures
{
    public const string Tolerance = "2%; 0.5 points for a share of time, and exactly if it is 0 or 100";

    private static readonly ControllerKind[] Columns =
        [ControllerKind.Gstc, ControllerKind.PidCbf, ControllerKind.SlidingMode, ControllerKind.LinearMpc, ControllerKind.NonlinearMpc];

    /// <summary>The five columns for Patient 1, then for Patient 2.</summary>
    private static readonly Dictionary<Metric, double[]> BenchmarkRows = new()
    {
        [Metric.TimeInRange] = [100.00, 96.92, 96.32, 100.00, 96.46, 100.00, 98.50, 64.08, 100.00, 96.67],
        [Metric.TimeInTightRange] = [86.79, 82.30, 82.06, 86.32, 80.07, 85.72, 85.79, 52.14, 88.71, 80.05],
        [Metric.TimeHigh] = [0, 3.08, 3.68, 0, 3.54, 0, 1.50, 1.27, 0, 3.33],
        [Metric.TimeVeryHigh] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        [Metric.TimeLow] = [0, 0, 0, 0, 0, 0, 0, 34.64, 0, 0],
        [Metric.TimeVeryLow] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        [Metric.Maximum] = [170.48, 192.53, 192.41, 177.09, 197.89, 166.34, 185.37, 189.44, 170.83, 197.89],
        [Metric.InterquartileRange] = [42.44, 43.03, 50.91, 42.49, 48.32, 42.89, 36.57, 52.64, 39.35, 48.32],
        [Metric.Minimum] = [80.00, 80.00, 74.99, 80.00, 80.00, 80.00, 80.00, 66.64, 80.00, 80.00],
        [Metric.Mean] = [102.97, 105.21, 103.79, 103.27, 107.15, 103.36, 102.46, 96.40, 102.64, 107.12],
        [Metric.CoefficientOfVariation] = [25.01, 29.20, 31.84, 25.24, 30.14, 25.12, 27.02, 34.10, 23.62, 30.06],
        [Metric.PeakInsulin] = [144.00, 26.07, 24.33, 144.00, 144.00, 50.19, 25.22, 24.09, 144.00, 144.00],
    };

    private static readonly double[] StepMicroseconds = [2.25, 4.98, 2.09, 1046.34, 1414.72, 1.22, 3.97, 1.54, 1036.62, 1417.38];

    /// <summary>Mean and SD in Scenarios 1, 2 and 3.</summary>
    private static readonly Dictionary<Metric, (double, double)[]> MonteCarloRows = new()
    {
        [Metric.TimeInRange] = [(100, 0), (100, 0), (100, 0)],
        [Metric.TimeInTightRange] = [(83.52, 4.73), (85.03, 1.96), (85.67, 5.17)],
        [Metric.Mean] = [(109.18, 4.98), (107.93, 1.00), (107.57, 5.25)],
        [Metric.StandardDeviation] = [(24.82, 0.85), (24.80, 0.72), (24.58, 0.92)],
        [Metric.CoefficientOfVariation] = [(22.77, 1.17), (22.97, 0.51), (22.90, 1.29)],
        [Metric.PeakInsulin] = [(117.22, 25.24), (143.49, 3.44), (140.05, 13.01)],
    };

    private static readonly (double, double)[] PostprandialPeaks = [(151.20, 5.37), (150.27, 2.48), (150.37, 6.21)];

    public static double? Benchmark(Metric metric, int patient, ControllerKind kind) => Cell(BenchmarkRows.GetValueOrDefault(metric), patient, kind);

    public static double? StepTime(int patient, ControllerKind kind) => Cell(StepMicroseconds, patient, kind);

    public static (double Mean, double StandardDeviation)? MonteCarlo(Metric metric, TrialScenario scenario) =>
        MonteCarloRows.GetValueOrDefault(metric)?[scenario - TrialScenario.Parameters];

    /// <summary>The row "Peak PP", which the paper does not define.</summary>
    public static (double Mean, double StandardDeviation) MealPeak(TrialScenario scenario) => PostprandialPeaks[scenario - TrialScenario.Parameters];

    /// <summary>Whether <paramref name="ours"/> is within <see cref="Tolerance"/> of the <paramref name="paper"/>'s. Never and always are claims of safety, so nearly will not do.</summary>
    public static bool Reproduces(Metric metric, double ours, double paper) =>
        Math.Abs(ours - paper) <= (metric > Metric.TimeVeryLow ? 0.02 * paper : paper is 0 or 100 ? 0.005 : 0.5);

    private static double? Cell(double[]? row, int patient, ControllerKind kind) =>
        Array.IndexOf(Columns, kind) is >= 0 and var column ? row?[((patient - 1) * Columns.Length) + column] : null;
}
