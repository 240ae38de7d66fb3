using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Patterns in a log of any format that may be a habit, and may be a slip that no reader can mend.</summary>
internal static class LogDoubts
{
    /// <summary>In minutes. A clock that is an hour out gives a second copy of each dose within this.</summary>
    private const double TwinLag = 90;

    /// <summary>A copy may be rounded to a tenth of a unit, mU.</summary>
    private const double Rounding = 50.001;

    public static IEnumerable<string> Of(LogRow[] rows) =>
        new[] { LogClocks.Check(rows), Twins(rows), MealsWithoutBoluses(rows) }.OfType<string>();

    private static string? Twins(LogRow[] rows)
    {
        var isLarge = rows.Where(row => row.Bolus > 0).ToLookup(row => row.Bolus > LogBasal.MicroBolus);
        LogRow[] large = [.. isLarge[true]], small = [.. isLarge[false]];
        var twins = large.Index().Count(each => large[Math.Max(0, each.Index - 4)..each.Index].Any(earlier =>
            each.Item.Minute - earlier.Minute <= TwinLag && Math.Abs(each.Item.Bolus - earlier.Bolus) <= Rounding));

        // Micro-boluses come evenly, and their copies do not.
        var echoes = small.Zip(small.Skip(1), small.Skip(2)).Count(three =>
            three.First.Bolus == three.Second.Bolus
            && three.Second.Minute - three.First.Minute is <= 2 and var gap
            && three.Third.Minute - three.Second.Minute >= 2 * gap);
        var count = (twins >= Math.Max(4, large.Length / 8) ? twins : 0)
            + (echoes >= Math.Max(4, small.Length / 4) ? echoes : 0);
        return count == 0 ? null : Invariant(
            $"{count} boluses come soon after an equal one, and both count. If they were logged twice, remove one of ")
            + "each pair: too much insulin in a log makes an unsafe study.";
    }

    private static string? MealsWithoutBoluses(LogRow[] rows)
    {
        const double Meal = 20, Day = 1440;
        var (first, meals) = (0.0, 0);
        foreach (var row in rows)
        {
            meals = row is { Bolus: 0, Extended: 0, Basal: not null } ? meals + (row.Carbs >= Meal ? 1 : 0) : 0;
            first = meals == 0 ? row.Minute : first;
            if (meals >= 5 && row.Minute - first > Day)
            {
                return Invariant($"From day {first / Day:F1} of the log, five meals in a row have no bolus. ")
                    + "Check that no insulin is missing.";
            }
        }

        return null;
    }
}
