using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>Whether a bundle's evidence bears out its result.</summary>
public sealed class BundleCheck
{
    internal BundleCheck(Verdict verdict, IReadOnlyList<string> confirmed, IReadOnlyList<string> problems) =>
        (Verdict, Confirmed, Problems) = (problems.Count == 0 ? verdict : Verdict.Unknown, confirmed, problems);

    /// <summary>Whether it does. A bundle that rightly says refuted or unknown stands too.</summary>
    public bool Stands => Problems.Count == 0;

    /// <summary>The bundle's verdict if it stands, and else unknown.</summary>
    public Verdict Verdict { get; }

    /// <summary>What was verified.</summary>
    public IReadOnlyList<string> Confirmed { get; }

    /// <summary>Why it does not stand.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>What <c>gstc check --json</c> prints.</summary>
    public string ToJson() => JsonText.Of(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteBoolean("stands", Stands);
        json.WriteString("verdict", Verdict.Id());
        json.WriteStrings("confirmed", Confirmed);
        json.WriteStrings("problems", Problems);
        json.WriteEndObject();
    });
}
