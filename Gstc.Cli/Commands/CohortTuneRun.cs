using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary><c>gstc tune --cohort</c>.</summary>
internal static class CohortTuneRun
{
    public static int Run(Invocation run, CohortTuner tuner, string? directory, TuneOptions options, string? protocolFile)
    {
        var looksLikeFile = directory?.EndsWith(StudyFileNames.Extension, StringComparison.OrdinalIgnoreCase) == true && !Directory.Exists(directory);
        InputException.Unless(!looksLikeFile, "--out", "with --cohort, each patient gets a file of their own", "Name a directory, such as tuned.");
        tuner.Check(options);
        run.Cancellation.ThrowIfCancellationRequested();
        var folder = directory is null ? null : tuner.Reserve(directory, protocolFile);

        // The work may take an hour, or be stopped.
        run.Warn([.. tuner.Warnings, .. folder?.Warnings ?? []]);
        try
        {
            return Show(run, Tune(run, tuner, folder, options), folder);
        }
        catch (OperationCanceledException) when (folder is { Saved: > 0 })
        {
            run.Note("note", $"{folder.Location} keeps the certified study of {Wording.Count(folder.Saved, "patient")}.");
            throw;
        }
    }

    private static CohortTuning Tune(Invocation run, CohortTuner tuner, StudyFolder? folder, TuneOptions options)
    {
        using var progress = run.Progress();
        return tuner.Run(folder, options with { Progress = progress }, run.Cancellation);
    }

    /// <summary>The exit code is the worst patient's, in the order of <c>gstc certify</c>.</summary>
    private static int Show(Invocation run, CohortTuning result, StudyFolder? folder)
    {
        var exitCode = run.PrintVerdict(result.Verdict, CohortTuningText.Heading(result));
        run.Print();
        run.PrintFigures(CohortTuningText.Rows(result), indent: "  ");
        run.Print(CohortTuningText.Notes(result));
        if (folder is not null)
        {
            var studies = folder.Saved switch { 0 => "no study", 1 => "1 study", var many => FormattableString.Invariant($"{many} studies") };
            var summary = result.SummaryError is null ? $"{StudyFolder.SummaryName} and " : "";
            run.Print();
            run.Print($"Wrote {summary}{studies} to {folder.Location}");
        }

        var failures = Failures(result);
        failures.ForEach(failure => failure.Tell(run));
        run.PrintNext(Steps(result, folder));
        run.Warn(CohortTuningText.Warnings(result));
        run.WriteJson(result.ToJson());
        return failures.Select(failure => failure.Code).DefaultIfEmpty(exitCode).Max();
    }

    private static List<Failure> Failures(CohortTuning result) =>
    [
        .. from patient in result.Patients
           where patient.Error is not null
           group patient by patient.Error!.Message into same
           let failure = Failure.Of(same.First().Error!)
           select failure with { Message = CohortTuningText.About(same, failure.Message), Code = Math.Min(failure.Code, ExitCode.ToolFailed) },
        .. result.SummaryError is { } error ? [Failure.Of(error)] : Array.Empty<Failure>(),
    ];

    private static IEnumerable<string> Steps(CohortTuning result, StudyFolder? folder)
    {
        if (result.Patients.Any(patient => patient.Error is not null) || result.SummaryError is not null)
        {
            yield return "Mend the errors, and tune again.";
        }

        if (result.Patients.Any(patient => patient is { Error: null, Verdict: not Verdict.Certified }))
        {
            yield return "For the whole story of a patient without gains, add --json: it has their study, and what would help.";
        }

        if (result.Patients.FirstOrDefault(patient => patient.File is not null) is { File: { } file })
        {
            yield return $"For a patient's evidence: gstc certify {Shell.Quote(file)} --out DIR";
        }
        else if (folder is null && result.Patients.Any(patient => patient.Verdict == Verdict.Certified))
        {
            yield return "Add --out DIR to save each patient's study with their gains.";
        }
    }
}
