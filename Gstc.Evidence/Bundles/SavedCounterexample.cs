using System.Text.Json;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>A counterexample file of a bundle, run again.</summary>
/// <param name="Counterexample">What the file says.</param>
/// <param name="Breaks">Whether it is about the loop in question, and breaks its claim there.</param>
/// <param name="Problem">Why it is no evidence, or misstates what it shows; null if all is well.</param>
internal sealed record SavedCounterexample(Counterexample Counterexample, bool Breaks, string? Problem)
{
    /// <summary>Whether this build tells it otherwise. Another integrator may move a flat extreme's minute.</summary>
    public bool IsRetold { get; private init; }

    public static string Retold(string files) =>
        $"The story, the minute and any glucose below zero in {files}, and wherever the result repeats them: "
        + "another build of gstc told them otherwise.";

    /// <summary>Runs the file on <paramref name="study"/>, which sentences call <paramref name="subject"/>.</summary>
    /// <exception cref="InputException">The file is malformed, or its run lies outside the assumptions.</exception>
    public static SavedCounterexample Replay(
        string text, string name, Study study, string subject, BundleWriter writer, CancellationToken cancellation)
    {
        var saved = Counterexample.Parse(text, name);
        if (saved.Controller is not null || saved.Study.ToToml() != study.ToToml())
        {
            return new(saved, false, $"{name} is about another loop: it is not about {subject}.");
        }

        var replay = saved.Replay(study, cancellation);
        var tolerance = ResultAudit.Integration * Math.Max(1, Math.Abs(replay.Value) / 100);
        var sameValue = double.IsFinite(replay.Value)
            ? Math.Abs(saved.Value - replay.Value) <= tolerance
            : !double.IsFinite(saved.Value);
        var isRetold = !sameValue
            || Math.Abs(saved.Minute - replay.Minute) > 0.5
            || !new FieldPair(StoryIn(text), StoryIn(saved.ToJson())).IsSame;

        // Earlier releases let a run go on below zero.
        var bothReachZero = saved is { Limit: Limit.GlucoseLow, Value: <= 0 } && replay.Value <= tolerance;
        var isTrue = saved.Limit == replay.Limit
            && (writer == BundleWriter.ThisBuild ? !isRetold : sameValue || bothReachZero);
        var problem = !replay.StillBreaks ? $"{name} does not break its claim: {replay.Summary}"
            : !isTrue ? $"{name} does not break its claim in the way that it says: {replay.Summary}"
            : null;
        return new(saved, replay.StillBreaks, problem) { IsRetold = isRetold };

        JsonElement StoryIn(string json) =>
            RecordedResult.OrNull(JsonText.Parse(json.TrimStart('\uFEFF'), name), "story") ?? default;
    }
}
