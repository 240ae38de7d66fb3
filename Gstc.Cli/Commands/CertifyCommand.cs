using System.CommandLine;
using System.Text.Json;
using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary><c>gstc certify</c>.</summary>
internal sealed class CertifyCommand : GstcCommand
{
    private readonly Argument<string[]> studies = new("STUDY") { Description = "One or more study files (TOML).", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> output = SharedOptions.Path(
        "--out", "Write the evidence bundle here. Several studies each get a directory named after the file.", "DIR");
    private readonly Option<string?> junit = SharedOptions.Path("--junit", "Write JUnit XML with a test case for each study, or each patient of a cohort.");
    private readonly Option<string?> markdown = SharedOptions.Path(
        "--markdown", "Replace this file with a summary in Markdown.");
    private readonly Option<string?> baseline = SharedOptions.Path(
        "--baseline", "Fail if a proof was lost, a margin shrank or an assumption was weakened since this result.json or --out directory.", "PATH");

    private readonly Option<bool> strict = new("--strict-baseline")
    {
        Description = "Also fail if a study has no baseline, or a study of the baseline is left out.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<string?> cohort = SharedOptions.Path("--cohort", "Decide each patient of this table on the study's device, in place of its population.", "CSV");
    private readonly Option<string?> csv = SharedOptions.Path("--csv", "With --cohort, write each patient's verdict here.");
    private readonly Option<string?> audit = SharedOptions.Path(
        "--audit", "Also hold each study against this log, and fail if that contradicts it.", "LOG");

    private readonly Option<double> allow = LogArguments.Allow();
    private readonly LogArguments logs = new();
    private readonly Option<TimeSpan> timeout = SharedOptions.Timeout();
    private readonly Option<ulong> seed = SharedOptions.Seed();

    /// <summary>Null until their names are known to overwrite nothing else.</summary>
    private GateReports? reports;

    public CertifyCommand()
        : base("certify", "Prove or refute each study. Exits 0 if certified, 1 if refuted, 2 if unknown.") =>
        Accept(
            studies,
            [output, junit, markdown, baseline, strict, cohort, csv, audit, allow, .. logs.Options, timeout, seed]);

    public override int Run(Invocation run)
    {
        var files = FilePatterns.Expand(run.Get(studies));
        RefuseToOverwrite(run, files);
        InputException.Unless(run.Has(cohort) || !run.Has(csv), csv.Name, "it lists the patients of a cohort, and none was given", "Add --cohort CSV, or use --json.");

        // If this run is killed, that is what the reports say.
        reports = new(run.Get(junit), run.Get(markdown), run.Get(csv));
        reports.Earlier().Write(GateResult.Of(new OperationCanceledException("The run did not finish.")));

        var result = Certify(run, files);
        reports.Write(result);
        GateScreen.PrintEnd(run, result);
        run.WriteJson(json => Write(json, result));
        return (int)result.Outcome;
    }

    public override void OnFailure(Invocation run, Failure failure)
    {
        var earlier = new GateReports(run.AsGiven(junit), run.AsGiven(markdown), run.AsGiven(csv)).Earlier();
        var safeToWrite = reports is null || failure.Code == ExitCode.Interrupted ? earlier : reports;
        safeToWrite.Write(GateResult.Of(failure.Cause ?? new OperationCanceledException(failure.Message)));
    }

    private static void Write(Utf8JsonWriter json, GateResult result)
    {
        if (result.Entries is [var only])
        {
            WriteFields(json, only);
        }
        else
        {
            json.WriteNumber("format", ResultJson.Format);
            json.WriteNumber("exit_code", (int)result.Outcome);
            json.WriteObjects("studies", result.Entries, entry =>
            {
                json.WriteString("file", entry.File);
                json.WriteNumber("exit_code", (int)entry.Outcome);
                WriteFields(json, entry);
            });
        }

        if (result.Options.Baseline is not null)
        {
            json.WriteStrings("without_baseline", result.Entries.Where(entry => entry.LacksBaseline).Select(entry => entry.File));
            json.WriteStrings("left_out", result.LeftOut);
        }
    }

    private static void WriteFields(Utf8JsonWriter json, GateEntry entry)
    {
        if (entry.Error is not null)
        {
            json.WriteNumber("format", ResultJson.Format);
            Failure.Of(entry.Error).WriteTo(json);
            return;
        }

        ResultJson.WriteFields(json, entry.Result!);
        if (entry.Baseline is not null)
        {
            json.WriteString("baseline", entry.Baseline);
            json.WriteObjects("regressions", entry.Regressions, regression =>
            {
                json.WriteString("key", regression.Key);
                json.WriteString("message", regression.Message);
            });
        }
    }

    private GateResult Certify(Invocation run, string[] files)
    {
        var log = logs.LoadIfGiven(run, audit, allow);
        run.Warn(log?.Warnings ?? []);
        using var progress = run.Progress();
        var options = new GateOptions
        {
            Certify = new() { Timeout = run.Get(timeout), Seed = run.Get(seed), Progress = progress },
            OutputDirectory = run.Get(output),
            Baseline = run.Get(baseline),
            StrictBaseline = run.Has(strict),
            Cohort = run.Get(cohort),
            Audit = log,
            Allow = run.Get(allow),
            OnEntry = entry =>
            {
                progress.Clear();
                GateScreen.Print(run, entry, alone: files.Length == 1);
            },
        };
        return Gate.Run(files, options, run.Cancellation);
    }

    private void RefuseToOverwrite(Invocation run, string[] files)
    {
        (string Option, string? Path)[] outputs = [(junit.Name, run.Get(junit)), (markdown.Name, run.Get(markdown)), (csv.Name, run.Get(csv))];
        foreach (var (option, path) in outputs.Where(report => report.Path is not null))
        {
            // "--junit studies/*.toml", with the report's name forgotten, must not cost the first study.
            InputException.Unless(!path!.EndsWith(".toml", StringComparison.OrdinalIgnoreCase), option, "a .toml file would be overwritten", "Give the report a name of its own.");

            var (folder, name) = (Path.GetDirectoryName(RealPath.Of(path)) ?? "", Path.GetFileName(path));
            var inBundle = BundleFiles.AreIn(folder) || (run.Get(output) is { } directory && RealPath.Same(directory, folder));
            var isTheSameTable = option == csv.Name && name == Manifest.Verdicts;
            InputException.Unless(
                !inBundle || isTheSameTable || !(name == Manifest.Name || Manifest.IsWrittenByUs(name)), option, "a bundle has a file of that name there", "Give another name.");
        }

        OutputFiles.KeepApart([.. files, run.Get(cohort), run.Get(audit), run.Get(baseline), run.Get(output)], outputs);
    }
}
