using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>
/// A quantity at the end of a step, as <c>Free</c> + <c>Driven</c>·input over a whole box. It rises with A − X̂ at least as fast as
/// <c>Stay</c>, so a piece in which that is narrower gains at each end.
/// </summary>
internal readonly record struct Affine(Interval Free, double Stay, Interval Driven)
{
    /// <summary>For a piece whose A − X̂ has its lower end raised by <paramref name="trim"/>.Lo ≥ 0, and its upper end by .Hi ≤ 0.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public Intervals<T> For<T>(in Intervals<T> trim, in Intervals<T> input)
        where T : struct, ILanes<T> => Free + trim.Scaled(Stay) + (input * Driven);
}
