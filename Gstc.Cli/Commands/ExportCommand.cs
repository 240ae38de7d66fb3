using System.CommandLine;
using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary><c>gstc export</c>.</summary>
internal sealed class ExportCommand : GstcCommand
{
    private readonly Argument<string> studyFile = SharedOptions.Study();
    private readonly Option<string?> output = SharedOptions.Path("--out", "Where to write the C files.", "DIR");

    public ExportCommand()
        : base("export", "Write a study's controller as C99. It certifies nothing.") =>
        Accept(studyFile, output);

    public override int Run(Invocation run)
    {
        var (file, directory) = (run.Input(studyFile), run.Get(output));
        InputException.Unless(
            !string.IsNullOrWhiteSpace(directory), "--out", "it is missing", "Name a directory, as in --out firmware.");
        var study = Study.Load(file);
        if (study.IsContinuous)
        {
            throw new InputException(
                "device.sample_time",
                "a continuous loop has no device to export",
                "Give a sample time and an estimator, and certify that study.",
                file);
        }

        var device = new DeviceInC(study);
        var claims = study.Required.Select(claim => StudyText.Statement(study, claim));
        var written = DeviceExport.Save(device, device.Header(claims, StudyText.Assumptions(study)), directory!);
        run.Warn(EkfController.OvershootWarning(study) is { } warning && study.HasGains ? [warning] : []);

        var (program, evidence) = (Path.Combine(directory!, "device"), "evidence");
        run.Print($"Wrote the {Wording.List(device.Parts)} of {InputException.Quote(study.Name)} as C:");
        run.Print(written.Select(path => new Paragraph("  ", path)));
        run.Print();
        run.Print("Exporting proves nothing. Certify the study, and check your build against that evidence:");
        run.Print(
        [
            new("  ", $"gstc certify {Shell.Quote(file)} --out {evidence}"),
            new("  ", $"cc -std=c99 -O2 {Shell.Quote(directory!)}/*.c -o {Shell.Quote(program)}"),
            new("  ", $"gstc check {evidence} --exec {Shell.Quote(Shell.Quote(program))}"),
        ]);
        run.WriteJson(json =>
        {
            json.WriteNumber("format", 1);
            json.WriteString("study_sha256", device.Hash);
            json.WriteStrings("parts", device.Parts);
            json.WriteStrings("files", written);
        });
        return ExitCode.Passed;
    }
}
