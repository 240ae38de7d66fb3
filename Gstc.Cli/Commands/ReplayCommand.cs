using System.CommandLine;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Cli;

/// <summary><c>gstc replay</c>.</summary>
internal sealed class ReplayCommand : GstcCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A counterexample file, or a bundle that holds one." };
    private readonly Option<string?> studyFile = SharedOptions.Path("--study", "Run it on this study, such as one with mended gains, in place of its own.");
    private readonly Option<string?> controller = TestCommand.ControllerOption("Run it on this controller");

    public ReplayCommand()
        : base("replay", "Run a counterexample again. Exits with 1 if it still breaks its claim.")
    {
        Add(file);
        Add(studyFile);
        Add(controller);
    }

    public override int Run(Invocation run)
    {
        var path = Directory.Exists(run.Get(file)) ? Path.Combine(run.Get(file), "counterexample.json") : run.Get(file);
        var saved = Counterexample.Load(path);
        if (saved.Controller is { } name && !run.Has(controller))
        {
            throw new InputException(
                "controller",
                $"this counterexample is for the controller {InputException.Quote(name)}, not the study's own",
                "Name a baseline with --controller, or replay it from code with Counterexample.Replay(loop).",
                path);
        }

        var study = run.Get(studyFile) is { } other ? Study.Load(other) : saved.Study;
        var loop = TestCommand.LoopOf(study, run.Get(controller));
        var result = saved.Replay(loop, run.Cancellation);
        run.Print($"{(result.StillBreaks ? "STILL BREAKS" : "DOES NOT BREAK")}  {study.Name}", result.StillBreaks ? Tone.Bad : Tone.Good);
        run.Print();
        TestReport.Print(run, saved);
        run.Print();
        run.Print("Run again, and at a step eight times finer", Tone.Bold);
        run.Print("  " + result.Summary);
        run.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("format", 1);
            json.WriteString("name", study.Name);
            json.WriteString("controller", loop.Controller);
            json.WriteBoolean("still_breaks", result.StillBreaks);
            json.WriteString("claim", saved.Claim.Id());
            json.WriteString("limit", CounterexampleWriter.NameOf(result.Limit));
            json.WriteNumber("minute", result.Minute);
            json.WriteNumberOrNull("value", result.Value);
            json.WriteString("summary", result.Summary);
            json.WriteEndObject();
        });
        return result.StillBreaks ? ExitCode.Broken : ExitCode.Passed;
    }
}
