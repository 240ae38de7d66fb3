namespace Gstc.Verify;

/// <summary>A name under which a term appears in SMT-LIB text, wherever a term of the same form occurs.</summary>
internal readonly record struct Alias(string Name, Term Term);

/// <summary>A claim to be proved for all values of its variables that keep their bounds and meet its hypotheses.</summary>
/// <param name="Name">The file name, without an extension.</param>
/// <param name="Statement">The claim in words, for the comment at the top.</param>
/// <param name="Claim">What is claimed.</param>
internal sealed record Obligation(string Name, string Statement, Formula Claim)
{
    public IReadOnlyList<Formula> Hypotheses { get; init; } = [];

    /// <summary>Names that make the text readable. They change no meaning.</summary>
    public IReadOnlyList<Alias> Aliases { get; init; } = [];

    /// <summary>
    /// Terms that the proof treats as free variables, knowing of them only what the hypotheses say. That proves more
    /// than is claimed, and spares the solver their insides. The twin writes them out.
    /// </summary>
    public IReadOnlyList<Alias> Opaque { get; init; } = [];

    /// <summary>Further assertions of the twin alone, which lead the solver to values that meet the hypotheses.</summary>
    public IReadOnlyList<Formula> Example { get; init; } = [];

    /// <summary>Variables to declare even if nothing mentions them.</summary>
    public IReadOnlyList<Term> Variables { get; init; } = [];

    /// <summary>The hypotheses with the claim's negation: unsat proves the claim.</summary>
    public Script Proof => SmtText.Script(
        Name, [Statement, "The last assertion denies this, so unsat proves it and sat refutes it."], [.. Hypotheses, !Claim], Variables, Aliases, Opaque);

    /// <summary>The hypotheses with the claim: sat shows that the proof is not vacuous.</summary>
    public Script Twin => SmtText.Script(
        Name + ".twin", [$"The twin of {Name}: sat shows that its hypotheses can be met."], [.. Hypotheses, .. Example, Claim], Variables, [.. Opaque, .. Aliases], []);
}
