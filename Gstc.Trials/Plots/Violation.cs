namespace Gstc.Trials;

/// <summary>Where a run breaks a limit, to be marked on a plot.</summary>
/// <param name="Minute">When.</param>
/// <param name="Value">What the panel's quantity is then, in the library's unit.</param>
/// <param name="Label">The same in words. It is null on a panel that shows another quantity, where only the minute is marked.</param>
internal sealed record Violation(double Minute, double Value, string? Label)
{
    public Violation MinuteOnly => this with { Label = null };
}
