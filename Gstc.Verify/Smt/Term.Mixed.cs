using Gstc.Model;

namespace Gstc.Verify;

// F# converts no operand of an operator, so each one takes a literal or a study's number on either side.
public sealed partial class Term
{
    /// <summary>The sum.</summary>
    public static Term operator +(Term left, double right) => left + (Term)right;

    /// <summary>The sum.</summary>
    public static Term operator +(double left, Term right) => (Term)left + right;

    /// <summary>The difference.</summary>
    public static Term operator -(Term left, double right) => left - (Term)right;

    /// <summary>The difference.</summary>
    public static Term operator -(double left, Term right) => (Term)left - right;

    /// <summary>The product.</summary>
    public static Term operator *(Term left, double right) => left * (Term)right;

    /// <summary>The product.</summary>
    public static Term operator *(double left, Term right) => (Term)left * right;

    /// <summary>The quotient.</summary>
    public static Term operator /(Term left, double right) => left / (Term)right;

    /// <summary>The quotient.</summary>
    public static Term operator /(double left, Term right) => (Term)left / right;

    /// <summary>The sum.</summary>
    public static Term operator +(Term left, Exact right) => left + (Term)right;

    /// <summary>The sum.</summary>
    public static Term operator +(Exact left, Term right) => (Term)left + right;

    /// <summary>The difference.</summary>
    public static Term operator -(Term left, Exact right) => left - (Term)right;

    /// <summary>The difference.</summary>
    public static Term operator -(Exact left, Term right) => (Term)left - right;

    /// <summary>The product.</summary>
    public static Term operator *(Term left, Exact right) => left * (Term)right;

    /// <summary>The product.</summary>
    public static Term operator *(Exact left, Term right) => (Term)left * right;

    /// <summary>The quotient.</summary>
    public static Term operator /(Term left, Exact right) => left / (Term)right;

    /// <summary>The quotient.</summary>
    public static Term operator /(Exact left, Term right) => (Term)left / right;
}
