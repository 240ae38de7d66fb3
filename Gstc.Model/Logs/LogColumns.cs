namespace Gstc.Model;

/// <summary>The columns that a log is read from. One that may hold insulin or food is read or refused, since a fit without it would be wrong.</summary>
internal sealed class LogColumns
{
    private const string Usual = "time, glucose, basal, bolus and carbs";

    /// <summary>Enough to tell what a column holds, whatever notes stand among them.</summary>
    private const int CellsJudged = 1000;

    private readonly CsvTable table;
    private readonly ILookup<LogField, CsvColumn> known;
    private readonly UnreadColumns others;

    public LogColumns(CsvTable table)
    {
        this.table = table;
        if (table.Find("minute") is not null && table.Find("subcutaneous_glucose") is not null && table.Find("basal") is null)
        {
            throw table.Error(null, null, "this is what gstc simulate --csv writes, which is no pump log", "Write a log with gstc simulate --log FILE.");
        }

        var titles = table.Columns.Select(column => (Column: column, Meaning: LogTitles.Recognise(column))).ToList();
        known = titles.Where(title => title.Meaning is not null).ToLookup(title => title.Meaning!.Value.Field, title => title.Meaning!.Value.Column);
        others = new(table, known);
        var unread = titles
            .Where(title => title.Meaning is null)
            .Select(title => title.Column)
            .Where(others.MayHoldIntake)
            .ToList();
        if (!unread.TrueForAll(LogTitles.NamesOnlyFood))
        {
            throw Unread(unread);
        }

        (Time, Date) = TimeColumns();
        Glucose = Only(LogField.Glucose) ?? throw Missing(LogField.Glucose);
        Basal = Only(LogField.Basal);
        Bolus = Only(LogField.Bolus) ?? throw Missing(Basal is null ? LogField.Basal : LogField.Bolus);
        try
        {
            Carbs = unread.Count == 0 ? Only(LogField.Carbs) : throw Unread(unread);
        }
        catch (InputException error) when (known[LogField.Carbs].All(LogTitles.NamesOnlyFood))
        {
            CarbsError = error;
        }
    }

    /// <summary>Dates with times, plain numbers, or times of day beside a <see cref="Date"/>.</summary>
    public CsvColumn Time { get; }

    public CsvColumn? Date { get; }

    public CsvColumn Glucose { get; }

    public CsvColumn? Basal { get; }

    public CsvColumn Bolus { get; }

    public CsvColumn? Carbs { get; }

    /// <summary>Why no column was taken for the <see cref="Carbs"/>, though some hold food.</summary>
    public InputException? CarbsError { get; }

    public CsvColumn[] Values => [.. new[] { Glucose, Basal, Bolus, Carbs }.OfType<CsvColumn>()];

    public IEnumerable<CsvColumn> Ignored => table.Columns.ExceptBy(
        Values.Append(Time).Append(Date ?? Time).Select(read => read.Index),
        column => column.Index);

    private bool Mostly(CsvColumn column, Func<string, bool> holds)
    {
        var cells = table.Records.Select(row => row[column]).Where(cell => cell.Any(char.IsAsciiDigit)).Take(CellsJudged).ToList();
        return 2 * cells.Count(holds) > cells.Count;
    }

    private (CsvColumn Time, CsvColumn? Date) TimeColumns()
    {
        // pandas saves times as an index with no name.
        List<CsvColumn> candidates = [.. known[LogField.Time]];
        if (candidates.Count == 0 && table.Index is { } index && Mostly(index, WrittenDate.Starts))
        {
            candidates.Add(index);
        }

        var dates = candidates.FindAll(column => Mostly(column, WrittenDate.Starts));
        if (dates.Find(column => Mostly(column, cell => WrittenDate.Parse(cell) is { IsMidnight: false })) is { } whole)
        {
            return (whole, null);
        }

        var rest = candidates.Except(dates).Where(column => Mostly(column, _ => true)).ToList();
        var clocks = rest.FindAll(column => Mostly(column, cell => cell.Contains(':')));
        return (clocks.Count > 0 ? clocks : rest) switch
        {
            [var time] => (time, dates.FirstOrDefault()),
            [_, _, ..] several => throw Several(
                several,
                LogField.Time,
                "Give the time in one column, or a date in one and the time of day in another."),
            _ => (candidates.FirstOrDefault() ?? throw Missing(LogField.Time), null),
        };
    }

    private CsvColumn? Only(LogField field)
    {
        var filled = known[field].Where(others.HoldsAmounts).ToList();
        if (field == LogField.Glucose && filled.FindAll(LogTitles.NamesSensor) is [var sensor])
        {
            filled = [sensor];
        }

        if (filled.Count > 1)
        {
            throw Several(filled, field, "Merge them, or keep one. Of a total and its parts, keep only the total.");
        }

        var column = filled.FirstOrDefault() ?? known[field].FirstOrDefault();
        try
        {
            _ = column?.Unit.Length > 0 ? LogUnits.FactorOf(LogTitles.DimensionOf(field), column.Unit) : 0;
            return column;
        }
        catch (InputException error)
        {
            var isRate = field is LogField.Bolus or LogField.Carbs && column!.Unit.Contains('/');
            throw table.Error(
                null, column, error.Problem, isRate ? $"{error.Remedy} {LogAmount.FromRates}" : error.Remedy);
        }
    }

    private InputException Several(List<CsvColumn> columns, LogField field, string remedy) => table.Error(
        null,
        columns[1],
        $"the columns {table.Titles(columns)} may {(columns.Count > 2 ? "all" : "both")} hold the {NameOf(field)}",
        remedy);

    private InputException Unread(List<CsvColumn> columns) => table.Error(
        null,
        columns[0],
        $"the column{(columns.Count > 1 ? "s" : "")} {table.Titles(columns)} may hold insulin or carbohydrate, "
            + "or change what was given, which must not be left out",
        "Remove a column that is part of a total in another, or that has nothing to do with doses. "
            + "Work any other into basal (U/h), bolus (U) or carbs (g), with a rate of 0 where the pump stopped.");

    public InputException Missing(LogField field)
    {
        var remedy = field switch
        {
            LogField.Basal => "Add it, with the pump's rate in U/h.",
            LogField.Bolus => "Add it, in U, and leave it empty if there were no boluses.",
            LogField.Carbs => "Add it, in g, and leave it empty if nothing was eaten.",
            _ => $"Give the columns {Usual}.",
        };
        var unknown = table.Columns.Where(column => LogTitles.Recognise(column) is null).Select(column => column.Name);
        var slip = unknown.FirstOrDefault(name => Spelling.Nearest(name, [NameOf(field)]) is not null);
        return new(NameOf(field), "the column is missing", slip is null ? remedy : $"If it is {InputException.Quote(slip)}, rename that.", table.File, table.HeaderLine);
    }

    private static string NameOf(LogField field) => field.ToString().ToLowerInvariant();
}
