namespace Gstc.Model;

/// <summary>The sizes that a run can work with.</summary>
internal static class Magnitude
{
    /// <summary>A leap year, in minutes.</summary>
    public const double LongestRun = 366 * 1440;

    /// <summary>Finite, and small enough that a year of it does not overflow.</summary>
    public static bool IsOrdinary(double value) => Math.Abs(value) <= 1e9;
}
