using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// Works out D a tick ahead, for lanes whose meals one <see cref="Gut{T}"/> cannot follow: they start between ticks,
/// differ in peak time, pause or stop. A tick has so many <paramref name="steps"/>.
/// </summary>
internal sealed class MealLanes<T>(Timetable clock, Absorption absorption, long steps, double step)
    where T : struct, ILanes<T>
{
    /// <summary>One for each peak time that a lane has.</summary>
    private readonly Gut<T>[] guts = new Gut<T>[SpacedDays.PeakTimes];
    private readonly PriorityQueue<MealEvent, (int Tick, double Start)> events = new();
    private readonly List<double> peakTimes = [];
    private int gutsInUse;

    /// <summary>D during each step of the present tick.</summary>
    public Nodes<T>[] Food { get; } = new Nodes<T>[steps];

    public static bool IsNeededFor(Scenario scenario, Timetable clock)
    {
        var meals = scenario.Meals;
        for (var k = 0; k < meals.Count; k++)
        {
            if (meals[k].StopsAt is not null || meals[k].PeakTime != meals[0].PeakTime || !clock.IsOnTick(meals[k].At))
            {
                return true;
            }
        }

        return scenario.MealsHeldBack.Span.Length > 0;
    }

    public void Load(Scenario[] scenarios)
    {
        events.Clear();
        Array.Fill(guts, new(step));
        gutsInUse = 1;
        for (var lane = 0; lane < scenarios.Length; lane++)
        {
            peakTimes.Clear();
            foreach (var meal in scenarios[lane].Meals)
            {
                var own = absorption.For(meal);
                if (!peakTimes.Contains(own.PeakMinute))
                {
                    guts[peakTimes.Count].Seat(lane, own);
                    peakTimes.Add(own.PeakMinute);
                }

                var (gut, tick) = (peakTimes.IndexOf(own.PeakMinute), clock.FirstTickFrom(meal.At));
                events.Enqueue(new(lane, gut, meal), (tick, meal.At));
                if (!clock.IsOnTick(meal.At))
                {
                    events.Enqueue(new(lane, Gut: null, meal), (tick - 1, meal.At));
                }

                if (meal.StopsAt is { } end)
                {
                    events.Enqueue(new(lane, gut, meal with { Carbs = -meal.Carbs }), (clock.TickAt(end), meal.At));
                }
            }

            gutsInUse = Math.Max(gutsInUse, peakTimes.Count);
        }
    }

    /// <summary>Fills <see cref="Food"/> with a <paramref name="share"/> of the meals, on top of a <paramref name="level"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Begin(int tick, T level, T share)
    {
        Array.Clear(Food);
        while (events.TryPeek(out var due, out var when) && when.Tick <= tick)
        {
            events.Dequeue();
            Apply(due, clock.MinuteOf(tick) - due.Meal.At);
        }

        foreach (ref var kept in guts.AsSpan(0, gutsInUse))
        {
            var gut = kept;
            gut.Eat(0);
            foreach (ref var food in Food.AsSpan())
            {
                var more = gut.Step(0);
                food = new(food.Start + more.Start, food.Middle + more.Middle, food.End + more.End);
            }

            kept = gut;
        }

        foreach (ref var food in Food.AsSpan())
        {
            food = new(level + (share * food.Start), level + (share * food.Middle), level + (share * food.End));
        }
    }

    private void Apply(in MealEvent due, double age)
    {
        var (own, grams) = (absorption.For(due.Meal), due.Meal.Carbs);
        if (due.Gut is { } gut)
        {
            guts[gut].Add(due.Lane, own.Tail(grams, Math.Max(0, age)));
            return;
        }

        for (var k = 0; k < Food.Length; k++, age += step)
        {
            // The rate has a kink where the meal starts. This middle gives Simpson's rule the true sum all the same.
            var (first, last) = (own.Rate(grams, age), own.Rate(grams, age + step));
            var mean = (own.Left(grams, age) - own.Left(grams, age + step)) / step;
            var (start, middle, end) = Food[k];
            Lanewise.Set(ref start, due.Lane, start[due.Lane] + first);
            Lanewise.Set(ref middle, due.Lane, middle[due.Lane] + (((6 * mean) - first - last) / 4));
            Lanewise.Set(ref end, due.Lane, end[due.Lane] + last);
            Food[k] = new(start, middle, end);
        }
    }

    /// <summary>A meal enters a gut, or leaves it with negative grams. With no gut, it starts during the coming tick.</summary>
    private readonly record struct MealEvent(int Lane, int? Gut, Meal Meal);
}
