using System.CommandLine;
using Gstc.Model;

namespace Gstc.Cli;

/// <summary><c>--exec</c> and <c>--exec-timeout</c>, which put another program in the controller's place.</summary>
internal sealed class ProgramOptions
{
    /// <summary>How advice names the option. The command itself may hold a secret, and is never printed.</summary>
    public const string Usage = "--exec COMMAND";

    public Option<string?> Command { get; } = SharedOptions.Exec(
        "Run this program as the controller. It reads lines \"start T PUMP_MAX BASAL\" and "
            + "\"step MINUTE READING GIVEN\", and answers each step with a rate in mU/min.");

    public Option<TimeSpan> Timeout { get; } = SharedOptions.ExecTimeout();

    /// <summary>Null without <c>--exec</c>, which does not go with the <paramref name="others"/>.</summary>
    public ControllerProgram? Open(Invocation run, params Option[] others)
    {
        if (run.Get(Command) is not { } command)
        {
            InputException.Unless(!run.Has(Timeout), Timeout.Name, "it goes only with --exec", $"Add {Usage}.");
            return null;
        }

        return others.FirstOrDefault(run.Has) is { } other
            ? throw new InputException(other.Name, "it does not go with --exec", "Leave out one of the two.")
            : new(command) { Timeout = run.Get(Timeout) };
    }

    /// <summary>
    /// What to do after some runs of a program, for this <paramref name="reason"/>. Null without one, and behind a
    /// guard, whose proof covers it.
    /// </summary>
    public string? Next(Invocation run, string reason, Study study, string path) =>
        run.Has(Command) && !study.Device.Guard
            ? $"{reason} To search for a run that breaks a claim: gstc test {Shell.Quote(path)} {Usage}"
            : null;
}
