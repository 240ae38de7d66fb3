using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>The distribution that a trial draws its patients and meals from.</summary>
internal sealed class TrialDesign
{
    private const int MealTimeSpread = 60, LargestMeal = 1000;

    /// <summary>The minutes that the trial's own meals keep between them, unless the study asks for more.</summary>
    private const int LeastGap = 240;

    /// <summary>With missed readings, each half of a day has one outage, of so many minutes.</summary>
    private const int OutagePeriod = 720, ShortestOutage = 15, LongestOutage = 120;

    private readonly SeededRandom random;
    private readonly ErrorBounds errors;
    private readonly Patient lowest;
    private readonly int timeSpread;
    private readonly double carbSpread, uptake, grazingRate, grazing, sensitivitySpread;
    private readonly bool hasOutages;

    /// <summary>The study with each row of a UVA/Padova table in it; none without a table.</summary>
    private readonly Study[] rows;
    private readonly (double Low, double High)? peakTimes;

    /// <summary>A <paramref name="spread"/> is how far a protocol's meals vary, in place of the scenario's.</summary>
    public TrialDesign(Study study, TrialOptions options, (int Minutes, double Grams)? spread = null)
    {
        var scenario = options.Scenario;
        var (own, nominal) = (study.Population, study.Population.Nominal);
        InputException.Unless(
            own.Padova is null || scenario is not (TrialScenario.Parameters or TrialScenario.Combined),
            "scenario",
            $"the scenario \"{scenario.Name()}\" varies Bergman parameters, which a UVA/Padova patient does not have",
            "Use population or meals.");
        (lowest, Highest) = scenario switch
        {
            TrialScenario.Population => (Corner(bounds => bounds.Low), Corner(bounds => bounds.High)),
            TrialScenario.Meals => (nominal, nominal),
            TrialScenario.Parameters or TrialScenario.Combined => (Scaled(0.7, 0.9), Scaled(1.3, 1.1)),
            _ => throw new InputException("scenario", "it is not one of the scenarios", "Use a member of TrialScenario."),
        };
        LeavesPopulation = scenario is TrialScenario.Parameters or TrialScenario.Combined
            && !(Covers(own.SG, 0.3) && Covers(own.P2, 0.3) && Covers(own.P3, 0.3) && Covers(own.GB, 0.1) && Covers(own.IB, 0.1));

        if (scenario == TrialScenario.Population && options.Protocol is null)
        {
            var largest = LargestMealOf(study);
            var apart = Math.Max(LeastGap, Math.Ceiling(study.Meals.Spacing?.ToDouble() ?? 0)) + (2 * MealTimeSpread);
            var meals = Enumerable.Range(0, 3).Select(k => new Meal(420 + (k * apart), 0.75 * largest));
            Protocol = new(1440, meals.Where(meal => meal.At + MealTimeSpread <= 1440));
            (timeSpread, carbSpread) = (MealTimeSpread, 0.25 * largest);
        }
        else
        {
            Protocol = options.Protocol ?? Paper.ThreeDayProtocol;
            (timeSpread, carbSpread) = spread ?? (scenario is TrialScenario.Meals or TrialScenario.Combined ? (MealTimeSpread, 15) : (0, 0));
        }

        var peak = study.Meals.PeakTime;
        peakTimes = scenario == TrialScenario.Population && !peak.IsPoint ? (peak.Low.ToDouble(), peak.High.ToDouble()) : null;
        uptake = own.Uptake.RoundDown();
        sensitivitySpread = scenario == TrialScenario.Population ? own.SensitivitySpread.RoundDown() : 0;
        InputException.Unless(options.Patients is not { Count: 0 }, "patients", "there are none", "Give at least one.");
        rows = [.. (options.Patients ?? []).Select(patient => patient.In(study))];
        hasOutages = study.Device.MissedReadings;
        grazing = study.Meals.Grazing.ToDouble();
        grazingRate = study.Meals.GrazingRate.RoundDown();
        (random, errors) = (new(options.Seed), ErrorBounds.Of(study, Protocol.Duration));

        Patient Corner(Func<Bounds, Exact> end) => nominal.With(axis => end(own.Intervals[axis]).ToDouble());

        Patient Scaled(double rates, double basal) =>
            nominal with { SG = rates * nominal.SG, P2 = rates * nominal.P2, P3 = rates * nominal.P3, GB = basal * nominal.GB, IB = basal * nominal.IB };

        static bool Covers(Bounds bounds, Exact spread) => bounds.Contains(bounds.Nominal * (1 + spread));
    }

    /// <summary>The meals before they are varied.</summary>
    public Protocol Protocol { get; }

    /// <summary>The upper end of every parameter.</summary>
    public Patient Highest { get; }

    /// <summary>Whether it can draw a patient who is not in the study's population.</summary>
    public bool LeavesPopulation { get; }

