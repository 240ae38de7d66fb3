using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>A column's name and the unit in brackets after it, as in <c>g_b (mmol/L)</c>; the unit is empty if there is none.</summary>
internal sealed partial record CsvColumn(int Index, string Name, string Unit)
{
    /// <summary>The whole title, as it is written.</summary>
    public string Title { get; private init; } = Name;

    public static CsvColumn Of(string title, int index) => title.Length < 200 && TitlePattern().Match(title) is { Success: true } match
        ? new(index, match.Groups["name"].Value.Trim(), match.Groups["unit"].Value.Trim()) { Title = title }
        : new(index, title, "");

    [GeneratedRegex(@"^(?<name>[^(\[]+)[(\[](?<unit>.*)[)\]]\z")]
    private static partial Regex TitlePattern();
}

/// <summary>What a kind of table calls the column that tells its rows apart, the best name first, and some of its other columns.</summary>
internal sealed record CsvLayout(string[] Keys, string[] Others)
{
    /// <summary>Knows further names, where there are too many to list.</summary>
    public Func<string, bool> Knows { get; init; } = _ => false;

    public int MaxBytes { get; init; } = CsvTable.MaxBytes;

    public int MaxRows { get; init; } = CsvTable.MaxRows;

    /// <summary>Whether columns may share a name if their units differ.</summary>
    public bool TellsUnitsApart { get; init; }

    /// <summary>Whether the file may name a person or a device, so that messages must not quote it.</summary>
    public bool IsPersonal { get; init; }

    /// <summary>The cell at an <paramref name="index"/>, for a message.</summary>
    public string Shown(string cell, int index) =>
        IsPersonal ? FormattableString.Invariant($"cell {index + 1}") : InputException.Quote(cell);
}

/// <summary>The line, counted from 1, that names a table's columns, and what separates them.</summary>
internal sealed record CsvHeader(int Line, char Separator)
{
    /// <summary>How many lines are searched for the header.</summary>
    public const int MaxLine = 100;

    /// <summary>The first of the lines that have the most of the layout's names.</summary>
    public static CsvHeader Find(string[] lines, CsvLayout layout, string? file)
    {
        var names = layout.Keys.Concat(layout.Others).Select(Spelling.Fold).ToHashSet();

        // R's write.table separates with spaces. So does a title, which is why they are tried last.
        return Best(CsvContent.Separators) ?? Best(" ") ?? throw new InputException(
            null,
            lines.All(string.IsNullOrWhiteSpace) ? "the file is empty" : "no line is a header with known column names",
            $"Start with a line of names such as {string.Join(",", layout.Others.Take(3).Prepend(layout.Keys[0]))}.",
            file);

        CsvHeader? Best(string separators)
        {
            var candidates = lines.Take(MaxLine)
                .SelectMany((line, k) => separators.Select(separator => (Header: new CsvHeader(k + 1, separator), Matches: Matches(line, separator))))
                .Where(candidate => candidate.Matches > 0)
                .ToList();
            if (candidates.Count == 0)
            {
                return null;
            }

            // The lines above the header would be another table's rows.
            var best = candidates.MaxBy(candidate => candidate.Matches).Header;
            var first = candidates.Find(candidate => candidate.Matches >= 2).Header;
            return first?.Line < best.Line ? throw Second(first.Line, best.Line, file) : best;
        }

        int Matches(string line, char separator) => line.Length > CsvRecords.MaxRowLength ? 0 : CsvRecords.Loosely(line, separator)
            .Select(cell => CsvColumn.Of(cell, 0).Name)
            .DistinctBy(Spelling.Fold)
            .Count(name => names.Contains(Spelling.Fold(name)) || layout.Knows(name));
    }

    public static InputException Second(int firstLine, int line, string? file) =>
        new(null, $"this is a second header, after that on line {firstLine}", "Put all rows under one header.", file, line);
}
