using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary>What <c>gstc certify</c> prints: a whole screen for one study, and a few lines for each of several.</summary>
internal static class GateScreen
{
    public static void Print(Invocation run, GateEntry entry, bool alone)
    {
        var tone = entry.Outcome switch { GateOutcome.Passed => Tone.Good, GateOutcome.Unknown => Tone.Caution, _ => Tone.Bad };
        if (!alone)
        {
            run.Print(new($"{entry.Label.ToUpperInvariant(),-9}  ", entry.File), tone);
            run.Print(Paragraph.Bullets(entry.Reasons));
        }
        else if (entry is { Error: null, Result: { } result })
        {
            run.Print(new(entry.Label.ToUpperInvariant() + "  ", result.Study.Name), tone);
            run.Print(Summary.Paragraphs(result).Skip(1));
            PrintBaseline(run, entry);
        }

        run.Warn(entry.Warnings, about: alone ? null : entry.File);
        if (entry.Error is not null)
        {
            Failure.Of(entry.Error).Tell(run);
        }
    }

    /// <summary>What is missing from the run, and what to do next.</summary>
    public static void PrintEnd(Invocation run, GateResult result)
    {
        foreach (var file in result.LeftOut)
        {
            if (result.FailsForLeftOut)
            {
                run.Print(new("LEFT OUT  ", GateResult.Describe(file)), Tone.Bad);
            }
            else
            {
                run.Warn($"{GateResult.Describe(file)} --strict-baseline makes that fail.");
            }
        }

        if (result.Entries is [{ Error: not null }])
        {
            return;
        }

        if (result.Entries.Count > 1)
        {
            run.Print();
            run.Print($"{result.Entries.Count} studies: {result.Tally}.");
        }

        run.Print(Summary.Notes(result.Notes));
        run.PrintNext(BaselineSteps(result).Concat(result.Entries is [var only] ? Steps(only) : Steps(result)));
    }

    private static void PrintBaseline(Invocation run, GateEntry entry)
    {
        if (entry.Regressions.Count > 0)
        {
            run.Print();
            run.Print(new("WORSE THAN THE BASELINE  ", entry.Baseline!), Tone.Bad);
            run.Print(Paragraph.Bullets(entry.Regressions.Select(regression => regression.ToString())));
        }
        else if (entry.Baseline is not null)
        {
            run.Print();
            run.Print($"No worse than the baseline {entry.Baseline}");
        }
    }

    private static IEnumerable<string> BaselineSteps(GateResult result) => result.FailsForLeftOut || result.Entries.Any(entry => entry.FailsBaseline)
        ? ["If the change is meant, write the baseline again by a run without --baseline" + (result.FailsForLeftOut ? ", and delete from it what was left out." : ".")]
        : [];

    private static IEnumerable<string> Steps(GateResult result)
    {
        if (result.Entries.FirstOrDefault(entry => entry is { Error: null, Result.Verdict: not Verdict.Certified }) is { } first)
        {
            yield return $"For the whole story of a study, run it alone: gstc certify {Shell.Quote(first.File)}";
        }

        yield return result.Entries.Any(entry => entry.Bundle is not null)
            ? $"Wrote the evidence. To verify it: gstc check {Shell.Quote(result.Options.OutputDirectory!)}"
            : result.Options.OutputDirectory is null ? "Add --out DIR to keep each study's evidence and report." : "No evidence was written.";
    }

    private static IEnumerable<string> Steps(GateEntry entry)
    {
        var result = entry.Result!;
        if (entry.Bundle is { } bundle)
        {
            yield return $"Wrote {Path.Combine(bundle, Manifest.Report)} and its evidence. To verify it: gstc check {Shell.Quote(bundle)}";
        }
        else if (entry.Withheld is null)
        {
            yield return result.Verdict == Verdict.Refuted
                ? "Add --out DIR to keep the counterexample for gstc replay, with a report that draws it."
                : "Add --out DIR to keep the evidence, with a report to read.";
        }

        if (result.Verdict == Verdict.Refuted && entry.Bundle is not null)
        {
            var file = entry.CohortCertification is { } cohort ? Path.Combine(entry.Bundle, cohort.EvidenceOf(cohort.WorstFirst.First())!) : entry.Bundle;
            yield return $"To run the counterexample again: gstc replay {Shell.Quote(file)}";
        }

        if (entry.FailsAudit)
        {
            yield return $"To see when the log contradicts the study: gstc audit {Shell.Quote(entry.File)} LOG";
        }
        else if (result.Verdict != Verdict.Certified && !result.Study.IsBergmanLaw)
        {
            // Gains cannot mend these, and an unknown verdict has said what to try.
            if (result.Verdict == Verdict.Refuted)
            {
                yield return GuardAdvice.ForRefuted(result);
            }
        }
        else if (result.Verdict != Verdict.Certified && entry.Options.Cohort is { } table)
        {
            yield return NextSteps.TuneCohort(entry.File, table);
        }
        else if (result.Verdict == Verdict.Refuted)
        {
            yield return NextSteps.Tune(entry.File);
        }
        else if (result is { Verdict: Verdict.Certified, Scope: BundleScope.Population })
        {
            yield return $"To see how much room is left: gstc margins {Shell.Quote(entry.File)}";
        }
    }
}
