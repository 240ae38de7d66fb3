using System.Globalization;
using Gstc.Model;

namespace Gstc.Verify;

/// <summary>Whether one condition holds for a whole population.</summary>
public sealed class ConditionResult
{
    internal ConditionResult(string id, string statement, Outcome outcome) =>
        (Id, Statement, Holds, Queries, Reason) = (id, statement, outcome.Holds, outcome.Queries, outcome.Reason);

    /// <summary>Its name, such as <c>FC1a</c> or <c>G-upper</c>.</summary>
    public string Id { get; }

    /// <summary>What it says, in a sentence.</summary>
    public string Statement { get; }

    /// <summary>False if the study has something of which the condition says nothing, such as a lag. It is then not solved.</summary>
    public bool Applies { get; internal init; } = true;

    /// <summary>True if it is proved for all values, false if it fails for some, null if that is undecided or it does not apply.</summary>
    public bool? Holds { get; }

    /// <summary>
    /// Its left side minus its right side in the worst case, where it has such sides. On the X and I faces the worst g and e_X
    /// are found by a numerical search; all other margins are exact. Only <see cref="Holds"/> says whether it is proved.
    /// </summary>
    public double? Margin { get; internal init; }

    /// <summary>The unit of <see cref="Margin"/>.</summary>
    public string? Unit { get; internal init; }

    /// <summary>A patient for whom it fails.</summary>
    public Patient? FailsAt { get; internal init; }

    /// <summary>For a boundary condition that fails, a point from which a trajectory may leave the set.</summary>
    public FacePoint? Point { get; internal init; }

    /// <summary>Why it is undecided or does not apply.</summary>
    public string? Reason { get; }

    /// <summary>The queries that were solved for it, each proof followed by its twin.</summary>
    public IReadOnlyList<SolverQuery> Queries { get; }

    /// <summary>The outcome in a line.</summary>
    public override string ToString() => Id + (Holds, FailsAt) switch
    {
        (true, _) => " holds",
        (false, { } p) => " fails at " + string.Join(", ", Parameter.Required.Select(each => FormattableString.Invariant($"{each.Symbol} = {each.Of(p):G6}"))),
        (false, _) => " fails",
        _ when !Applies => $" is {Reason}",
        _ => $" is undecided: {Reason}",
    } + (Margin is { } margin ? string.Create(CultureInfo.InvariantCulture, $" (margin {margin:G6} {Unit})") : "");
}
