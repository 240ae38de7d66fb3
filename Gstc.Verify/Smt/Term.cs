using Gstc.Model;

namespace Gstc.Verify;

/// <summary>
/// A real-valued expression for the solver, written with ordinary operators. Numbers are exact: <c>0.1</c> is 1/10.
/// F# reserves <c>&lt;</c> and <c>&gt;</c> for values, so there compare with <see cref="IsBelow"/> and its like.
/// </summary>
public sealed partial class Term : IOrdered<Term>
{
    private Term(SmtNode node) => Node = node;

    internal SmtNode Node { get; }

    /// <summary>The same number.</summary>
    public static implicit operator Term(Exact value) => new(SmtNode.Number(value));

    /// <summary>The decimal that the literal says.</summary>
    public static implicit operator Term(double value) => (Exact)value;

    /// <summary>The same integer.</summary>
    public static implicit operator Term(int value) => (Exact)value;

    /// <summary>The sum.</summary>
    public static Term operator +(Term left, Term right) => IsLiteral(left, 0) ? right : IsLiteral(right, 0) ? left : Apply("+", left, right);

    /// <summary>The difference.</summary>
    public static Term operator -(Term left, Term right) => IsLiteral(right, 0) ? left : Apply("-", left, right);

    /// <summary>The product.</summary>
    public static Term operator *(Term left, Term right) => IsLiteral(left, 1) ? right : IsLiteral(right, 1) ? left : Apply("*", left, right);

    /// <summary>The quotient. A condition fails wherever one of its divisors is 0.</summary>
    public static Term operator /(Term left, Term right) => Apply("/", left, right);

    /// <summary>The negative.</summary>
    public static Term operator -(Term value) => Apply("-", value);

    /// <summary>That the left is smaller.</summary>
    public static Formula operator <(Term left, Term right) => Compare("<", left, right);

    /// <summary>That the left is larger.</summary>
    public static Formula operator >(Term left, Term right) => Compare(">", left, right);

    /// <summary>That the left is no larger.</summary>
    public static Formula operator <=(Term left, Term right) => Compare("<=", left, right);

    /// <summary>That the left is no smaller.</summary>
    public static Formula operator >=(Term left, Term right) => Compare(">=", left, right);

    /// <summary>A study's number as a term, for languages that do not convert it by themselves.</summary>
    public static Term Of(Exact value) => value;

    /// <summary>The smaller of the two.</summary>
    public static Term Min(Term left, Term right) => Choose(left <= right, left, right);

    /// <summary>The larger of the two.</summary>
    public static Term Max(Term left, Term right) => Choose(left >= right, left, right);

    /// <summary>The absolute value.</summary>
    public static Term Abs(Term value) => Max(value, -value);

    /// <summary>That this is smaller than <paramref name="other"/>.</summary>
    public Formula IsBelow(Term other) => this < other;

    /// <summary>That this is larger than <paramref name="other"/>.</summary>
    public Formula IsAbove(Term other) => this > other;

    /// <summary>That this is no larger than <paramref name="other"/>.</summary>
    public Formula IsAtMost(Term other) => this <= other;

    /// <summary>That this is no smaller than <paramref name="other"/>.</summary>
    public Formula IsAtLeast(Term other) => this >= other;

    /// <summary>That this is the same number as <paramref name="other"/>.</summary>
    public Formula IsEqualTo(Term other) => Compare("=", this, other);

    /// <summary>That this lies from <paramref name="low"/> to <paramref name="high"/>, ends included.</summary>
    public Formula IsBetween(Term low, Term high) => Compare("<=", low, this, high);

    /// <summary>The SMT-LIB text.</summary>
    public override string ToString() => SmtText.Expression(Node);

    static Term IReal<Term>.FromInteger(int value) => value;

    static Term IOrdered<Term>.MinNative(Term left, Term right) => Min(left, right);

    static Term IOrdered<Term>.MaxNative(Term left, Term right) => Max(left, right);

    /// <remarks>
    /// A case split inside a polynomial slows Z3 from milliseconds to minutes, so none is written where the
    /// variables' bounds decide it. Every query asserts those bounds.
    /// </remarks>
    static Term IReal<Term>.ClampToUnit(Term value) => value.Node.Enclosure() switch
    {
        { } range when range.High <= 0 => 0,
        { } range when range.Low >= 1 => 1,
        { } range when range.Low >= 0 && range.High <= 1 => value,
        _ => Choose(value <= 0, 0, Choose(value >= 1, 1, value)),
    };

    /// <summary>A variable, with bounds that any query which mentions it asserts. Bounds of no width make it a named constant.</summary>
    internal static Term Variable(string name, Bounds? range = null) => new(SmtNode.Variable(name, range));

    /// <summary>That no divisor in <paramref name="formula"/> is 0. SMT-LIB lets a quotient by 0 be any number.</summary>
    internal static IEnumerable<Formula> DivisorsAreNotZero(Formula formula) => formula.Node.Descendants()
        .Where(node => node.Symbol == "/")
        .Select(node => !new Term(node.Arguments[1]).IsEqualTo(0));

    private static bool IsLiteral(Term? term, int value) => term is { Node: { IsNumber: true, Range: { } range } } && range.Low == value;

    private static Term Choose(Formula test, Term whenTrue, Term whenFalse) => new(SmtNode.Apply("ite", test.Node, whenTrue.Node, whenFalse.Node));

    private static Term Apply(string symbol, params Term[] operands) => new(SmtNode.Apply(symbol, Nodes(operands)));

    private static Formula Compare(string symbol, params Term[] operands) => new(SmtNode.Apply(symbol, Nodes(operands)));

    private static SmtNode[] Nodes(Term[] operands) => Array.ConvertAll(operands, operand => operand?.Node ?? throw new ArgumentNullException(nameof(operands)));
}
