using Gstc.Model;

namespace Gstc.Trials;

/// <summary>How a controller does on simulated days, as means over the patients. It proves nothing.</summary>
public sealed class DayFigures
{
    internal DayFigures(double timeInRange, double timeBelow, double mean, double insulinPerDay)
    {
        TimeInRange = timeInRange;
        TimeBelow = timeBelow;
        Mean = mean;
        InsulinPerDay = insulinPerDay;
    }

    /// <summary>The per cent of the time in which true glucose is from 70 to 180 mg/dL, or from 3.9 to 10.0 mmol/L in a study of that unit.</summary>
    public double TimeInRange { get; }

    /// <summary>The per cent of the time below that range.</summary>
    public double TimeBelow { get; }

    /// <summary>Mean glucose, mg/dL.</summary>
    public double Mean { get; }

    /// <summary>The insulin delivered in a day, U.</summary>
    public double InsulinPerDay { get; }

    /// <summary>How often the guard cut a request, over all the patients; none of none without a guard.</summary>
    internal GuardCuts Cuts { get; init; }
}

/// <summary>Patients drawn from a study's population, with their meals and the device's errors. Every controller meets the same ones.</summary>
internal sealed class OrdinaryDays
{
    private const int Day = 1440, OwnDays = 3;

    /// <summary>A search runs its days thousands of times, so it takes no more of a protocol than this.</summary>
    private const int MostSearchedMinutes = 7 * Day;

    private const int SearchedPatients = 16, ReportedPatients = 128;

    /// <summary>A search's meals move by up to this many minutes, and by up to this share of the largest.</summary>
    private const int TimeSpread = 45;

    private const double SizeSpread = 0.1;

    /// <summary>When each meal of a day is eaten, and its share of the largest.</summary>
    private static readonly (int Minute, double Share)[] Timetable = [(420, 0.7), (720, 1), (1080, 0.85)];

    private readonly TrialOptions options;
    private readonly TrialDesign design;
    private readonly IEnumerable<VirtualPatient> patients;

    private OrdinaryDays(Study study, Protocol protocol, ulong seed, int size, (int Minutes, double Grams) spread)
    {
        options = new() { Protocol = protocol, Seed = seed };
        design = new(study, options, spread);
        Patients = size;

        // A patient has errors for every sample. Many of those are drawn again by each run, which can be cancelled.
        var drawn = Enumerable.Range(0, size).Select(design.Draw);
        patients = size * protocol.Duration / study.ControlInterval < 1e6 ? [.. drawn] : drawn;
    }

    public Protocol Protocol => design.Protocol;

    public int Patients { get; }

    /// <summary>The days that a search sees: a few patients, each with the meals moved and resized.</summary>
    public static OrdinaryDays ToSearch(Study study, Protocol? protocol, ulong seed)
    {
        protocol ??= OwnMeals(study);
        var duration = Math.Min(protocol.Duration, MostSearchedMinutes);
        var start = Math.Min(Day * Math.Floor(protocol.Meals.Select(meal => meal.At).FirstOrDefault() / Day), protocol.Duration - duration);
        var meals = protocol.Meals.Where(meal => meal.At <= start + duration).Select(meal => meal with { At = meal.At - start, StopsAt = meal.StopsAt - start }).ToList();
        var largest = meals.Select(meal => meal.Carbs).DefaultIfEmpty().Max();
        return new(study, new(duration, meals), new SeededRandom(seed).Split(0).NextUInt64(), SearchedPatients, (TimeSpread, SizeSpread * largest));
    }

    /// <summary>The days that it does not: the meals as they are given, with other patients and other errors.</summary>
    public static OrdinaryDays ToReport(Study study, Protocol? protocol, ulong seed, int size = ReportedPatients) =>
        new(study, protocol ?? OwnMeals(study), new SeededRandom(seed).Split(1).NextUInt64(), size, default);

    /// <summary>Safe from any thread. <paramref name="study"/> may differ from the one that the days were drawn for in its gains alone.</summary>
    /// <remarks>Basal insulin is the yardstick, so it alone runs without the guard and the pump's steps.</remarks>
    /// <exception cref="InputException">The loop is too stiff to simulate.</exception>
    public DayFigures Run(Study study, ControllerKind controller, CancellationToken cancellation)
    {
        var loop = controller == ControllerKind.Basal ? Bare(study) : study;
        var batch = TrialBatch.For(loop, options with { Controller = controller }, design);
        var cuts = default(GuardCuts);
        var bands = ConsensusBands.Of(study.GlucoseUnit);
        double minutes = 0, below = 0, upToTop = 0, means = 0, milliunits = 0;
        foreach (var trace in patients.Chunk(TrialBatch.Size).SelectMany(group => batch.Run(group, cancellation)))
        {
            minutes += trace.Glucose.Length;
            below += bands.CountBelow(trace.Glucose, bands.Low);
            upToTop += bands.CountUpTo(trace.Glucose, bands.High);
            means += TraceStatistics.Summary(trace.Glucose).Mean;
            milliunits += trace.TotalInsulin;
            cuts = cuts.And(trace.Guard?.Cuts ?? default);
        }

        var days = Patients * Protocol.Duration / Day;
        return new(100 * (upToTop - below) / minutes, 100 * below / minutes, means / Patients, milliunits / 1000 / days)
        {
            Cuts = cuts,
        };
    }

    /// <summary>A study without a guard must have gains, though basal insulin reads none.</summary>
    private static Study Bare(Study study) => study.With(
        device: study.Device.WithDosing(guard: false, doseStep: 0),
        gains: study.GivenGains ?? new(0.015, 80, Funnel.Constant(0.01), Funnel.Constant(60)));

    /// <summary>Three meals a day up to the study's largest, put off or left out to keep its spacing.</summary>
    private static Protocol OwnMeals(Study study)
    {
        var largest = TrialDesign.LargestMealOf(study);
        var meals =
            from day in Enumerable.Range(0, largest > 0 ? OwnDays : 0)
            from meal in Timetable
            select new Meal((day * Day) + meal.Minute, Math.Floor((10 * meal.Share * largest) + 1e-9) / 10);
        return new(OwnDays * Day, new MealRule(study).PutOff(meals));
    }
}
