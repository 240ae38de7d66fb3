namespace Gstc.Model;

/// <summary>All that a log holds for one time.</summary>
/// <param name="Minute">Minutes from the first row.</param>
/// <param name="Glucose">The reading, mg/dL, if there is one.</param>
/// <param name="Basal">
/// The rate in force from this row on, mU/min, with any extended bolus. Null where the log does not tell what insulin
/// was given.
/// </param>
/// <param name="Bolus">mU.</param>
/// <param name="Carbs">g.</param>
internal readonly record struct LogRow(double Minute, double? Glucose, double? Basal, double Bolus, double Carbs)
{
    /// <summary>The part of <see cref="Basal"/> that is an extended bolus, mU/min.</summary>
    public double Extended { get; init; }
}

/// <summary>What the person's clock showed at a <paramref name="Minute"/> of their log.</summary>
internal readonly record struct LogClock(double Minute, DateTime Shown);

/// <summary>What a reader makes of a log in any format.</summary>
/// <param name="Rows">One for each time, in order. At least one has a reading, and at least one a basal rate.</param>
/// <param name="Clocks">At minute 0 and wherever the clock was changed; none if its times are plain numbers.</param>
/// <param name="Unit">The unit in which the person reads glucose.</param>
/// <param name="Warnings">What was passed over, or read otherwise than it stands.</param>
/// <param name="Name">What a fitted study calls it. It has no folder, which a study has no business to tell.</param>
/// <param name="Hash">The SHA-256 of what was read.</param>
internal sealed record LogContent(
    IReadOnlyList<LogRow> Rows,
    IReadOnlyList<LogClock> Clocks,
    GlucoseUnit Unit,
    IReadOnlyList<string> Warnings,
    string Name,
    string Hash)
{
    /// <summary>
    /// The error that a fit gives for a log that still serves an audit, such as one with no carbs; null if none.
    /// </summary>
    public InputException? FitError { get; init; }
}
