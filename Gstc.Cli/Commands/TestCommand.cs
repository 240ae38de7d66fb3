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
    private readonly Option<int> cases = SharedOptions.Count(
        "--cases", "The number of generated cases", TestOptions.MaxCases, 0, "up to 10000, or 48 with --exec");

    private readonly Option<string?> output = SharedOptions.Path("--out", "Save the counterexample, if a required claim breaks.");
    private readonly Option<string?> controller = SharedOptions.Controller("The study's controller, or a baseline to test in its place");
    private readonly ProgramOptions exec = new();
    private readonly Option<bool> noSearch = new("--no-search") { Description = "Run the generated cases only, without the worst-case search." };
    private readonly Option<bool> stress = new("--stress") { Description = "Also find how long or large each fault beyond the assumptions can get." };
    private readonly Option<SearchEffort> effort = SharedOptions.Effort("How hard the search tries");

    public TestCommand()
        : base("test", "Try to break a study's claims with generated cases and a worst-case search. Passing certifies nothing.") =>
        Accept(studyFile, cases, seed, output, effort, noSearch, stress, controller, exec.Command, exec.Timeout);

    /// <summary>The study's own loop, or the one with a program or with the baseline of this name.</summary>
    public static ClosedLoop LoopOf(Study study, string? name, ControllerProgram? program)
    {
        var kind = name is null ? ControllerKind.Gstc : SharedOptions.ControllerNamed(name);
        Controllers.CheckNamed(study, name is null ? null : kind);
        return program is not null ? ClosedLoop.OfProgram(study, program)
            : kind == ControllerKind.Gstc ? study
            : ClosedLoop.Of(study, Controllers.Create(study, kind), kind.Name());
    }

    /// <summary>The option that chooses the controller of this <paramref name="name"/>.</summary>
    public static string OptionFor(string name) =>
        name == ControllerProgram.Name ? ProgramOptions.Usage : $"--controller {name}";

    /// <summary>
    /// What to do about a study whose own loop breaks a <paramref name="claim"/>. Tuning is for GSTC alone on Bergman's
    /// model.
    /// </summary>
    public static string Mend(Study study, Claim claim, string file) =>
        study.IsBergmanLaw ? NextSteps.Tune(file)
        : claim != Claim.Glucose ? "Change the gains, or take this claim out of safety.require."
        : study.Device.Guard ? "A guard can only withhold insulin. Lower the limit, the uptake or the pump error."
        : "Only a guard is proved on this model: set device.guard = true, and write inf for the top of safety.glucose.";

    /// <summary>
    /// What to do after runs that broke nothing, for this <paramref name="reason"/>. Null where no proof covers the
    /// loop.
    /// </summary>
    public static string? Prove(ClosedLoop loop, string reason, string file) =>
        loop.Study.Device.Guard || loop is { Controller: null, Study.IsBergmanLaw: true }
            ? NextSteps.Certify(reason, file)
            : loop.Controller is null ? $"{reason} {Mend(loop.Study, Claim.Glucose, file)}" : null;

    public override int Run(Invocation run)
    {
        var (study, path) = (run.Input(studyFile), run.Get(output));
        using var program = exec.Open(run, controller);
        var loop = LoopOf(Study.Load(study), run.Get(controller), program);
        if (run.Get(stress))
        {
            StressTest.Check(loop);
        }

        OutputFiles.KeepApart([study], ("--out", path));
        if (loop.Controller is null && EkfController.OvershootWarning(loop.Study) is { } warning)
        {
            run.Warn(warning);
        }

        PropertyResult result;
        using (var progress = run.Progress())
        {
            var options = new TestOptions
            {
                Cases = run.GetIfGiven(cases),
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
        run.Warn(result.Warnings);
        if (path is not null)
        {
            result.Failure?.Save(path);
        }

        var stressed = run.Get(stress) ? Stress(run, loop) : null;
        run.PrintNext(Next(result.Failure, loop, study, path));
        run.WriteJson(json => report.Write(json, stressed));
        return result.Passed ? ExitCode.Passed : ExitCode.Broken;
    }

    private static IEnumerable<string> Next(Counterexample? failure, ClosedLoop loop, string study, string? saved)
    {
        const string NoProof = "Tests can refute a claim but never certify one.";
        if (failure is null)
        {
            var other = loop is ProgramLoop ? "another program without a guard" : "a baseline";
            var harder = $"No proof covers {other}; to try harder, raise --cases and --effort.";
            return [Prove(loop, NoProof, study) ?? $"{NoProof} {harder}"];
        }

        var keep = saved is null
            ? "Add --out FILE to save the counterexample for gstc replay."
            : $"The counterexample is saved. Run it again with: gstc replay {Shell.Quote(saved)}"
                + (failure.Controller is { } name ? $" {OptionFor(name)}" : "");
        var own = $"Test the study's own controller: gstc test {Shell.Quote(study)}";
        var isTheStudys = loop.Controller is null || loop.Study.Device.Guard;
        return [keep, isTheStudys ? Mend(loop.Study, failure.Claim, study) : own];
    }

    private StressResult Stress(Invocation run, ClosedLoop loop)
    {
        StressResult result;
        using (var progress = run.Progress())
        {
            result = StressTest.Run(loop, new() { Effort = run.Get(effort), Threads = Environment.ProcessorCount, Progress = progress }, run.Cancellation);
        }

        TestReport.Print(run, loop.Study, result);
        return result;
    }
}
