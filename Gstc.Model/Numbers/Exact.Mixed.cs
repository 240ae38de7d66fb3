namespace Gstc.Model;

// F# converts no operand of an operator, so each one takes a double on either side, read as the decimal that its literal says.
public readonly partial struct Exact
{
    /// <summary>The sum.</summary>
    public static Exact operator +(Exact left, double right) => left + Operand(right);

    /// <summary>The sum.</summary>
    public static Exact operator +(double left, Exact right) => Operand(left) + right;

    /// <summary>The difference.</summary>
    public static Exact operator -(Exact left, double right) => left - Operand(right);

    /// <summary>The difference.</summary>
    public static Exact operator -(double left, Exact right) => Operand(left) - right;

    /// <summary>The product.</summary>
    public static Exact operator *(Exact left, double right) => left * Operand(right);

    /// <summary>The product.</summary>
    public static Exact operator *(double left, Exact right) => Operand(left) * right;

    /// <summary>The quotient.</summary>
    public static Exact operator /(Exact left, double right) => left / Operand(right);

    /// <summary>The quotient.</summary>
    public static Exact operator /(double left, Exact right) => Operand(left) / right;

    /// <summary>C# brings integer operands here too, and they need no parsing.</summary>
    private static Exact Operand(double value) => (int)value == value ? (Exact)(int)value : (Exact)value;
}
