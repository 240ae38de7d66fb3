using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The inputs at one tick. A device's errors are its sensor's and its pump's; a continuous loop's are d_X and d_I.</summary>
internal struct TickInputs<T>
    where T : struct
{
    public T Disturbance, Grams, FirstError, SecondError, RelativeError, HeldBack;
}

/// <summary>A scenario in each lane, laid out side by side, tick by tick.</summary>
internal sealed class InputLanes<T>(Timetable clock, Absorption absorption, long stepsPerSample, double step)
    where T : struct, ILanes<T>
{
    private readonly TickInputs<T>[] ticks = new TickInputs<T>[clock.Ticks + 1];
    private readonly Scenario[] scenarios = new Scenario[T.Count];
    private readonly int[] changesMade = new int[T.Count], changeDue = new int[T.Count];
    private MealLanes<T>? spare;

    /// <summary>The next tick at which <see cref="ChangePatients"/> has work.</summary>
    public int NextChange { get; private set; }

    /// <summary>Null if one gut can follow the meals, by the <see cref="TickInputs{T}.Grams"/> of each tick.</summary>
    public MealLanes<T>? Meals { get; private set; }

    /// <summary>The doubles in a tick.</summary>
    private static int Row => Unsafe.SizeOf<TickInputs<T>>() / sizeof(double);

    public ref readonly TickInputs<T> this[int tick] => ref ticks[tick];

    public Scenario ScenarioIn(int lane) => scenarios[lane];

    /// <summary>That of a lane's first meal.</summary>
    public Absorption AbsorptionIn(int lane) => scenarios[lane].Meals is [var first, ..] ? absorption.For(first) : absorption;

    /// <summary>Spare lanes repeat the last scenario.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<Scenario> given)
    {
        Array.Clear(ticks);
        Meals = null;
        var table = MemoryMarshal.Cast<TickInputs<T>, double>(ticks.AsSpan());
        for (var lane = 0; lane < T.Count; lane++)
        {
            var scenario = scenarios[lane] = given[Math.Min(lane, given.Length - 1)];
            (changesMade[lane], changeDue[lane]) = (0, DueAt(scenario, 0));
            Lay(table[lane..], scenario.Disturbance);
            for (var k = 0; k < scenario.Meals.Count; k++)
            {
                var meal = scenario.Meals[k];
                table[(clock.TickAt(meal.At) * Row) + T.Count + lane] += meal.Carbs;
            }

            if (MealLanes<T>.IsNeededFor(scenario, clock))
            {
                Meals = spare ??= new(clock, absorption, stepsPerSample * clock.SamplesPerTick, step);
            }

            // A loop has one pair of errors or the other, and an absent signal writes nothing.
            Lay(table[((2 * T.Count) + lane)..], scenario.SensorError);
            Lay(table[((2 * T.Count) + lane)..], scenario.ActionEstimateError);
            Lay(table[((3 * T.Count) + lane)..], scenario.PumpError);
            Lay(table[((3 * T.Count) + lane)..], scenario.InsulinEstimateError);
            Lay(table[((4 * T.Count) + lane)..], scenario.RelativeSensorError);
            Lay(table[((5 * T.Count) + lane)..], scenario.MealsHeldBack);
            for (var tick = 0; scenario.Outages.Span.Length > 0 && tick < ticks.Length; tick++)
            {
                ref var error = ref table[(tick * Row) + (2 * T.Count) + lane];
                error = scenario.Outages.At(clock.MinuteOf(tick)) > 0 ? double.NaN : error;
            }
        }

        NextChange = changeDue.Min();
        Meals?.Load(scenarios);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void ChangePatients<TBody>(int tick, ref TBody body)
        where TBody : struct, IPatientBody<T>
    {
        NextChange = int.MaxValue;
        for (var lane = 0; lane < T.Count; lane++)
        {
            while (changeDue[lane] <= tick)
            {
                body.Become(lane, scenarios[lane].Changes[changesMade[lane]].Patient);
                changeDue[lane] = DueAt(scenarios[lane], ++changesMade[lane]);
            }

            NextChange = Math.Min(NextChange, changeDue[lane]);
        }
    }

    private int DueAt(Scenario scenario, int change) => change < scenario.Changes.Count ? clock.TickAt(scenario.Changes[change].Minute) : int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Lay(Span<double> column, Signal signal)
    {
        var knots = signal.Span;
        for (var tick = 0; signal.IsLinear && tick < ticks.Length; tick++)
        {
            column[tick * Row] = signal.At(clock.MinuteOf(tick));
        }

        for (var (k, until) = (signal.IsLinear ? -1 : knots.Length - 1, ticks.Length); k >= 0; k--)
        {
            var from = Math.Min(until, clock.TickAt(knots[k].Minute));
            for (var tick = from; tick < until; tick++)
            {
                column[tick * Row] = knots[k].Value;
            }

            until = from;
        }
    }
}
