namespace Gstc.Evidence;

/// <summary>The values from one number to another, both included.</summary>
/// <param name="Low">The lowest.</param>
/// <param name="High">The highest.</param>
public readonly record struct ValueRange(double Low, double High)
{
    /// <summary>False if either holds a NaN.</summary>
    internal bool Contains(ValueRange other, double tolerance = 0) => Low - tolerance <= other.Low && other.High <= High + tolerance;
}
