using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Gstc.Model;

/// <summary>A column's name and the unit in brackets after it, as in <c>g_b (mmol/L)</c>; the unit is empty if there is none.</summary>
internal sealed record CsvColumn(int Index, string Name, string Unit);

/// <summary>One record, with the line on which it starts. Cells are trimmed.</summary>
internal sealed record CsvRow(int Line, string[] Cells)
{
    public string this[CsvColumn column] => Cells[column.Index];
}

/// <summary>A table as spreadsheets save it: any usual separator, titles above the header, empty rows, decimal commas.</summary>
internal sealed partial class CsvTable
{
    public const int MaxBytes = 16 * TextFile.Megabyte;
    public const int MaxRows = 200_000;
    public const int MaxColumns = 1000;
    public const int MaxRowLength = 100_000;

    /// <summary>How many lines are searched for the header.</summary>
    private const int MaxTitleLines = 100;

    private readonly Lazy<CsvNumbers> numbers;

    private CsvTable(string? file, char separator, CsvRow header, IEnumerable<CsvRow> records)
    {
        (File, HeaderLine) = (file, header.Line);
        Columns = [.. header.Cells.Select(ColumnOf).Where(column => header.Cells[column.Index].Length > 0)];
        if (Columns.GroupBy(column => Spelling.Fold(column.Name)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw Error(null, twice.Last(), "the column appears twice", "Remove or rename one.");
        }

        Rows = [.. records.Take(MaxRows + 1).Select(row => Fitted(row, header))];
        if (Rows.Count is 0 or > MaxRows)
        {
            throw Rows.Count == 0
                ? Error(null, null, "no row follows the header", "Add at least one.")
                : Error(Rows[^1], null, $"there are more rows than the limit of {MaxRows}", "Split the file.");
        }

        numbers = new(() => new(separator, Rows.SelectMany(row => row.Cells)));
    }

    public string? File { get; }

    public int HeaderLine { get; }

    /// <summary>The columns that have a name.</summary>
    public IReadOnlyList<CsvColumn> Columns { get; }

    /// <summary>The rows under the header that are not empty. There is at least one.</summary>
    public IReadOnlyList<CsvRow> Rows { get; }

    /// <summary>Reads a file. Its header is the line that has the most of the <paramref name="expected"/> column names.</summary>
    public static CsvTable Load(string path, params string[] expected) => Parse(TextFile.Read(path, MaxBytes), path, expected);

    /// <inheritdoc cref="Load"/>
    public static CsvTable Parse(string text, string? file, params string[] expected)
    {
        var names = expected.Select(Spelling.Fold).ToHashSet();
        using var lines = new StringReader(text.Length <= MaxBytes ? text.TrimStart('\uFEFF') : throw TextFile.TooLarge(file, MaxBytes));
        var (best, skipped, firstHeader) = ((Matches: 0, Separator: ',', Line: 0), new List<string>(), (int?)null);
        while (skipped.Count < MaxTitleLines && lines.ReadLine() is { } line)
        {
            skipped.Add(line);
            foreach (var separator in line.Length <= MaxRowLength ? ",;\t|" : "")
            {
                var matches = line.Split(separator, MaxColumns).Count(cell => names.Contains(Spelling.Fold(ColumnOf(cell.Trim().Trim('"'), 0).Name)));
                best = matches > best.Matches ? (matches, separator, skipped.Count) : best;
                firstHeader ??= matches >= 2 ? skipped.Count : null;
            }
        }

        if (best.Matches == 0)
        {
            throw new InputException(
                null,
                string.IsNullOrWhiteSpace(text) ? "the file is empty" : "no line is a header with known column names",
                $"Start with a line of names such as {string.Join(",", expected.Take(4))}.",
                file);
        }

        // Lines above the header are dropped as titles, which must never happen to another table's rows.
        if (firstHeader < best.Line)
        {
            throw new InputException(null, $"this is a second header, after that on line {firstHeader}", "Put all rows under one header.", file, best.Line);
        }

        var body = string.Join('\n', skipped.Skip(best.Line - 1)) + '\n' + lines.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return new(file, best.Separator, Records(body, best.Separator, best.Line, file).First(), Records(body, best.Separator, best.Line, file).Skip(1));
    }

    /// <summary>The column of this name, whatever its case, spaces and underscores.</summary>
    public CsvColumn? Find(string name) => Columns.FirstOrDefault(column => Spelling.Same(column.Name, name));

    /// <summary>As <see cref="Find"/>, for a column that must be there.</summary>
    public CsvColumn Column(string name) => Find(name) ?? throw new InputException(name, "the column is missing", "Add it to the header.", File, HeaderLine);

    /// <summary>The finite number in a cell that may not carry a unit.</summary>
    public double Number(CsvRow row, CsvColumn column) => Read(
        row,
        column,
        number => number.Unit.Length == 0 && number.Value.ToDouble() is var value && double.IsFinite(value)
            ? value
            : throw new InputException(null, $"{InputException.Quote(row[column])} is not a plain finite number", "Write a decimal such as 0.028, without a unit."));

    /// <summary>The value in a cell, in the cell's own unit, else the column's, else that of a bare number.</summary>
    public Exact Number(CsvRow row, CsvColumn column, Quantity quantity, GlucoseUnit unit) =>
        Read(row, column, number => quantity.Read(number.Unit.Length > 0 ? number : number with { Unit = column.Unit }, unit));

    /// <summary>An error in a row, or in the header if <paramref name="row"/> is null.</summary>
    public InputException Error(CsvRow? row, CsvColumn? column, string problem, string remedy) =>
        new(column is null ? null : InputException.Shorten(column.Name), problem, remedy, File, row?.Line ?? HeaderLine);

    private static CsvColumn ColumnOf(string title, int index) => title.Length < 200 && TitlePattern().Match(title) is { Success: true } match
        ? new(index, match.Groups["name"].Value.Trim(), match.Groups["unit"].Value.Trim())
        : new(index, title, "");

    private static IEnumerable<CsvRow> Records(string text, char separator, int line, string? file)
    {
        using var reader = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.FromText(text);
        while (reader.MoveNext())
        {
            var row = Record(reader.Current, line, file);
            line += 1 + reader.Current.Span.Count('\n');
            if (row.Cells.Any(cell => cell.Length > 0))
            {
                yield return row;
            }
        }
    }

    /// <summary>Quotes are taken off here because Sep's unescaping accepts a stray one, which would swallow the rows after it unseen.</summary>
    private static CsvRow Record(SepReader.Row row, int line, string? file)
    {
        if (row.ColCount > MaxColumns || row.Span.Length > MaxRowLength)
        {
            throw new InputException(
                null,
                $"the row is beyond the limit of {MaxColumns} columns or {MaxRowLength} characters",
                "Look for a quotation mark without a partner, or remove what is not needed.",
                file,
                line);
        }

        var cells = new string[row.ColCount];
        for (var k = 0; k < cells.Length; k++)
        {
            var cell = row[k].Span.Trim().ToString();
            var inner = cell is ['"', .. var quoted, '"'] ? quoted : null;
            cells[k] = (inner?.Replace("\"\"", "", StringComparison.Ordinal) ?? cell).Contains('"')
                ? throw new InputException(null, $"a quotation mark in {InputException.Quote(cell)} has no partner", "Put quotes round the whole cell, and double those inside it.", file, line)
                : inner?.Replace("\"\"", "\"", StringComparison.Ordinal).Trim() ?? cell;
        }

        return new(line, cells);
    }

    [GeneratedRegex(@"^(?<name>[^(\[]+)[(\[](?<unit>.*)[)\]]\z")]
    private static partial Regex TitlePattern();

    /// <summary>A row that is longer or shorter than the header has its values under the wrong names.</summary>
    private CsvRow Fitted(CsvRow row, CsvRow header)
    {
        if (row.Cells.Length <= Columns[^1].Index)
        {
            throw Error(row, null, $"the row has {row.Cells.Length} of the header's {Columns[^1].Index + 1} cells", "Give every cell, with the separator that the header uses.");
        }

        var stray = row.Cells.Where((cell, k) => cell.Length > 0 && (k >= header.Cells.Length || header.Cells[k].Length == 0)).FirstOrDefault();
        return stray is null
            ? row
            : throw Error(row, null, $"{InputException.Quote(stray)} stands under no column name", "Name its column. If a decimal comma split a number, write a point.");
    }

    private T Read<T>(CsvRow row, CsvColumn column, Func<WrittenNumber, T> convert)
    {
        try
        {
            return row[column].Length > 0 ? convert(numbers.Value.Parse(row[column])) : throw new InputException(null, "the cell is empty", "Give a number.");
        }
        catch (InputException error)
        {
            throw Error(row, column, error.Problem, error.Remedy);
        }
    }
}
