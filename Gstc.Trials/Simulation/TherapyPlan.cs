using Gstc.Model;
using static Gstc.Trials.TherapyCourse;

namespace Gstc.Trials;

/// <summary>What a person on a pump does at each row whatever the readings, slips and all. Each day has a stream of its own.</summary>
internal sealed class TherapyPlan
{
    private const double SnackChance = 0.17, MissedChance = 0.1, Miscount = 0.3, TemporaryBasalChance = 0.6, GapChance = 0.2;

    /// <summary>The hours between which they begin.</summary>
    private static readonly (double From, double To)[] MealHours = [(6.5, 8.5), (11.5, 13.5), (18, 20)], SnackHours = [(9.5, 10.5), (15, 16.5), (21, 22)];

    private readonly SeededRandom streams;

    private TherapyPlan(int rows, SeededRandom streams)
    {
        this.streams = streams;
        Meals = [.. Enumerable.Repeat<Meal[]>([], rows)];
        CountedCarbs = new double[rows];
        BasalShare = [.. Enumerable.Repeat(1.0, rows)];
        IsGap = new bool[rows];
        for (var day = 0; day * RowsPerDay < rows; day++)
        {
            DrawInterruptions(day);
        }
    }

    private enum Topic
    {
        Meals,
        Boluses,
        Interruptions,
    }

    public int Rows => Meals.Length;

    public Meal[][] Meals { get; }

    /// <summary>The grams that a bolus is given for.</summary>
    public double[] CountedCarbs { get; }

    /// <summary>A temporary rate as a share of the usual one.</summary>
    public double[] BasalShare { get; }

    /// <summary>Whether the reading is missing from the log.</summary>
    public bool[] IsGap { get; }

    /// <summary>Three meals and some snacks a day, of an adult's size times the <paramref name="appetite"/>.</summary>
    public static TherapyPlan OfDays(int days, double appetite, SeededRandom streams)
    {
        var plan = new TherapyPlan(days * RowsPerDay, streams);
        plan.Serve(Enumerable.Range(0, days).SelectMany(day => plan.DrawMeals(day, appetite)));
        return plan;
    }

    public static TherapyPlan Of(Protocol protocol, SeededRandom streams)
    {
        var rows = Math.Max((int)Math.Ceiling(protocol.Duration / RowMinutes), protocol.Meals is [.., var last] ? RowOf(last) + 1 : 0);
        var plan = new TherapyPlan(rows, streams);
        plan.Serve(protocol.Meals);
        return plan;
    }

    private static int RowOf(Meal meal) => (int)(meal.At / RowMinutes);

    private static int RowsBetween(SeededRandom random, double fromHours, double toHours) => (int)Math.Round(random.Uniform(fromHours, toHours) * RowsPerHour);

    private SeededRandom Stream(Topic topic, int index) => streams.Split((int)topic).Split(index);

    private IEnumerable<Meal> DrawMeals(int day, double appetite)
    {
        var random = Stream(Topic.Meals, day);
        return [.. MealHours.Select(hours => Draw(hours, 30, 80)), .. SnackHours.Where(_ => random.NextDouble() < SnackChance).Select(hours => Draw(hours, 15, 25))];

        Meal Draw((double From, double To) hours, double least, double most)
        {
            var row = (day * RowsPerDay) + RowsBetween(random, hours.From, hours.To);
            return new(row * RowMinutes, Math.Round(appetite * random.Uniform(least, most)));
        }
    }

    /// <summary>A meal is eaten at the start of its row, so that the log has its time exactly.</summary>
    private void Serve(IEnumerable<Meal> meals)
    {
        foreach (var (k, meal) in meals.Index())
        {
            var row = RowOf(meal);
            Meals[row] = [.. Meals[row], meal with { At = row * RowMinutes }];

            var random = Stream(Topic.Boluses, k);
            var bolusRow = Math.Max(0, row + RowsBetween(random, -0.25, 0.75));
            if (random.NextDouble() >= MissedChance && bolusRow < Rows)
            {
                CountedCarbs[bolusRow] += meal.Carbs * random.Uniform(1 - Miscount, 1 + Miscount);
            }
        }
    }

    private void DrawInterruptions(int day)
    {
        var random = Stream(Topic.Interruptions, day);
        if (random.NextDouble() < TemporaryBasalChance)
        {
            Fill(BasalShare, RowsBetween(random, 6, 22), RowsBetween(random, 1, 2), random.Next(2) / 2.0);
        }

        // So that every week has one.
        if (random.NextDouble() < GapChance || day % 7 == 2)
        {
            Fill(IsGap, RowsBetween(random, 1, 22), RowsBetween(random, 0.3, 2), true);
        }

        void Fill<T>(T[] values, int rowOfDay, int count, T value)
        {
            var start = Math.Min((day * RowsPerDay) + rowOfDay, Rows);
            Array.Fill(values, value, start, Math.Min(count, Rows - start));
        }
    }
}
