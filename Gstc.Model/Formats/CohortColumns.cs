using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>
/// The columns of a cohort's table. One that is ignored leaves the study's value in place of the patient's, so a column is
/// ignored only if nothing suggests that it is a parameter.
/// </summary>
internal static partial class CohortColumns
{
    private static readonly string[] Ids =
    [
        "id", "patient", "patient_id", "name", "subject", "subject_id", "participant", "participant_id",
        "patient.id", "subject.id", "patient_no", "patient_name", "subjid", "usubjid",
    ];

    private static readonly string[] Remarks = ["note", "notes", "comment", "comments", "remark", "remarks"];

    /// <summary>Usual titles that happen to be a letter away from a parameter's.</summary>
    private static readonly string[] Harmless = [.. Ids, "no", "nr"];

    private static readonly string[] BergmanKeys = [.. StudyWords.Model, "v", StudyWords.BergmanEffectiveness];

    /// <summary>What a row may give: <see cref="Parameter.WithVolume"/>, then the glucose volume and the uptake.</summary>
    public static IReadOnlyList<(string Key, Quantity Quantity)> Parameters { get; } =
        [.. Parameter.WithVolume.Select(parameter => (parameter.Key, parameter.Quantity)), ("v_g", Quantity.GlucoseVolume), ("uptake", Quantity.Uptake)];

    public static CsvLayout Layout { get; } = new(Ids, [.. Parameters.Select(parameter => parameter.Key), StudyWords.BergmanEffectiveness]);

    /// <summary>
    /// The column of each of <see cref="Parameters"/>, null where there is none or it is one of the <paramref name="medtronic"/> ones,
    /// and the columns that are ignored.
    /// </summary>
    public static (CsvColumn?[] Read, List<CsvColumn> Ignored) Of(CsvTable table, MedtronicColumns? medtronic)
    {
        var others = table.Columns.Except(medtronic?.All.Select(figure => figure.Column) ?? []).ToList();
        var read = Parameters.Select(parameter => table.Find(parameter.Key) is { } column && others.Contains(column) ? column : null).ToArray();
        if (table.Find(StudyWords.BergmanEffectiveness) is { } p1)
        {
            read[0] = read[0] is null ? p1 : throw table.Error(null, p1, "it is another name for s_g, so the column appears twice", "Remove one.");
        }

        var ignored = others.Where(column => column != table.Key && !read.Contains(column) && !Remarks.Contains(Spelling.Fold(column.Name))).ToList();
        foreach (var column in ignored.Where(column => !IsHarmless(column)))
        {
            RefuseParameter(table, column, isAnyRead: medtronic is not null || read.Any(known => known is not null));
        }

        return table.Key is not null
            ? (read, ignored)
            : throw new InputException("id", "the column is missing", "Add it to the header, or give that name to the column that names the patients.", table.File, table.HeaderLine);

        bool IsHarmless(CsvColumn column) => Harmless.Any(name => Spelling.Same(name, column.Name)) || (medtronic is not null && MedtronicColumns.IsBackground(column));
    }

    private static void RefuseParameter(CsvTable table, CsvColumn column, bool isAnyRead)
    {
        if (StudyWords.IsOtherSymbol(column.Name))
        {
            throw table.Error(null, column, "this quantity is not read, and ignoring it could certify another patient", StudyWords.OtherSymbolRemedy);
        }

        var keys = Parameters.Select(parameter => parameter.Key).ToList();
        var hasValues = table.Records.Any(row => CsvContent.IsValue(row[column]));
        var isSuspect = IsNearMiss(column.Name, BergmanKeys)
            || (hasValues && (DescribesModel(column) || HasSizeOfGain(table, column) || (!isAnyRead && column != table.Index)));
        if (isSuspect || MayBeLagOrUptake(table, column))
        {
            throw table.Error(
                null,
                column,
                "the column is unknown, and may be meant as a parameter",
                Spelling.Nearest(column.Name, keys) is { } nearest
                    ? $"Remove or rename it. The nearest known column is {nearest}."
                    : $"Remove it, or rename it if it is one of {Spelling.OneOf(keys)}. A unit goes in brackets after the name.");
        }
    }

    /// <summary>Whole hours or grams are no values to <see cref="CsvContent"/>, but lags and meals are given in them.</summary>
    private static bool MayBeLagOrUptake(CsvTable table, CsvColumn column)
    {
        var hasAmounts = table.Records.Any(row => CsvContent.IsValue(row[column]) || TimeOrMass().IsMatch(row[column]));
        var hasLagWord = Word().Matches(column.Name).Any(word => LagWord().IsMatch(word.Value));
        return hasAmounts && (hasLagWord || DescribesModel(column) || IsNearMiss(column.Name, Layout.Others));
    }

    private static bool IsNearMiss(string name, IEnumerable<string> keys)
    {
        var folded = Spelling.Fold(name);
        return keys.Select(Spelling.Fold).Any(key =>
            (Spelling.Distance(folded, key) == 1 && folded.Intersect(key).Any()) || (key.Length > 1 && folded.StartsWith(key, StringComparison.Ordinal)));
    }

    /// <summary>Little else that is known of a patient is as small as P3 or S_I, whatever the title's language.</summary>
    private static bool HasSizeOfGain(CsvTable table, CsvColumn column) =>
        table.Records.Select(row => row[column]).Where(CsvContent.IsValue).All(cell => CsvContent.Magnitude(cell) is > 0 and < 0.001);

    /// <summary>Whether a title holds a symbol as in <c>mean_SI</c>, the words for a parameter, a key of the study, or the unit of a rate.</summary>
    private static bool DescribesModel(CsvColumn column)
    {
        var words = Word().Matches($"{column.Name} {column.Unit}").Select(word => word.Value).ToList();
        var symbols = words.Concat(words.Zip(words.Skip(1), string.Concat));
        return symbols.Any(symbol => StudyWords.IsOtherSymbol(symbol) || Layout.Others.Any(key => Spelling.Same(key, symbol)))
            || ModelWords().IsMatch($"{column.Name} {column.Unit}")
            || StudyWords.Tables.Values.Any(keys => keys.Any(key => Spelling.Same(key, column.Name)));
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+[0-9]*|\p{Lu}+(?!\p{Ll})[0-9]*|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[0-9]+\s*(?:s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|g|grams?)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeOrMass();

    [GeneratedRegex(@"^(?:(?:time)?lag(?:s|time)?[0-9]*|delays?|tau(?:[a-z]{0,2}|[0-9]+)|τ.*|t?peak|tmax|exercise|disposal|utili[sz]ation)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LagWord();

    [GeneratedRegex(
        @"gluc|gluk|glyc[ae]+mi|insulin|basal|fasting|sensitiv|resist|effectiv|clearance|volum|uptake|absor|carb|meal|sensor|pump|spread|/\s*min|min\W{0,2}[-⁻]|[muµμ]I?U/",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ModelWords();
}
