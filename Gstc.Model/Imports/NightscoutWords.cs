using System.Text.RegularExpressions;

namespace Gstc.Model;

/// <summary>Judges the English words of a treatment's type and notes.</summary>
internal static partial class NightscoutWords
{
    private const string Pump = "(?:pump|pod|basal|insulin|delivery)";
    private const string Stop = "(?:suspen|stop|disconnect|paus)", Resume = "(?:resum|restart|reconnect)";
    private const string Units = "(?:i?u|ie|units?)";

    public static string Letters(string? text) =>
        string.Concat((text ?? "").ToLowerInvariant().Where(char.IsAsciiLetter));

    /// <summary>A temporary rate, a stop, a resume or null. A note or a loop's reason may name a stop too.</summary>
    public static UploadKind? KindOf(UploadRecord record, string type) => type switch
    {
        "tempbasal" or "tempbasalstart" or "tempbasalend" => UploadKind.Temporary,
        "note" => StopOrResume(Letters(record.Text("_type") ?? record.Text("notes"))),
        "openapsoffline" => StopOrResume(Letters(record.Text("reason") ?? record.Text("mode"))),
        _ => StopOrResume(type),
    };

    /// <summary>Refuses what only words tell of: slow insulin, a dose in a note, and types that are unknown.</summary>
    public static void Check(UploadRecord record, string type, double units, bool hasInsulin, UploadLog log)
    {
        var notes = record.Text("notes") ?? "";
        var brands = $"{record.Text("insulinType")} {record.Text("insulinInjections")}";
        var words = $"{record.Text("eventType")} {brands} {notes}";
        var isByHand = type is "note" or "externalinsulin" || ByHand().IsMatch(notes);
        var isBasal = type.Contains("basal", StringComparison.Ordinal) || Slow().IsMatch(isByHand ? words : brands);
        var isSlow = units > 0 && (record.Is("isBasalInsulin", "true") || isBasal);
        if (isSlow || ((units > 0 || notes.Any(char.IsAsciiDigit)) && SlowInsulin().IsMatch(words)))
        {
            throw record.Error(null, "this seems to be long-acting insulin, which no study has", "Export other days.");
        }

        if (HintOfStop().IsMatch(words))
        {
            log.Warn(record.Place.Time, "its words may tell of a stop of the pump, which was not counted");
        }

        if (units > 0)
        {
            if (type == "externalinsulin" || record.Children("insulinInjections").Count > 0)
            {
                log.Warn(record.Place.Time, "an injection counts as a bolus");
            }

            return;
        }

        CheckNotes(record, type);
        if (type is "correctionbolus" or "bolus" or "smb" or "externalinsulin" or "automaticbolus")
        {
            if (!hasInsulin && !record.Has("carbs"))
            {
                log.Warn(record.Place.Time, "a bolus has no amount, as Nightscout keeps one of 0, so it counts as 0");
            }
        }
        else if (type is not ("mealbolus" or "snackbolus" or "combobolus" or "boluswizard")
            && type is not ("insulinchange" or "insulincartridgechange")
            && (UploadRecord.SoundsLikeInsulin(type) || type.Contains("suspend", StringComparison.Ordinal)))
        {
            throw record.Error("eventType", "gstc does not know this type, which may tell of insulin");
        }
    }

    /// <summary>For a record with no bolus of its own.</summary>
    public static void CheckNotes(UploadRecord record, string type)
    {
        var notes = record.Text("notes") ?? "";
        if ((ByHand().IsMatch(notes) && BareAmount().IsMatch(notes))
            || (DoseInWords().IsMatch(notes) && (Given().IsMatch(notes) || !OfThePump().IsMatch($"{type} {notes}"))))
        {
            throw record.Error("notes", "they seem to tell of a dose", "Move it to the field insulin, or remove it.");
        }
    }

    private static UploadKind? StopOrResume(string name) =>
        NameOfStop().IsMatch(name) ? UploadKind.Suspend : NameOfResume().IsMatch(name) ? UploadKind.Resume : null;

    [GeneratedRegex($@"^(?:{Pump}+{Stop}[a-z]{{0,4}}|{Stop}[a-z]{{0,3}}{Pump}+)\z")]
    private static partial Regex NameOfStop();

    [GeneratedRegex($@"^(?:{Pump}+{Resume}[a-z]{{0,2}}|{Resume}[a-z]{{0,2}}{Pump}+|pump(?:start|connect)(?:ed)?)\z")]
    private static partial Regex NameOfResume();

    [GeneratedRegex($@"^(?=.*\b{Pump}).*(?:{Stop}|\boff\b)", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex HintOfStop();

    [GeneratedRegex(
        @"lantus|levemir|tresiba|toujeo|basaglar|semglee|glargin|detemir|degludec|icodec|insulatard|protaphane|\bnph\b|"
        + @"(?:humulin|novolin) n\b|novomix|(?:long|slow|intermediate).?(?:acting|insulin)|"
        + @"(?:basal|background).?(?:insulin|inject|shot|jab|pen\b)",
        RegexOptions.IgnoreCase)]
    private static partial Regex SlowInsulin();

    [GeneratedRegex(@"\b(?:basal|long|slow|intermediate)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Slow();

    [GeneratedRegex(
        $@"\d ?{Units}\b(?!/)|(?:humalog|novolog|novorapid|fiasp|lyumjev|apidra|afrezza):? \d",
        RegexOptions.IgnoreCase)]
    private static partial Regex DoseInWords();

    [GeneratedRegex(@"\b(?:pens?|syringes?|inject\w*|mdi)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ByHand();

    [GeneratedRegex(
        $@"(?<![\w:./])\d\d?{Units}?\b(?![:%/]| ?(?:g|mm|min|h|hours?|days?|[ap]m)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex BareAmount();

    [GeneratedRegex(@"\b(?:gave|given|took|shot|jab|bolused)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Given();

    [GeneratedRegex(
        $@"reservoir|cartridge|prim|fill|remain|requir|{Units} left(?! (?:arm|leg|thigh|side))|cannula:? ?\d|"
        + "bolus[^,;]*(?:fail|cancel|error)|(?:fail|cancel)[^,;]*bolus",
        RegexOptions.IgnoreCase)]
    private static partial Regex OfThePump();
}
