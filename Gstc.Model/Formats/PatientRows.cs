using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>
/// Tells a table's patients from its titles, headings, notes and summaries. A patient who is passed over could leave a cohort
/// certified, so a line is passed over only if it cannot well be one. A line that could be either is refused.
/// </summary>
internal sealed partial class PatientRows
{
    private const string MoveUnits = "Move the units into the header, as in g_b (mmol/L), and delete their row.";

    private readonly CsvTable table;
    private readonly CsvColumn id;
    private readonly IReadOnlyList<CsvColumn> parameters;
    private readonly Func<CsvColumn, string, bool> isValid;
    private readonly IReadOnlySet<string>? storedIds;

    /// <summary>The looks of the ids of the rows that are patients beyond doubt.</summary>
    private readonly HashSet<string> series, styles, wordStyles, remarks;
    private readonly bool anyHasValues;

    private PatientRows(CsvTable table, IReadOnlyList<CsvColumn> parameters, Func<CsvColumn, string, bool> isValid, IReadOnlySet<string>? storedIds)
    {
        this.table = table;
        this.parameters = parameters;
        this.isValid = isValid;
        this.storedIds = storedIds;
        id = table.Key!;

        var valued = table.Records.Where(HasValues).ToList();
        anyHasValues = valued.Count > 0;
        var candidates = anyHasValues ? valued : table.Records.Where(row => RemarkOf(row[id]) is null);
        var ids = candidates.Where(row => !SummaryLabel.Matches(row[id]) && !HasSummaryIndex(row)).Select(row => row[id]).ToList();
        series = [.. ids.Select(SeriesOf)];
        styles = [.. ids.Select(StyleOf)];
        wordStyles = [.. ids.Where(name => !name.Any(char.IsDigit)).Select(name => StyleOf(FirstWord().Match(name).Value))];
        remarks = [.. ids.Select(RemarkOf).OfType<string>()];
    }

    /// <summary>The patients' rows, each with an id of its own in the table's key, and a warning for each other line.</summary>
    /// <param name="table">A table that has a key.</param>
    /// <param name="parameters">The columns that are read.</param>
    /// <param name="isValid">Whether a cell's text is a valid value of a column's parameter. By default any plain number is.</param>
    /// <param name="storedIds">
    /// For a bundle's copy of a table, which cannot be mended: the patients that the bundle lists. A doubtful line is then a title above
    /// the header and a patient below it, for whom the bundle must hold evidence. The list can add a patient, but never remove one.
    /// </param>
    public static (IReadOnlyList<CsvRow> Rows, IReadOnlyList<string> Warnings) Read(
        CsvTable table, IReadOnlyList<CsvColumn> parameters, Func<CsvColumn, string, bool>? isValid = null, IReadOnlySet<string>? storedIds = null)
    {
        var reader = new PatientRows(table, parameters, isValid ?? ((_, cell) => CsvContent.IsPlainNumber(cell)), storedIds);
        var id = reader.id;
        var (rows, warnings) = table.Account(reader.RoleOf);

        // A summary follows what it sums up, so the first row is none.
        if (storedIds is null && rows.Skip(1).FirstOrDefault(reader.IsSummary) is { } summary)
        {
            throw table.Error(summary, id, $"{InputException.Quote(summary[id])} looks like a row of sums or means", "Delete the row, or rename the patient.");
        }

        if (reader.IsSummary(rows[0]))
        {
            warnings = [.. warnings, $"Line {rows[0].Line} was read as a patient, though {InputException.Quote(rows[0][id])} may label a summary."];
        }

        var lines = new Dictionary<string, int>();
        foreach (var row in rows)
        {
            if (row[id].Length == 0)
            {
                throw table.Error(row, id, "the patient has no id", "Give one. If this is a row of units, move them into the header, as in g_b (mmol/L).");
            }

            if (parameters.FirstOrDefault(column => IsBlank(row[column])) is { } blank)
            {
                var problem = $"{InputException.Quote(row[blank])} is a placeholder, not a number";
                throw table.Error(row, blank, problem, "Give the value, or delete a row that is no patient.");
            }

            if (!lines.TryAdd(row[id], row.Line))
            {
                throw table.Error(row, id, $"{InputException.Quote(row[id])} was already used on line {lines[row[id]]}", "Give each patient an id of their own.");
            }
        }

        return (rows, warnings);

        static bool IsBlank(string cell) => CsvContent.IsPlaceholder(cell) && !CsvContent.IsMissing(cell);
    }

    /// <summary>What <c>patient-01</c> and <c>patient-17</c> share, or <c>Group A</c> and <c>Group B</c>.</summary>
    private static string SeriesOf(string name) => name.Any(char.IsAsciiDigit) ? Digits().Replace(name, "9") : LoneLetter().Replace(name, "\u00A7");

