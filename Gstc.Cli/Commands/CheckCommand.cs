using System.CommandLine;
using Gstc.Evidence;

namespace Gstc.Cli;

/// <summary><c>gstc check</c>.</summary>
internal sealed class CheckCommand : GstcCommand
{
    private readonly Argument<string> directory = new("DIR") { Description = "A bundle that certify --out wrote." };

    public CheckCommand()
        : base("check", "Verify a bundle again, without searching. Exits 0 if it stands, 1 if not.")
    {
        Add(directory);
    }

    public override int Run(Invocation run)
    {
        var path = run.Get(directory);
        var check = Bundle.Check(path, run.Cancellation);
        var whom = check.CohortSize is { } size
            ? FormattableString.Invariant($"the cohort of {size} patient{(size == 1 ? "" : "s")} only, not for the study's population")
            : "the study's population";
        run.Print(
            check.Stands ? $"STANDS  {path}: the evidence bears out the verdict \"{check.Verdict.Id()}\" for {whom}" : $"DOES NOT STAND  {path}",
            check.Stands ? Tone.Good : Tone.Bad);
        (string Label, IReadOnlyList<string> Sentences)[] parts =
        [
            ("failed", check.Problems), ("ok", check.Confirmed), ("not compared", check.NotCompared), ("claim", check.Statements), ("assumed", check.Assumptions),
        ];
        foreach (var line in parts.SelectMany(part => part.Sentences.SelectMany(sentence => Summary.Wrap($"  {part.Label,-14}", sentence))))
        {
            run.Print(line);
        }

        check.Warnings.ToList().ForEach(run.Warn);
        run.Print(Summary.NotForTherapy);
        run.WriteJson(check.ToJson());
        return check.Stands ? ExitCode.Passed : ExitCode.Broken;
    }
}
