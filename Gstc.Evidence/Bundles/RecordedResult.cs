using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>What a <c>result.json</c> says. Nothing in it is taken to be true. Fields that this release does not know are passed over.</summary>
internal sealed record RecordedResult(
    Study Study,
    Verdict Verdict,
    IReadOnlyList<RecordedResult.ClaimEntry> Claims,
    ValueRange? Proved,
    ValueRange? Witnessed,
    IReadOnlyList<RecordedResult.ConditionEntry> Conditions,
    RecordedResult.InvariantEntry? Invariant,
    IReadOnlyList<string> Assumptions,
    IReadOnlyList<string> Warnings,
    string StudyName,
    RecordedResult.CounterexampleEntry? Counterexample)
{
    public static RecordedResult Of(Certification certification) => Parse(certification.ToJson(), Manifest.Result);

    /// <exception cref="InputException">The text is no result of this format.</exception>
    public static RecordedResult Parse(string text, string file)
    {
        try
        {
            var root = JsonElement.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
            if (Field(root, "format").GetInt32() is var format and not ResultJson.Format)
            {
                throw new InputException("format", $"this release reads format {ResultJson.Format}, not {format}", "Use a newer gstc.", file);
            }

            var glucose = Field(root, "glucose");
            return new(
                Study.Parse(Text(Field(root, "study"), "toml"), $"{file} (study.toml)"),
                Word<Verdict>(root, "verdict", Wording.Id),
                [.. Field(root, "claims").EnumerateArray().Select(claim => new ClaimEntry(
                    Word<Claim>(claim, "id", Wording.Id),
                    Field(claim, "required").GetBoolean(),
                    Word<Verdict>(claim, "verdict", Wording.Id),
                    Word<Method>(claim, "method", Wording.Id),
                    Text(claim, "statement")))],
                Range(glucose, "proved"),
                Range(glucose, "witnessed"),
                [.. Field(root, "conditions").EnumerateArray().Select(condition => new ConditionEntry(
                    Text(condition, "id"), OrNull(condition, "holds")?.GetBoolean(), OrNull(condition, "margin")?.GetDouble()))],
                OrNull(root, "invariant") is { } invariant ? new(Field(invariant, "max_rate").GetDouble(), Range(invariant, "e_x"), Range(invariant, "e_i")) : null,
                Texts(root, "assumptions"),
                Texts(root, "warnings"),
                Text(Field(root, "study"), "name"),
                OrNull(root, "counterexample") is { } told
                    ? new(Word<Claim>(told, "claim", Wording.Id), Text(told, "limit"), Field(told, "minute").GetDouble(), OrNull(told, "value")?.GetDouble(), Texts(told, "story"))
                    : null);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                null,
                $"this is not the result of certifying one study ({error.Message.TrimEnd('.')})",
                "Use a result.json as gstc certify wrote it.",
                file,
                (int?)(error as JsonException)?.LineNumber + 1);
        }
    }

    /// <summary>The format that a text declares, if it declares one.</summary>
    public static int? FormatOf(string text)
    {
        try
        {
            return OrNull(JsonElement.Parse(text), "format")?.GetInt32();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public static JsonElement? OrNull(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static ValueRange? Range(JsonElement parent, string name) => OrNull(parent, name) switch
    {
        null => null,
        { } pair when pair.GetArrayLength() == 2 => new(pair[0].GetDouble(), pair[1].GetDouble()),
        _ => throw new FormatException($"\"{name}\" is not a pair of numbers"),
    };

    private static JsonElement Field(JsonElement parent, string name) => OrNull(parent, name) ?? throw new FormatException($"it has no \"{name}\"");

    private static string Text(JsonElement parent, string name) => Field(parent, name).GetString()!;

    private static string[] Texts(JsonElement parent, string name) => [.. Field(parent, name).EnumerateArray().Select(item => item.GetString() ?? "")];

    private static T Word<T>(JsonElement parent, string name, Func<T, string> id)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => id(value) == Text(parent, name)).Cast<T?>().FirstOrDefault()
        ?? throw new FormatException($"{InputException.Quote(Text(parent, name))} is no known \"{name}\"");

    internal sealed record ClaimEntry(Claim Claim, bool Required, Verdict Verdict, Method Method, string Statement);

    internal sealed record ConditionEntry(string Id, bool? Holds, double? Margin);

    internal sealed record InvariantEntry(double MaxRate, ValueRange? ActionError, ValueRange? InsulinError);

    internal sealed record CounterexampleEntry(Claim Claim, string Limit, double Minute, double? Value, IReadOnlyList<string> Story);
}
