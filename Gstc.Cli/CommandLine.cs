using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace Gstc.Cli;

/// <summary>Reads the arguments, runs one command and turns whatever goes wrong into an exit code.</summary>
internal static class CommandLine
{
    public static int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        var jsonOption = SharedOptions.Json();
        var root = new RootCommand("Decides whether the gains of an insulin controller are safe for a patient population. Research software, not for therapy.")
        {
            jsonOption,
            new InitCommand(),
            new CertifyCommand(),
            new CheckCommand(),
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
        var run = new Invocation(parsed, terminal, json, cancellation);
        try
        {
            return parsed switch
            {
                { Action: ParseErrorAction } when arguments.Count == 0 => Help(root.Parse("--help"), terminal.Error, ExitCode.BadInput),
                { Action: ParseErrorAction } => Failure.Usage(parsed, string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct())).Report(run),
                { Action: null, CommandResult.Command: GstcCommand } when UnknownOption(parsed) is { } option =>
                    Failure.Usage(parsed, $"There is no option {option}.").Report(run),
                { Action: null, CommandResult.Command: GstcCommand command } => command.Run(run),
                _ => Help(parsed, terminal.Out, ExitCode.Passed),
            };
        }
        catch (Exception exception)
        {
            return Failure.Of(exception).Report(run);
        }
    }

    /// <summary>The parser would take a misspelt option for a file's name. After <c>--</c> it is one.</summary>
    private static string? UnknownOption(ParseResult parsed) => parsed.Tokens
        .TakeWhile(token => token.Type != TokenType.DoubleDash)
        .Intersect(parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens))
        .FirstOrDefault(token => token.Value.StartsWith('-'))?.Value;

    private static int Help(ParseResult parsed, TextWriter output, int exitCode)
    {
        parsed.Invoke(new InvocationConfiguration { Output = output, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        return exitCode;
    }
}
