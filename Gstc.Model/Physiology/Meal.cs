using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Gstc.Model;

/// <summary>A meal, absorbed as in Hovorka's model.</summary>
/// <param name="At">The minute at which it is eaten.</param>
/// <param name="Carbs">Its carbohydrate, g.</param>
public readonly record struct Meal(double At, double Carbs)
{
    /// <summary>The minutes until its rate peaks; null is the middle of the study's <see cref="MealBound.PeakTime"/>.</summary>
    public double? PeakTime { get; init; }

    /// <summary>The minute from which nothing more of it reaches the blood; null if it is absorbed whole.</summary>
    public double? StopsAt { get; init; }

    /// <summary>Whether its peak time and its stop can be simulated.</summary>
    internal bool HasOrdinaryCourse => PeakTime is null or (>= 1 and <= 1e6) && Magnitude.IsOrdinary(StopsAt ?? 0);

    /// <summary>How fast this meal raises glucose at <paramref name="minute"/>, mg/dL/min, with the default glucose volume and bioavailability.</summary>
    public double RateAt(double minute) => RateAt(minute, Absorption.Usual);

    internal double RateAt(double minute, in Absorption absorption) => minute >= StopsAt ? 0 : absorption.For(this).Rate(Carbs, minute - At);

    /// <summary>Whether it has a peak time or a stop, and so is not absorbed in the usual way.</summary>
    internal bool HasOwnCourse => PeakTime is not null || StopsAt is not null;

    /// <summary>Its fields in a JSON object, after its minute.</summary>
    internal void WriteFields(Utf8JsonWriter json)
    {
        json.WriteNumber("carbs", Carbs);
        if (PeakTime is { } peakTime)
        {
            json.WriteNumber("peak_time", peakTime);
        }

        if (StopsAt is { } minute)
        {
            json.WriteNumber("stops_at", minute);
        }
    }

    /// <summary>A failing property prints its meals, so what a meal leaves unset is left out.</summary>
    private bool PrintMembers(StringBuilder builder)
    {
        builder.Append(CultureInfo.CurrentCulture, $"At = {At}, Carbs = {Carbs}");
        if (PeakTime is not null)
        {
            builder.Append(CultureInfo.CurrentCulture, $", PeakTime = {PeakTime}");
        }

        if (StopsAt is not null)
        {
            builder.Append(CultureInfo.CurrentCulture, $", StopsAt = {StopsAt}");
        }

        return true;
    }
}
