using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>
/// A table as spreadsheets, R and pandas save it. Its rows are had only from <see cref="Account"/>, which makes every line
/// that is neither empty nor the header a row, a warning or an error.
/// </summary>
internal sealed partial class CsvTable
{
    public const int MaxBytes = 16 * TextFile.Megabyte;
    public const int MaxRows = 200_000;

    private readonly CsvLayout layout;
    private readonly char separator;
    private readonly CsvRow[] above;
    private readonly CsvRow[] below;
    private readonly string[] titles;
    private readonly Lazy<CsvNumbers> numbers;

    private CsvTable(string text, CsvLayout layout, string? file)
    {
        (File, this.layout) = (file, layout);
        var lines = CsvRecords.Lines(text, CsvHeader.MaxLine);
        var header = CsvHeader.Find([.. lines.Select(line => line.Text)], layout, file);
        (HeaderLine, separator) = header;
        above = [.. lines.Take(HeaderLine - 1).Select((line, k) => LineAbove(line.Text, k)).Where(row => !row.IsEmpty)];

        var records = CsvRecords.Read(text, lines[HeaderLine - 1].Start, header, layout, file)
            .Take(layout.MaxRows + 2)
            .ToArray();
        below = records[1..];
        if (below.Length > layout.MaxRows)
        {
            throw Error(below[^1], null, $"there are more rows than the limit of {layout.MaxRows}", "Split the file.");
        }

        titles = HasRowNames(records[0], layout) ? ["", .. records[0].Cells] : records[0].Cells;
        titles = [.. titles.Select(title => NoTitle().IsMatch(title) ? "" : title)];
        var named = titles.Select(CsvColumn.Of).Where(column => column.Name.Length > 0).ToList();
        var namesakes = named
            .GroupBy(column => Spelling.Fold(layout.TellsUnitsApart ? column.Title : column.Name))
            .FirstOrDefault(same => same.Count() > 1);
        if (namesakes is not null)
        {
            var problem = $"the column appears twice or more, as {Titles(namesakes)}";
            throw Error(null, namesakes.Last(), problem, "Keep one, and remove or rename the rest.");
        }

        Columns = named;
        var first = CsvColumn.Of(titles[0], 0);
        Index = IsIndex(first) ? first : null;
        Key = layout.Keys.Select(Find).FirstOrDefault(column => column is not null) ?? Index;
        numbers = new(() => new(separator, below));
    }

    public string? File { get; }

    public int HeaderLine { get; }

    /// <summary>The columns that have a name.</summary>
    public IReadOnlyList<CsvColumn> Columns { get; }

    /// <summary>The first column, if it holds the row names of R or the index of pandas.</summary>
    public CsvColumn? Index { get; }

    /// <summary>The column that tells the rows apart: one that the layout names, else the index.</summary>
    public CsvColumn? Key { get; }

    /// <summary>Everything under the header, notes and sums included, for a reader that judges a line by the others.</summary>
    public IReadOnlyList<CsvRow> Records => below;

    public static CsvTable Load(string path, CsvLayout layout) =>
        Parse(TextFile.Read(path, layout.MaxBytes), path, layout);

    public static CsvTable Parse(string text, string? file, CsvLayout layout)
    {
        if (text.Length > layout.MaxBytes)
        {
            throw TextFile.TooLarge(file, layout.MaxBytes);
        }

        return FileKind.Of(text) is { } kind
            ? throw new InputException(
                null, $"this is {kind}, not a CSV file", "Export or save the table as CSV.", file)
            : new(text, layout, file);
    }

    /// <summary>The rows, of which there is at least one, and a warning for each other line.</summary>
    /// <param name="roleOf">What a line is if it is no row, such as "a heading"; null for a row. It throws where it cannot tell.</param>
    public (IReadOnlyList<CsvRow> Rows, IReadOnlyList<string> Warnings) Account(Func<CsvRow, string?> roleOf)
    {
        var rows = new List<CsvRow>();
        var warnings = new List<string>();
        foreach (var record in above.Concat(below))
        {
            var role = roleOf(record);
            if (role is not null)
            {
                var shown = layout.IsPersonal ? "" : $": {Shown(record)}";
                warnings.Add($"Line {record.Line} was passed over as {role}{shown}.");
            }
            else if (record.Line < HeaderLine)
            {
                throw Error(
                    record,
                    null,
                    $"{Shown(record)} looks like a row, but stands above the header on line {HeaderLine}",
                    "Move the header to the top, as sorting may have displaced it. If the line is a title, remove it.");
            }
            else
            {
                rows.Add(Fitted(record));
            }
        }

        return rows.Count > 0 ? (rows, warnings) : throw Error(null, null, "no row follows the header", "Add at least one.");
    }

