using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>What a controller is told of glucose. This is its only statement in the simulated loop.</summary>
internal static class Sensor
{
    /// <summary>Of an <paramref name="error"/> in mg/dL and one that is a <paramref name="share"/> of what the sensor sees, the larger counts.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Read<T>(T sensed, T error, T share)
        where T : struct, ILanes<T>
    {
        var relative = share * sensed;
        return sensed + T.Select(T.GreaterThan(T.Abs(relative), T.Abs(error)), relative, error);
    }
}
