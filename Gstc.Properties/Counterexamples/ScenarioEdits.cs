using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Cuts scenarios and signals in time, and scales their food.</summary>
internal static class ScenarioEdits
{
    /// <summary>The same run up to <paramref name="minute"/>, without what comes later.</summary>
    public static Scenario Until(Scenario scenario, double minute)
    {
        minute = Math.Min(minute, scenario.Duration);
        return EachSignal(scenario, signal => Until(signal, minute)) with
        {
            Duration = minute,
            Changes = [.. scenario.Changes.Where(change => change.Minute < minute)],
            Meals = [.. scenario.Meals.Where(meal => meal.At < minute).Select(meal => meal.StopsAt >= minute ? meal with { StopsAt = null } : meal)],
        };
    }

    /// <summary>The inputs from <paramref name="minute"/> on, moved to minute 0.</summary>
    public static Scenario From(Scenario scenario, double minute) => EachSignal(scenario, signal => From(signal, minute)) with
    {
        Patient = scenario.Changes.LastOrDefault(change => change.Minute <= minute, new(0, scenario.Patient)).Patient,
        Duration = scenario.Duration - minute,
        Changes = [.. scenario.Changes.Where(change => change.Minute > minute).Select(change => change with { Minute = change.Minute - minute })],
        Meals = [.. scenario.Meals.Where(meal => meal.At >= minute).Select(meal => meal with { At = meal.At - minute, StopsAt = meal.StopsAt - minute })],
    };

    /// <summary>The same run with three times the food, which only a guard's study allows.</summary>
    public static Scenario Feasting(Scenario scenario) => scenario with
    {
        Meals = [.. scenario.Meals.Select(meal => meal with { Carbs = 3 * meal.Carbs })],
        Disturbance = WithKnots(
            scenario.Disturbance,
            scenario.Disturbance.Knots.Select(knot => knot.Value > 0 ? knot with { Value = 3 * knot.Value } : knot)),
    };

    /// <summary>A signal of the same kind with other knots, less the steps that change nothing.</summary>
    public static Signal WithKnots(Signal signal, IEnumerable<Knot> knots)
    {
        var kept = new List<Knot>();
        foreach (var knot in knots)
        {
            if (signal.IsLinear || knot.Value != (kept.Count > 0 ? kept[^1].Value : 0))
            {
                kept.Add(knot);
            }
        }

        return signal.IsLinear && kept.Count > 0 ? Signal.Lines(kept) : Signal.Steps(kept);
    }

    /// <summary>Requests for nothing keep a knot, or the controller would take their place.</summary>
    public static Signal AsScript(Signal requests) => requests.Knots.Count > 0 ? requests : Signal.Steps([new(0, 0)]);

    private static Scenario EachSignal(Scenario scenario, Func<Signal, Signal> edit) => scenario with
    {
        MealsHeldBack = edit(scenario.MealsHeldBack),
        Disturbance = edit(scenario.Disturbance),
        SensorError = edit(scenario.SensorError),
        RelativeSensorError = edit(scenario.RelativeSensorError),
        PumpError = edit(scenario.PumpError),
        Outages = edit(scenario.Outages),
        Requests = scenario.Requests.Knots.Count > 0 ? AsScript(edit(scenario.Requests)) : Signal.Zero,
        ActionEstimateError = edit(scenario.ActionEstimateError),
        InsulinEstimateError = edit(scenario.InsulinEstimateError),
    };

    /// <summary>A line keeps the knot that it is heading for; a step at the last minute stays because the last reading sees it.</summary>
    private static Signal Until(Signal signal, double minute) =>
        WithKnots(signal, signal.Knots.Take(signal.IsLinear ? signal.Knots.Count(knot => knot.Minute < minute) + 1 : signal.Knots.Count(knot => knot.Minute <= minute)));

    private static Signal From(Signal signal, double minute) => signal.Knots.Count == 0 ? signal : WithKnots(
        signal,
        signal.Knots.Where(knot => knot.Minute > minute).Select(knot => knot with { Minute = knot.Minute - minute }).Prepend(new(0, signal.At(minute))));
}
