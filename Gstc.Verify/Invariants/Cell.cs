using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>A box as five lower ends and five negated upper ends, so that a hull is one minimum and an intersection one maximum.</summary>
[InlineArray(16)]
internal struct Cell
{
    public const int Drift = 0, Insulin = 2, ActionError = 4, InsulinError = 6, Glucose = 8, Used = 10;

    private int element;

    /// <summary>No states.</summary>
    public static Cell Empty => Unsafe.BitCast<Vector512<int>, Cell>(Vector512.Create(int.MaxValue));

    /// <summary>All states.</summary>
    public static Cell Everything => Unsafe.BitCast<Vector512<int>, Cell>(Vector512.Create(-Grid.Reach));

    public readonly bool IsEmpty => this[Glucose] == int.MaxValue;

    public readonly Quanta Range(int coordinate) => new(this[coordinate], -this[coordinate + 1]);

    public void Set(int coordinate, Quanta range) => (this[coordinate], this[coordinate + 1]) = (range.Lo, -range.Hi);

    public readonly Box<Quanta> ToBox() => new(Range(Drift), Range(Insulin), Range(ActionError), Range(InsulinError), Range(Glucose));
}
