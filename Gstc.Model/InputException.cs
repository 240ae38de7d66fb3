using System.Globalization;

namespace Gstc.Model;

/// <summary>Input that cannot be used: where it is, what is wrong and how to mend it.</summary>
public sealed class InputException : Exception
{
    internal InputException(string? key, string problem, string remedy, string? file = null, int? line = null)
    {
        (Key, Problem, Remedy, File, Line) = (key, problem, remedy, file, line);
    }

    /// <summary>The file that held the input, if one did.</summary>
    public string? File { get; }

    /// <summary>The line in that file, counted from 1.</summary>
    public int? Line { get; }

    /// <summary>The key or column at fault, such as <c>population.s_g</c>.</summary>
    public string? Key { get; }

    /// <summary>What is wrong.</summary>
    public string Problem { get; }

    /// <summary>What to do about it.</summary>
    public string Remedy { get; }

    /// <inheritdoc/>
    public override string Message =>
        (File is null ? "" : Line is null ? $"{File}: " : string.Create(CultureInfo.InvariantCulture, $"{File}:{Line}: "))
        + (Key is null ? "" : $"{Key}: ") + $"{Problem}. {Remedy}";

    internal static void Unless(bool condition, string key, string problem, string remedy)
    {
        if (!condition)
        {
            throw new InputException(key, problem, remedy);
        }
    }
}
