using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Settings of a stress test.</summary>
public sealed record StressOptions
{
    /// <summary>How hard the worst-case search tries at each size of each fault.</summary>
    public SearchEffort Effort { get; init; }

    /// <summary>The most threads to use. Null is every core for a study's own controller and one thread for any other. The result is the same.</summary>
    public int? Threads { get; init; }

    /// <summary>Told after each fault what fraction of them is done.</summary>
    public IProgress<double>? Progress { get; init; }
}

/// <summary>Goes beyond a study's assumptions, one fault at a time, and finds how far that can go before the range breaks.</summary>
public static class StressTest
{
    /// <summary>The step of a common pump, U/h.</summary>
    private const double PumpStep = 0.05;
    private const double LongestFault = 720, LongestDelay = 120, LargestMeal = 1000;

    /// <summary>Runs the test. Pass a <see cref="Study"/> to test its own loop.</summary>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static StressResult Run(ClosedLoop loop, StressOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(loop);
        options ??= new();
        var (workers, rangeOnly) = (loop.WorkersFor(options.Threads, cancellation), new SearchOptions { Effort = options.Effort, Claims = [], Threads = options.Threads });
        if (Outside(loop, WorstCase.Search(loop, rangeOnly, cancellation)) is not null)
        {
            return new(true, []);
        }

        var (tolerances, faults) = (new List<FaultTolerance>(), loop is DeviceLoop ? Enum.GetValues<Fault>() : [Fault.LargeMeal]);
        foreach (var fault in faults)
        {
            var (quantum, largest) = fault switch
            {
                Fault.PumpSteps => (PumpStep, loop.Limits.PumpMax * 60 / 1000),
                Fault.LargeMeal => (1, LargestMeal),
                _ => (Generators.ClockOf(loop, null).Tick, fault == Fault.SensorDelay ? LongestDelay : LongestFault),
            };
            tolerances.Add(Bracket(loop, fault, quantum, largest, size => fault == Fault.LargeMeal ? Feed(loop, size, workers) : Search(fault, size)));
            options.Progress?.Report((double)tolerances.Count / faults.Length);
        }

        return new(false, tolerances);

        double? Search(Fault fault, double size)
        {
            var horizon = Onset(loop) + 240 + (fault == Fault.PumpSteps ? 0 : size);
            var plans = SearchPlan.For(loop, options.Effort).Select(plan => plan with { Horizon = Math.Max(plan.Horizon, horizon) });
            return Outside(loop, ((DeviceLoop)loop).With(fault, size).Search(plans, rangeOnly, workers));
        }
    }

    /// <summary>The sample at which a fault begins: late enough for the search to have driven the loop wherever it likes.</summary>
    internal static double Onset(ClosedLoop loop)
    {
        var clock = Generators.ClockOf(loop, null);
        return clock.MinuteOf(clock.TicksIn(300));
    }

    /// <summary>Doubles the size until the range breaks, then bisects. <paramref name="breaks"/> gives the glucose outside the range, or null.</summary>
    private static FaultTolerance Bracket(ClosedLoop loop, Fault fault, double quantum, double largest, Func<double, double?> breaks)
    {
        var most = (int)Math.Max(1, (largest / quantum) + 1e-9);
        var (held, broke, glucose) = (0, most + 1, (double?)null);
        while (broke - held > 1)
        {
            var count = glucose is null ? Math.Clamp(2 * held, 1, most) : (held + broke) / 2;
            (held, broke, glucose) = breaks(Size(count)) is { } reached ? (held, count, reached) : (count, broke, glucose);
        }

        return new(loop.Study.GlucoseUnit, fault, held > 0 ? Size(held) : null, glucose is null ? null : Size(broke), glucose);

        double Size(int count) => Math.Round(count * quantum, 9);
    }

    /// <summary>One meal for every corner, with each device error biased either way or turning as the meal passes its peak.</summary>
    private static double? Feed(ClosedLoop loop, double grams, Workers workers)
    {
        var allowed = loop.Assumptions;
        var onset = allowed.IsIdeal ? 120 : Onset(loop);
        var clock = new Timetable(allowed, onset + 480);
        var turn = clock.MinuteOf(clock.TicksIn(onset + (2 * Meal.PeakMinute)));
        var scenarios =
            from corner in allowed.Patients.Corners
            from sensor in Errors(allowed.SensorError)
            from pump in Errors(allowed.PumpError)
            select new Scenario(allowed.Patients.Corner(corner), clock.Duration) { Meals = [new(onset, grams)], SensorError = sensor, PumpError = pump };
        var reached = workers.Map([.. scenarios.Chunk(Lanes.Count)], group =>
        {
            var reach = loop.NewBatch(clock).Run(group, workers.Cancellation);
            return Enumerable.Range(0, group.Length).SelectMany(lane => new[] { reach[lane].Lowest, reach[lane].Highest }).ToArray();
        });
        return Outside(loop, reached.SelectMany(levels => levels).Min(), reached.SelectMany(levels => levels).Max());

        Signal[] Errors(Extent bound) => bound.Width == 0 ? [Signal.Zero] :
        [
            .. from first in new[] { bound.Low, bound.High }
               from second in new[] { bound.Low, bound.High }
               select Signal.Steps([new(0, first), new(turn, second)]),
        ];
    }

    private static double? Outside(ClosedLoop loop, SearchResult found) => Outside(loop, found.Lowest.Glucose, found.Highest.Glucose);

    private static double? Outside(ClosedLoop loop, double lowest, double highest)
    {
        var (low, high) = (loop.Limits.Excess(Limit.GlucoseLow, lowest), loop.Limits.Excess(Limit.GlucoseHigh, highest));
        return Math.Max(low, high) <= Limits.Margin ? null : low > high ? lowest : highest;
    }
}
