using System.Text.Json;
using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>What a <c>result.json</c> of either scope says. Nothing in it is taken to be true. Fields that this release does not know are passed over.</summary>
internal sealed class RecordedResult
{
    private RecordedResult(JsonElement root, string file)
    {
        Study = Study.Parse(Text(Field(root, "study"), "toml"), $"{file} (study.toml)");
        StudyName = Text(Field(root, "study"), "name");
        Verdict = Word<Verdict>(root, "verdict", Wording.Id);
        Assumptions = Texts(root, "assumptions");
        Warnings = Texts(root, "warnings");
        Cohort = OrNull(root, "cohort") is { } cohort ? ReadCohort(cohort, Field(root, "patients")) : null;
        if (OrNull(root, "scope") is not null && Word<BundleScope>(root, "scope", Wording.Id) != Scope)
        {
            throw new FormatException("its \"scope\" does not go with its other fields");
        }

        // A cohort's result need not sum up its patients' verdicts.
        SumsUp = Cohort is null || SummaryFields.Any(name => OrNull(root, name) is not null);
        if (SumsUp)
        {
            Claims = [.. Field(root, "claims").EnumerateArray().Select(ReadClaim)];
            Proved = Range(Field(root, "glucose"), "proved");
            Witnessed = Range(Field(root, "glucose"), "witnessed");
            Counterexample = OrNull(root, "counterexample") is { } told ? ReadCounterexample(told) : null;
        }

        if ((Cohort is null ? Field(root, "conditions") : OrNull(root, "conditions")) is { } conditions)
        {
            Conditions = [.. conditions.EnumerateArray().Select(ReadCondition)];
        }

        Invariant = OrNull(root, "invariant") is { } invariant ? ReadInvariant(invariant) : null;
    }

    public Study Study { get; }

    public string StudyName { get; }

    public BundleScope Scope => Cohort is null ? BundleScope.Population : BundleScope.Cohort;

    public Verdict Verdict { get; }

    /// <summary>Whether it gives the claims, the glucose ranges and the counterexample of its whole scope.</summary>
    public bool SumsUp { get; }

    public IReadOnlyList<ClaimEntry> Claims { get; } = [];

    public ValueRange? Proved { get; }

    public ValueRange? Witnessed { get; }

    public CounterexampleEntry? Counterexample { get; }

    public IReadOnlyList<ConditionEntry> Conditions { get; } = [];

    public InvariantEntry? Invariant { get; }

    public CohortEntry? Cohort { get; }

    public IReadOnlyList<string> Assumptions { get; }

    public IReadOnlyList<string> Warnings { get; }

    private static string[] SummaryFields => ["claims", "glucose", "counterexample"];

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
        Word<Verdict>(claim, "verdict", Wording.Id),
        Word<Method>(claim, "method", Wording.Id),
        Text(claim, "statement"));

    private static ConditionEntry ReadCondition(JsonElement condition) =>
        new(Text(condition, "id"), OrNull(condition, "holds")?.GetBoolean(), OrNull(condition, "margin")?.GetDouble());

    private static InvariantEntry ReadInvariant(JsonElement invariant) =>
        new(Field(invariant, "max_rate").GetDouble(), OrNull(invariant, "max_delivered")?.GetDouble(), Range(invariant, "e_x"), Range(invariant, "e_i"));

    private static CounterexampleEntry ReadCounterexample(JsonElement told) =>
        new(Word<Claim>(told, "claim", Wording.Id), Text(told, "limit"), Field(told, "minute").GetDouble(), OrNull(told, "value")?.GetDouble(), Texts(told, "story"));

    private static CohortEntry ReadCohort(JsonElement cohort, JsonElement patients) => new(
        Text(cohort, "sha256"),
        OrNull(cohort, "csv")?.GetString(),
        Field(cohort, "timed_out").GetBoolean(),
        [.. CohortText.Order.Select(verdict => verdict.Id()).Append("groups").Select(name => Field(cohort, name).GetInt32())],
        [.. patients.EnumerateArray().Select(ReadPatient)]);

    private static PatientEntry ReadPatient(JsonElement patient) => new(
        Text(patient, "id"),
        Word<Verdict>(patient, "verdict", Wording.Id),
        OrNull(patient, "group")?.GetInt32(),
        Range(patient, "proved"),
        OrNull(patient, "violation")?.GetString(),
        OrNull(patient, "evidence")?.GetString());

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

    internal sealed record InvariantEntry(double MaxRate, double? MaxDelivered, ValueRange? ActionError, ValueRange? InsulinError);

    internal sealed record CounterexampleEntry(Claim Claim, string Limit, double Minute, double? Value, IReadOnlyList<string> Story);

    /// <summary><c>Counts</c> are those of the patients with each verdict, and then of the groups.</summary>
    internal sealed record CohortEntry(string Sha256, string? Csv, bool TimedOut, IReadOnlyList<int> Counts, IReadOnlyList<PatientEntry> Patients);

    internal sealed record PatientEntry(string Id, Verdict Verdict, int? Group, ValueRange? Proved, string? Violation, string? Evidence);
}
