using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>One run towards an end of the range, kept slot by slot so that a change is tried from where it begins.</summary>
internal sealed class Track<TState, TBody>
    where TBody : struct, IPatientBody<Real>
{
    /// <summary>Room for the extreme to move later, in minutes.</summary>
    private const double Slack = 60;

    private readonly SlotStepper<TState, TBody> stepper;
    private readonly SlotMeals? kitchen;
    private readonly bool high;
    private readonly CancellationToken cancellation;
    private readonly int parts;
    private readonly int[] schedule;
    private readonly double[] food, trialFood;

    /// <summary>The loop at the start of each slot, and the same on trial.</summary>
    private readonly Stop[] stops, trialStops;

    public Track(SlotStepper<TState, TBody> stepper, Push push, bool high, CancellationToken cancellation)
    {
        (this.stepper, kitchen, this.high, this.cancellation) = (stepper, stepper.Moves.Meals, high, cancellation);
        parts = kitchen?.Parts ?? 0;
        schedule = Extended(push.Schedule, stepper.Moves.SlotsIn(Slack));
        (stops, trialStops) = (new Stop[Slots + 1], new Stop[Slots + 1]);
        (food, trialFood) = (new double[Slots * parts], new double[Slots * parts]);
        Try(default, push.Meals, 0, double.NegativeInfinity);
    }

    public int Slots => schedule.Length;

    public Meal[] Meals { get; private set; } = [];

    /// <summary>The maximum, or minus the minimum.</summary>
    public double Score => stops[^1].Score;

    /// <summary>The slot in which it is reached.</summary>
    public int Peak => stops[^1].Peak;

    public int this[int slot] => schedule[slot];

    /// <summary>Makes the <paramref name="change"/> if the run then scores above a <paramref name="bar"/>.</summary>
    public bool Try(in Stroke change, double bar) => Try(change, Meals, change.From, bar);

    /// <summary>The same for other <paramref name="meals"/>.</summary>
    public bool Try(Meal[] meals, double bar)
    {
        var same = Meals.AsSpan().CommonPrefixLength(meals);
        var slot = Math.Min(StartOf(Meals), StartOf(meals)) / kitchen!.SlotMinutes;
        return slot < Slots && Try(default, meals, (int)slot, bar);

        double StartOf(Meal[] list) => same < list.Length ? list[same].At : double.PositiveInfinity;
    }

    /// <summary>
    /// The run up to its extreme. It goes on for up to so many <paramref name="slots"/> with the last move, and with more meals
    /// towards a high, if glucose is still drifting.
    /// </summary>
    public Push Held(int slots, double gain)
    {
        var (node, best, last) = (stops[Peak + 1].Node, Score, Peak);
        var meals = high && kitchen is not null ? kitchen.Eat(Meals, Peak + 1, Peak + slots, kitchen.PeakTimes[0]) : Meals;
        for (var slot = Peak + 1; slot <= Peak + slots; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            kitchen?.Serve(meals, slot, trialFood);
            stepper.Advance(ref node, slot, schedule[Peak], new(trialFood, 0, parts));
            (best, last) = node.Score(high) > best + gain ? (node.Score(high), slot) : (best, last);
        }

        // One slot more, because the true extreme may lie just after the coarse one.
        var eaten = meals.Where(meal => meal.At < (last + 2) * kitchen!.SlotMinutes);
        return new(Extended(schedule[..(Peak + 1)], last - Peak + 1), [.. eaten], best);
    }

    private static int[] Extended(int[] schedule, int slots) => [.. schedule, .. Enumerable.Repeat(schedule[^1], slots)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Try(in Stroke change, Meal[] meals, int from, double bar)
    {
        var rates = meals == Meals ? food : trialFood;
        var stop = trialStops[from] = from > 0 ? stops[from] : new(stepper.Start(change.Over(0, schedule[0])), double.MinValue, 0);
        for (var slot = from; slot < Slots; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (rates != food)
            {
                kitchen?.Serve(meals, slot, rates.AsSpan(slot * parts));
            }

            stepper.Advance(ref stop.Node, slot, change.Over(slot, schedule[slot]), new(rates, slot * parts, parts));
            if (stop.Node.Score(high) > stop.Score)
            {
                (stop.Score, stop.Peak) = (stop.Node.Score(high), slot);
            }

            trialStops[slot + 1] = stop;
        }

        if (!(stop.Score > bar))
        {
            return false;
        }

        for (var slot = change.From; slot < Math.Min(change.To, Slots); slot++)
        {
            schedule[slot] = change.Over(slot, schedule[slot]);
        }

        trialStops.AsSpan(from).CopyTo(stops.AsSpan(from));
        rates.AsSpan(from * parts).CopyTo(food.AsSpan(from * parts));
        Meals = meals;
        return true;
    }

    /// <summary>The loop between two slots, with the best score so far and its slot.</summary>
    private record struct Stop(SlotEnd<TState, TBody> Node, double Score, int Peak)
    {
        public SlotEnd<TState, TBody> Node = Node;
    }
}

/// <summary>Gives some <paramref name="Bits"/> of the moves a <paramref name="Value"/>, from one slot up to another.</summary>
internal readonly record struct Stroke(int Bits, int Value, int From, int To)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Over(int slot, int move) => slot >= From && slot < To ? (move & ~Bits) | Value : move;
}
