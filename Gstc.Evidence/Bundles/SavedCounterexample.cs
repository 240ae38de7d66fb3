using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>A counterexample file of a bundle, run again.</summary>
/// <param name="Counterexample">What the file says.</param>
/// <param name="Breaks">Whether it is about the loop in question, and breaks its claim there.</param>
/// <param name="Problem">Why it is no evidence, or misstates what it shows; null if all is well.</param>
internal sealed record SavedCounterexample(Counterexample Counterexample, bool Breaks, string? Problem)
{
    /// <summary>Runs the file on <paramref name="study"/>, which sentences call <paramref name="subject"/>.</summary>
    /// <exception cref="InputException">The file is malformed, or its run lies outside the assumptions.</exception>
    public static SavedCounterexample Replay(string text, string name, Study study, string subject, bool sameTool, CancellationToken cancellation)
    {
        var saved = Counterexample.Parse(text, name);
        if (saved.Controller is not null || saved.Study.ToToml() != study.ToToml())
        {
            return new(saved, false, $"{name} is about another loop: it is not about {subject}.");
        }

        var replay = saved.Replay(study, cancellation);
        var problem = !replay.StillBreaks ? $"{name} does not break its claim: {replay.Summary}"
            : !Matches(saved, replay, sameTool) ? $"{name} does not break its claim in the way that it says: {replay.Summary}"
            : null;
        return new(saved, replay.StillBreaks, problem);
    }

    /// <summary>Whether a counterexample's own figures are those of its replay. Another integrator may move the minute of a flat extreme.</summary>
    private static bool Matches(Counterexample saved, ReplayResult replay, bool sameTool)
    {
        var tolerance = ResultAudit.Integration * Math.Max(1, Math.Abs(replay.Value) / 100);
        var sameValue = ResultAudit.Finite(saved.Value) == ResultAudit.Finite(replay.Value) || Math.Abs(saved.Value - replay.Value) <= tolerance;
        return saved.Limit == replay.Limit && sameValue && (!sameTool || Math.Abs(saved.Minute - replay.Minute) <= 0.5);
    }
}
