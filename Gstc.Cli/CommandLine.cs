using System.CommandLine;
using System.CommandLine.Help;
using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary>Reads the arguments, runs one command and turns whatever goes wrong into an exit code.</summary>
internal static class CommandLine
{
    public static int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation) =>
        Run(arguments, terminal, TuneOptions.UsualGrace, cancellation);

    /// <summary>With a long <paramref name="grace"/>, what follows a time-out is the same on any machine.</summary>
    public static int Run(
        IReadOnlyList<string> arguments, Terminal terminal, TimeSpan grace, CancellationToken cancellation)
    {
        var jsonOption = SharedOptions.Json();
        var root = new RootCommand("Decides whether the gains of an insulin controller are safe for a patient population. Research software, not for therapy.")
        {
            jsonOption,
            new InitCommand(),
            new FitCommand(),
            new AuditCommand(),
            new CertifyCommand(),
            new CheckCommand(),
            new ExportCommand(),
            new TuneCommand(),
            new MarginsCommand(),
            new TestCommand(),
            new ReplayCommand(),
            new SimulateCommand(),
            new CompareCommand(),
            new TrialCommand(),
        };
        root.Directives.Clear();

        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        var json = parsed.GetResult(jsonOption) is { Implicit: false };
        var run = new Invocation(parsed, terminal, json, cancellation) { Grace = grace };
        try
        {
            if (arguments.Count == 0)
            {
                HelpScreen.Of(root).SelectMany(paragraph => paragraph.Wrap(terminal.ErrorWidth ?? Paragraph.DefaultWidth)).ToList().ForEach(run.Note);
                return ExitCode.BadInput;
            }

            if (UsageProblem.Of(parsed) is { } problem)
            {
                return Fail(Failure.Usage(parsed, problem));
            }

            return parsed is { Action: null, CommandResult.Command: GstcCommand command } ? command.Run(run) : Describe(parsed, terminal);
        }
        catch (Exception exception)
        {
            return Fail(Failure.Of(exception));
        }

        int Fail(Failure failure)
        {
            try
            {
                (parsed.CommandResult.Command as GstcCommand)?.OnFailure(run, failure);
            }
            catch (Exception second) when (second is InputException or IOException or UnauthorizedAccessException)
            {
                run.Warn(second.Message);
            }

            return failure.Report(run);
        }
    }

    /// <summary>Answers <c>--help</c> or <c>--version</c>, with or without <c>--json</c>.</summary>
    private static int Describe(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Action is HelpAction)
        {
            HelpScreen.Of(parsed.CommandResult.Command).SelectMany(paragraph => paragraph.Wrap(terminal.Width)).ToList().ForEach(terminal.Out.WriteLine);
            return ExitCode.Passed;
        }

        return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
}
