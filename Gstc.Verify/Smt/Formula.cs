namespace Gstc.Verify;

/// <summary>A statement about <see cref="Term"/>s. Join statements with <c>&amp;</c>, <c>|</c> and <c>!</c>, or with the methods.</summary>
public sealed class Formula
{
    internal Formula(SmtNode node) => Node = node;

    internal SmtNode Node { get; }

    /// <summary>That both hold.</summary>
    public static Formula operator &(Formula left, Formula right) => Apply("and", left, right);

    /// <summary>That at least one holds.</summary>
    public static Formula operator |(Formula left, Formula right) => Apply("or", left, right);

    /// <summary>That it does not hold.</summary>
    public static Formula operator !(Formula value) => Apply("not", value);

    /// <summary>That this and <paramref name="other"/> both hold.</summary>
    public Formula And(Formula other) => this & other;

    /// <summary>That this or <paramref name="other"/> holds.</summary>
    public Formula Or(Formula other) => this | other;

    /// <summary>That this does not hold.</summary>
    public Formula Not() => !this;

    /// <summary>That <paramref name="conclusion"/> holds wherever this does.</summary>
    public Formula Implies(Formula conclusion) => Apply("=>", this, conclusion);

    /// <summary>The SMT-LIB text.</summary>
    public override string ToString() => SmtText.Expression(Node);

    /// <summary>That all of one or more statements hold.</summary>
    internal static Formula All(params IEnumerable<Formula> parts) => parts.ToArray() switch
    {
        [] => throw new ArgumentException("A conjunction needs a part.", nameof(parts)),
        [var only] => only,
        var several => Apply("and", several),
    };

    private static Formula Apply(string symbol, params Formula[] operands) =>
        new(SmtNode.Apply(symbol, Array.ConvertAll(operands, operand => operand?.Node ?? throw new ArgumentNullException(nameof(operands)))));
}
