using System.CommandLine;
using System.Text.Json;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Verify.Invariants;

namespace Gstc.Cli;

/// <summary>Why a command gave no result.</summary>
internal sealed record Failure(int Code, string Message, Exception? Cause = null)
{
    /// <summary>Whether the cause is a defect of ours, which only a stack trace explains.</summary>
    private bool IsDefect { get; init; }

    public static Failure Usage(ParseResult parsed, string problem)
    {
        var command = parsed.CommandResult.Command is GstcCommand known ? known.Name + " " : "";
        return new(ExitCode.BadInput, $"{problem} See gstc {command}--help.");
    }

    public static Failure Of(Exception exception) => exception switch
    {
        _ when MemoryLimit.Caused(exception) => new(ExitCode.Unknown, Cutoffs.NoResult),
        AggregateException { InnerException: { } inner } => Of(inner),
        InputException => new(ExitCode.BadInput, exception.Message, exception),
        OperationCanceledException => new(ExitCode.Interrupted, "interrupted"),
        IOException or UnauthorizedAccessException => new(ExitCode.ToolFailed, exception.Message),
        _ when exception.GetType().Namespace?.StartsWith("Gstc.", StringComparison.Ordinal) == true => new(ExitCode.ToolFailed, exception.Message),
        _ => new(ExitCode.ToolFailed, $"This is a defect of gstc: {exception.Message}", exception) { IsDefect = true },
    };

    /// <summary>Tells the user, and gives the exit code.</summary>
    public int Report(Invocation run)
    {
        Tell(run);
        if (!run.WroteJson)
        {
            run.WriteJson(json =>
            {
                json.WriteNumber("format", 1);
                WriteTo(json);
            });
        }

        return Code;
    }

    public void Tell(Invocation run)
    {
        run.Note("error", Message);
        foreach (var line in IsDefect ? $"{Cause}".Split('\n') : [])
        {
            run.Note(line.TrimEnd());
        }
    }

    /// <summary>Writes the field <c>error</c>.</summary>
    public void WriteTo(Utf8JsonWriter json)
    {
        json.WriteStartObject("error");
        json.WriteNumber("exit_code", Code);
        json.WriteString("message", Message);
        if (Cause is InputException input)
        {
            json.WriteString("file", input.File);
            json.WriteNumberOrNull("line", input.Line);
            json.WriteString("key", input.Key);
            json.WriteString("remedy", input.Remedy);
        }

        json.WriteEndObject();
    }
}