    /// <summary>The meals in a few words.</summary>
    public string MealSummary => Describe(Protocol)
        + (timeSpread > 0 ? Invariant($", each varied by up to {timeSpread} min and {carbSpread:0.#} g") : "")
        + (peakTimes is var (soonest, latest) ? Invariant($", peaking after {soonest:0.#} to {latest:0.#} min") : "")
        + (grazing > 0 ? Invariant($", and steady grazing of up to {grazing:0.##} g/h") : "");

    /// <summary>What <see cref="Draw"/> makes of missed readings.</summary>
    public static string OutageSummary =>
        Invariant($"two outages a day, of {ShortestOutage} to {LongestOutage} min each");

    /// <summary>The lag under which a drawn patient has none, since the steps that it would need are without limit.</summary>
    public static double LeastLag { get; } = Quantity.InsulinLag.Min.ToDouble();

    /// <summary>The grams of the largest meal that the study lets a patient eat again and again, <see cref="LeastGap"/> or its own spacing apart.</summary>
    public static double LargestMealOf(Study study) => Math.Min(LargestMeal, LargestAllowed(study));

    public static string Describe(Protocol protocol)
    {
        var length = protocol.Duration % 1440 == 0 ? Count(protocol.Duration / 1440, "day") : Count(protocol.Duration, "minute");
        var sizes = protocol.Meals.Select(meal => Math.Round(meal.Carbs, 1)).Distinct().Order().ToArray() switch
        {
            [] => "",
            [var only] => Invariant($" of {only} g"),
            [var least, .., var most] => Invariant($" of {least} to {most} g"),
        };
        return $"{length}, {Count(protocol.Meals.Count, "meal")}{sizes}";

        static string Count(double count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
    }

    /// <summary>The patient of this <paramref name="index"/>. Meals move by whole minutes and stay inside the run.</summary>
    public VirtualPatient Draw(int index)
    {
        var (stream, low, high) = (random.Split(index), lowest, Highest);

        // What only some studies have comes from a stream of its own, so that a seed draws the same patients and meals with and without it.
        var optional = stream.Split(0);
        var lag = optional.Uniform(low.InsulinLag, high.InsulinLag);
        var disturbance = optional.Uniform(0, grazingRate) - optional.Uniform(0, uptake);
        var peakTime = peakTimes is var (soonest, latest) ? optional.Uniform(soonest, latest) : default(double?);

        var patient = high.With(axis => axis != (int)PatientAxis.InsulinLag ? stream.Uniform(low[axis], high[axis]) : lag < LeastLag ? 0 : lag);
        patient = patient with { UptakeShift = Shift(), LiverShift = Shift() };
        Meal[] meals = [.. Protocol.Meals.Select(Vary).OrderBy(meal => meal.At)];
        return VirtualPatient.WithErrors(patient, meals, errors, stream) with
        {
            Disturbance = disturbance,
            Outages = hasOutages ? Signal.Steps(Outages(stream.Split(1))) : null,
            OwnStudy = rows.Length > 0 ? rows[stream.Split(2).Next(rows.Length)] : null,
        };

        double Shift() => sensitivitySpread > 0 ? optional.Uniform(-sensitivitySpread, sensitivitySpread) : 0;

        Meal Vary(Meal meal)
        {
            var at = Math.Clamp(meal.At + stream.Next((2 * timeSpread) + 1) - timeSpread, 0, Protocol.Duration);
            var carbs = Math.Clamp(meal.Carbs + stream.Uniform(-carbSpread, carbSpread), 0, LargestMeal);
            return new(at, carbs) { PeakTime = meal.PeakTime ?? peakTime, StopsAt = meal.StopsAt + (at - meal.At) };
        }
    }

    private static double LargestAllowed(Study study)
    {
        var meals = study.Meals;
        if (meals is { Spacing: not null, MaxCarbs: { } grams })
        {
            return grams.ToDouble();
        }

        var rate = (meals.MaxRate - meals.GrazingRate).ToDouble();
        if (meals.PeakTime.High > MealBound.UsualPeakTime.High)
        {
            return rate * LargestMeal / Absorption.PeakRateBound(LargestMeal * meals.RisePerGram, meals.PeakTime, LeastGap).ToDouble();
        }

        // Earlier meals that peak so soon add under 2% to a meal's peak.
        var quickest = study.Absorption with { PeakMinute = meals.PeakTime.Low.ToDouble() };
        return 0.98 * rate / quickest.Rate(1, quickest.PeakMinute);
    }

    private IEnumerable<Knot> Outages(SeededRandom stream)
    {
        for (var period = 0; period < Protocol.Duration; period += OutagePeriod)
        {
            var length = ShortestOutage + stream.Next(LongestOutage - ShortestOutage + 1);
            var start = period + stream.Next(OutagePeriod - length);
            yield return new(start, 1);
            yield return new(start + length, 0);
        }
    }
}
