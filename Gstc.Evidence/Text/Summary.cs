using System.Text;
using Gstc.Model;
using Gstc.Verify;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>A result on one screen: the verdict, the claims, the evidence and what was assumed.</summary>
internal static class Summary
{
    public const string NotForTherapy = "Research software, not for therapy.";

    private const int Width = 100;

    public static IEnumerable<string> Lines(Certification result) =>
    [
        $"{result.Verdict.Id().ToUpperInvariant()}  {OneLine(result.Study.Name)}".TrimEnd(),
        "",
        .. result.Claims.SelectMany(claim => Wrap(
            $"  {claim.Claim.Id(),-9}{claim.Verdict.Id(),-11}",
            claim.Statement + (!claim.Required ? " (not required)" : claim.Verdict == Verdict.Certified ? $", by the {claim.Method.Label()}" : ""))),
        "",
        .. Evidence(result).SelectMany(row => Wrap($"  {row.Label,-22}", row.Text)),
        .. Section("Counterexample", result.Counterexample?.Story ?? []),
        .. Section("What stood in the way", result.Obstacles),
        .. Section("What to try", result.Suggestions),
        .. Section("Assumed", result.Assumptions),
        "",
        NotForTherapy,
    ];

    /// <summary>Breaks <paramref name="text"/> at spaces, with later lines indented as far as the <paramref name="lead"/>.</summary>
    public static IEnumerable<string> Wrap(string lead, string text)
    {
        var line = new StringBuilder(lead);
        foreach (var word in OneLine(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > lead.Length && line.Length + word.Length > Width)
            {
                yield return line.ToString().TrimEnd();
                line.Clear().Append(' ', lead.Length);
            }

            line.Append(word).Append(' ');
        }

        yield return line.ToString().TrimEnd();
    }

    private static IEnumerable<string> Section(string heading, IReadOnlyList<string> items) =>
        items.Count == 0 ? [] : ["", heading, .. items.SelectMany(item => Wrap("  - ", item))];

    private static IEnumerable<(string Label, string Text)> Evidence(Certification result)
    {
        var unit = result.Study.GlucoseUnit;
        yield return (
            "Glucose",
            (result.ProvedGlucose is { } proved ? $"proved {Proved(proved, unit)}" : "not proved")
            + (result.WitnessedGlucose is { } witnessed ? $"; witnessed {Witnessed(witnessed, unit)}" : ""));
        if (result.Invariant is { } invariant)
        {
            yield return ("Largest pump rate", $"proved at most {RateBound(invariant.MaxRate)}");
            yield return ("Funnel errors", $"proved e_X {Outward(invariant.ActionError, 2)} and e_I {Outward(invariant.InsulinError, 2)}");
        }

        if (result.Findings.Conditions is { } report)
        {
            if (result.Study.IsContinuous)
            {
                yield return ("Boundary conditions", Tally(report.Boundary));
            }

            yield return ("Published conditions", $"{Tally(report.Published)} (information only)");
        }

        yield return (
            "Tests",
            FormattableString.Invariant($"{(result.Tests is { } tests ? $"{tests.Cases} random cases and a worst-case search" : "not finished")}, seed {result.Seed}"));
        if (result.Ekf is { } ekf)
        {
            yield return ("Kalman filter", ekf.Summary);
        }
    }

    private static string Tally(IReadOnlyList<ConditionResult> conditions)
    {
        var (holding, failing, undecided) = (Ids(true), Ids(false), Ids(null));
        return holding.Count == conditions.Count ? "all hold"
            : failing.Count == conditions.Count ? "none holds"
            : undecided.Count == conditions.Count ? "undecided"
            : undecided.Count > 0 ? $"{holding.Count} of {conditions.Count} hold, {List(undecided)} undecided"
            : holding.Count < failing.Count ? $"only {List(holding)} hold{(holding.Count == 1 ? "s" : "")}"
            : $"{List(failing)} fail{(failing.Count == 1 ? "s" : "")}";

        List<string> Ids(bool? holds) => [.. conditions.Where(condition => condition.Holds == holds).Select(condition => condition.Id)];
    }
}
