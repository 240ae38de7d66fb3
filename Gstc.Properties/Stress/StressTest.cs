using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Settings of a stress test.</summary>
public sealed record StressOptions
{
    /// <summary>How hard the worst-case search tries at each size of each fault. The size just below a break gets the standard effort at least.</summary>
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

    /// <summary>So many sizes are all tried. Beyond, each is at most that fraction larger than the last, which bounds the work for a loop that never breaks.</summary>
    private const int DenseSizes = 24;

    /// <summary>The same for pump steps, whose harm leaps from one size to the next: all up to 10 U/h.</summary>
    private const int DensePumpSteps = 200;

    /// <summary>Runs the test. Pass a <see cref="Study"/> to test its own loop.</summary>
    /// <exception cref="InputException">The loop's controller is another program.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static StressResult Run(ClosedLoop loop, StressOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(loop);
        Check(loop);
        options ??= new();
        var (workers, rangeOnly) = (loop.WorkersFor(options.Threads, cancellation), new SearchOptions { Effort = options.Effort, Claims = [], Threads = options.Threads });
        if (Outside(loop, WorstCase.Search(loop, rangeOnly, cancellation)) is not null)
        {
            return new(true, []);
        }

        var tolerances = new List<FaultTolerance>();
        Fault[] faults = loop is DeviceLoop
            ? [.. Enum.GetValues<Fault>().Except(Covered(loop.Study))]
            : [Fault.LargeMeal];

        // A search by scripts takes a second at the standard effort, and there may be hundreds of sizes.
        var effort = options.Effort == SearchEffort.Standard && !loop.Study.IsBergmanLaw
            ? SearchEffort.Quick
            : options.Effort;
        foreach (var fault in faults)
        {
            var (quantum, largest) = fault switch
            {
                Fault.PumpSteps => (PumpStep, loop.Limits.PumpMax * 60 / 1000),
                Fault.LargeMeal => (1, LargestMeal),
                _ => (Generators.ClockOf(loop, null).Tick, fault == Fault.SensorDelay ? LongestDelay : LongestFault),
            };
            Func<double, double?> breaks = fault == Fault.LargeMeal
                ? size => Feed(loop, size, workers)
                : size => Search(fault, size, effort);
            Func<double, double?>? secondLook = fault != Fault.LargeMeal && effort == SearchEffort.Quick
                ? size => Search(fault, size, SearchEffort.Standard)
                : null;
            tolerances.Add(Scan(loop.Study.GlucoseUnit, fault, quantum, largest, breaks, secondLook));
            options.Progress?.Report((double)tolerances.Count / faults.Length);
        }

        return new(false, tolerances);

