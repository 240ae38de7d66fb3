using System.CommandLine;
using Gstc.Evidence;

namespace Gstc.Cli;

/// <summary><c>gstc init</c>.</summary>
internal sealed class InitCommand : GstcCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The study file to create. Default: study.toml.", DefaultValueFactory = _ => "study.toml" };

    public InitCommand()
        : base("init", "Write a commented study that certifies. Never overwrites a file.") =>
        Accept(file);

    public override int Run(Invocation run)
    {
        var path = run.Get(file);
        StarterStudy.Save(path);
        run.Print($"Wrote {path}, a study that certifies. Put in your own patients, device and gains, then run: gstc certify {Shell.Quote(path)}");
        run.WriteJson(json =>
        {
            json.WriteNumber("format", 1);
            json.WriteString("file", path);
        });
        return ExitCode.Passed;
    }
}
