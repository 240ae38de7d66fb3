using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The simpler neighbours of each part of a scenario, boldest first. Each has fewer pieces, a shorter run or one more value
/// at rest, so shrinking ends. None moves a value part of the way: that would only creep up to the limit.
/// </summary>
internal static class Simpler
{
    /// <summary>Kinds of simplification, in the order in which they help a reader.</summary>
    public static IReadOnlyList<Func<Scenario, IEnumerable<Scenario>>> Passes(ClosedLoop loop) =>
    [
        scenario => AsMeal(loop.Study, scenario),
        scenario => IsToldInGrams(loop.Study) ? WithExactDevice(scenario) : [],
        scenario => Signals(scenario.Requests).Select(signal => scenario with { Requests = signal }),
        scenario => Signals(scenario.Outages).Select(signal => scenario with { Outages = signal }),
        scenario => Later(loop.Assumptions, scenario),
        scenario => Steadier(loop.Assumptions.Patients, scenario),
        scenario => Signals(scenario.Disturbance).Select(signal => scenario with { Disturbance = signal }),
        scenario => Signals(scenario.MealsHeldBack).Select(signal => scenario with { MealsHeldBack = signal }),
        scenario => Meals(scenario.Meals).Select(meals => scenario with { Meals = meals }),
        scenario => Signals(scenario.PumpError).Select(signal => scenario with { PumpError = signal }),
        scenario => Signals(scenario.SensorError).Select(signal => scenario with { SensorError = signal }),
        scenario => Signals(scenario.RelativeSensorError).Select(signal => scenario with { RelativeSensorError = signal }),
        scenario => Signals(scenario.ActionEstimateError).Select(signal => WithErrors(scenario, signal, scenario.InsulinEstimateError)),
        scenario => Signals(scenario.InsulinEstimateError).Select(signal => WithErrors(scenario, scenario.ActionEstimateError, signal)),
        scenario => Calmer(loop, scenario),
        scenario => scenario.Changes.Count > 0 ? [] : Patients(loop.Assumptions.Patients, scenario.Patient).Select(patient => scenario with { Patient = patient }),
        scenario => Spans(loop.Assumptions, scenario).Select(span => ScenarioEdits.Until(scenario, Math.Floor(scenario.Duration - span))),
    ];

    /// <summary>How much there is to tell of a scenario.</summary>
    public static int Pieces(Scenario scenario) =>
        scenario.Changes.Count + scenario.Meals.Count + scenario.Signals.Sum(signal => signal.Knots.Count);

    /// <summary>Whether stories prefer meals to rates. A loop with neither lags nor spaced meals is the paper's, and is told in the paper's terms.</summary>
    /// <remarks>Behind a guard any eating is allowed, so no kind of it persuades more than another.</remarks>
    public static bool IsToldInGrams(Study study) =>
        !study.Device.Guard && (study.HasLags || study.Meals.Spacing is not null);

    public static bool CutsAMeal(Scenario scenario) =>
        scenario.MealsHeldBack.Knots.Count > 0 || scenario.Meals.Any(meal => meal.StopsAt is not null);

    /// <summary>Whole meals persuade a reader most, and a meal that must stop at once least, however short each is to tell.</summary>
    public static int Oddness(Study study, Scenario scenario) => CutsAMeal(scenario) ? 2 : IsToldInGrams(study) && scenario.Meals.Count == 0 ? 1 : 0;

    /// <summary>All meals whole, then fewer meals, then each one whole or with the usual peak time.</summary>
    public static IEnumerable<Meal[]> Meals(IReadOnlyList<Meal> meals)
    {
        Meal[][] whole = [[.. meals.Select(meal => meal with { StopsAt = null })]];
        var plainer =
            from k in Enumerable.Range(0, meals.Count)
            from other in new[] { meals[k] with { StopsAt = null }, meals[k] with { PeakTime = null } }
            select meals.Select((meal, place) => place == k ? other : meal).ToArray();
        return whole.Concat(Fewer(meals)).Concat(plainer).Where(other => !other.SequenceEqual(meals));
    }

    /// <summary>One parameter at a time goes to its nominal value.</summary>
    public static IEnumerable<Patient> Patients(PatientBox box, Patient patient) => Enumerable.Range(0, PatientBox.Axes)
        .Select(axis => box.With(patient, axis, box.ValueOf(box.Nominal, axis)))
        .Where(other => other != patient);

    /// <summary>Glucose, e_X or e_I goes to the middle of its range.</summary>
    public static IEnumerable<PatientState> Starts(Tube tube, Extent range, PatientState state, Estimate error)
    {
        var stages = tube.StagesAt(0, state, error);
        var (g, x, i) = (state.Glucose, stages.ActionError, stages.InsulinError);
        (bool Differs, double G, double X, double I)[] neighbours = [(Math.Abs(i) > 1e-6, g, x, 0), (Math.Abs(x) > 1e-6, g, 0, i), (g != range.Middle, range.Middle, x, i)];
        return neighbours.Where(other => other.Differs).Select(other => tube.StateAt(0, other.G, other.X, other.I, error));
    }

