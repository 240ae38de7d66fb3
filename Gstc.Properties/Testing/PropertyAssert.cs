using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Properties;

/// <summary>One-line assertions for any test framework. Each takes a <see cref="Study"/> or a <see cref="ClosedLoop"/>.</summary>
public static class PropertyAssert
{
    /// <summary>Asserts that neither the generated cases nor the worst-case search break a required claim.</summary>
    /// <exception cref="PropertyFailedException">One did. The message has the shrunk case and the seed.</exception>
    public static PropertyResult Holds(ClosedLoop loop, TestOptions? options = null)
    {
        InputException.Unless(options?.Claims is not { Count: 0 }, "claims", "an assertion of no claim cannot fail", "Name a claim, or leave Claims null for the required ones.");
        var result = PropertyTest.Run(loop, options);
        return result.Failure is not { } failure
            ? result
            : throw new PropertyFailedException($"The {CounterexampleWriter.NameOf(failure.Claim)} claim", failure.Story, result.Seed, failure.Scenario, failure);
    }

    /// <summary>Asserts that neither the generated cases nor the worst-case search break <paramref name="claim"/>, required or not.</summary>
    /// <exception cref="PropertyFailedException">One did. The message has the shrunk case and the seed.</exception>
    public static PropertyResult Holds(ClosedLoop loop, Claim claim, TestOptions? options = null) => Holds(loop, (options ?? new()) with { Claims = [claim] });

    /// <summary>
    /// Asserts a <paramref name="property"/> of your own of the run of every generated case, by default 500 of them, on this thread.
    /// Shrinking keeps the length of the run.
    /// </summary>
    /// <exception cref="PropertyFailedException">It was false. The message has the shrunk case and the seed.</exception>
    public static void ForAll(ClosedLoop loop, Func<Trajectory, bool> property, TestOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(property);
        options = (options ?? new()) with { Cases = options?.Cases ?? 500 };
        var cases = new CaseStream(loop, options);
        for (var block = 0L; block < cases.Blocks; block++)
        {
            if (Array.Find(cases.Block(block), drawn => Fails(drawn.Scenario) is not null) is { } failed)
            {
                var shrunk = Shrinker.Minimise(loop, failed.Scenario, Fails, CancellationToken.None);
                var narrator = new Narrator(loop.Study);
                throw new PropertyFailedException("The property", [.. narrator.Tell(shrunk), narrator.Range(loop.Run(shrunk).Glucose)], options.Seed, shrunk, null);
            }

            options.Progress?.Report((block + 1.0) / cases.Blocks);
        }

        (loop as ProgramLoop)?.Program.Finish(CancellationToken.None);

        double? Fails(Scenario scenario) => scenario.Duration == cases.Clock.Duration && !property(loop.Run(scenario)) ? scenario.Duration : null;
    }
}

/// <summary>A property does not hold.</summary>
public sealed class PropertyFailedException : Exception
{
    internal PropertyFailedException(string subject, IEnumerable<string> story, ulong seed, Scenario scenario, Counterexample? counterexample)
        : base(Invariant($"{subject} does not hold (seed {seed}).\n  {string.Join("\n  ", story)}")) =>
        (Seed, Scenario, Counterexample) = (seed, scenario, counterexample);

    /// <summary>The <see cref="TestOptions.Seed"/> that fails in the same way again.</summary>
    public ulong Seed { get; }

    /// <summary>The shrunk case.</summary>
    public Scenario Scenario { get; }

    /// <summary>That case ready to save and replay, or null for a property of your own.</summary>
    public Counterexample? Counterexample { get; }
}
