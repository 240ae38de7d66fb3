namespace Gstc.Model;

/// <summary>The sign checks that the parts of a study share.</summary>
internal static class Require
{
    public static Exact Positive(Exact value, string key) =>
        value > 0 ? value : throw new InputException(key, $"{value} is not above 0", "Give a positive value.");

    public static Exact NotNegative(Exact value, string key) =>
        value >= 0 ? value : throw new InputException(key, $"{value} is negative", "Give 0 or a positive value.");
}
