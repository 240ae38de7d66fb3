using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Gstc.Model;

/// <summary>Where a record stands. An error never quotes its text, which may hold names and serial numbers.</summary>
/// <param name="File">As the user named it.</param>
/// <param name="Number">Counted from 1.</param>
/// <param name="Time">Milliseconds since 1970, or 0 if it is not known.</param>
internal readonly record struct UploadPlace(string? File, int Number, long Time = 0)
{
    public static string Show(long time) =>
        Invariant($"{DateTime.UnixEpoch.AddMilliseconds(time):yyyy-MM-dd HH:mm} UTC");

    public InputException Error(string? field, string problem, string remedy) => new(
        Invariant($"record {Number}{(Time == 0 ? "" : $" ({Show(Time)})")}{(field is null ? "" : $", {field}")}"),
        problem,
        remedy,
        File);
}

/// <summary>The fields of one JSON object, in any case. A null and an empty string are no field.</summary>
internal sealed partial class UploadRecord
{
    public const string Mend = "Correct the record, or remove it if no insulin was given.";

    public static readonly JsonReaderOptions Syntax = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Kept from one record to the next, so that a name is decoded and judged once.</summary>
    private readonly Dictionary<string, Member> byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Member> fields = [];

    public UploadPlace Place { get; set; }

    public IEnumerable<string> Names => fields.Select(each => each.Name);

    public static bool SoundsLikeInsulin(string name) => Insulin().IsMatch(name) && !NoDose().IsMatch(name);

    /// <summary>Reads to the object's end, or into the array that it wraps; false if the bytes run out.</summary>
    public bool TryRead(ref Utf8JsonReader json, ReadOnlyMemory<byte> bytes, bool mayWrap)
    {
        fields.ForEach(field => (field.Kind, field.WasRead) = (JsonTokenType.None, false));
        fields.Clear();
        while (json.Read())
        {
            if (json.TokenType == JsonTokenType.EndObject)
            {
                return true;
            }

            var field = MemberAt(ref json);
            if (!json.Read())
            {
                return false;
            }

            var (kind, from) = (json.TokenType, (int)json.TokenStartIndex);
            var value = json;
            if (mayWrap && kind == JsonTokenType.StartArray && field.Name is "result" or "data" && !Has("type"))
            {
                return true;
            }

            if (!json.TrySkip())
            {
                return false;
            }

            // Mongo writes {"$date": {"$numberLong": "1"}}.
            var to = (int)json.BytesConsumed;
            while (kind == JsonTokenType.StartObject
                && value.Read()
                && value.ValueSpan is [(byte)'$', ..]
                && value.Read())
            {
                (kind, from, to) = (value.TokenType, (int)value.TokenStartIndex, (int)value.BytesConsumed);
            }

            if (kind != JsonTokenType.Null && !(kind == JsonTokenType.String && to - from == 2))
            {
                fields.Add(field.Kind == JsonTokenType.None ? field : throw Error(null, "it has a field twice", Mend));
                (field.Kind, field.Json) = (kind, bytes[from..to]);
            }
        }

        return false;
    }

    public InputException Error(string? field, string problem, string remedy = Mend) =>
        Place.Error(field, problem, remedy);

    public InputException Missing(string field) => Error(field, "it is missing");

    /// <summary>Like every other question about a field, this counts as reading it.</summary>
    public bool Has(string name) => Find(name) is not null;

    /// <summary>A string, or the JSON of anything else.</summary>
    public string? Text(string name) => Find(name)?.Text;

    /// <summary>Whether a field is this word, or the JSON <c>true</c> or <c>false</c> of that spelling.</summary>
    public bool Is(string name, string word) => Find(name) is { } field
        && (field.IsEscaped
            ? field.Text.Equals(word, StringComparison.OrdinalIgnoreCase)
            : Ascii.EqualsIgnoreCase(field.Bare.Trim((byte)' '), word));

    public bool Mentions(string name, ReadOnlySpan<byte> text) => Find(name)?.Bare.IndexOf(text) >= 0;

    /// <summary>A hash (FNV-1a) of the first of these fields, so that no id is kept. 0 if there is none.</summary>
    public ulong Key(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (Find(name) is { } field)
            {
                var key = 14695981039346656037;
                foreach (var part in field.IsEscaped ? Encoding.UTF8.GetBytes(field.Text) : field.Bare)
                {
                    key = unchecked((key ^ part) * 1099511628211);
                }

                return key;
            }
        }

