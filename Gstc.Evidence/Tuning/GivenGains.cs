using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>
/// Certifies a study as it was given, beside the search for better gains, so that tuning never ends with less than it began with.
/// The proof has the whole time-out, as in <c>gstc certify</c>, whatever the effort.
/// </summary>
internal sealed class GivenGains : IDisposable
{
    /// <summary>Most proofs take less, and so have the cores to themselves. A longer one must not keep the search from starting.</summary>
    private const int HeadStartMilliseconds = 5000;

    private readonly Study study;
    private readonly TuneOptions options;
    private readonly CancellationToken cancellation;
    private readonly Job<Certification> job;

    public GivenGains(Study study, TuneOptions options, CancellationToken cancellation)
    {
        (this.study, this.options, this.cancellation) = (study, options, cancellation);
        options.Progress?.Report("certifying the gains given");
        job = new(Certify, cancellation);
    }

    private CertifyOptions Options => new() { Timeout = options.Timeout, Seed = options.Seed };

    public void AllowHeadStart(CancellationToken stop) => Task.WaitAny([job.Done], HeadStartMilliseconds, stop);

    /// <summary>Waits for the verdict. Null unless it is certified.</summary>
    public Certification? Certified()
    {
        options.Progress?.Report("certifying the gains given");
        var result = job.Result;
        cancellation.ThrowIfCancellationRequested();
        if (result is { Verdict: Verdict.Unknown, Findings.TimedOut: true })
        {
            result = CertifyBriefly(result.Study);
        }

        return result is { Verdict: Verdict.Certified } ? result : null;
    }

    /// <summary>Their certification, if <paramref name="tuned"/> is not certified, or has lost a proof or some of the margin. Else null.</summary>
    public Certification? WiderThan(Certification? tuned)
    {
        if (tuned is not { Verdict: Verdict.Certified })
        {
            return Certified();
        }

        if ((!job.Done.IsCompleted && !MayBeat(tuned)) || Certified() is not { } given)
        {
            return null;
        }

        var losesRest = given.Findings.Conditions?.CoversRest == true && tuned.Findings.Conditions?.CoversRest != true;
        var losesClaim = Unproved(tuned).Except(Unproved(given)).Any();
        return losesRest || losesClaim || Score(tuned) < Score(given) ? given : null;
    }

    /// <summary>Their certification, if <paramref name="tuned"/> is not certified, or has less <paramref name="merit"/>. Else null.</summary>
    public Certification? BetterThan(Certification? tuned, Func<Study, double> merit)
    {
        try
        {
            return tuned is not { Verdict: Verdict.Certified } || merit(study) > merit(tuned.Study) ? Certified() : null;
        }
        catch (InputException)
        {
            // They make the loop too stiff to simulate.
            return null;
        }
    }

    public void Dispose() => job.Dispose();

    private static IEnumerable<Claim> Unproved(Certification result) =>
        result.Claims.Where(claim => claim.Verdict != Verdict.Certified).Select(claim => claim.Claim);

    /// <summary>What tuning aims for: from the proved range, or in continuous time from the faces.</summary>
    private static double Score(Certification result) =>
        result.Study.IsContinuous ? Outlook.Estimate(result.Study, Outlook.UsualLevel, 1, CancellationToken.None).Score
        : result.ProvedGlucose is { } proved ? Outlook.Of(result.Study, new(proved.Low, proved.High)).Score
        : double.NegativeInfinity;

    /// <summary>No proof is tighter than a run, so a search often shows that a slow proof is not worth the wait.</summary>
    private bool MayBeat(Certification tuned)
    {
        if (study.IsContinuous)
        {
            return true;
        }

        var runs = WorstCase.Search(study, new() { Effort = SearchEffort.Quick, Shrink = false }, cancellation);
        var refuted = runs.Counterexamples.Select(found => found.Claim).ToList();
        if (refuted.Intersect(study.Required).Any())
        {
            return false;
        }

        var bestScore = Outlook.Of(study, new(runs.Lowest.Glucose, runs.Highest.Glucose)).Score;
        return Unproved(tuned).Except(refuted).Any() || bestScore > Score(tuned);
    }

    /// <summary>A proof that is limited in steps, to a second or so. It may overrun the time-out, so that no time-out is too short for gains that are easy to prove.</summary>
    private Certification CertifyBriefly(Study written)
    {
        var judge = new Judge(SearchEffort.Quick, cancellation) { Given = written };
        return new(judge.Decide(written) with { TimedOut = true }, Options);
    }

    private Certification? Certify(CancellationToken stop)
    {
        try
        {
            // What is certified is the text that will be written, read as any study is.
            return Certifier.Certify(Study.Parse(study.Source), Options, stop);
        }
        catch (InputException)
        {
            // Gains that make the loop too stiff to simulate are what tuning is there to replace.
            return null;
        }
    }
}