    /// <summary>The column of this name, whatever its case, spaces and underscores. R turns a space into a dot.</summary>
    public CsvColumn? Find(string name) => Columns.FirstOrDefault(column => Spelling.Same(column.Name, name))
        ?? Columns.FirstOrDefault(column => Spelling.Same(column.Name, name.Replace(' ', '.')));

    /// <summary>Whether a row reaches the last named column.</summary>
    public bool IsWhole(CsvRow row) => row.Count > Columns[^1].Index;

    /// <summary>The finite number in a cell that may not carry a unit.</summary>
    public double Number(CsvRow row, CsvColumn column) => Read(
        row,
        column,
        number => number.Unit.Length == 0 && number.Value.ToDouble() is var value && double.IsFinite(value)
            ? value
            : throw new InputException(null, $"{InputException.Quote(row[column])} is not a plain finite number", "Write a decimal such as 0.028, without a unit."));

    /// <summary>The value in a cell, in the cell's own unit, else the column's, else that of a bare number.</summary>
    public Exact Number(CsvRow row, CsvColumn column, Quantity quantity, GlucoseUnit unit) =>
        Read(row, column, number => Value(number, column, quantity, unit));

    /// <summary>What <paramref name="convert"/> makes of the number in a cell. Its errors are placed at that cell.</summary>
    public T Read<T>(CsvRow row, CsvColumn column, Func<WrittenNumber, T> convert)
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

