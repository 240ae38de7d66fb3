using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>One way in which a result shows less than its baseline did.</summary>
public sealed class Regression
{
    internal Regression(string key, string message) => (Key, Message) = (key, message);

    /// <summary>The study's key, such as <c>meals.max_rate</c>, or the result's, such as <c>glucose.proved.low</c> or <c>conditions.G-upper</c>.</summary>
    public string Key { get; }

    /// <summary>What changed, from what to what.</summary>
    public string Message { get; }

    /// <summary>The key and the message.</summary>
    public override string ToString() => $"{Key}: {Message}";

    internal static Regression OfChange(string key, Exact was, Exact @is, Func<Exact, string> show) =>
        new(key, $"it {(@is < was ? "fell" : "rose")} from {show(was)} to {show(@is)}");
}
