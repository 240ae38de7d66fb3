using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// How work on a program ends. One that is random, or remembers earlier runs, would give counterexamples that do not
/// replay, or hide a violation that was seen once.
/// </summary>
internal static class Repeatability
{
    /// <summary>
    /// Ends the program's processes, and runs what was <paramref name="found"/> on a new one, as a replay will. Gives a
    /// warning if the program does not repeat itself and no run broke anything.
    /// </summary>
    /// <exception cref="InputException">It does not repeat itself, and some run broke a claim.</exception>
    public static string[] Conclude(ProgramLoop loop, IEnumerable<Counterexample> found, CancellationToken cancellation)
    {
        var repeats = loop.Program.Finish(cancellation) && found.All(Recurs) && !loop.HasDiffered;
        InputException.Unless(
            repeats || !loop.HasBroken,
            RunningProgram.Key,
            $"a run broke a claim, but the program {ControllerProgram.Unrepeatable}, so no counterexample would replay",
            ControllerProgram.MakeRepeatable);
        const string Warning = $"The program {ControllerProgram.Unrepeatable}, so this test may not repeat. ";
        return repeats ? [] : [Warning + ControllerProgram.MakeRepeatable];

        bool Recurs(Counterexample each)
        {
            var again = new Confirmation(loop, each.Scenario, cancellation).Judge(each.Limit);
            return loop.Program.Finish(cancellation) && again.StillBreaks && again.Value.Equals(each.Value);
        }
    }

    /// <summary>Runs a replayed <paramref name="scenario"/> once more, and ends the program's processes.</summary>
    /// <exception cref="InputException">The program does not repeat itself.</exception>
    public static void Require(ProgramLoop loop, Scenario scenario, CancellationToken cancellation)
    {
        loop.Simulate(scenario, 1, cancellation);
        InputException.Unless(
            loop.Program.Finish(cancellation) && !loop.HasDiffered,
            RunningProgram.Key,
            $"the program {ControllerProgram.Unrepeatable}, so a replay shows nothing",
            ControllerProgram.MakeRepeatable);
    }
}
