using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>Whom a bundle's verdict is about.</summary>
public enum BundleScope
{
    /// <summary>Every patient of the study's population.</summary>
    Population,

    /// <summary>The patients listed in the bundle's cohort, and nobody else in the study's population.</summary>
    Cohort,
}

/// <summary>What an audit worked out from the study and the evidence, in this build's words.</summary>
internal sealed record Conclusion(Verdict Verdict, int? CohortSize, IReadOnlyList<string> Statements, IReadOnlyList<string> Assumptions, IReadOnlyList<string> Warnings)
{
    public static string[] StatementsOf(Study study) => [.. study.Required.Select(claim => StudyText.Statement(study, claim))];
}

/// <summary>Whether a bundle's evidence bears out its result.</summary>
public sealed class BundleCheck
{
    private readonly Conclusion? conclusion;

    internal BundleCheck(Conclusion? conclusion, IReadOnlyList<string> confirmed, IReadOnlyList<string> notCompared, IReadOnlyList<string> problems) =>
        (this.conclusion, Confirmed, NotCompared, Problems) = (problems.Count == 0 ? conclusion : null, confirmed, notCompared, problems);

    /// <summary>Whether it does. A bundle that rightly says refuted or unknown stands too.</summary>
    public bool Stands => Problems.Count == 0;

    /// <summary>The bundle's verdict if it stands, and else unknown. <see cref="Scope"/> says whom it is about.</summary>
    public Verdict Verdict => conclusion?.Verdict ?? Verdict.Unknown;

    /// <summary>Whom the verdict is about; null unless the bundle stands.</summary>
    public BundleScope? Scope => conclusion is null ? null : CohortSize is null ? BundleScope.Population : BundleScope.Cohort;

    /// <summary>The number of patients if the scope is a cohort, and else null.</summary>
    public int? CohortSize => conclusion?.CohortSize;

    /// <summary>The required claims that the verdict is about, worded from the study and not from the result; none unless the bundle stands.</summary>
    public IReadOnlyList<string> Statements => conclusion?.Statements ?? [];

    /// <summary>What the verdict takes for granted, worded likewise.</summary>
    public IReadOnlyList<string> Assumptions => conclusion?.Assumptions ?? [];

    /// <summary>Reasons why the verdict may mean less than it seems to, worded likewise.</summary>
    public IReadOnlyList<string> Warnings => conclusion?.Warnings ?? [];

    /// <summary>What was verified.</summary>
    public IReadOnlyList<string> Confirmed { get; }

    /// <summary>What in the bundle was not held against the evidence, and so may say anything.</summary>
    public IReadOnlyList<string> NotCompared { get; }

    /// <summary>Why it does not stand.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>What <c>gstc check --json</c> prints.</summary>
    public string ToJson() => JsonText.Of(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteBoolean("stands", Stands);
        json.WriteString("verdict", Verdict.Id());
        json.WriteString("scope", Scope?.ToString().ToLowerInvariant());
        json.WriteNumberOrNull("cohort_size", CohortSize);
        json.WriteStrings("statements", Statements);
        json.WriteStrings("assumptions", Assumptions);
        json.WriteStrings("warnings", Warnings);
        json.WriteStrings("confirmed", Confirmed);
        json.WriteStrings("not_compared", NotCompared);
        json.WriteStrings("problems", Problems);
        json.WriteEndObject();
    });
}
