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
    private readonly Option<string?> controller = SharedOptions.Controller("Run it on this controller");
    private readonly ProgramOptions exec = new();

    public ReplayCommand()
        : base("replay", "Run a counterexample again. Exits with 1 if it still breaks its claim.") =>
        Accept(file, studyFile, controller, exec.Command, exec.Timeout);

    public override int Run(Invocation run)
    {
        using var program = exec.Open(run, controller);
        var path = CounterexampleSource.Find(run.Input(file));
        var saved = Counterexample.Load(path);
        var isChosen = run.Has(controller) || program is not null;
        InputException.Unless(
            isChosen || saved.Controller != ControllerProgram.Name,
            RunningProgram.Key,
            "this counterexample is for another program, and a file never holds a command",
            $"Add {ProgramOptions.Usage} with the command that was tested.");
        if (saved.Controller is { } name && !isChosen)
        {
            throw new InputException(
                "controller",
                $"this counterexample is for the controller {InputException.Quote(name)}, not the study's own",
                "Name a baseline with --controller, or replay it from code with Counterexample.Replay(loop).",
                path);
        }

        var other = run.Input(studyFile);
        var study = other is null ? saved.Study : Study.Load(other);
        var loop = TestCommand.LoopOf(study, run.Get(controller), program);
        var result = saved.Replay(loop, run.Cancellation);
        if (isChosen && saved.Scenario.Requests.Knots.Count > 0)
        {
            var option = program is null ? controller.Name : exec.Command.Name;
            run.Warn($"This counterexample has its own requests of the guard, so {option} changes nothing.");
        }

        // A file does not say which program it was for, so only the run can show that this is another.
        var isChanged = study.Source != saved.Study.Source
            || loop.Controller != saved.Controller
            || (program is not null && !result.Value.Equals(saved.Value));
        Print(run, saved, loop, result, isChanged);
        run.PrintNext(Next(saved, loop, result, isChanged, path, other));
        run.WriteJson(json =>
        {
            json.WriteNumber("format", 1);
            json.WriteString("name", study.Name);
            json.WriteString("controller", loop.Controller);
            json.WriteBoolean("still_breaks", result.StillBreaks);
            json.WriteString("claim", saved.Claim.Id());
            json.WriteString("limit", CounterexampleWriter.NameOf(result.Limit));
            json.WriteNumber("minute", result.Minute);
            json.WriteNumberOrNull("value", result.Value);
            json.WriteString("summary", result.Summary);
        });
        return result.StillBreaks ? ExitCode.Broken : ExitCode.Passed;
    }

    private static void Print(Invocation run, Counterexample saved, ClosedLoop loop, ReplayResult result, bool isChanged)
    {
        var required = loop.Study.Required.Contains(saved.Claim) ? "" : " (the study does not require it)";
        var settings = saved.Study.Device.Guard ? "settings" : "gains";
        var origin = $"{InputException.Quote(saved.Study.Name)} with "
            + saved.Controller switch
            {
                null => $"its {settings} of the time",
                ControllerProgram.Name => "the program of the time",
                var name => $"the controller {name}",
            };
        run.Print($"{(result.StillBreaks ? "STILL BREAKS" : "DOES NOT BREAK")}  {TestReport.Subject(loop)}", result.StillBreaks ? Tone.Bad : Tone.Good);
        run.Print();
        run.PrintTable(
            [
                ["Claim", TestReport.Meaning(loop.Study, saved.Claim) + required],
                ["This run", result.Summary],
                isChanged ? ["Old violation", $"{saved.Summary} That was {origin}."] : ["As saved", saved.Summary],
            ],
            indent: "  ");
        run.PrintHeading("The scenario, run at the usual step and at one eight times finer");
        run.Print(Paragraph.Bullets(saved.Story.SkipLast(1)));
    }

    private static IEnumerable<string> Next(Counterexample saved, ClosedLoop loop, ReplayResult result, bool isChanged, string file, string? studyFile)
    {
        const string OneRun = "This is one short run, and others may still break the claim.";
        var study = studyFile ?? "STUDY";
        if (!result.StillBreaks)
        {
            var reason = isChanged ? OneRun : "The saved violation did not recur, so the file may have been edited.";
            return [TestCommand.Prove(loop, reason, study)
                ?? $"{reason} To search for them: gstc test {Shell.Quote(study)} "
                    + TestCommand.OptionFor(loop.Controller!)];
        }

        var again = $"gstc replay {Shell.Quote(file)} --study {Shell.Quote(study)}";
        var where = studyFile is null ? "your study file, STUDY" : "the study";
        var own = saved.Controller is null ? "" : $" {TestCommand.OptionFor(loop.Controller ?? "gstc")}";
        return loop.Controller is not null && !loop.Study.Device.Guard
            ? [$"Try the study's own controller: gstc replay {Shell.Quote(file)} --controller gstc"]
            : !loop.Study.Required.Contains(saved.Claim) ? ["Nothing needs mending, unless you add this claim to safety.require."]
            : [
                TestCommand.Mend(loop.Study, saved.Claim, study),
                $"{(loop.Study.IsBergmanLaw ? "Or change the gains in" : "Change")} "
                    + $"{where}, then run this again: {again}{own}",
            ];
    }
}
