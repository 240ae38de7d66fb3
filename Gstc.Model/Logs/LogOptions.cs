namespace Gstc.Model;

/// <summary>How to read a date such as 08/01/2024.</summary>
public enum DateOrder
{
    /// <summary>As 8 January.</summary>
    DayFirst,

    /// <summary>As 1 August.</summary>
    MonthFirst,
}

/// <summary>The orders on the command line and in errors.</summary>
internal static class DateOrders
{
    public static string Id(this DateOrder order) => order == DateOrder.DayFirst ? "day-first" : "month-first";
}

/// <summary>What a log may leave open. An option that contradicts the log is an error.</summary>
public sealed record LogOptions
{
    /// <summary>The order of day and month; null to take it from the log.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// The unit of the readings; null to take it from the log. An export knows its own, so there this only chooses the
    /// unit in which glucose is shown.
    /// </summary>
    public GlucoseUnit? GlucoseUnit { get; init; }
}
