using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify;

namespace Gstc.Evidence;

/// <summary>How margins are measured.</summary>
public sealed record MarginOptions
{
    /// <summary>When to stop with what is known by then: ten minutes unless set, and at most a week.</summary>
    public TimeSpan Timeout { get; init => field = new CertifyOptions { Timeout = value }.Timeout; } = TimeSpan.FromMinutes(10);

    /// <summary>How much work each proof may take. It is counted in steps, so the result does not depend on the machine's speed.</summary>
    public SearchEffort Effort { get; init; }

    /// <summary>Is told what is going on.</summary>
    public IProgress<string>? Progress { get; init; }
}

/// <summary>How far each assumption of a study can grow while the gains and all else stay as they are.</summary>
public static class Margins
{
    /// <summary>
    /// Measures meal size, sensor error (unless the study is continuous) and population spread, in turn. It takes no
    /// seed.
    /// </summary>
    /// <remarks>
    /// Meals do not matter behind a guard. There it measures sensor error, spread, uptake and pump error, each with a
    /// guard that is told of the larger value, and simulates time in range from a fixed seed.
    /// </remarks>
    /// <exception cref="InputException">
    /// The study is of the UVA/Padova model and has no guard, so nothing is certified.
    /// </exception>
    /// <exception cref="SolverUnavailableException">
    /// The study is continuous or guarded, and Z3 cannot be loaded.
    /// </exception>
    /// <exception cref="ContradictionException">A proof and a trajectory contradict each other.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static MarginReport Measure(Study study, MarginOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        if (study.Device.Guard)
        {
            return GuardMargins.Measure(study, options, cancellation);
        }

        InputException.Unless(
            study.IsBergmanLaw,
            "population.model",
            "gains cannot be certified on the UVA/Padova model, so they have no margins",
            GuardAdvice.AddGuard);
        Ladder[] ladders = [Ladder.OfMeals(study), .. study.IsContinuous ? [] : new[] { Ladder.OfSensorError(study) }, Ladder.OfSpread(study)];
        Margin[] margins = [.. ladders.Select(ladder => new Margin(ladder))];
        return new(study, margins, Deadline.Attempt(options.Timeout, Work, cancellation));

        void Work(CancellationToken stop)
        {
            var judge = new Judge(options.Effort, stop) { Given = study };
            Array.ForEach(margins, margin => Climb(margin, judge, options.Progress));
        }
    }

    /// <summary>
    /// Whether a search finds no counterexample on that <paramref name="rung"/>. The margin keeps one that it finds.
    /// </summary>
    internal static bool Survives(Margin margin, int rung, Judge judge, IProgress<string>? progress)
    {
        var ladder = margin.Ladder;
        progress?.Report($"{ladder.Assumption.Label()}: trying to refute {ladder.Text(rung)}");
        if (judge.Search(ladder[rung]).Counterexamples is not [var found, ..])
        {
            return true;
        }

        margin.Refute(rung, found);
        return false;
    }

    /// <summary>Each answer is kept at once, so that a time-out leaves true ones. A later answer is always the closer one.</summary>
    private static void Climb(Margin margin, Judge judge, IProgress<string>? progress)
    {
        var ladder = margin.Ladder;
        var unbroken = Ladder.Last(ladder.Own, ladder.Top, 4, rung => Survives(margin, rung, judge, progress));

        // The study's own value goes first, because it need not be a round one that halving would find.
        var floor = ladder.Own <= unbroken && IsProved(ladder.Own) ? ladder.Own + 1 : 0;
        margin.FailsAsItStands = floor == 0;
        var room = (floor == 0 ? Math.Min(unbroken, ladder.Own - 1) : unbroken) - floor;
        Ladder.Last(room / 2, room, room + 1, above => IsProved(floor + above));
        margin.IsFinished = true;

        bool IsProved(int rung)
        {
            progress?.Report($"{ladder.Assumption.Label()}: trying to prove {ladder.Text(rung)}");

            // A search can miss at one rung what it finds at a lower one, which the first climb may have passed over.
            var findings = judge.Decide(ladder[rung]);
            if (findings.Counterexamples is [var found, ..])
            {
                margin.Refute(rung, found);
            }

            if (findings.Verdict != Verdict.Certified)
            {
                return false;
            }

            margin.Certify(rung);
            return true;
        }
    }
}
