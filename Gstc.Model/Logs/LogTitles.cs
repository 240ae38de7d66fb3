using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>What a column of a log holds.</summary>
internal enum LogField
{
    Time,
    Glucose,
    Basal,
    Bolus,
    Carbs,
}

/// <summary>The titles that people and devices give to a log's columns.</summary>
internal static partial class LogTitles
{
    private const RegexOptions Spaced = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    public static CsvLayout Layout { get; } = new(["time", "timestamp", "datetime", "date"], ["glucose", "basal", "bolus", "carbs"])
    {
        Knows = name => Recognise(CsvColumn.Of(name, 0)) is not null,
        MaxBytes = CsvLog.MaxBytes,
        MaxRows = CsvLog.MaxRows,
        TellsUnitsApart = true,
        IsPersonal = true,
    };

    /// <summary>What a column holds, and the column with the unit that its title names, in brackets or as in <c>basal_u_per_h</c>.</summary>
    public static (LogField Field, CsvColumn Column)? Recognise(CsvColumn column)
    {
        var words = Words(column.Name);
        for (var count = words.Length; count > 0; count--)
        {
            if (FieldNamed(string.Concat(words[..count])) is not { } field)
            {
                continue;
            }

            var unit = count < words.Length ? UnitOf(field, words[count..]) : UnitOf(field, Words(column.Unit)) ?? column.Unit;
            if (unit is not null)
            {
                return (field, column with { Unit = unit });
            }
        }

        return UnitOf(LogField.Time, words) is { Length: > 1 } span ? (LogField.Time, column with { Unit = span }) : null;
    }

    public static Dimension DimensionOf(LogField field) => field switch
    {
        LogField.Time => Dimension.Time,
        LogField.Glucose => Dimension.Glucose,
        LogField.Basal => Dimension.PumpRate,
        LogField.Bolus => Dimension.Dose,
        _ => Dimension.Mass,
    };

    /// <summary>Whether a title says that its glucose is a sensor's, and not a meter's.</summary>
    public static bool NamesSensor(CsvColumn column) => Words(column.Name).Any(word => word is "sensor" or "cgm" or "sg" or "sgv" or "egv" or "historic");

    public static bool NamesPerson(CsvColumn column) => Person().IsMatch(string.Concat(Words(column.Name)));

    /// <summary>Whether a title that is not recognised may stand over insulin or food, or say how long a dose lasts.</summary>
    public static bool MayNameIntake(CsvColumn column)
    {
        var title = Spelled(column);
        return (Insulin().IsMatch(title) || Food().IsMatch(title) || Either().IsMatch(title) || Part().IsMatch(title))
            && !NoIntake().IsMatch(title);
    }

    /// <summary>Whether a title names something that is often noted beside a dose, and is none.</summary>
    public static bool NamesNoIntake(CsvColumn column) =>
        NoIntake().IsMatch(Spelled(column)) || Aside().IsMatch(Spelled(column));

    /// <summary>A whole title as words in lower case.</summary>
    public static string Spelled(CsvColumn column) => string.Join(' ', Words($"{column.Name} {column.Unit}"));

    /// <summary>Whether a title can stand over nothing but food. A "meal" may be the bolus for one.</summary>
    public static bool NamesOnlyFood(CsvColumn column)
    {
        var title = Spelled(column);
        return Food().IsMatch(title) && !Insulin().IsMatch(title);
    }

    private static string[] Words(string title) =>
        [.. WordBreak().Split(InputException.Shorten(title, 200)).Where(word => word.Length > 0).Select(word => word.ToLowerInvariant())];

    private static LogField? FieldNamed(string letters) =>
        Field().Match(letters).Groups.Values.Skip(1).FirstOrDefault(group => group.Success) is { } group ? Enum.Parse<LogField>(group.Name) : null;

    private static string? UnitOf(LogField field, string[] words)
    {
        var letters = string.Concat(words.Where(word => word is not ("in" or "per")));
        return LogUnits.Spelled(DimensionOf(field), letters == "mmol" ? "mmoll" : letters);
    }

