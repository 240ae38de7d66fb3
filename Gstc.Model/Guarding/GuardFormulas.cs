using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>
/// The arithmetic of <see cref="GuardRule"/> and <see cref="ShadowStepper"/>, over any number, so that exported C has
/// the same. Those that take a shadow work on each of its coordinates alone.
/// </summary>
internal static class GuardFormulas<T>
    where T : IOrdered<T>
{
    [MethodImpl(AggressiveInlining)]
    public static T WithinPump(T request, T pumpMax) => T.MinNative(T.MaxNative(request, T.FromInteger(0)), pumpMax);

    /// <summary>The least that the sensor can be seeing. The <paramref name="share"/> is 1/(1 + r).</summary>
    [MethodImpl(AggressiveInlining)]
    public static T LeastSensed(T reading, T error, T share, T slack) =>
        T.MinNative(reading - error, reading * share) - slack;

    /// <summary>The margin that is small enough to end the search for a dose.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T SmallMargin(T marginOfNothing, T aim) =>
        T.MaxNative(T.FromInteger(2) * aim, marginOfNothing / T.FromInteger(20));

    /// <summary>The margin is nearly linear in the dose, so a line through two of them lands near the aim.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Guess(T low, T lowMargin, T high, T highMargin, T aim) =>
        low + ((high - low) * (lowMargin - aim) / (lowMargin - highMargin));

    [MethodImpl(AggressiveInlining)]
    public static T Lowered(T y, T by, T direction) => y - (by * direction);

    /// <summary>With the pump off, glucose may grow without end. Lowering a coordinate is always sound.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Capped(T y, T largest) => T.MinNative(y, Quarter(largest));

    /// <summary>No more than the exact start plus so many minutes of that rate.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Reached(T start, T minutes, T rate, T slack) => start + (minutes * rate) - slack;

    /// <summary>The first try at the end of a step, with room for the rounding of its test.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T FirstEnd(T reached, T slack) => reached - (T.FromInteger(3) * slack);

    /// <summary>
    /// Below both. Lowering one coordinate lowers the floor of others, so each goes a little further than it must.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T SecondEnd(T end, T most, T slack) => T.MinNative(end, most - slack) - Quarter(Size(end - most));

    /// <summary>The same, but only a coordinate that had to be lowered goes further.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T LaterEnd(T end, T most, T slack)
    {
        var lower = T.MinNative(end, most - slack).Named("lower");
        return lower - Quarter(end - lower);
    }

    [MethodImpl(AggressiveInlining)]
    public static T Least(T first, T second, T third, T slack) =>
        T.MinNative(T.MinNative(first, second), third) - slack;

    /// <summary>A look-ahead's result after one more step, in which room counts as glucose.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T LeastAhead(T least, T margin, T room, T spareRoom, T roomScale) =>
        T.MinNative(least, T.MinNative(margin, (room - spareRoom) * roomScale));

    /// <summary>The absolute value, and NaN for NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Size(T value) => T.MaxNative(value, -value);

    [MethodImpl(AggressiveInlining)]
    private static T Quarter(T value) => value / T.FromInteger(4);
}
