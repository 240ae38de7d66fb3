using System.CommandLine;
using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary><c>gstc fit</c>.</summary>
internal sealed class FitCommand : GstcCommand
{
    private readonly Argument<string> logFile = LogArguments.Log();
    private readonly Option<string?> output = SharedOptions.Path("--out", "Write the study here, if the model explains the log.");
    private readonly Option<string?> plot = SharedOptions.Path("--plot", "Write the fit and the held-out days as SVG. Default: beside --out, ending in .fit.svg.");
    private readonly LogArguments logs = new();

    public FitCommand()
        : base("fit", "Make a study of one person's pump log. Exits with 2 if the model does not explain the log.") =>
        Accept(logFile, [output, plot, .. logs.Options]);

    public override int Run(Invocation run)
    {
        var (log, path) = (run.Input(logFile), run.Get(output));
        OutputFiles.CheckIsFile(path, "fitted.toml");
        var picture = run.Get(plot) ?? (path is null ? null : Path.ChangeExtension(path, ".fit.svg"));
        OutputFiles.Check([log], picture, path, output.Name);

        using var progress = run.Progress();
        progress.Report("fitting the model");
        var fit = LogFit.Of(logs.Load(run, log), run.Cancellation);
        progress.Clear();

        var study = fit.Text is null ? null : path;
        var svg = picture is null ? null : fit.ToSvg();
        if (svg is not null)
        {
            AtomicFile.Write(picture!, svg);
        }

        if (study is not null)
        {
            fit.Save(study);
        }

        var exitCode = run.PrintVerdict(fit.Text is null ? Verdict.Unknown : Verdict.Certified, FitText.Paragraphs(fit));
        run.Print(fit.Text is null ? ["", "No study was written."] : []);
        run.PrintWritten(study, svg is null ? null : picture);
        run.PrintNext(
            fit.Refusal?.Remedy,
            picture is null && fit.Calibration is not null ? NextSteps.Plot : null,
            fit.Text is null ? null : study is null ? "Add --out FILE to save the study." : $"Put your own device's sample_time and pump_max into the study. {NextSteps.Tune(study)}");
        run.Warn(fit.Warnings);
        if (study is null && File.Exists(path))
        {
            run.Warn($"{path} was there before, and is not a fit to this log.");
        }

        run.WriteJson(fit.ToJson());
        return exitCode;
    }
}
