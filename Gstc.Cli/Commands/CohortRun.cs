using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary><c>gstc certify --cohort</c>. Null stands for an output that was not asked for.</summary>
internal sealed record CohortRun(string StudyFile, string CohortFile, string? Out, string? Csv, string? JUnit)
{
    public int Run(Invocation run, TimeSpan timeout)
    {
        OutputFiles.Check([StudyFile, CohortFile, JUnit], null, Csv);
        OutputFiles.Check([StudyFile, CohortFile], null, JUnit, "--junit");
        var cohort = Cohort.Load(CohortFile, Study.Load(StudyFile));
        if (Out is not null)
        {
            Bundle.Reserve(cohort.Study, Out, cohort);
        }

        CohortCertification result;
        using (var progress = run.Progress())
        {
            result = cohort.Certify(new() { Timeout = timeout, Progress = progress }, run.Cancellation);
        }

        var exitCode = run.PrintVerdict(result.Verdict, CohortText.Lines(result));
        result.Warnings.ToList().ForEach(run.Warn);
        if (Out is not null)
        {
            result.WriteBundle(Out, run.Cancellation);
            run.Print($"Wrote {Path.Combine(Out, Manifest.Report)} and its evidence. To verify it: gstc check {Out}");
        }

        foreach (var (path, text) in new (string?, Func<string>)[] { (Csv, result.ToCsv), (JUnit, result.ToJUnit) }.Where(output => output.Item1 is not null))
        {
            AtomicFile.Write(path!, text());
        }

        run.WriteJson(json => CohortJson.Write(json, result));
        return exitCode;
    }
}