    /// <summary>What <c>Ann Lee</c> and <c>Carol Smith</c> share.</summary>
    private static string StyleOf(string name) => Digits().Replace(Capital().Replace(SmallLetters().Replace(name, "a"), "A"), "9");

    /// <summary>The kind of remark that a label begins, which is the name of a group in <see cref="Remark"/>; null if it may well be an id.</summary>
    private static string? RemarkOf(string label) => Remark().Match(label).Groups.Values.Skip(1).FirstOrDefault(group => group.Success)?.Name;

    [GeneratedRegex(
        """
        ^(?: (?<comment> \#(?![0-9]) | // | [*†‡©] | [-=_]{3} )
           | (?<source> (?i: (?:data\ )?sources? | quelle | notes? | comments? | remarks? | references? | units? | legend | abbreviations | date | version
                           | exported | generated | created | printed | updated ) (?: \s*: | \z | \ (?:on|by|from|at)\b ) )
           | (?<heading> (?=\p{Lu}) (?i: adults | children | adolescents | kids | men | women | males | females | patients | subjects | controls | parameters
                           | results | cohort | group | table | sheet | page | report | export | data | end ) (?: [\s:,] | \z ) | .*:\z )
           | (?<caption> \p{Lu} [^:]* :\s )
           | (?<sentence> \p{Lu} \S* (?: \s+ \S+ )* (?: \s+ \p{Ll}\S* ){3} ) )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Remark();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"(?<!\p{L})\p{L}(?!\p{L})")]
    private static partial Regex LoneLetter();

    [GeneratedRegex(@"\p{Ll}+")]
    private static partial Regex SmallLetters();

    [GeneratedRegex(@"\p{Lu}")]
    private static partial Regex Capital();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex FirstWord();

    private string? RoleOf(CsvRow row)
    {
        if (row.Line < table.HeaderLine)
        {
            var isRow = storedIds is null ? MayBeRow(row) : ReadsAsRow(row);
            return isRow ? null : "a title";
        }

        if (storedIds is not null && storedIds.Contains(row[id]))
        {
            return null;
        }

        if (storedIds is null && IsRowOfUnits(row))
        {
            throw table.Error(row, null, "this looks like a row of units, which is not read", MoveUnits);
        }

        return HasValues(row) ? RoleWithValues(row) : RoleWithoutValues(row);
    }

    /// <summary>Whether units stand where a patient's numbers would, or only beside placeholders for those.</summary>
    private bool IsRowOfUnits(CsvRow row)
    {
        var cells = parameters.Select(column => row[column]).Where(cell => !CsvContent.IsMissing(cell)).ToList();
        return cells.Count > 0 && cells.All(CsvContent.IsPlaceholder)
            ? row.Cells.Where((_, k) => k != id.Index).Any(CsvContent.MayBeUnit)
            : cells.Any(CsvContent.MayBeUnit) && !row.Cells.Where((_, k) => k != id.Index).Any(IsFigure);

        // Some tables write 1 for no unit, and an index numbers this row too.
        static bool IsFigure(string cell) => cell is not ("0" or "1") && CsvContent.IsPlainNumber(cell);
    }

    /// <summary>Whether a line gives a parameter, and all that it gives are valid.</summary>
    private bool ReadsAsRow(CsvRow row)
    {
        var given = parameters.Where(column => !CsvContent.IsMissing(row[column])).ToList();
        return given.Count > 0 && given.All(column => isValid(column, row[column]));
    }

    /// <summary>Whether a value stands under a parameter's column, whatever the other cells say. One out of range counts in a row of full width.</summary>
    private bool HasParameter(CsvRow row) => parameters.Any(column =>
    {
        var cell = row[column];
        var numberAndUnit = string.Join(' ', cell.Split('(')[0].Trim().Split(' ').Take(2));
        return cell.Length > 0 && ((table.IsWhole(row) && CsvContent.IsPlainNumber(cell)) || isValid(column, cell) || isValid(column, numberAndUnit));
    });

    /// <summary>Whether a line above the header may be a patient's, who need not give a value.</summary>
    private bool MayBeRow(CsvRow row)
    {
        var name = row[id];
        var hasGap = row.Cells.Length > 1 && row.Cells.Any(cell => cell.Length > 0 && CsvContent.IsMissing(cell));
        var isInSeries = name.Length > 0 && series.Contains(SeriesOf(name.TrimStart('#', ' ')));
        if (HasParameter(row) || CsvContent.HoldsValues(row.Text) || hasGap || isInSeries)
        {
            return true;
        }

        if (row.Cells.Length > 1 && (row.Cells.Any(CsvContent.IsUnit) || IsRowOfUnits(row)))
        {
            throw table.Error(row, null, "units above the header are not read", "Move them into the header, as in g_b (mmol/L).");
        }

        // One word may be anybody's id, and several may be a name if each looks like an id's word.
        var words = name.Split(' ');
        var isLikeAnId = words.Length == 1 || styles.Contains(StyleOf(name)) || words.All(word => wordStyles.Contains(StyleOf(word)));
        var mayBeId = name.Length > 0 && RemarkOf(name) is null && !name.StartsWith("sep=", StringComparison.Ordinal);
        var isBare = table.IsWhole(row) && parameters.All(column => CsvContent.IsMissing(row[column]));
        return isBare && mayBeId && isLikeAnId;
    }

    /// <summary>A row that holds values is read or refused.</summary>
    private string? RoleWithValues(CsvRow row)
    {
        var name = row[id];
        if (name.Length > 0 && CsvContent.IsMissing(name))
        {
            return Doubt(row, "stands for no id", "Give the patient an id, or remove the row.");
        }

        return RemarkOf(name) switch
        {
            "comment" => Doubt(row, "starts like a comment, but the line holds values", "Remove the line, or the mark before the id."),
            "source" => Doubt(row, "starts like a note, but the line holds values", "Remove the line, or give the patient another id."),
            _ => null,
        };
    }

    private string? RoleWithoutValues(CsvRow row)
    {
        if (table.Columns.Count(column => Spelling.Same(CsvColumn.Of(row[column], 0).Name, column.Name)) >= Math.Min(2, table.Columns.Count))
        {
            throw CsvHeader.Second(table.HeaderLine, row.Line, table.File);
        }

        var label = Filled(row).FirstOrDefault();
        if (label is null)
        {
            return "an empty row";
        }

        var isInSeries = row[id].Length > 0 && series.Contains(SeriesOf(row[id]));
        if (!isInSeries && RemarkOf(label) is { } remark && IsPlainRemark(row, label, remark))
        {
            return remark == "heading" ? "a heading" : "a note";
        }

        // Reading these fails, with a better word on what is wrong.
        if (!table.IsWhole(row) || row[id].Length == 0 || parameters.Any(column => !CsvContent.IsMissing(row[column])))
        {
            return null;
        }

        return isInSeries || !anyHasValues ? null : Doubt(
            row, "has no values, so it may be a heading or a patient", "Remove a heading, or start it with #. Give a patient at least one value, such as the study's v.");
    }

    /// <summary>A row of full width whose id merely has a colon or several words may still be a patient's.</summary>
    private bool IsPlainRemark(CsvRow row, string label, string remark)
    {
        if (remarks.Contains(remark) || (label != row[id] && !CsvContent.IsMissing(row[id])))
        {
            return false;
        }

        return !table.IsWhole(row) || remark switch
        {
            "comment" or "source" => true,
            "heading" => Filled(row).Count() == 1,
            _ => Filled(row).Last().EndsWith('.'),
        };
    }

    private string? Doubt(CsvRow row, string problem, string remedy) =>
        storedIds is not null ? null : throw table.Error(row, id, $"{InputException.Quote(row[id])} {problem}", remedy);

    /// <summary>Q3 is a patient beside Q2, and so is N beside M.</summary>
    private bool IsSummary(CsvRow row) => (SummaryLabel.Matches(row[id]) && !series.Contains(SeriesOf(row[id]))) || HasSummaryIndex(row);

    private bool HasSummaryIndex(CsvRow row) => table.Index is { } index && index != id && row[index] != row[id] && SummaryLabel.Matches(row[index]);

    /// <summary>The cells that say something, which a row's number does not.</summary>
    private IEnumerable<string> Filled(CsvRow row) =>
        row.Cells.Where((cell, k) => !CsvContent.IsMissing(cell) && !(k == table.Index?.Index && k != id.Index && CsvContent.IsCount(cell)));

    private bool HasValues(CsvRow row)
    {
        if (HasParameter(row))
        {
            return true;
        }

        var cells = Filled(row).ToList();
        var isRow = table.IsWhole(row) && RemarkOf(row[id]) is null;
        if (isRow && row[id].Length > 0 && cells.Count > 0)
        {
            // The id may be a number itself.
            cells.Remove(row[id]);
            return cells.Any(cell => CsvContent.IsValue(cell) || CsvContent.IsCount(cell));
        }

        var isCommentedOut = row.Text.StartsWith('#') && row.Cells.Any(cell => cell.Length > 0 && CsvContent.IsMissing(cell));
        return isCommentedOut || cells.Skip(1).Any(CsvContent.IsUnit) || CsvContent.HoldsValues(string.Join('|', cells))
            || (table.IsWhole(row) && parameters.Any(column => CsvContent.IsValue(row[column])));
    }
}
