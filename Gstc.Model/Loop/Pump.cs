using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>What a body gets of a command. This is its only statement in the simulated loop.</summary>
internal static class Pump
{
    /// <summary>The rate <paramref name="asked"/>, error included; nothing if that is negative or no finite number.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Deliver<T>(T asked)
        where T : struct, ILanes<T> => T.Count == 1
        ? asked[0] is > 0 and < double.PositiveInfinity ? asked : 0.0
        : T.And(asked, T.And(T.GreaterThan(asked, 0.0), T.LessThan(asked, double.PositiveInfinity)));
}