    /// <summary>Zero, then constant at either extreme, then with knots left out.</summary>
    public static IEnumerable<Signal> Signals(Signal signal)
    {
        var knots = signal.Knots;
        if (knots.Count == 0)
        {
            yield break;
        }

        yield return Signal.Zero;
        if (knots.Count > 1 || knots[0].Minute != 0)
        {
            foreach (var level in new[] { knots.Max(knot => knot.Value), knots.Min(knot => knot.Value) }.Distinct().Where(level => level != 0))
            {
                yield return Signal.Steps([new(0, level)]);
            }
        }

        foreach (var fewer in Fewer(knots).Skip(1))
        {
            yield return ScenarioEdits.WithKnots(signal, fewer);
        }
    }

    /// <summary>The list without all of it, without each half, each quarter and so on down to each item.</summary>
    public static IEnumerable<T[]> Fewer<T>(IReadOnlyList<T> items)
    {
        var all = items.ToArray();
        for (var size = all.Length; size > 0; size /= 2)
        {
            for (var from = 0; from < all.Length; from += size)
            {
                yield return [.. all.AsSpan(0, from), .. all.AsSpan(Math.Min(from + size, all.Length))];
            }
        }
    }

    /// <summary>Half of the run, a quarter and so on, in whole samples.</summary>
    private static IEnumerable<double> Spans(Assumptions allowed, Scenario scenario)
    {
        for (var samples = (long)(scenario.Duration / allowed.SampleTime / 2); samples > 0; samples /= 2)
        {
            yield return allowed.MinuteOf(samples);
        }
    }

    /// <summary>The run without its beginning: up to one of its last few meals or rises, or up to a fraction of its length.</summary>
    private static IEnumerable<Scenario> Later(Assumptions allowed, Scenario scenario) => scenario.Meals.Select(meal => meal.At)
        .Concat(scenario.Disturbance.Knots.Where(knot => knot.Value > 0).Select(knot => knot.Minute))
        .Where(minute => minute >= allowed.SampleTime && minute < scenario.Duration)
        .OrderDescending()
        .Take(4)
        .Concat(Spans(allowed, scenario))
        .Select(minute => ScenarioEdits.From(scenario, minute));

    /// <summary>One largest meal in place of a disturbance that stands for meals, at one of its last few rises and with time to act.</summary>
    private static IEnumerable<Scenario> AsMeal(Study study, Scenario scenario)
    {
        const double TimeToAct = 600;
        if (!IsToldInGrams(study) || study.Meals is not { Spacing: null, MaxCarbs: { } grams } || scenario.Meals.Count > 0)
        {
            return [];
        }

        var rises = scenario.Disturbance.Knots.Where(knot => knot.Value > 0).Select(knot => knot.Minute).Reverse().Take(4);
        return rises.Select(minute => scenario with
        {
            Duration = Math.Max(scenario.Duration, minute + TimeToAct),
            Disturbance = Signal.Zero,
            Meals = [new(minute, grams.ToDouble())],
        });
    }

    /// <summary>Tried before any meal is dropped, so that meals which break a claim alone are not traded for a device's errors.</summary>
    private static IEnumerable<Scenario> WithExactDevice(Scenario scenario)
    {
        var exact = scenario with { SensorError = Signal.Zero, RelativeSensorError = Signal.Zero, PumpError = Signal.Zero };
        return Pieces(exact) < Pieces(scenario) ? [exact] : [];
    }

    private static IEnumerable<Scenario> Steadier(PatientBox box, Scenario scenario)
    {
        if (scenario.Changes.Count == 0)
        {
            yield break;
        }

        foreach (var patient in scenario.Changes.Reverse().Select(change => change.Patient).Append(scenario.Patient).Distinct().Take(16))
        {
            yield return scenario with { Patient = patient, Changes = [] };
        }

        // A patient who never changes is worth more to a reader than one who is nearer to nominal.
        foreach (var corner in Enumerable.Range(0, 1 << PatientBox.MovableAxes).Where(corner => (corner & ~box.Free) == 0))
        {
            var steady = box.From(axis =>
                box.ValueOf(axis < PatientBox.MovableAxes ? box.Corner(corner) : scenario.Patient, axis));
            yield return scenario with { Patient = steady, Changes = [] };
        }

        foreach (var fewer in Fewer(scenario.Changes))
        {
            yield return scenario with { Changes = fewer };
        }
    }

    private static IEnumerable<Scenario> Calmer(ClosedLoop loop, Scenario scenario) => scenario.Start is not { } start ? [] :
        Starts(new(loop.Study), loop.Limits.Glucose, start, new(scenario.ActionEstimateError.At(0), scenario.InsulinEstimateError.At(0)))
            .Select(state => scenario with { Start = state })
            .Prepend(scenario with { Start = null });

    /// <summary>The start moves with the errors, so that the controller sees what it saw before.</summary>
    private static Scenario WithErrors(Scenario scenario, Signal errorX, Signal errorI) => scenario with
    {
        ActionEstimateError = errorX,
        InsulinEstimateError = errorI,
        Start = scenario.Start is var (g, x, i)
            ? new(g, x + (errorX.At(0) - scenario.ActionEstimateError.At(0)), i + (errorI.At(0) - scenario.InsulinEstimateError.At(0)))
            : null,
    };
}
