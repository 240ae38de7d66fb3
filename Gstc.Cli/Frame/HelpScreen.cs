using System.CommandLine;
using Gstc.Evidence;

namespace Gstc.Cli;

/// <summary>What <c>--help</c> prints. The parser's own help breaks words, and lets one long option squeeze the descriptions of all.</summary>
internal static class HelpScreen
{
    /// <summary>A longer name has a line to itself.</summary>
    private const int LongestName = 20;

    public static IEnumerable<Paragraph> Of(Command command)
    {
        var usage = command is GstcCommand ? $"{command.Name} {Arguments(command)}" : "COMMAND";
        Paragraph[] start = ["", "New here? gstc init writes a study, and gstc certify decides it. For a command's options: gstc COMMAND --help"];
        return
        [
            command.Description ?? "",
            "",
            $"Usage: gstc {usage} [options]",
            .. Section("Arguments:", command.Arguments.Select(argument => (argument.Name, argument.Description))),
            .. Section("Options:", OptionsOf(command).Select(option => (Name(option), option.Description))),
            .. Section("Commands:", command.Subcommands.Select(each => (each.Name, each.Description))),
            .. command is GstcCommand ? [] : start,
        ];
    }

    /// <summary>A command's own options, and those that every command has.</summary>
    public static IEnumerable<Option> OptionsOf(Command command) =>
        command.Options.Concat(command.Parents.OfType<Command>().SelectMany(parent => parent.Options).Where(option => option.Recursive));

    private static string Arguments(Command command) => string.Join(' ', command.Arguments.Select(argument => argument.Name switch
    {
        var name when argument.HasDefaultValue => $"[{name}]",
        var name when argument.Arity.MaximumNumberOfValues > 1 => $"{name}...",
        var name => name,
    }));

    private static string Name(Option option) => option.Aliases.Contains("-h") ? $"-h, {option.Name}" : $"{option.Name} {option.HelpName}".TrimEnd();

    private static IEnumerable<Paragraph> Section(string heading, IEnumerable<(string Name, string? Description)> entries)
    {
        var rows = entries.ToList();
        if (rows.Count == 0)
        {
            yield break;
        }

        yield return "";
        yield return heading;
        var width = rows.Select(row => row.Name.Length).Where(length => length <= LongestName).DefaultIfEmpty().Max();
        foreach (var (name, description) in rows)
        {
            var fits = name.Length <= width;
            if (!fits)
            {
                yield return "  " + name;
            }

            yield return new($"  {(fits ? name : "").PadRight(width)}  ", description ?? "");
        }
    }
}
