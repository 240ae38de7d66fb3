using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>
/// What a baseline, or the rebuilding of a result, needs of a <c>result.json</c> of either scope. Nothing in it is
/// taken to be true, and other fields are passed over.
/// </summary>
internal sealed class RecordedResult
{
    private RecordedResult(JsonElement root, string file)
    {
        Study = Study.Parse(Text(Field(root, "study"), "toml"), $"{file} (study.toml)");
        Verdict = Word<Verdict>(root, "verdict", Wording.Id);
        Cohort = OrNull(root, "cohort") is { } cohort ? ReadCohort(cohort, Field(root, "patients")) : null;
        if (OrNull(root, "scope") is not null && Word<BundleScope>(root, "scope", Wording.Id) != Scope)
        {
            throw new FormatException("its \"scope\" does not go with its other fields");
        }

        AuditAllowance = OrNull(root, "audit") is { } audit ? Field(audit, "allow").GetDouble() : null;

        // A cohort's result need not sum up its patients' verdicts.
        if (Cohort is null || (OrNull(root, "claims") ?? OrNull(root, "glucose")) is not null)
        {
            Claims = [.. Field(root, "claims").EnumerateArray().Select(ReadClaim)];
            Proved = Range(Field(root, "glucose"), "proved");
        }

        if ((Cohort is null ? Field(root, "conditions") : OrNull(root, "conditions")) is { } conditions)
        {
            Conditions = [.. conditions.EnumerateArray().Select(ReadCondition)];
        }
    }

    public Study Study { get; }

    public BundleScope Scope => Cohort is null ? BundleScope.Population : BundleScope.Cohort;

    public Verdict Verdict { get; }

    public IReadOnlyList<ClaimEntry> Claims { get; } = [];

    public ValueRange? Proved { get; }

    public IReadOnlyList<ConditionEntry> Conditions { get; } = [];

    public CohortEntry? Cohort { get; }

    /// <summary>In per cent; null without an audit.</summary>
    public double? AuditAllowance { get; }

    public bool LeavesOpen(Claim claim) => Claims.Any(said => said.Claim == claim && said.Verdict == Verdict.Unknown);

    public static RecordedResult Of(IResult result) => Parse(ResultJson.Of(result), Manifest.Result);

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

            return new(root, file);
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

    private static ClaimEntry ReadClaim(JsonElement claim) => new(
        Word<Claim>(claim, "id", Wording.Id),
        Field(claim, "required").GetBoolean(),
        Word<Verdict>(claim, "verdict", Wording.Id));

    private static ConditionEntry ReadCondition(JsonElement condition) =>
        new(Text(condition, "id"), OrNull(condition, "holds")?.GetBoolean(), OrNull(condition, "margin")?.GetDouble());

    private CohortEntry ReadCohort(JsonElement cohort, JsonElement patients) => new(
        Text(cohort, "sha256"),
        OrNull(cohort, "csv")?.GetString(),
        Field(cohort, "timed_out").GetBoolean() ? Cutoff.Time
            : OrNull(cohort, "out_of_memory")?.GetBoolean() == true ? Cutoff.Memory
            : Cutoff.None,
        [.. patients.EnumerateArray().Select(ReadPatient)]);

    private PatientEntry ReadPatient(JsonElement patient) => new(
        Text(patient, "id"),
        Word<Verdict>(patient, "verdict", Wording.Id),
        OrNull(patient, "group")?.GetInt32(),
        Range(patient, "proved"));

    /// <summary>Only a guard proves a range that has no top.</summary>
    private ValueRange? Range(JsonElement parent, string name) => OrNull(parent, name) switch
    {
        null => null,
        { } pair when pair.GetArrayLength() == 2 => new(
            pair[0].GetDouble(),
            Study.Device.Guard && pair[1].ValueKind == JsonValueKind.Null
                ? double.PositiveInfinity
                : pair[1].GetDouble()),
        _ => throw new FormatException($"\"{name}\" is not a pair of numbers"),
    };

    private static JsonElement Field(JsonElement parent, string name) => OrNull(parent, name) ?? throw new FormatException($"it has no \"{name}\"");

    private static string Text(JsonElement parent, string name) => Field(parent, name).GetString()!;

    private static T Word<T>(JsonElement parent, string name, Func<T, string> id)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => id(value) == Text(parent, name)).Cast<T?>().FirstOrDefault()
        ?? throw new FormatException($"{InputException.Quote(Text(parent, name))} is no known \"{name}\"");

    internal sealed record ClaimEntry(Claim Claim, bool Required, Verdict Verdict);

    internal sealed record ConditionEntry(string Id, bool? Holds, double? Margin);

    internal sealed record CohortEntry(string Sha256, string? Csv, Cutoff Cutoff, IReadOnlyList<PatientEntry> Patients);

    internal sealed record PatientEntry(string Id, Verdict Verdict, int? Group, ValueRange? Proved);
}