    /// <summary>Whether a cell that held this text would be read as a value of the quantity.</summary>
    public bool IsValid(string cell, CsvColumn column, Quantity quantity, GlucoseUnit unit)
    {
        try
        {
            _ = Value(numbers.Value.Parse(cell), column, quantity, unit);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>The warning for columns that a reader has no use for; none if there are none.</summary>
    public IEnumerable<string> Ignoring(IEnumerable<CsvColumn> columns)
    {
        if (Index is { Name: "" } && Index != Key)
        {
            yield return "The first column has no name, and was ignored as row numbers.";
        }

        var names = columns
            .Where(column => column != Key)
            .Select(column => Label(column, HasNamesake(column) ? column.Title : column.Name))
            .ToList();
        if (names.Count > 0)
        {
            yield return names.Count == 1 ? $"The column {names[0]} was ignored." : $"The columns {string.Join(", ", names)} were ignored.";
        }
    }

    /// <summary>The whole titles of some columns, for a message.</summary>
    public string Titles(IEnumerable<CsvColumn> columns) =>
        columns.Select(column => Label(column, column.Title)).ToArray() is [.. var rest, var last]
            ? rest.Length == 0 ? last : $"{string.Join(", ", rest)} and {last}"
            : "";

    /// <summary>An error in a row, or in the header if <paramref name="row"/> is null.</summary>
    public InputException Error(CsvRow? row, CsvColumn? column, string problem, string remedy)
    {
        var key = column is null or { Name: "" } || IsWithheld(column) ? null : InputException.Shorten(column.Name);
        return new(key, problem, remedy, File, row?.Line ?? HeaderLine);
    }

    private static Exact Value(WrittenNumber number, CsvColumn column, Quantity quantity, GlucoseUnit unit) =>
        quantity.Read(number.Unit.Length > 0 ? number : number with { Unit = column.Unit }, unit);

    /// <summary>What pandas calls a column without a name, but for the first.</summary>
    [GeneratedRegex(@"^Unnamed: [1-9][0-9]*\z")]
    private static partial Regex NoTitle();

    /// <summary>No name, or the one that pandas, R or readr gives an index on reading it back.</summary>
    [GeneratedRegex(@"^(?:|Unnamed: 0|index|X|\.\.\.1)\z")]
    private static partial Regex IndexTitle();

    /// <summary>A header may hold a caption too, such as "Name: ..." or a serial number.</summary>
    [GeneratedRegex(@"[:=@]\s*\S|[0-9]{4}")]
    private static partial Regex Caption();

    private bool HasNamesake(CsvColumn column) => Columns.Count(other => other.Name == column.Name) > 1;

    private bool IsWithheld(CsvColumn column) => layout.IsPersonal && Caption().IsMatch(column.Name);

    private string Label(CsvColumn column, string title) =>
        IsWithheld(column) ? $"number {column.Index + 1}" : InputException.Quote(title);

    private string Shown(CsvRow row) => layout.IsPersonal
        ? "the line"
        : InputException.Quote(string.Join(separator == '\t' ? ' ' : separator, row.Cells).Trim(separator, ' '));

    private CsvRow LineAbove(string line, int index) =>
        line.Length <= CsvRecords.MaxRowLength ? new(index + 1, line, CsvRecords.Loosely(line, separator)) : throw CsvRecords.TooLong(File, index + 1);

    /// <summary>An index holds names or whole numbers. Other numbers are values that lost their title.</summary>
    private bool IsIndex(CsvColumn column)
    {
        var cells = below.Where(row => row.Count > 1).Select(row => row[column]).Where(cell => cell.Length > 0);
        return IndexTitle().IsMatch(column.Name) && cells.Any() && cells.All(cell => !CsvContent.IsValue(cell) || CsvContent.IsCount(cell.TrimEnd('%')));
    }

    /// <summary>
    /// R's write.table gives its row names no title, so each row is a cell longer than the header. So it is with a forgotten title,
    /// or a decimal comma in every row, and those must not shift the values: the names and the keys have to look their parts.
    /// </summary>
    private bool HasRowNames(CsvRow header, CsvLayout layout)
    {
        var rows = below.Where(row => row.Count > 1 && !row.Span.StartsWith('#'));
        if (header.Cells[0].Length == 0
            || rows.Any(row => row.Count != header.Count + 1)
            || rows.All(row => row.Cell(header.Count).IsEmpty))
        {
            return false;
        }

        var key = Array.FindIndex(header.Cells, title => layout.Keys.Any(name => Spelling.Same(name, CsvColumn.Of(title, 0).Name)));
        return rows.All(row =>
        {
            var name = row.Cell(0).ToString();
            var isQuoted = row.Span.StartsWith('"') && header.Span.StartsWith('"');
            if (key < 0)
            {
                return isQuoted || !CsvContent.IsValue(name);
            }

            var id = row.Cell(key + 1).ToString();
            return CsvContent.IsCount(name) ? !CsvContent.IsValue(id) || (isQuoted && CsvContent.IsCount(id)) : name == id;
        });
    }

    /// <summary>A row that is longer or shorter than the header has its values under the wrong names.</summary>
    private CsvRow Fitted(CsvRow row)
    {
        if (!IsWhole(row))
        {
            throw Error(
                row,
                null,
                $"the row has {row.Count} of the header's {Columns[^1].Index + 1} cells",
                "Give every cell, with the separator that the header uses. If the line is a note, remove it.");
        }

        for (var k = 0; k < row.Count; k++)
        {
            if ((k >= titles.Length || titles[k].Length == 0)
                && k != Index?.Index
                && !CsvContent.IsMissing(row.Cell(k)))
            {
                throw Error(
                    row,
                    null,
                    $"{layout.Shown(row.Cells[k], k)} stands under no column name",
                    "Name its column. If a decimal comma split a number, write a point. Use no thousands separator.");
            }
        }

        return row.Span.ContainsAny('\n', '\r') && separator != ' ' && SwallowsRows(row)
            ? throw Error(row, null, "a quoted cell runs on over a line that looks like a row", "Remove the quotation mark, or put the cell on one line.")
            : row;
    }

    /// <summary>Two ditto marks make one cell of all that lies between them.</summary>
    private bool SwallowsRows(CsvRow row) => row.Text.Split('\n')
        .Select(line => line.Split(separator))
        .Count(cells => cells.Length > Columns[^1].Index && cells.Any(CsvContent.IsValue)) > 1;
}
