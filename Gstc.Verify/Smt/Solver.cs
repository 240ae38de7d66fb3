using System.Diagnostics;

namespace Gstc.Verify;

/// <summary>Whether an obligation holds (null if undecided), the queries that say so, and why if they do not.</summary>
internal sealed record Outcome(bool? Holds, IReadOnlyList<SolverQuery> Queries, string? Reason = null);

/// <summary>Puts queries to Z3, one after another. The same queries in the same order get the same answers.</summary>
internal sealed class Solver : IDisposable
{
    /// <summary>Why a solver without Z3 decides nothing.</summary>
    public const string AbsentReason = "Z3 cannot be loaded";

    private const int PollMilliseconds = 20;

    /// <summary>Z3 recurses over expressions and polynomials.</summary>
    private const int StackBytes = 64 << 20;

    private static readonly Outcome NotAsked = new(null, [], AbsentReason);

    private readonly SolverBudget budget;
    private readonly Z3Context? context;
    private Task running = Task.CompletedTask;

    /// <exception cref="SolverUnavailableException">Z3 cannot be loaded.</exception>
    public Solver(SolverBudget budget)
        : this(budget, new())
    {
    }

    private Solver(SolverBudget budget, Z3Context? context)
    {
        this.budget = budget;
        this.context = context;
    }

    /// <summary>Stands in where Z3 cannot be loaded. It puts no query and leaves everything undecided.</summary>
    public static Solver Absent(SolverBudget budget) => new(budget, null);

    /// <summary>Proved means that the proof is unsatisfiable and its twin satisfiable; nothing else does.</summary>
    public Outcome Prove(Obligation obligation)
    {
        if (context is null)
        {
            return NotAsked;
        }

        var proof = Solve(obligation.Proof);
        if (proof.Answer != SolverAnswer.Unsatisfiable)
        {
            return new(proof.Answer == SolverAnswer.Satisfiable ? false : null, [proof], proof.Reason);
        }

        var twin = Solve(obligation.Twin);
        return twin.Answer == SolverAnswer.Satisfiable
            ? new(true, [proof, twin])
            : new(null, [proof, twin], twin.Reason ?? "its hypotheses cannot be met, so the proof shows nothing");
    }

    /// <summary>Proves steps that together suffice for a condition. A step that fails leaves the condition undecided, not refuted.</summary>
    public Outcome ProveAll(IEnumerable<Obligation> steps)
    {
        if (context is null)
        {
            return NotAsked;
        }

        var queries = new List<SolverQuery>();
        foreach (var step in steps)
        {
            var outcome = Prove(step);
            queries.AddRange(outcome.Queries);
            if (outcome.Holds != true)
            {
                return new(null, queries, $"{outcome.Reason ?? "Z3 did not confirm a step"} ({step.Name})");
            }
        }

        return queries.Count > 0 ? new(true, queries) : throw new UnreachableException("A proof has no steps.");
    }

    /// <summary>Has Z3 confirm a failure that exact arithmetic has found.</summary>
    public Outcome Refute(Obligation obligation) => context is null ? NotAsked : Solve(obligation.Proof) switch
    {
        { Answer: SolverAnswer.Satisfiable } query => new(false, [query]),
        { Answer: SolverAnswer.Unknown } query => new(null, [query], query.Reason),
        _ => throw new InvalidOperationException($"Z3 proves {obligation.Name}, which fails in exact arithmetic."),
    };

    /// <summary>Holds if some values meet every assertion of <paramref name="script"/>.</summary>
    public Outcome Satisfy(Script script)
    {
        if (context is null)
        {
            return NotAsked;
        }

        var query = Solve(script);
        return new(query.Answer == SolverAnswer.Unknown ? null : query.Answer == SolverAnswer.Satisfiable, [query], query.Reason);
    }

    public SolverQuery Solve(Script script) => context is null
        ? new(script, SolverAnswer.Unknown, AbsentReason)
        : Solve(script, () => context.Solve(script, budget.Options.ResourceLimit));

    /// <summary>Z3 can overrun its limits and ignore an interrupt, so it runs on a thread that can be left behind.</summary>
    public SolverQuery Solve(Script script, Func<SolverQuery> work)
    {
        if (!budget.IsSpent())
        {
            var answer = new TaskCompletionSource<SolverQuery>();
            var thread = new Thread(() => Run(work, answer), StackBytes) { IsBackground = true, Name = "Z3" };
            running = answer.Task;
            thread.Start();
            do
            {
                if (thread.Join(PollMilliseconds))
                {
                    return answer.Task.GetAwaiter().GetResult();
                }
            }
            while (!budget.IsSpent());
        }

        return new(script, SolverAnswer.Unknown, "the time ran out");
    }

    public void Dispose()
    {
        if (context is null)
        {
            return;
        }

        // An interrupt that comes before Z3 has begun to solve is lost, so it is repeated.
        for (var attempt = 0; attempt < 25 && !running.IsCompleted; attempt++)
        {
            context.Interrupt();
            Thread.Sleep(PollMilliseconds);
        }

        _ = running.ContinueWith(_ => context.Dispose(), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
    }

    private static void Run(Func<SolverQuery> work, TaskCompletionSource<SolverQuery> answer)
    {
        try
        {
            answer.SetResult(work());
        }
        catch (Exception error)
        {
            answer.SetException(error);
        }
    }
}
