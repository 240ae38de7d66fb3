using System.CommandLine;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Cli;

/// <summary><c>gstc check</c>.</summary>
internal sealed class CheckCommand : GstcCommand
{
    private const string MendProgram =
        "The certificate does not cover this program. Mend it, or export the study again. "
        + "To keep the lines that it was sent, put \"tee lines.txt |\" before it.";

    private readonly Argument<string[]> directories = new("DIR")
    {
        Description = "One or more directories that certify --out wrote, for one study or for several.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> exec = SharedOptions.Exec("Also test that a program gives the certified doses.");
    private readonly Option<TimeSpan> execTimeout = SharedOptions.ExecTimeout();
    private readonly Option<int> steps =
        SharedOptions.Count("--steps", "The number of doses to compare", 100_000_000, PortCheck.UsualSteps);

    public CheckCommand()
        : base("check", "Verify bundles again, without searching. Exits 0 if they stand, even if refuted; 1 if not.") =>
        Accept(directories, exec, execTimeout, steps);

    public override int Run(Invocation run)
    {
        var given = FilePatterns.Expand(run.Get(directories));
        string[] bundles = [.. given.SelectMany(BundlesIn).Distinct()];
        var isOne = given.Length == 1 && bundles.SequenceEqual(given);
        InputException.Unless(
            isOne || !run.Has(exec), exec.Name, "a program is checked against one bundle", "Name its directory alone.");
        InputException.Unless(
            run.Has(exec) || !(run.Has(steps) || run.Has(execTimeout)),
            run.Has(steps) ? steps.Name : execTimeout.Name,
            "there is no program to check",
            "Add --exec COMMAND.");
        return isOne ? CheckOne(run, given[0]) : CheckAll(run, given, bundles);
    }

    /// <summary>A run of one study and a run of several may have written to the same directory.</summary>
    private static string[] BundlesIn(string directory)
    {
        var below = BundleFiles.Below(directory);
        return below.Length == 0 || BundleFiles.AreIn(directory) ? [directory, .. below] : below;
    }

    private int CheckOne(Invocation run, string directory)
    {
        var check = Bundle.Check(directory, run.Cancellation);
        var program = run.Get(exec) is { } command
            ? ProgramCheck.Run(run, check, command, run.Get(execTimeout), run.Get(steps))
            : null;
        if (check.Conclusion is { Shown: var shown })
        {
            Paragraph heading = new(check.Label.ToUpperInvariant() + "  ", shown.Study.Name);
            run.PrintVerdict(ToneOf(check), [heading, "", .. Summary.Claims(check.Claims), ""]);
            run.Print($"The bundle STANDS: its evidence bears out the verdict \"{check.Verdict.Id()}\" for {Whom(check)}.", Tone.Bold);
            run.Print(Summary.Section("Why it is not certified", check.Verdict == Verdict.Refuted ? [.. shown.Reasons] : []));
        }
        else
        {
            run.Print(new("DOES NOT STAND  ", directory), Tone.Bad);
        }

        run.Print(Summary.Section("Failed", check.Problems));
        run.Print(Summary.Section("Verified", check.Confirmed));
        run.Print(Summary.Section("Not compared", check.NotCompared));
        run.Print(Summary.Section("Assumed", check.Assumptions));
        run.Warn(check.Warnings);
        program?.Print(run);
        run.PrintNext(program?.Result?.Mismatch is null ? NextStep(check, directory) : MendProgram);
        var passes = check.Stands && program?.Passes != false;
        run.WriteJson(json =>
        {
            check.WriteFields(json, passes);
            program?.Write(json);
        });
        return passes ? ExitCode.Passed : ExitCode.Broken;
    }

    private static int CheckAll(Invocation run, string[] given, string[] directories)
    {
        CheckedDirectory[] outcomes = [.. directories.Select(directory => CheckAmongOthers(run, directory))];
        var exitCode = outcomes.Max(outcome => outcome.ExitCode);
        var standing = outcomes.Where(outcome => outcome.ExitCode == ExitCode.Passed).ToList();
        var verdicts = standing.CountBy(outcome => outcome.Check!.Label).Select(count => $"{count.Value} {count.Key}");
        run.Print();
        run.Print($"{standing.Count} of {Wording.Count(outcomes.Length, "bundle")} stand{(standing.Count > 0 ? ": " + Wording.List(verdicts) : "")}.");
        run.PrintNext($"For the claims and assumptions of one, check it alone: gstc check {Shell.Quote(outcomes.MaxBy(outcome => outcome.ExitCode)!.Directory)}");
        run.WriteJson(json =>
        {
            if (given is [var only] && outcomes[0] is { Check: { } own } && outcomes[0].Directory == only)
            {
                // The fields of a directory that is a bundle itself, except that it stands only if all in it do.
                own.WriteFields(json, exitCode == ExitCode.Passed);
            }
            else
            {
                json.WriteNumber("format", 1);
                json.WriteBoolean("stands", exitCode == ExitCode.Passed);
            }

            json.WriteObjects("bundles", outcomes, outcome =>
            {
                json.WriteString("directory", outcome.Directory);
                outcome.Check?.WriteFields(json);
                outcome.Failure?.WriteTo(json);
            });
        });
        return exitCode;
    }

    private static CheckedDirectory CheckAmongOthers(Invocation run, string directory)
    {
        BundleCheck check;
        try
        {
            check = Bundle.Check(directory, run.Cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var failure = Failure.Of(error);
            run.Print(new("ERROR  ", directory), Tone.Bad);
            failure.Tell(run);
            return new(directory, null, failure);
        }

        if (check.Stands)
        {
            Paragraph heading = new($"{check.Label.ToUpperInvariant(),-9}  ", $"{directory} stands, for {Whom(check)}");
            run.PrintVerdict(ToneOf(check), [heading]);
            run.Print(Summary.Claims(check.Claims));
            run.Print(check.NotCompared.Where(sentence => sentence != BundleAudit.NeverCompared).Select(sentence => new Paragraph("  not compared: ", sentence)));
        }
        else
        {
            run.Print(new("DOES NOT STAND  ", directory), Tone.Bad);
            run.Print(Paragraph.Bullets(check.Problems));
        }

        run.Warn(check.Warnings, about: directory);
        return new(directory, check, null);
    }

    private static Verdict ToneOf(BundleCheck check) =>
        check.Audit is { Passes: false } ? Verdict.Refuted : check.Verdict;

    private static string Whom(BundleCheck check) =>
        check.CohortSize is { } size ? $"the cohort of {Wording.Count(size, "patient")} only, not for the study's population" : "the study's population";

    private static string NextStep(BundleCheck check, string directory) => check switch
    {
        { Stands: false } => "Do not rely on this bundle. Get an unchanged copy, or certify its study again into a new directory.",
        { Verdict: Verdict.Certified } => $"Read {Path.Combine(directory, Manifest.Report)} for what the verdict covers and what it does not.",
        { Verdict: Verdict.Refuted, Conclusion.Shown.Study.Device.Guard: true } =>
            "The guard does not keep this study's claims. "
                + $"{Path.Combine(directory, Manifest.Report)} draws the run that shows it.",
        { Conclusion.Shown.Study.Device.Guard: true } =>
            "Nothing shows that the guard keeps this study's claims. "
                + $"{Path.Combine(directory, Manifest.Report)} says why.",
        { Verdict: Verdict.Refuted } => $"These gains are not safe for this study. {Path.Combine(directory, Manifest.Report)} draws the run that shows it.",
        _ => $"Nothing shows that these gains are safe. {Path.Combine(directory, Manifest.Report)} says what stood in the way.",
    };

    /// <summary>One of several bundles, with either its check or the reason why it has none.</summary>
    private sealed record CheckedDirectory(string Directory, BundleCheck? Check, Failure? Failure)
    {
        public int ExitCode => Failure?.Code ?? (Check!.Stands ? Cli.ExitCode.Passed : Cli.ExitCode.Broken);
    }
}
