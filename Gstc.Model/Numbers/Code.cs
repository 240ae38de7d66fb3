using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>
/// A double that an exported device will compute. Running a formula on these records its operations in their order,
/// which is all that its bits depend on.
/// </summary>
internal sealed class Code : IFloating<Code>
{
    private Code(string operation, double? value, params Code[] operands) =>
        (Operation, Value, Operands) = (operation, value, operands);

    /// <summary>An operator or a function of C. Without operands it is a variable, or empty for a number.</summary>
    public string Operation { get; }

    public IReadOnlyList<Code> Operands { get; }

    /// <summary>Known where it is a number, or a sum of two.</summary>
    public double? Value { get; }

    /// <summary>What a reader of the C should see it called. It changes no result.</summary>
    public string? Name { get; set; }

    public static implicit operator Code(double value) => new("", value);

    public static Code operator +(Code left, Code right) => new("+", left.Value + right.Value, left, right);

    public static Code operator -(Code left, Code right) => new("-", null, left, right);

    public static Code operator *(Code left, Code right) => new("*", null, left, right);

    public static Code operator /(Code left, Code right) => new("/", null, left, right);

    public static Code operator -(Code value) => new("-", null, value);

    public static Code Variable(string name) => new(name, null);

    public static Code FromInteger(int value) => value;

    public static Code ClampToUnit(Code value) => new("clamp_to_unit", null, value) { Name = "unit" };

    public static Code MinNative(Code left, Code right) => new("minimum", null, left, right);

    public static Code MaxNative(Code left, Code right) => new("maximum", null, left, right);

    /// <summary>It differs from <see cref="MinNative"/> only for NaN, which no exported formula gives it.</summary>
    public static Code Min(Code left, Code right) => MinNative(left, right);

    public static Code Floor(Code value) => new("whole_part", null, value);

    public static Code ShiftIntoExponent(Code value) => new("shift_into_exponent", null, value);
}

internal static class CodeNames
{
    /// <summary>
    /// The same <paramref name="value"/>, which exported C keeps in a variable of this <paramref name="name"/>. For
    /// other numbers it compiles to nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Named<T>(this T value, string name)
    {
        if (typeof(T) == typeof(Code))
        {
            Unsafe.As<T, Code>(ref value).Name ??= name;
        }

        return value;
    }
}