        double? Search(Fault fault, double size, SearchEffort care)
        {
            var horizon = Onset(loop) + 240 + Aftermath(loop) + (fault == Fault.PumpSteps ? 0 : size);
            var plans = SearchPlan.For(loop, care)
                .Select(plan => plan with { Horizon = Math.Max(plan.Horizon, horizon), OwnRequests = true });
            var faulty = ((DeviceLoop)loop).Use(new FaultyLoop(loop, fault, size));
            return Outside(loop, new DeviceSearch(faulty, plans, rangeOnly, workers).Run());
        }
    }

    internal static void Check(ClosedLoop loop) => InputException.Unless(
        loop is not ProgramLoop,
        "--stress",
        "it searches again at hundreds of sizes of each fault, which is too much for another program",
        "Leave it out, or widen the study's assumptions and test that.");

    /// <summary>
    /// The faults that are none for this study. A guard's claim holds for any eating, and for less insulin than it
    /// passed.
    /// </summary>
    internal static Fault[] Covered(Study study) =>
        study.Device.Guard ? [Fault.SensorOutage, Fault.Occlusion, Fault.LargeMeal]
        : study.Device.MissedReadings ? [Fault.SensorOutage]
        : [];

    /// <summary>The sample at which a fault begins: late enough for the search to have driven the loop wherever it likes.</summary>
    internal static double Onset(ClosedLoop loop)
    {
        var clock = Generators.ClockOf(loop, null);
        return clock.MinuteOf(clock.TicksIn(300));
    }

    /// <summary>The minutes by which lagging insulin and slow meals put off the harm of a fault.</summary>
    private static double Aftermath(ClosedLoop loop) => loop.Assumptions.HasGut ? 300 :
        (6 * loop.Assumptions.Patients[PatientBox.LagAxis].High) + (6 * Math.Max(0, (loop.Study.Meals.PeakTime.High - MealBound.UsualPeakTime.High).ToDouble()));

    /// <summary>
    /// Tries sizes from the smallest up until one breaks the range. Harm need not grow with size: a pump step may happen to divide the rate that
    /// is needed, and a delay to fit the loop's rhythm. So a size that holds says nothing of smaller ones, and bisection would be wrong.
    /// <paramref name="breaks"/> gives the glucose outside the range, or null. <paramref name="secondLook"/> does so with more care, for the
    /// sizes just below the break, where a violation is slight and easily missed.
    /// </summary>
    internal static FaultTolerance Scan(
        GlucoseUnit unit, Fault fault, double quantum, double largest, Func<double, double?> breaks, Func<double, double?>? secondLook = null)
    {
        var most = (int)Math.Max(1, (largest / quantum) + 1e-9);
        var dense = fault == Fault.PumpSteps ? DensePumpSteps : DenseSizes;
        var (held, broke) = (0, most + 1);
        double? glucose = null;
        while (broke - held > 1)
        {
            // After a break, the sizes that the last stride passed over are tried one by one.
            var next = Math.Min(most, held + 1 + (glucose is null ? held / dense : 0));
            if (breaks(Size(next)) is { } reached)
            {
                (broke, glucose) = (next, reached);
            }
            else
            {
                held = next;
            }
        }

        while (glucose is not null && held > 0 && secondLook?.Invoke(Size(held)) is { } missed)
        {
            (broke, glucose) = (held, missed);
            held--;
        }

        return new(unit, fault, held > 0 ? Size(held) : null, glucose is null ? null : Size(broke), glucose);

        double Size(int count) => Math.Round(count * quantum, 9);
    }

    /// <summary>One meal for every corner and each end of the peak time, with and without uptake, and with each device error biased either way or turning as the meal passes its peak.</summary>
    private static double? Feed(ClosedLoop loop, double grams, Workers workers)
    {
        var allowed = loop.Assumptions;
        var onset = allowed.IsIdeal ? 120 : Onset(loop);
        var clock = new Timetable(allowed, onset + 480 + Aftermath(loop));
        var turn = clock.MinuteOf(clock.TicksIn(onset + (2 * allowed.Absorption.PeakMinute)));
        var peakTimes = Extent.Of(loop.Study.Meals.PeakTime);
        var scenarios =
            from corner in allowed.Patients.Corners
            from sensor in Errors(allowed.SensorError).Zip(Errors(allowed.RelativeSensorError)).Distinct()
            from pump in Errors(allowed.PumpError).Distinct()
            from level in new[] { allowed.Disturbance.Low, 0 }.Distinct()
            from peakTime in new[] { peakTimes.Low, peakTimes.High }.Distinct()
            select new Scenario(allowed.Patients.Corner(corner), clock.Duration)
            {
                Meals = [new(onset, grams) { PeakTime = allowed.HasGut ? null : peakTime }],
                Disturbance = Signal.Steps([new(0, level)]),
                SensorError = sensor.First,
                RelativeSensorError = sensor.Second,
                PumpError = pump,
            };
        var reached = workers.Map([.. scenarios.Chunk(LaneWidth.Most)], group => ScenarioBatch.For(loop, clock).Run(group, workers.Cancellation));
        var reaches = reached.SelectMany(group => group).ToList();
        return Outside(loop, Math.Max(0, reaches.Min(reach => reach.Lowest)), reaches.Max(reach => reach.Highest));

        Signal[] Errors(Extent bound) =>
        [
            .. from first in new[] { bound.Low, bound.High }
               from second in new[] { bound.Low, bound.High }
               select bound.Width == 0 ? Signal.Zero : Signal.Steps([new(0, first), new(turn, second)]),
        ];
    }

    private static double? Outside(ClosedLoop loop, SearchResult found) => Outside(loop, found.Lowest.Glucose, found.Highest.Glucose);

    private static double? Outside(ClosedLoop loop, double lowest, double highest)
    {
        var (low, high) = (loop.Limits.Excess(Limit.GlucoseLow, lowest), loop.Limits.Excess(Limit.GlucoseHigh, highest));
        return Math.Max(low, high) <= Limits.Margin ? null : low > high ? lowest : highest;
    }
}
