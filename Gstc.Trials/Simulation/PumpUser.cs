using Gstc.Model;
using static Gstc.Trials.TherapyCourse;

namespace Gstc.Trials;

/// <summary>
/// A person who follows a plan, answers low and high readings, and keeps the log. Doses are rounded as a pump rounds them
/// before they are given, so the log is exactly what the body got.
/// </summary>
internal sealed class PumpUser(TherapyPatient patient, TherapyPlan plan, double carbRatio)
{
    /// <summary>mU/min in one U/h.</summary>
    public const double UnitAnHour = 1000.0 / 60;

    private const double BolusStep = 50, LargestBolus = 25_000, RescueGrams = 15;
    private const int RowsBetweenRescues = 20 / RowMinutes, RowsBetweenCorrections = 3 * RowsPerHour;

    /// <summary>The clinics' rules of 1800 and of 500, mg/dL and g over the day's insulin, make a unit worth this many mg/dL for each gram that it covers.</summary>
    private const double GlucosePerGram = 1800.0 / 500;

    // Someone who rests near 80 mg/dL would otherwise take the sensor's noise for lows all day.
    private readonly double halveBelow = Math.Min(85, 0.8 * patient.RestingGlucose);
    private readonly double stopBelow = Math.Min(70, 0.75 * patient.RestingGlucose);
    private readonly double eatBelow = Math.Min(65, 0.7 * patient.RestingGlucose);
    private readonly double resumeFrom = Math.Min(95, 0.9 * patient.RestingGlucose);
    private readonly double correctTo = Math.Max(150, patient.RestingGlucose);
    private readonly List<LogRow> rows = new(plan.Rows);
    private double shareWhileLow = 1;
    private int nextRescue, nextCorrection;

    public IReadOnlyList<LogRow> Rows => rows;

    /// <summary>They act on a reading that the log lacks too, as they would on a finger prick.</summary>
    public TherapyStep Decide(int row, double reading)
    {
        var shown = Math.Clamp(reading, CgmNoise.Floor, CgmNoise.Ceiling);
        var basal = Basal(row, shown);
        var bolus = Bolus(row, shown);
        var meals = Meals(row, shown);
        rows.Add(new(row * RowMinutes, plan.IsGap[row] ? null : shown, basal, bolus, meals.Sum(meal => meal.Carbs)));
        return new(basal + (bolus / RowMinutes), meals);
    }

    private double Basal(int row, double reading)
    {
        var called = reading < stopBelow ? 0 : reading < halveBelow ? 0.5 : 1;
        shareWhileLow = reading >= resumeFrom ? 1 : Math.Min(shareWhileLow, called);
        var rate = patient.BasalRate * Math.Min(shareWhileLow, plan.BasalShare[row]);
        return Math.Round(rate / UnitAnHour, 3) * UnitAnHour;
    }

    private double Bolus(int row, double reading)
    {
        var grams = reading < stopBelow ? 0 : plan.CountedCarbs[row];
        if (reading > correctTo + 70 && row >= nextCorrection)
        {
            grams += (reading - correctTo) / GlucosePerGram;
        }

        var dose = Math.Min(LargestBolus, Math.Round(1000 * grams / carbRatio / BolusStep) * BolusStep);
        nextCorrection = dose > 0 ? row + RowsBetweenCorrections : nextCorrection;
        return dose;
    }

    private Meal[] Meals(int row, double reading)
    {
        if (reading >= eatBelow || row < nextRescue)
        {
            return plan.Meals[row];
        }

        nextRescue = row + RowsBetweenRescues;
        return [.. plan.Meals[row], new(row * RowMinutes, Math.Ceiling(RescueGrams * patient.Appetite))];
    }
}
