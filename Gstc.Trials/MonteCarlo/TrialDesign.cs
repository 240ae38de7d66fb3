using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>The distribution that a trial draws its patients and meals from.</summary>
internal sealed class TrialDesign
{
    private const int MealTimeSpread = 60, LargestMeal = 1000;

    private readonly SeededRandom random;
    private readonly ErrorBounds errors;
    private readonly Patient lowest;
    private readonly int timeSpread;
    private readonly double carbSpread;

    public TrialDesign(Study study, TrialOptions options)
    {
        var scenario = options.Scenario;
        var (own, nominal) = (study.Population, study.Population.Nominal);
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
            // These meals are at least 240 minutes apart, so earlier ones add under 2% to a meal's peak.
            var absorption = Absorption.Usual;
            var largest = Math.Min(LargestMeal, 0.98 * study.Meals.MaxRate.ToDouble() / absorption.Rate(1, absorption.PeakMinute));
            Protocol = new(1440, [new(420, 0.75 * largest), new(780, 0.75 * largest), new(1140, 0.75 * largest)]);
            (timeSpread, carbSpread) = (MealTimeSpread, 0.25 * largest);
        }
        else
        {
            Protocol = options.Protocol ?? Paper.ThreeDayProtocol;
            (timeSpread, carbSpread) = scenario is TrialScenario.Meals or TrialScenario.Combined ? (MealTimeSpread, 15) : (0, 0);
        }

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
    public string MealSummary => Describe(Protocol) + (timeSpread > 0 ? Invariant($", each varied by up to {timeSpread} min and {carbSpread:0.#} g") : "");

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
        var patient = high.With(axis => stream.Uniform(low[axis], high[axis]));
        var meals = Protocol.Meals.Select(meal => new Meal(
            Math.Clamp(meal.At + stream.Next((2 * timeSpread) + 1) - timeSpread, 0, Protocol.Duration),
            Math.Clamp(meal.Carbs + stream.Uniform(-carbSpread, carbSpread), 0, LargestMeal)));
        return VirtualPatient.WithErrors(patient, [.. meals.OrderBy(meal => meal.At)], errors, stream);
    }
}
