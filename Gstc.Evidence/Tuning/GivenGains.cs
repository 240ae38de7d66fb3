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

    /// <summary>What left the verdict unknown, if it was waited for and the work was not finished.</summary>
    public Cutoff Cutoff { get; private set; }

    private CertifyOptions Options => new() { Timeout = options.Timeout, Seed = options.Seed };

    public void AllowHeadStart(CancellationToken stop) => Task.WaitAny([job.Done], HeadStartMilliseconds, stop);

    /// <summary>Waits for the verdict. Null unless it is certified.</summary>
    public Certification? Certified(CancellationToken overtime)
    {
        options.Progress?.Report("certifying the gains given");
        var result = job.Result;
        cancellation.ThrowIfCancellationRequested();
        Cutoff = result?.Verdict == Verdict.Unknown ? result.Findings.Cutoff : Cutoff.None;
        if (Cutoff == Cutoff.Time && options.Timeout < options.Grace)
        {
            result = CertifyBriefly(result!.Study, overtime);
            Cutoff = result.Verdict == Verdict.Unknown ? Cutoff : Cutoff.None;
        }

        return result is { Verdict: Verdict.Certified } ? result : null;
    }

    /// <summary>Their certification, if <paramref name="tuned"/> is not certified, or has lost a proof or some of the margin. Else null.</summary>
    public Certification? WiderThan(Certification? tuned, CancellationToken overtime)
    {
        if (tuned is not { Verdict: Verdict.Certified })
        {
            return Certified(overtime);
        }

        if ((!job.Done.IsCompleted && !MayBeat(tuned)) || Certified(overtime) is not { } given)
        {
            return null;
        }

        var losesRest = given.Findings.Conditions?.CoversRest == true && tuned.Findings.Conditions?.CoversRest != true;
        var losesClaim = Unproved(tuned).Except(Unproved(given)).Any();
        return losesRest || losesClaim || Score(tuned) < Score(given) ? given : null;
    }

    /// <summary>Their certification, if <paramref name="tuned"/> is not certified, or has less <paramref name="merit"/>. Else null.</summary>
    public Certification? BetterThan(Certification? tuned, Func<Study, double> merit, CancellationToken overtime)
    {
        try
        {
            var mayBeBetter = tuned is not { Verdict: Verdict.Certified } || merit(study) > merit(tuned.Study);
            return mayBeBetter ? Certified(overtime) : null;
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

        var quick = new SearchOptions { Effort = SearchEffort.Quick, Shrink = false };
        using var search = new Job<SearchResult>(stop => WorstCase.Search(study, quick, stop), cancellation);
        if (Task.WaitAny(job.Done, search.Done) == 0 || search.ResultIfAny is not { } runs)
        {
            return true;
        }

        var refuted = runs.Counterexamples.Select(found => found.Claim).ToList();
        if (refuted.Intersect(study.Required).Any())
        {
            return false;
        }

        var bestScore = Outlook.Of(study, new(runs.Lowest.Glucose, runs.Highest.Glucose)).Score;
        return Unproved(tuned).Except(refuted).Any() || bestScore > Score(tuned);
    }

    /// <summary>A proof with few steps, so that no time-out is too short for gains that are easy to prove.</summary>
    private Certification CertifyBriefly(Study written, CancellationToken overtime)
    {
        var judge = new Judge(SearchEffort.Quick, overtime) { Given = written };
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
