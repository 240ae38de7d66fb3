namespace Gstc.Model;

/// <summary>The columns that a log is read from. One that may hold insulin or food is read or refused, since a fit without it would be wrong.</summary>
internal sealed class LogColumns
{
    private const string Usual = "time, glucose, basal, bolus and carbs";

    /// <summary>Enough to tell what a column holds, whatever notes stand among them.</summary>
    private const int CellsJudged = 1000;

    private readonly CsvTable table;
    private readonly ILookup<LogField, CsvColumn> known;

    public LogColumns(CsvTable table)
    {
        this.table = table;
        if (table.Find("minute") is not null && table.Find("subcutaneous_glucose") is not null && table.Find("basal") is null)
        {
            throw table.Error(null, null, "this is what gstc simulate --csv writes, which is no pump log", "Write a log with gstc simulate --log FILE.");
        }

        var titles = table.Columns.Select(column => (Column: column, Meaning: LogTitles.Recognise(column))).ToList();
        known = titles.Where(title => title.Meaning is not null).ToLookup(title => title.Meaning!.Value.Field, title => title.Meaning!.Value.Column);
        var unread = titles
            .Where(title => title.Meaning is null && LogTitles.MayNameIntake(title.Column))
            .Select(title => title.Column)
            .Where(HoldsAmounts)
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

    public IEnumerable<CsvColumn> Ignored => table.Columns.ExceptBy(Values.Append(Time).Append(Date ?? Time).Select(read => read.Index), column => column.Index);

    private static bool IsAmount(string cell) => cell.AsSpan().ContainsAnyInRange('1', '9') && !char.IsLetter(cell[0]);

    private bool HoldsAmounts(CsvColumn column) => table.Records.Any(row => IsAmount(row[column]));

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

        var others = candidates.Except(dates).Where(column => Mostly(column, _ => true)).ToList();
        var clocks = others.FindAll(column => Mostly(column, cell => cell.Contains(':')));
        return (clocks.Count > 0 ? clocks : others) switch
        {
            [var time] => (time, dates.FirstOrDefault()),
            [var first, var second, ..] => throw Both(first, second, LogField.Time, "Give the time in one column, or a date in one and the time of day in another."),
            _ => (candidates.FirstOrDefault() ?? throw Missing(LogField.Time), null),
        };
    }

    private CsvColumn? Only(LogField field)
    {
        var filled = known[field].Where(HoldsAmounts).ToList();
        if (field == LogField.Glucose && filled.FindAll(LogTitles.NamesSensor) is [var sensor])
        {
            filled = [sensor];
        }

        if (filled is [var first, var second, ..])
        {
            throw Both(first, second, field, "Merge the two, or remove one.");
        }

        var column = filled.FirstOrDefault() ?? known[field].FirstOrDefault();
        try
        {
            _ = column?.Unit.Length > 0 ? LogTitles.DimensionOf(field).FactorOf(column.Unit) : 0;
            return column;
        }
        catch (InputException error)
        {
            throw table.Error(null, column, error.Problem, error.Remedy);
        }
    }

    private InputException Both(CsvColumn first, CsvColumn second, LogField field, string remedy) =>
        table.Error(null, second, $"this column and {InputException.Quote(first.Name)} may both hold the {NameOf(field)}", remedy);

    private InputException Unread(List<CsvColumn> columns) => table.Error(
        null,
        columns[0],
        "the column may hold insulin or carbohydrate, which must not be left out",
        "Name it basal (U/h), bolus (U) or carbs (g), or work its amounts into that column. "
            + "If it holds neither, remove it.");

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
