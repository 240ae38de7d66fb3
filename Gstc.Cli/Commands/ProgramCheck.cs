using System.Text.Json;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify.Checking;
using static System.FormattableString;

namespace Gstc.Cli;

/// <summary>What <c>check --exec</c> adds. The <paramref name="Result"/> is null if nothing is certified.</summary>
internal sealed record ProgramCheck(PortResult? Result)
{
    public bool Passes => Result is { Mismatch: null };

    public static ProgramCheck Run(Invocation run, BundleCheck check, string command, TimeSpan timeout, int steps)
    {
        // A study may require the pump's limit alone, and be certified with gains that are unsafe.
        if (check is not { Verdict: Verdict.Certified, Conclusion.Shown.Study: var study }
            || check.Audit is { Passes: false }
            || !check.Claims.Any(claim => claim is { Claim: Claim.Glucose, Verdict: Verdict.Certified }))
        {
            return new((PortResult?)null);
        }

        InputException.Unless(
            !study.IsContinuous,
            RunningProgram.Key,
            "the bundle is about a continuous loop, which has no device to compare with",
            "Certify a study with a sample time.");
        InputException.Unless(
            check.CohortSize is null || study.IsBergmanLaw,
            RunningProgram.Key,
            "each patient of this cohort has a controller of their own",
            "Certify one patient's study by itself, and check the program against that bundle.");

        var rounding = study.HasGains ? new CommandBounds(study).CommandRounding.Magnitude : 0;
        using var progress = run.Progress();
        using var program = new RunningProgram(command, timeout);
        return new(new PortCheck(study, rounding, program, steps, progress, run.Cancellation).Run());
    }

    public void Print(Invocation run)
    {
        const string Limit = "This is a test and not a proof: other readings may still give other doses.";
        run.Print();
        switch (Result)
        {
            case null:
                const string Why = "the bundle certifies no claim on glucose, or its log contradicts the study";
                run.Print($"The program was NOT CHECKED, as {Why}.", Tone.Bad);
                break;
            case { Mismatch: { } at }:
                run.Print("The program DIFFERS from the certified controller.", Tone.Bad);
                run.PrintTable(
                    [
                        ["Where", Invariant($"step {at.Step:N0} of run {at.Run}, after {Result.Steps:N0} passed")],
                        ["Sent", Invariant($"step {at.Minute} {Written(at.Reading)} {at.Given}")],
                        ["Answered", Invariant($"{at.Dose} mU/min")],
                        ["Certified", Invariant($"{at.Expected} mU/min")],
                        ["Allowed", $"{Small(Result.Allowed)} of rounding, in a dose that may be given"],
                    ],
                    indent: "  ");
                run.Print("This is a test and not a proof, and it stopped at the first difference.");
                break;
            default:
                var doses = Invariant($"{Result.Steps:N0} of {Result.Steps:N0} doses");
                run.Print($"The program MATCHES the certified controller in {doses}.", Tone.Bold);
                run.Print(Result.Identical == Result.Steps
                    ? $"They are the same to the last bit. {Limit}"
                    : $"They differ by up to {Small(Result.LargestDifference)}, where the proof allows "
                        + $"{Small(Result.Allowed)} of rounding. {Limit}");
                break;
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("program");
        json.WriteBoolean("matches", Passes);
        json.WriteNumber("steps", Result?.Steps ?? 0);
        json.WriteNumber("identical", Result?.Identical ?? 0);
        json.WriteNumberOrNull("largest_difference", Result?.LargestDifference);
        json.WriteNumberOrNull("allowed_difference", Result?.Allowed);
        if (Result?.Mismatch is { } at)
        {
            json.WriteStartObject("mismatch");
            json.WriteNumber("run", at.Run);
            json.WriteNumber("step", at.Step);
            json.WriteNumber("minute", at.Minute);
            json.WriteNumberOrNull("reading", double.IsNaN(at.Reading) ? null : at.Reading);
            json.WriteNumber("given", at.Given);
            json.WriteNumber("dose", at.Dose);
            json.WriteNumber("expected", at.Expected);
            json.WriteEndObject();
        }
        else
        {
            json.WriteNull("mismatch");
        }

        json.WriteEndObject();
    }

    private static string Written(double reading) => double.IsNaN(reading) ? "nan" : Invariant($"{reading}");

    private static string Small(double rate) => Invariant($"{rate:0.#e0} mU/min");
}
