using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Gstc.Model;

/// <summary>A log's rows as text, told from its titles and notes, and the warnings that reading them gathers.</summary>
internal sealed partial class LogTable
{
    private const int LinesNamed = 3, RowsJudged = 1000;

    private readonly CsvTable table;
    private readonly CsvColumn[] valueColumns;
    private readonly List<string> warnings;

    public LogTable(CsvTable table)
    {
        this.table = table;
        Columns = new(table);
        valueColumns = Columns.Values;
        (Rows, var passedOver) = table.Account(RoleOf);
        RefuseSeveralPeople();
        warnings = [.. table.Ignoring(Columns.Ignored), .. passedOver.Take(2 * LinesNamed)];
        if (passedOver.Count > 2 * LinesNamed)
        {
            warnings.Add(Invariant($"In all, {passedOver.Count} lines were passed over."));
        }

        if (Columns.CarbsError is { } error)
        {
            LeaveOutCarbs(error);
        }
        else if (Columns.Carbs is null)
        {
            FitError = Columns.Missing(LogField.Carbs);
        }
    }

    public LogColumns Columns { get; }

    /// <summary>In the order of the file.</summary>
    public IReadOnlyList<CsvRow> Rows { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <inheritdoc cref="LogContent.FitError"/>
    public InputException? FitError { get; set; }

    /// <summary>Whether the basal rates, once they are read, are per minute.</summary>
    public bool IsPerMinute { get; set; }

    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        cell is "-" or "--" or "–" or "—" || CsvContent.IsMissing(cell);

    /// <summary>A cell for a message, which quotes only what can be no name and no serial number.</summary>
    public static string Shown(string cell) => Figure().IsMatch(cell) ? InputException.Quote(cell) : "the cell";

    /// <summary>The middle one of some values, which a few slips do not move; NaN if there are none.</summary>
    public static double Median(IEnumerable<double> values) => values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : double.NaN;

    /// <inheritdoc cref="CsvTable.Error"/>
    public InputException Error(CsvRow? row, CsvColumn? column, string problem, string remedy) => table.Error(row, column, problem, remedy);

    public void LeaveOutCarbs(InputException error)
    {
        FitError = error;
        Warn($"No carbs were read, because of {error.At(error.Key, null, error.Line).Message}");
    }

    public void Warn(string warning) => warnings.Add(warning);

    /// <summary>One warning for all the <paramref name="rows"/> that it is true of, and none if there are none.</summary>
    public void Warn(IEnumerable<CsvRow> rows, string warning)
    {
        var lines = rows.Select(row => row.Line).Order().ToList();
        var more = lines.Count > LinesNamed ? Invariant($" and {lines.Count - LinesNamed} more") : "";
        if (lines.Count > 0)
        {
            Warn($"Line{(lines.Count > 1 ? "s" : "")} {string.Join(", ", lines.Take(LinesNamed))}{more}: {warning}");
        }
    }

    /// <summary>The number in each row of a column; null where the cell is blank, or <paramref name="isWord"/>.</summary>
    /// <param name="column">The column, with its title's unit.</param>
    /// <param name="dimension">The units that it may have.</param>
    /// <param name="remedy">What to write in place of something that is no number.</param>
    /// <param name="isWord">Whether the caller reads a cell itself.</param>
    public IEnumerable<LogNumber?> Numbers(
        CsvColumn column, Dimension dimension, string remedy, Func<string, bool>? isWord = null)
    {
        // Exact arithmetic is slow, and a log repeats a few hundred values.
        var numbers = new Dictionary<string, LogNumber?>().GetAlternateLookup<ReadOnlySpan<char>>();
        var factors = new Dictionary<string, double>();
        return Rows.Select(LogNumber? (row) => row.Cell(column.Index) switch
        {
            [] => null,
            var cell when Plain().IsMatch(cell) => new(double.Parse(cell, CultureInfo.InvariantCulture), null),
            var cell => numbers.TryGetValue(cell, out var seen) ? seen : numbers[cell] = Read(row),
        });

        LogNumber? Read(CsvRow row)
        {
            var cell = row[column];
            if (IsBlank(cell) || isWord?.Invoke(cell) == true)
            {
                return null;
            }

            // WrittenNumber would take 50/50 or 3/4 for a quotient, where a log means a split bolus or a date.
            var isQuotient = cell.Split('/') is [var above, var below, ..]
                && StartsAsNumber(below.Trim())
                && !above.Any(char.IsLetter);
            try
            {
                return StartsAsNumber(cell) && !isQuotient
                    ? table.Read(row, column, number => new LogNumber(number.Value.ToDouble(), FactorOf(number.Unit)))
                    : throw Error(row, column, $"{Shown(cell)} is not a number", remedy);
            }
            catch (InputException) when (!Figure().IsMatch(cell))
            {
                throw Error(row, column, "the cell is not a number in a known unit", remedy);
            }
        }

        double? FactorOf(string unit) => unit.Length == 0 ? null
            : factors.TryGetValue(unit, out var factor) ? factor
            : factors[unit] = LogUnits.FactorOf(dimension, unit);
    }

    private static bool StartsAsNumber(ReadOnlySpan<char> cell) => cell.TrimStart("+-−.,") is [>= '0' and <= '9', ..];

    /// <summary>A number whose point cannot separate thousands.</summary>
    [GeneratedRegex(@"^(?![1-9][0-9]{0,2}\.[0-9]{3}\z)[0-9]{1,20}(?:\.[0-9]{1,20})?\z")]
    private static partial Regex Plain();

    /// <summary>Short numbers, with marks, units and months between them.</summary>
    [GeneratedRegex(
        """
        ^ (?=.*[0-9]) (?> (?<=[.,])[0-9]+ | [0-9]{1,5} (?![0-9]) | [^\p{L}\p{N}]
          | (?: [TZegh] | [ap]\.?m | m?I?U | units? | min | mg | mmol | d?L | UTC | GMT
              | jan | feb | mar | apr | may | jun | jul | aug | sep | oct | nov | dec ) (?!\p{L}) )+ \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Figure();

    private string? RoleOf(CsvRow row)
    {
        var hasTime = HasTime(row, Columns.Time) || (Columns.Date is { } date && HasTime(row, date));
        if (row.Line < table.HeaderLine)
        {
            return hasTime && HasValue(row) ? null : "a title";
        }

        return hasTime ? null : row.Cells[0].StartsWith('#') ? "a comment" : RoleWithoutTime(row, HasValue(row));

        static bool HasTime(CsvRow row, CsvColumn column) =>
            StartsAsNumber(row.Cell(column.Index)) || WrittenDate.Starts(row[column]);
    }

    private bool HasValue(CsvRow row) => valueColumns.Any(column => StartsAsNumber(row[column]));

    private string? RoleWithoutTime(CsvRow row, bool hasValue)
    {
        if (hasValue)
        {
            return SummaryLabel.Matches(row.Cells[0]) || SummaryLabel.Matches(row[Columns.Time]) ? "a summary" : null;
        }

        if (table.Columns.All(column => CsvColumn.Of(row[column].TrimStart('\uFEFF'), column.Index) == column))
        {
            return "the header again";
        }

        if (row.Cells.Count(cell => LogTitles.Recognise(CsvColumn.Of(cell, 0)) is not null) > 2)
        {
            throw CsvHeader.Second(table.HeaderLine, row.Line, table.File);
        }

        return Array.Exists(valueColumns, column => CsvContent.IsUnit(row[column]) || row[column].Trim('(', ')', '[', ']') is "U/h" or "U" or "mU" or "g")
            ? throw Error(row, null, "this looks like a row of units", "Move them into the header, as in basal (U/h).")
            : "a note";
    }

    private void RefuseSeveralPeople()
    {
        foreach (var column in table.Columns.Where(LogTitles.NamesPerson))
        {
            var named = Rows.Where(row => !IsBlank(row.Cell(column.Index)));
            var numbersRows = Spelling.Same(column.Name, "id")
                && 2 * named.Take(RowsJudged).DistinctBy(row => row[column]).Count() > Math.Min(RowsJudged, Rows.Count);
            if (!numbersRows && named.DistinctBy(row => row[column]).Take(2).ToList() is [var first, var second])
            {
                throw Error(
                    second,
                    column,
                    Invariant($"the cell differs from that on line {first.Line}, ")
                        + "so the log seems to be of several people",
                    "Give each person a file. If the column names no person, remove it.");
            }
        }
    }
}

/// <summary>A number in a cell, and what the cell's own unit is in the library's, if it has one.</summary>
internal readonly record struct LogNumber(double Value, double? Factor);