    [GeneratedRegex(@"[^\p{L}\p{N}%]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(
        """
        ^(?: (?<Time> (local|utc|device|display|system|event|elapsed)? (date|(date(and)?)?time(stamp)?s?) (local|utc|ofday|elapsed|sincestart)?
                    | (unix|posix|epoch) (epoch)? (time(stamp)?)? | (time(stamp)?|date) (unix|epoch)
                    | t | ts | clock | elapsed | datum | zeit | uhrzeit | zeitstempel | heure | fecha | hora )
           | (?<Glucose> (sensor|cgm|historic|blood|interstitial)? (glucose|bg) (value|reading|level|concentration|cgm|sensor)?s?
                    | (cgm|sensor) (value|reading)?s? | readings? | bloodsugar | sgv? | egv | gl | bgl | cbg | glukose | glyc[eé]mie | glucosa )
           | (?<Basal> (insulin|pump)? basal (insulin)? (rate)? )
           | (?<Bolus> (insulin|total)? bolus(es)? (insulin|dose|amount|volume|size)? (delivered)? )
           | (?<Carbs> (meal|bwz|total)? (carbs?|carbohydrates?|cho) (input|intake|value|amount|eaten|size)?
                    | meals? (size)? | kh | kohlenhydrate | glucides ) )\z
        """,
        Spaced)]
    private static partial Regex Field();

    [GeneratedRegex(@"^(?:(?:patient|subject|participant|person|user|pt|p)(?:id|name|number|no|code)?|u?subjid|id|name)\z")]
    private static partial Regex Person();

    [GeneratedRegex(
        """
        insulin | bolus | basal | dos(e|is|age) | inject | correct | infus | deliver | suspen | duration | acting
        | lantus | levemir | tresiba | toujeo | glargine | detemir | degludec | humalog | novolog | novorapid | fiasp | apidra | lispro | aspart
        | extended | prolonged | \b (square|combo|dual|multi) \s? (wave)? \b | verz(ö|oe?)gert
        | korrektur | \b (pen|smb|tbr|rate|i?u|ie|units?|corr) \b
        """,
        Spaced)]
    private static partial Regex Insulin();

    [GeneratedRegex(
        @"carb | snack | exchange | kohlenhydrat | glucides | \b (cho|kh|be|ke|grams?) \b | \s g \z", Spaced)]
    private static partial Regex Food();

    [GeneratedRegex("meal|food|rescue|treat")]
    private static partial Regex Either();

    /// <summary>
    /// Words that name a part of a dose if they stand alone, though not in "battery percent" or "skin temp".
    /// </summary>
    [GeneratedRegex(
        """
        ^ ( \s? ( normal | ext | wave | immediate | now | later | upfront | absolute | relative | amount | volume
                | quantity | qty | value | temp | temporary | percent(age)? | pct | prozent | % | part | portion
                | total | expected | programmed | requested | scheduled | override
                | auto | automatic | multiplier ) )+ \z
        """,
        Spaced)]
    private static partial Regex Part();

    [GeneratedRegex(
        """
        \b ( id | uuid | index | serial | sn | device | source | model | version | battery | reservoir | zone | offset
           | bg | glucose | mg\ ?d\ ?l | mmol | ketones? | isf | icr | cr | k?cal(ories)? | energy | steps ) \b
        """,
        Spaced)]
    private static partial Regex Aside();

    /// <summary>What a pump works out or is set to, and what a watch or a diet adds, unless insulin is given for that.</summary>
    [GeneratedRegex(
        """
        on\ ?board | \b (iob|cob|sensitivity|heart|active\ insulin) \b
        | ^ (?! .* (basal | (correction|bolus|dose) \s (i?u|units?) \z) ) .* \b (ratio|factor|target) \b
        | ^ (?! .* (insulin|bolus|basal|dose| \b (i?u|units?) \b) ) .* \b (fat|protein|fib(re|er)|change) \b
        """,
        Spaced)]
    private static partial Regex NoIntake();
}
