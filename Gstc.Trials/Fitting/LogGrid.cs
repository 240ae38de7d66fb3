using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A reading that a model is held against.</summary>
/// <param name="Minute">From the log's first row.</param>
/// <param name="Glucose">mg/dL.</param>
internal readonly record struct LoggedReading(double Minute, double Glucose);

/// <summary>A part of a log in which no dose or meal can well be missing, on a grid of <see cref="LogGrid.Step"/> minutes.</summary>
/// <param name="Start">Its first minute.</param>
/// <param name="Glucose">Its first reading, from which a run starts.</param>
/// <param name="Insulin">The mean rate in each step, boluses included, mU/min.</param>
/// <param name="Carbs">The grams eaten at the start of each step.</param>
/// <param name="Readings">Where its readings are in <see cref="LogGrid.Readings"/>.</param>
internal sealed record LogStretch(double Start, double Glucose, double[] Insulin, double[] Carbs, Range Readings);

/// <summary>A log as the inputs of a run, and the readings that the run should meet.</summary>
internal sealed class LogGrid
{
    /// <summary>Minutes. It is half the usual time between readings, and half the shortest lag that is fitted.</summary>
    public const double Step = 2.5;

    /// <summary>The most minutes that one reading stands for.</summary>
    private const double LongestInterval = 60;

    private readonly List<LogStretch> stretches = [];
    private readonly List<LoggedReading> readings = [];

    /// <summary>Each <paramref name="assumed"/> meal is eaten besides the log's own, at the minute of one of its rows.</summary>
    public LogGrid(PumpLog log, IReadOnlyList<Meal>? assumed = null)
    {
        AssumedMeals = assumed ?? [];
        var added = AssumedMeals.ToDictionary(meal => meal.At, meal => meal.Carbs);
        var rows = log.Rows.Select(row => row with { Carbs = row.Carbs + added.GetValueOrDefault(row.Minute) });
        var rates = new List<(double Rate, double Minutes)>();
        foreach (var stretch in LogStretches.Of(rows))
        {
            rates.AddRange(stretch.Zip(stretch.Skip(1), (row, next) =>
                (row.Basal!.Value - row.Extended, next.Minute - row.Minute)));
            Add(stretch);
        }

        Unused = [.. ReadingsOf(log.Rows).Except(readings)];
        UsualBasal = Usual(rates);
    }

    public IReadOnlyList<LogStretch> Stretches => stretches;

    /// <summary>In order of time.</summary>
    public IReadOnlyList<LoggedReading> Readings => readings;

    /// <summary>The log's other readings, which lie in a warm-up or where the basal rate is unknown.</summary>
    public IReadOnlyList<LoggedReading> Unused { get; }

    public IReadOnlyList<Meal> AssumedMeals { get; }

    /// <summary>The median of the basal rate over time, mU/min; its mean if the pump is mostly off or nearly so, as in a closed loop.</summary>
    public double UsualBasal { get; }

    /// <summary>The minutes for which the readings stand.</summary>
    public double Minutes => readings.Zip(readings.Skip(1), (one, next) => Math.Min(next.Minute - one.Minute, LongestInterval)).Sum();

    private static IEnumerable<LoggedReading> ReadingsOf(IEnumerable<LogRow> rows) =>
        rows.Where(row => row.Glucose is not null).Select(row => new LoggedReading(row.Minute, row.Glucose!.Value));

    private static double Usual(List<(double Rate, double Minutes)> rates)
    {
        var total = rates.Sum(held => held.Minutes);
        var passed = 0.0;
        var median = rates.OrderBy(held => held.Rate).FirstOrDefault(held => (passed += held.Minutes) >= total / 2).Rate;
        var mean = total > 0 ? rates.Sum(held => held.Rate * held.Minutes) / total : 0;
        return median >= mean / 2 ? median : mean;
    }

    private void Add(List<LogRow> rows)
    {
        var start = rows[0].Minute;
        var given = ReadingsOf(rows).ToList();
        var counted = given.Where(reading => reading.Minute >= given[0].Minute + LogStretches.WarmUp).ToList();
        if (counted.Count == 0)
        {
            return;
        }

        var steps = (int)((rows[^1].Minute - start) / Step) + 2;
        var insulin = new double[steps];
        var carbs = new double[steps];
        foreach (var (index, row) in rows.Index())
        {
            var from = (row.Minute - start) / Step;
            var to = index + 1 < rows.Count ? (rows[index + 1].Minute - start) / Step : steps;
            insulin[(int)from] += row.Bolus / Step;
            carbs[(int)(from + 0.5)] += row.Carbs;
            for (var step = (int)from; step < to; step++)
            {
                insulin[step] += row.Basal!.Value * (Math.Min(to, step + 1) - Math.Max(from, step));
            }
        }

        stretches.Add(new(start, given[0].Glucose, insulin, carbs, readings.Count..(readings.Count + counted.Count)));
        readings.AddRange(counted);
    }
}
