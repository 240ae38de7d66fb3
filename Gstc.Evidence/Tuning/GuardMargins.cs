using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>The margins of a guarded study. Its proofs are cheap and its runs are slow, so it proves first.</summary>
internal static class GuardMargins
{
    public static MarginReport Measure(Study study, MarginOptions options, CancellationToken cancellation)
    {
        Ladder[] ladders =
            [Ladder.OfSensorError(study), Ladder.OfSpread(study), Ladder.OfUptake(study), Ladder.OfPumpError(study)];
        Margin[] margins = [.. ladders.Select(ladder => new Margin(ladder))];
        Findings? own = null;
        GuardedDays? days = null;
        var cutoff = Deadline.Attempt(options.Timeout, Work, cancellation);
        return new(study, margins, cutoff) { Days = days, Conditions = own?.Conditions };

        void Work(CancellationToken stop)
        {
            var judge = new Judge(options.Effort, stop);
            own = judge.Prove(study);
            days = DaysOf(study, stop);
            foreach (var margin in margins)
            {
                Climb(margin, own, judge, options.Progress);
                margin.Days = margin.CertifiedStudy is { } certified ? DaysOf(certified, stop) : null;
            }
        }
    }

    /// <summary>The same days as those of <c>gstc certify</c>.</summary>
    private static GuardedDays? DaysOf(Study study, CancellationToken stop) =>
        GuardedDays.Of(study, new CertifyOptions().Seed, share: 1, stop);

    /// <summary>
    /// Halves the rungs on one side of the study's <paramref name="own"/>, then seeks a counterexample above the last
    /// proof.
    /// </summary>
    private static void Climb(Margin margin, Findings own, Judge judge, IProgress<string>? progress)
    {
        var ladder = margin.Ladder;
        var closest = own;
        var holds = Keep(ladder.Own, own);
        margin.FailsAsItStands = !holds;
        var (floor, ceiling) = holds ? (ladder.Own + 1, ladder.Top) : (0, ladder.Own - 1);
        var room = ceiling - floor;
        var unproved = floor + Ladder.Last(room, room, room + 1, above => IsProved(floor + above)) + 1;
        if (margin.CertifiedStudy is { } certified)
        {
            closest.With(judge.Search(certified)).CrossCheck();
        }

        Ladder.Last(0, ladder.Top - unproved, 4, above => Margins.Survives(margin, unproved + above, judge, progress));
        margin.IsFinished = true;

        bool IsProved(int rung)
        {
            progress?.Report($"{ladder.Assumption.Label()}: trying to prove {ladder.Text(rung)}");
            return Keep(rung, judge.Prove(ladder[rung]));
        }

        bool Keep(int rung, Findings findings)
        {
            if (findings.Verdict != Verdict.Certified)
            {
                return false;
            }

            margin.Certify(rung);
            closest = findings;
            return true;
        }
    }
}
