using System.Runtime.CompilerServices;

namespace Gstc.Model;

/// <summary>
/// A patient's state in the coordinates of a body's cone, or a lower bound on each. The first is the glucose that the
/// sensor sees, in mg/dL, and insulin's states are negated. A body uses as many as it needs.
/// </summary>
[InlineArray(Most)]
internal struct Shadow<T>
{
    public const int Most = 12;

    private T first;

    public static Shadow<T> Of(ReadOnlySpan<T> values)
    {
        var shadow = default(Shadow<T>);
        values.CopyTo(shadow);
        return shadow;
    }
}

/// <summary>
/// Where a body's <see cref="IShadowField{T}.Floor"/> is to be tight. Every value is sound, so it may be guessed.
/// </summary>
/// <param name="Action">Insulin's action on uptake.</param>
/// <param name="Glucose">The glucose that it acts on.</param>
/// <param name="Inverse">On UVA/Padova, 1/(K_m + G_t).</param>
/// <param name="Share">On UVA/Padova, 1 while the liver makes glucose and else 0.</param>
internal readonly record struct Anchor<T>(T Action, T Glucose, T Inverse, T Share);

/// <summary>
/// The arithmetic of a shadow, which runs on doubles, on bounds of their rounding, and on Z3's terms. For a fixed
/// anchor and dose, each result is concave in the shadow <c>y</c>. None of them divides.
/// </summary>
internal interface IShadowField<T>
    where T : IOrdered<T>
{
    /// <summary>
    /// A patient who is at or above <paramref name="y"/> in every coordinate, and at it in one, moves in that one at
    /// this <paramref name="rate"/> or faster, if they get no more than the <paramref name="dose"/> and there is
    /// <see cref="Room"/>.
    /// </summary>
    void Floor(in Anchor<T> anchor, in Shadow<T> y, T dose, ref Shadow<T> rate);

    /// <summary>The cone's condition: the floor holds where this is not negative.</summary>
    T Room(in Anchor<T> anchor, in Shadow<T> y);

    /// <summary>How far plasma glucose is above the limit, mg/dL.</summary>
    T Margin(in Shadow<T> y);

    /// <summary>
    /// Where neither this nor the <see cref="Margin"/> is negative, every patient at or above the shadow is in the last
    /// box.
    /// </summary>
    T Depth(in Shadow<T> y);

    /// <summary>A guess at an anchor, on which nothing rests. It alone may divide.</summary>
    Anchor<T> Near(in Shadow<T> y);
}
