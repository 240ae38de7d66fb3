namespace Gstc.Verify;

/// <summary>What the solver said of a query.</summary>
public enum SolverAnswer
{
    /// <summary>Nothing: it gave up, ran out of time or reported an error.</summary>
    Unknown,

    /// <summary>Some values meet every assertion.</summary>
    Satisfiable,

    /// <summary>No values do.</summary>
    Unsatisfiable,
}

/// <summary>One problem that was put to the solver, and its answer.</summary>
public sealed class SolverQuery
{
    internal SolverQuery(Script script, SolverAnswer answer, string? reason = null, IReadOnlyDictionary<string, double>? values = null) =>
        (Name, Text, Answer, Reason, Values) = (script.Name, script.Text, answer, reason, values ?? new Dictionary<string, double>());

    /// <summary>A file name for it, without the extension <c>.smt2</c>. A twin's ends in <c>.twin</c>.</summary>
    public string Name { get; }

    /// <summary>The SMT-LIB text that was solved: ASCII, and complete, so any solver can be run on it.</summary>
    public string Text { get; }

    /// <summary>The answer.</summary>
    public SolverAnswer Answer { get; }

    /// <summary>Why the answer is <see cref="SolverAnswer.Unknown"/>.</summary>
    internal string? Reason { get; }

    /// <summary>The variables' values where the answer is <see cref="SolverAnswer.Satisfiable"/>.</summary>
    internal IReadOnlyDictionary<string, double> Values { get; }
}
