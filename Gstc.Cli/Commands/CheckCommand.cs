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
        run.Print(check.Stands ? $"STANDS  {path}: the evidence bears out the verdict \"{check.Verdict.Id()}\"" : $"DOES NOT STAND  {path}", check.Stands ? Tone.Good : Tone.Bad);
        foreach (var line in check.Problems.SelectMany(problem => Summary.Wrap("  failed  ", problem)).Concat(check.Confirmed.SelectMany(step => Summary.Wrap("  ok      ", step))))
        {
            run.Print(line);
        }

        run.Print(Summary.NotForTherapy);
        run.WriteJson(check.ToJson());
        return check.Stands ? ExitCode.Passed : ExitCode.Broken;
    }
}
