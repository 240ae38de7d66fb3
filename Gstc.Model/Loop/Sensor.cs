using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>What a controller is told of glucose. This is its only statement in the simulated loop.</summary>
internal static class Sensor
{
    [MethodImpl(AggressiveInlining)]
    public static T Read<T>(T sensed, T error)
        where T : struct, ILanes<T> => sensed + error;
}
