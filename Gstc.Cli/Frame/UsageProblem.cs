using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary>What is wrong with the arguments. One misspelt word makes the parser stumble over all that follow, so only that word is named.</summary>
internal static class UsageProblem
{
    /// <summary>Null if nothing is.</summary>
    public static string? Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (parsed.Action is not (null or ParseErrorAction))
        {
            return null;
        }

        if (command is not GstcCommand)
        {
            return NoCommand(parsed, command);
        }

        var quotes = parsed.Tokens.Any(token => token is { Type: TokenType.Option, Value: RunningProgram.Key })
            ? " Put the whole command of --exec in quotes."
            : "";
        if (UnknownOption(parsed) is { } option)
        {
            var hint = Hint.For(option, OptionNames(command));
            return $"There is no option {InputException.Shorten(option)}.{(hint.Length > 0 ? hint : quotes)}";
        }

        var errors = parsed.Errors.Select(error => error.Message).Distinct().ToList();
        if (parsed.UnmatchedTokens is [var extra, ..] && errors.Count <= parsed.UnmatchedTokens.Count && command.Arguments is [var only])
        {
            return $"The command {command.Name} takes one {only.Name}, "
                + $"and was also given {InputException.Quote(extra)}.{quotes}";
        }

        return errors.Count > 0 ? string.Join(' ', errors) : null;
    }

    private static string NoCommand(ParseResult parsed, Command root)
    {
        string[] commands = [.. root.Subcommands.Select(command => command.Name)];
        var choice = $" The commands are {Wording.List(commands)}.";
        if (parsed.UnmatchedTokens is not [var typed, ..])
        {
            return "No command was given." + choice;
        }

        var hint = Hint.For(typed, [.. commands, .. OptionNames(root)]);
        return $"There is no command {InputException.Quote(typed)}.{(hint.Length > 0 ? hint : choice)}";
    }

    /// <summary>The parser would take a misspelt option for a file's name. After <c>--</c> it is one.</summary>
    private static string? UnknownOption(ParseResult parsed)
    {
        var files = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).ToList();
        var values = parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens).ToList();
        return parsed.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => files.Contains(token) || (parsed.UnmatchedTokens.Contains(token.Value) && !values.Contains(token)))
            .FirstOrDefault(token => token.Value.StartsWith('-'))?.Value.Split('=')[0];
    }

    private static string[] OptionNames(Command command) => [.. HelpScreen.OptionsOf(command).Select(option => option.Name)];
}