        return 0;
    }

    /// <summary>It may be written as a string.</summary>
    public double? Number(string name, double least = -1e300, double most = 1e300, string unit = "") =>
        Find(name) is not { } field ? null
        : field.Number is not { } number ? throw Error(name, "it is not a plain number")
        : number >= least && number <= most ? number
        : throw Error(name, Invariant($"{number:g6} is not from {least} to {most} {unit}").TrimEnd());

    public double? Amount(string name, LogAmount kind) => Number(name, 0, kind.Most, kind.Unit);

    /// <summary>The first of these fields that is a time with an offset, or one since 1970; in ms since then.</summary>
    public long? Time(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            // A number of seconds stays below this until the year 5138, and one of milliseconds passed it in 1973.
            const double MostSeconds = 1e11;
            var field = Find(name);
            if (field?.Number is { } number and >= 0 and < 1000 * MostSeconds)
            {
                return (long)Math.Round(number < MostSeconds ? 1000 * number : number);
            }

            if (field?.Text.Trim() is { } text
                && IsoTime().IsMatch(text)
                && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var time))
            {
                return time.ToUnixTimeMilliseconds();
            }
        }

        return null;
    }

    /// <summary>The object in a field, or the objects of its array. Uploaders also write those as a string.</summary>
    public List<UploadRecord> Children(string name)
    {
        List<UploadRecord> children = [];
        var field = Find(name);
        var bytes = field?.Kind == JsonTokenType.String ? Encoding.UTF8.GetBytes(field.Text) : field?.Json ?? default;
        var json = new Utf8JsonReader(bytes.Span, Syntax);
        try
        {
            while (bytes.Span is [(byte)'{' or (byte)'[', ..] && json.Read())
            {
                if (json.TokenType == JsonTokenType.StartObject)
                {
                    children.Add(new() { Place = Place });
                    children[^1].TryRead(ref json, bytes, mayWrap: false);
                }
                else if (json.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
                {
                    throw new JsonException();
                }
            }
        }
        catch (JsonException)
        {
            throw Error(null, "a field that should hold objects does not");
        }

        return children;
    }

    public UploadRecord? Child(string name) => Children(name) switch
    {
        [] => null,
        [var only] => only,
        _ => throw Error(null, "a field that should hold one object holds several"),
    };

    /// <summary>Refuses a field that nobody asked for, if it may hold insulin.</summary>
    public void RefuseUnread()
    {
        if (fields.Find(field => !field.WasRead && field.MayBeDose) is { Name: var key })
        {
            // A key may be the name of a person or a pump.
            var isPlain = FieldName().IsMatch(key) && (SoundsLikeInsulin(key) || key == "payload");
            var shown = isPlain ? InputException.Shorten(key) : "an unknown field";
            throw Error(shown, "this may be insulin, in a form that gstc does not read");
        }
    }

    private Member? Find(string name)
    {
        if (!byName.TryGetValue(name, out var field) || field.Kind == JsonTokenType.None)
        {
            return null;
        }

        field.WasRead = true;
        return field;
    }

    private Member MemberAt(ref Utf8JsonReader json)
    {
        Span<char> letters = stackalloc char[64];
        var name = !json.ValueIsEscaped && Encoding.UTF8.TryGetChars(json.ValueSpan, letters, out var count)
            ? letters[..count]
            : Unescaped(ref json).AsSpan();
        var lookup = byName.GetAlternateLookup<ReadOnlySpan<char>>();
        var key = name.Trim();
        return lookup.TryGetValue(key, out var field) ? field : lookup[key] = new(key.ToString());
    }

    /// <summary>A note in a code page, or with half of an emoji, is no reason to refuse a log.</summary>
    private static string Unescaped(ref Utf8JsonReader json)
    {
        try
        {
            return json.GetString()!;
        }
        catch (InvalidOperationException)
        {
            return Regex.Unescape(Encoding.UTF8.GetString(json.ValueSpan));
        }
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]* ?(?:Z|[+-]\d\d(?::?\d\d)?)\z", RegexOptions.IgnoreCase)]
    private static partial Regex IsoTime();

    [GeneratedRegex(
        @"insulin|bolus|basal|dos[eai]|amount|deliver|inject|extended|smb|square|units\z|"
        + @"^(?:i?u|rate|absolute|percent|relative|normal|volume|value|quantity)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Insulin();

    [GeneratedRegex(
        @"ratio|sensitiv|on_?board|iob|factor|type|time|minutes|calc|expected|recommended|formulation|label|name|"
        + @"(?-i:Id|_id)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex NoDose();

    [GeneratedRegex(@"^_?[a-z]+(?:[A-Z._][a-z]+){0,3}\z")]
    private static partial Regex FieldName();

    /// <summary>What explains a record, or repeats it in the pump's own words.</summary>
    [GeneratedRegex(@"^(?:suppressed|previous|origin|_deduplicator|wizard|raw_rate|icfg)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Context();

    [GeneratedRegex(
        """(?:insulin|bolus|dose|amount|units|"rate|"absolute|"normal)"\s*:\s*"?[0.]*[1-9]""", RegexOptions.IgnoreCase)]
    private static partial Regex DoseInside();

    private sealed class Member(string name)
    {
        private bool? soundsLikeInsulin, isContext;

        public string Name => name;

        public bool MayBeDose => (soundsLikeInsulin ??= SoundsLikeInsulin(name))
            ? Bare.ContainsAnyInRange((byte)'1', (byte)'9')
            : Bare is [(byte)'{' or (byte)'[', ..]
                && !(isContext ??= NoDose().IsMatch(name) || Context().IsMatch(name))
                && DoseInside().IsMatch(Text);

        public JsonTokenType Kind { get; set; }

        public ReadOnlyMemory<byte> Json { get; set; }

        public bool WasRead { get; set; }

        public ReadOnlySpan<byte> Bare => Kind == JsonTokenType.String ? Json.Span[1..^1] : Json.Span;

        public bool IsEscaped => Kind == JsonTokenType.String && Bare.Contains((byte)'\\');

        public double? Number
        {
            get
            {
                var text = IsEscaped ? Encoding.UTF8.GetBytes(Text) : Bare.Trim((byte)' ');
                var isNumber = Utf8Parser.TryParse(text, out double number, out var used) && used == text.Length;
                return isNumber && double.IsFinite(number) ? number : null;
            }
        }

        public string Text
        {
            get
            {
                if (!IsEscaped)
                {
                    return Encoding.UTF8.GetString(Bare);
                }

                var json = new Utf8JsonReader(Json.Span);
                json.Read();
                return Unescaped(ref json);
            }
        }
    }
}
