using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The inputs of eight runs at one tick. A device's errors are its sensor's and its pump's; a continuous loop's are d_X and d_I.</summary>
internal struct TickLanes
{
    public Lanes Disturbance, Grams, FirstError, SecondError;
}

/// <summary>Eight scenarios laid out side by side, tick by tick.</summary>
internal sealed class InputLanes(Timetable clock)
{
    private const int Channels = 4, Row = Channels * Lanes.Count;

    private readonly TickLanes[] ticks = new TickLanes[clock.Ticks + 1];
    private readonly Scenario[] scenarios = new Scenario[Lanes.Count];
    private readonly int[] changesMade = new int[Lanes.Count], changeDue = new int[Lanes.Count];
    private Bergman<Lanes> plant;
    private State<Lanes> start;

    public ref readonly Bergman<Lanes> Plant => ref plant;

    public ref readonly State<Lanes> Start => ref start;

    /// <summary>The next tick at which <see cref="ChangePatients"/> has work.</summary>
    public int NextChange { get; private set; }

    public ref readonly TickLanes this[int tick] => ref ticks[tick];

    /// <summary>Spare lanes repeat the last scenario.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<Scenario> given)
    {
        Array.Clear(ticks);
        var table = MemoryMarshal.Cast<TickLanes, double>(ticks.AsSpan());
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var scenario = scenarios[lane] = given[Math.Min(lane, given.Length - 1)];
            var (g, x, i) = scenario.Start ?? new(scenario.Patient.GB, 0, 0);
            Put(ref start, lane, [g, x, i]);
            Put(lane, scenario.Patient);
            (changesMade[lane], changeDue[lane]) = (0, DueAt(scenario, 0));
            Lay(table[lane..], scenario.Disturbance);
            for (var k = 0; k < scenario.Meals.Count; k++)
            {
                table[(clock.TickAt(scenario.Meals[k].At) * Row) + Lanes.Count + lane] += scenario.Meals[k].Carbs;
            }

            // A loop has one pair of errors or the other, and an absent signal writes nothing.
            Lay(table[((2 * Lanes.Count) + lane)..], scenario.SensorError);
            Lay(table[((2 * Lanes.Count) + lane)..], scenario.ActionEstimateError);
            Lay(table[((3 * Lanes.Count) + lane)..], scenario.PumpError);
            Lay(table[((3 * Lanes.Count) + lane)..], scenario.InsulinEstimateError);
        }

        NextChange = changeDue.Min();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void ChangePatients(int tick)
    {
        NextChange = int.MaxValue;
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            for (; changeDue[lane] <= tick; changeDue[lane] = DueAt(scenarios[lane], ++changesMade[lane]))
            {
                Put(lane, scenarios[lane].Changes[changesMade[lane]].Patient);
            }

            NextChange = Math.Min(NextChange, changeDue[lane]);
        }
    }

    /// <summary>Sets one lane of each field of a struct that is made of <see cref="Lanes"/> alone, in the order of its fields.</summary>
    public static void Put<T>(ref T target, int lane, ReadOnlySpan<double> values)
        where T : struct
    {
        var numbers = MemoryMarshal.Cast<T, double>(new Span<T>(ref target));
        for (var field = 0; field < values.Length; field++)
        {
            numbers[(field * Lanes.Count) + lane] = values[field];
        }
    }

    private void Put(int lane, in Patient p) => Put(ref plant, lane, [p.SG, p.P2, p.P3, p.N, p.GB, p.IB, p.V]);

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

/// <summary>D in eight runs. All meals so far sum to (rate + slope·s)·exp(−s/τ), so two products advance them exactly, with no exponential.</summary>
internal struct MealLanes(double step)
{
    private readonly Lanes half = step / 2, decay = Math.Exp(-step / 2 / Meal.PeakMinute), slopePerGram = MealDays.SlopePerGram;
    private Lanes rate, slope, level;

    public readonly Lanes Now => level + rate;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(in TickLanes tick)
    {
        // Left to decay, an old meal would turn subnormal, and arithmetic on those is slow.
        var alive = Vector512.GreaterThan(slope.Value, Vector512.Create(1e-100));
        (level, rate, slope) = (tick.Disturbance, new(rate.Value & alive), new Lanes(slope.Value & alive) + (tick.Grams * slopePerGram));
    }

    /// <summary>D half a step later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Advance()
    {
        (rate, slope) = ((rate + (slope * half)) * decay, slope * decay);
        return Now;
    }
}
