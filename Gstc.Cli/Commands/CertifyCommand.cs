using System.CommandLine;
using System.Text.Json;
using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary><c>gstc certify</c>.</summary>
internal sealed class CertifyCommand : GstcCommand
{
    private readonly Argument<string[]> studies = new("STUDY") { Description = "One or more study files (TOML).", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> output = SharedOptions.Path("--out", "Write the evidence bundle here; of several studies, a directory for each.", "DIR");
    private readonly Option<string?> junit = SharedOptions.Path("--junit", "Write JUnit XML with a test case for each study.");
    private readonly Option<string?> markdown = SharedOptions.Path("--markdown", "Write a summary in Markdown.");
    private readonly Option<string?> baseline = SharedOptions.Path(
        "--baseline", "Fail if a margin shrank or an assumption was weakened since this result.json or --out directory.", "PATH");

    private readonly Option<string?> cohort = SharedOptions.Path("--cohort", "Decide each patient of this table on the study's device, in place of its population.", "CSV");
    private readonly Option<string?> csv = SharedOptions.Path("--csv", "With --cohort, write each patient's verdict here.");
    private readonly Option<TimeSpan> timeout = SharedOptions.Timeout();
    private readonly Option<ulong> seed = SharedOptions.Seed();

    public CertifyCommand()
        : base("certify", "Prove or refute each study. Exits 0 if certified, 1 if refuted, 2 if unknown.")
    {
        Add(studies);
        Add(output);
        Add(junit);
        Add(markdown);
        Add(baseline);
        Add(cohort);
        Add(csv);
        Add(timeout);
        Add(seed);
    }

    public override int Run(Invocation run)
    {
        var files = run.Get(studies);
        RefuseToOverwrite(run, files);
        if (run.Get(cohort) is { } patients)
        {
            InputException.Unless(
                files.Length == 1 && !run.Has(baseline) && !run.Has(markdown), cohort.Name, "it goes with one study, and not with --baseline or --markdown", "Certify the cohort in a run of its own.");
            return new CohortRun(files[0], patients, run.Get(output), run.Get(csv), run.Get(junit)).Run(run, run.Get(timeout));
        }

        InputException.Unless(!run.Has(csv), csv.Name, "it lists the patients of a cohort, and none was given", "Add --cohort CSV, or use --json.");
        using var progress = run.Progress();
        var options = new GateOptions
        {
            Certify = new() { Timeout = run.Get(timeout), Seed = run.Get(seed), Progress = progress },
            OutputDirectory = run.Get(output),
            Baseline = run.Get(baseline),
            OnEntry = entry =>
            {
                progress.Clear();
                Print(run, entry, alone: files.Length == 1);
            },
        };
        var result = Gate.Run(files, options, run.Cancellation);
        if (files.Length > 1)
        {
            run.Print();
            run.Print($"{files.Length} studies: {result.Tally}. {Summary.NotForTherapy}");
        }

        Save(run.Get(junit), result.ToJUnit);
        Save(run.Get(markdown), result.ToMarkdown);
        run.WriteJson(json => Write(json, result));
        return (int)result.Outcome;
    }

    private static void Save(string? path, Func<string> text)
    {
        if (path is not null)
        {
            AtomicFile.Write(path, text());
        }
    }

    private static void Write(Utf8JsonWriter json, GateResult result)
    {
        json.WriteStartObject();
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

        json.WriteEndObject();
    }

    private static void WriteFields(Utf8JsonWriter json, GateEntry entry)
    {
        if (entry.Error is not null)
        {
            json.WriteNumber("format", ResultJson.Format);
            Failure.Of(entry.Error).WriteTo(json);
            return;
        }

        ResultJson.WriteFields(json, entry.Certification!);
        if (entry.Baseline is not null)
        {
            json.WriteObjects("regressions", entry.Regressions, regression =>
            {
                json.WriteString("key", regression.Key);
                json.WriteString("message", regression.Message);
            });
        }
    }

    private void Print(Invocation run, GateEntry entry, bool alone)
    {
        var tone = entry.Outcome switch { GateOutcome.Passed => Tone.Good, GateOutcome.Unknown => Tone.Caution, _ => Tone.Bad };
        if (!alone)
        {
            run.Print($"{entry.Label.ToUpperInvariant(),-9}  {entry.File}", tone);
            entry.Reasons.SelectMany(reason => Summary.Wrap("  - ", reason)).ToList().ForEach(line => run.Print(line));
        }
        else if (entry is { Error: null, Certification: { } certification })
        {
            var lines = Summary.Lines(certification).ToList();
            run.Print(lines[0], tone);
            lines[1..].ForEach(line => run.Print(line));
            PrintFiles(run, entry);
        }

        var prefix = alone ? "" : entry.File + ": ";
        entry.Certification?.Warnings.ToList().ForEach(warning => run.Warn(prefix + warning));
        if (run.Has(baseline) && entry.Baseline is null)
        {
            run.Warn($"{prefix}It has no baseline in {run.Get(baseline)}, so nothing was compared.");
        }

        if (entry.Error is not null)
        {
            Failure.Of(entry.Error).Tell(run);
        }
    }

    private static void PrintFiles(Invocation run, GateEntry entry)
    {
        if (entry.Bundle is not null)
        {
            run.Print($"Wrote {Path.Combine(entry.Bundle, Manifest.Report)} and its evidence. To verify it: gstc check {entry.Bundle}");
        }

        if (entry.Baseline is not null)
        {
            var worse = entry.Regressions.Count > 0;
            run.Print(worse ? $"WORSE THAN THE BASELINE  {entry.Baseline}" : $"No worse than the baseline {entry.Baseline}", worse ? Tone.Bad : Tone.Plain);
            entry.Regressions.SelectMany(regression => Summary.Wrap("  - ", regression.ToString())).ToList().ForEach(line => run.Print(line));
        }
    }

    private void RefuseToOverwrite(Invocation run, string[] files)
    {
        string[] inBundle = run.Get(output) is { } directory ? [Path.Combine(directory, Manifest.Result), Path.Combine(directory, Manifest.Report), directory] : [];
        (string Option, string? Path)[] reports = [(junit.Name, run.Get(junit)), (markdown.Name, run.Get(markdown))];
        OutputFiles.KeepApart([.. files, run.Get(baseline), .. inBundle], reports);

        // "--junit studies/*.toml", with the report's name forgotten, must not cost the first study.
        foreach (var (option, path) in reports)
        {
            InputException.Unless(path?.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) != true, option, "a .toml file would be overwritten", "Give the report a name of its own.");
        }
    }
}
