using System.CommandLine;
using System.Globalization;
using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;

namespace Gstc.Cli;

/// <summary>Arguments and options that mean the same in every command that has them.</summary>
internal static class SharedOptions
{
    private const int MaxTimeoutSeconds = 7 * 24 * 3600;

    public static Option<bool> Json() => new("--json")
    {
        Description = "Write one JSON document to standard output.",
        Arity = ArgumentArity.Zero,
        Recursive = true,
    };

    public static Argument<string> Study() => new("STUDY") { Description = "A study file (TOML)." };

    public static Option<string?> Path(string name, string description, string placeholder = "FILE") =>
        Parsed<string?>(name, placeholder, description, null, "a path", text => (!string.IsNullOrWhiteSpace(text), text));

    public static Option<string?> Tuning() => Path("--tuning", "The baselines' settings (TOML). Default: those for the paper's patient.");

    public static Option<ulong> Seed() => Parsed(
        "--seed", "N", "The seed of all random choices. Default: 1.", 1UL, "a whole number from 0 up",
        text => (ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var seed), seed));

    public static Option<TimeSpan> Timeout(int defaultSeconds = 300) =>
        Seconds("--timeout", "Give up after this long", defaultSeconds);

    /// <summary>The command of a program that speaks the lines of docs/programs.md.</summary>
    public static Option<string?> Exec(string description) => Parsed<string?>(
        "--exec", "COMMAND", description, null, "a command", text => (!string.IsNullOrWhiteSpace(text), text));

    public static Option<TimeSpan> ExecTimeout() =>
        Seconds("--exec-timeout", "How long that program may take over an answer", RunningProgram.UsualTimeoutSeconds);

    private static Option<TimeSpan> Seconds(string name, string what, int defaultSeconds) => Parsed(
        name, "SECONDS", $"{what}. Default: {defaultSeconds}.", TimeSpan.FromSeconds(defaultSeconds),
        $"a number of seconds above 0 and at most {MaxTimeoutSeconds}",
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) && seconds is > 0 and <= MaxTimeoutSeconds
            ? (true, TimeSpan.FromSeconds(seconds))
            : default);

    public static Option<SearchEffort> Effort(string purpose) => Parsed(
        "--effort", "LEVEL", $"{purpose}: quick, standard or thorough. Default: standard.", SearchEffort.Standard, "quick, standard or thorough",
        text => (Enum.TryParse<SearchEffort>(text, ignoreCase: true, out var level) && text.All(char.IsAsciiLetter), level),
        ["quick", "standard", "thorough"]);

    /// <summary>One member of an enum, by its <paramref name="id"/>. Absent, it is the first.</summary>
    public static Option<T> Choice<T>(string name, string description, Func<T, string> id)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(id, StringComparer.OrdinalIgnoreCase);
        return Parsed(
            name, string.Join('|', values.Keys), description, default(T), Spelling.OneOf(values.Keys), text => (values.TryGetValue(text, out var value), value), [.. values.Keys]);
    }

    /// <summary>Read it with <see cref="ControllerNamed"/>.</summary>
    public static Option<string?> Controller(string purpose) =>
        Parsed<string?>(
            "--controller",
            "NAME",
            $"{purpose}: {Spelling.OneOf(Controllers.Names)}. Default: gstc, or greedy if the study has no gains.",
            null,
            "a name",
            text => (true, text));

    public static ControllerKind ControllerNamed(string? name)
    {
        try
        {
            return name is null ? ControllerKind.Gstc : Controllers.Parse(name);
        }
        catch (InputException error)
        {
            throw new InputException(error.Key, error.Problem, $"{Hint.For(name!, [.. Controllers.Names])} {error.Remedy}".TrimStart());
        }
    }

    /// <summary>A number from 1 to <paramref name="max"/>, which the help states.</summary>
    public static Option<int> Count(string name, string what, int max, int absent, string? defaultText = null) => Parsed(
        name, "N", FormattableString.Invariant($"{what}, from 1 to {max}. Default: {defaultText ?? $"{absent}"}."), absent, $"a whole number from 1 to {max}",
        text => (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count >= 1 && count <= max, count));

    /// <summary>An option with one value, whose error message says what was <paramref name="expected"/> and which of its <paramref name="words"/> is close.</summary>
    public static Option<T> Parsed<T>(
        string name, string placeholder, string description, T absent, string expected, Func<string, (bool Valid, T Value)> parse, string[]? words = null) =>
        new ValueOption<T>(name, absent)
        {
            Description = description,
            HelpName = placeholder,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var (valid, value) = parse(text);
                if (!valid)
                {
                    result.AddError($"{name} takes {expected}, not \"{text}\".{Hint.For(text, words ?? [])}");
                }

                return value;
            },
        };

    /// <summary>Keeps its default out of the generated help, which would print a time-out as 00:05:00.</summary>
    internal sealed class ValueOption<T>(string name, T absent) : Option<T>(name)
    {
        public T Absent => absent;
    }
}
