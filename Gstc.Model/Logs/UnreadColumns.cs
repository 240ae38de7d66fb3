using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>
/// Judges the columns that a log is not read from. No list of titles is complete, so their cells count too.
/// </summary>
internal sealed partial class UnreadColumns(CsvTable table, ILookup<LogField, CsvColumn> known)
{
    private const RegexOptions Spaced =
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private readonly CsvColumn[] doses = [.. known[LogField.Bolus], .. known[LogField.Carbs]];
    private readonly CsvColumn[] readings = [.. known[LogField.Glucose]];
    private readonly CsvColumn[] rates = [.. known[LogField.Basal]];
    private bool? ratesAreRare;

    public bool HoldsAmounts(CsvColumn column) => table.Records.Any(row => IsAmount(row.Cell(column.Index)));

    /// <summary>
    /// Whether a column that is not recognised may hold insulin or food, or say that insulin was not given.
    /// </summary>
    public bool MayHoldIntake(CsvColumn column) =>
        (LogTitles.MayNameIntake(column) && HoldsAmounts(column))
        || (!LogTitles.NamesNoIntake(column) && StandsBesideDoses(column))
        || StopsThePump(column);

    private static bool IsAmount(ReadOnlySpan<char> cell) =>
        !cell.IsEmpty && !char.IsLetter(cell[0]) && cell.ContainsAnyInRange('1', '9');

    private static bool Has(CsvRow row, CsvColumn[] columns)
    {
        foreach (var column in columns)
        {
            if (IsAmount(row.Cell(column.Index)))
            {
                return true;
            }
        }

        return false;
    }

    private bool StandsBesideDoses(CsvColumn column)
    {
        var (beside, apart, isSparse) = (0, 0, false);
        foreach (var (k, row) in table.Records.Index())
        {
            var cell = row.Cell(column.Index);
            if (!IsAmount(cell) || !Amount().IsMatch(cell))
            {
                isSparse = isSparse || (Has(row, readings) && !IsDose(k));
            }
            else if (IsDose(k))
            {
                // Every log starts with a rate, so that tells nothing.
                beside += k > 0 || Has(row, doses) ? 1 : 0;
            }
            else if (Has(row, readings))
            {
                return false;
            }
            else
            {
                apart++;
            }
        }

        return beside > apart && isSparse;
    }

    /// <summary>
    /// Whether a row has a bolus, carbs or a new rate, unless new rates come with most readings anyway.
    /// </summary>
    private bool IsDose(int k)
    {
        var rows = table.Records;
        ratesAreRare ??= 2 * rows.Where((row, each) => Has(row, readings) && HasNewRate(each)).Count()
            <= Math.Max(4, rows.Count(row => Has(row, readings)));
        return Has(rows[k], doses) || (HasNewRate(k) && (ratesAreRare.Value || !Has(rows[k], readings)));
    }

    private bool HasNewRate(int k) =>
        Rate(k) is [_, ..] rate
        && ((k > 0 && Rate(k - 1) != rate) || (k + 1 < table.Records.Count && Rate(k + 1) != rate));

    private string Rate(int k) =>
        rates.Select(column => table.Records[k][column]).FirstOrDefault(cell => !LogTable.IsBlank(cell), "");

    /// <summary>Whether some cell says that the pump was stopped where the basal rate does not.</summary>
    private bool StopsThePump(CsvColumn column)
    {
        var title = LogTitles.Spelled(column);
        var (ifTrue, ifFalse) = (Stop().IsMatch(title), Running().IsMatch(title));
        var ofOthers = Others().IsMatch(title);
        var stopped = false;
        for (var k = 0; k < table.Records.Count && !ofOthers; k++)
        {
            var cell = table.Records[k].Cell(column.Index);
            var says = !CsvContent.IsMissing(cell)
                && (ifTrue ? !False().IsMatch(cell) : (ifFalse && False().IsMatch(cell)) || SaysStop(cell));

            // A file may have the newest first, so the rate in force is the nearest above or the nearest below.
            stopped = says && ((stopped && Rate(k).Length == 0) || IsZero(k, -1) || IsZero(k, 1));
            if (says && !stopped)
            {
                return true;
            }
        }

        return false;

        static bool SaysStop(ReadOnlySpan<char> cell) =>
            char.IsLetter(cell[0]) && cell.Length > 3 && Stopped().IsMatch(cell);
    }

    private bool IsZero(int from, int step)
    {
        var k = from;
        while (k >= 0 && k < table.Records.Count && Rate(k).Length == 0)
        {
            k += step;
        }

        return k >= 0 && k < table.Records.Count && !IsAmount(Rate(k));
    }

    [GeneratedRegex(
        @"^ [-+]? [0-9]* [.,]? [0-9]+ \s* (?: % | m?I?U (?:nits?)? (?:/\w+)? | (?-i:g) | min | h )? \z", Spaced)]
    private static partial Regex Amount();

    [GeneratedRegex(
        @"suspen | paus | \b stop | disconnect | interrupt | unterbr | \b (?:lgs|plgs) \b | pump \s off", Spaced)]
    private static partial Regex Stop();

    [GeneratedRegex(
        """
        ^ (?:is\s)? (?: delivering
          | (?:pump|basal|delivery) (?: \s (?:on|running|active|enabled|connected|status|state) )? ) \z
        """,
        Spaced)]
    private static partial Regex Running();

    /// <summary>What else may stop, and what is only a setting.</summary>
    [GeneratedRegex(@"sensor | cgm | transmitter | exercise | activity | sleep | threshold | limit | setting", Spaced)]
    private static partial Regex Others();

    [GeneratedRegex(
        @"^ (?: f | false | falsch | faux | no? | nein | non | off | 0 (?:[.,]0+)? | [-–—]+ | resumed? ) \z",
        Spaced)]
    private static partial Regex False();

    [GeneratedRegex(
        """
        ^ (?! .* (?: resum | not | no \b | unsusp | end (?:ed)? (?<! suspend (?:ed)? ) \b ) )
        (?: .{0,20} suspen .{0,20} | pump .? off | susp
          | (?: (?:pump|insulin|basal|delivery) .? )? (?: stop (?:ped)? | paused? | disconnected | halted ) ) \z
        """,
        Spaced)]
    private static partial Regex Stopped();
}
