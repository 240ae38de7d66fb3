using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Decides whether overlapping meals and a disturbance together stay within D̄ at every instant, not only on a grid.</summary>
/// <remarks>It counts what is held back of them too, which errs on the strict side.</remarks>
internal static class MealSum
{
    /// <summary>A sum that hugs the bound so closely that this much work cannot separate them counts as above it.</summary>
    private const long MaxEvaluations = 50_000_000;

    private const double Day = 1440;

    public static bool StaysWithin(Scenario scenario, Absorption absorption, double bound)
    {
        var pending = new Stack<(double From, double To)>();
        var budget = MaxEvaluations;
        for (var start = 0.0; start < scenario.Duration && scenario.Meals.Count > 0;)
        {
            var (value, slope, until) = scenario.Disturbance.PieceAt(start);
            until = Math.Min(Math.Min(until, start + Day), scenario.Duration);

            // Meals of earlier days that are past their peak only fall from here on, so their present sum bounds them.
            bool IsOld(Meal meal) => meal.At < start - Math.Max(Day, absorption.For(meal).PeakMinute);
            var earlier = scenario.Meals.Where(IsOld).Sum(meal => meal.RateAt(start, absorption));
            var meals = scenario.Meals.Where(meal => !IsOld(meal) && meal.At < until).ToArray();
            budget -= scenario.Meals.Count;
            for (pending.Push((start, until)); pending.TryPop(out var span);)
            {
                // A line is highest at an end.
                var highest = earlier + value + (slope * ((slope > 0 ? span.To : span.From) - start));
                foreach (var meal in meals)
                {
                    highest += Highest(meal, absorption.For(meal), span.From, span.To);
                }

                if ((budget -= meals.Length + 1) < 0 || (!(highest <= bound) && span.To - span.From < 1e-7))
                {
                    return false;
                }

                if (!(highest <= bound))
                {
                    pending.Push(((span.From + span.To) / 2, span.To));
                    pending.Push((span.From, (span.From + span.To) / 2));
                }
            }

            start = until;
        }

        return true;
    }

    /// <summary>A meal is highest at the minute nearest to its peak, of those up to its stop.</summary>
    private static double Highest(in Meal meal, in Absorption absorption, double from, double to)
    {
        if (meal.StopsAt <= from)
        {
            return 0;
        }

        var minute = Math.Clamp(meal.At + absorption.PeakMinute, from, Math.Min(to, meal.StopsAt ?? to));
        return absorption.Rate(meal.Carbs, minute - meal.At);
    }
}
