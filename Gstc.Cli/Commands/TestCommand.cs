using System.CommandLine;
using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary><c>gstc test</c>.</summary>
internal sealed class TestCommand : GstcCommand
{
    private readonly Argument<string> studyFile = SharedOptions.Study();
    private readonly Option<ulong> seed = SharedOptions.Seed();
    private readonly Option<int> cases = SharedOptions.Count("--cases", "", 0);
    private readonly Option<string?> output = SharedOptions.Path("--out", "Save the counterexample, if a required claim breaks.");
    private readonly Option<string?> controller = ControllerOption("Test a baseline in place of the study's controller");
    private readonly Option<bool> noSearch = new("--no-search") { Description = "Run the generated cases only, without the worst-case search." };
    private readonly Option<bool> stress = new("--stress") { Description = "Also find how long or large each fault beyond the assumptions can get." };
    private readonly Option<SearchEffort> effort = SharedOptions.Effort("How hard the search tries");

    public TestCommand()
        : base("test", "Try to break a study's claims with generated cases and a worst-case search. Passing certifies nothing.")
    {
        cases.Description = "The number of generated cases. Default: up to 10000, or up to 500 for a continuous study or a baseline.";
        Add(studyFile);
        foreach (var option in new Option[] { cases, seed, output, effort, noSearch, stress, controller })
        {
            Add(option);
        }
    }

    public static Option<string?> ControllerOption(string purpose) =>
        SharedOptions.Parsed<string?>("--controller", "NAME", $"{purpose}: {string.Join(", ", Controllers.Names)}.", null, "a name", text => (true, text));

    /// <summary>The study's own loop, or the one with the baseline called <paramref name="name"/>.</summary>
    public static ClosedLoop LoopOf(Study study, string? name) => Controllers.Parse(name ?? "gstc") is not ControllerKind.Gstc and var kind
        ? ClosedLoop.Of(study, Controllers.Create(study, kind), kind.Name())
        : study;

    public override int Run(Invocation run)
    {
        var (loop, path) = (LoopOf(Study.Load(run.Get(studyFile)), run.Get(controller)), run.Get(output));
        OutputFiles.KeepApart([run.Get(studyFile)], ("--out", path));
        if (loop.Controller is null && EkfController.OvershootWarning(loop.Study) is { } warning)
        {
            run.Warn(warning);
        }

        PropertyResult result;
        using (var progress = run.Progress())
        {
            var options = new TestOptions
            {
                Cases = run.Has(cases) ? run.Get(cases) : null,
                Seed = run.Get(seed),
                Search = !run.Get(noSearch),
                Effort = run.Get(effort),
                Threads = Environment.ProcessorCount,
                Progress = progress,
            };
            result = PropertyTest.Run(loop, options, run.Cancellation);
        }

        var report = new TestReport(loop, result);
        report.Print(run);
        if (result.Failure is { } failure)
        {
            run.Print();
            Keep(run, failure, path);
        }

        var stressed = run.Get(stress) ? Stress(run, loop) : null;
        run.Print();
        run.Print($"Tests can refute a claim but never certify one. {Invocation.NotForTherapy}");
        run.WriteJson(json => report.Write(json, stressed));
        return result.Passed ? ExitCode.Passed : ExitCode.Broken;
    }

    private static void Keep(Invocation run, Counterexample failure, string? path)
    {
        if (path is null)
        {
            run.Print("Add --out FILE to save the counterexample for gstc replay.");
            return;
        }

        failure.Save(path);
        run.Print($"Saved. Run it again with: gstc replay {path}{(failure.Controller is { } name ? $" --controller {name}" : "")}");
    }

    private StressResult Stress(Invocation run, ClosedLoop loop)
    {
        StressResult result;
        using (var progress = run.Progress())
        {
            result = StressTest.Run(loop, new() { Effort = run.Get(effort), Threads = Environment.ProcessorCount, Progress = progress }, run.Cancellation);
        }

        TestReport.Print(run, result);
        return result;
    }
}
