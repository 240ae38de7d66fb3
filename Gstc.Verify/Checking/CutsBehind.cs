using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Verify.Checking;

/// <summary>
/// Steps the bounds on g + κ·d_A. With a and m the distances of g and d_A from their lower ends, and M the width of d_A, a step gives
/// g⁺ + κ·d_A⁺ ≥ G + κ·E + e·M + ρ·(a + κ'·m), where e = ρ·level·q and κ' = (κ·AA − e)/ρ. Cut k says a + κ_k·m ≥ its room. The upper side is the mirror image.
/// </summary>
internal sealed class CutsBehind<T>(Premises premises, BoxShape shape)
    where T : struct, ILanes<T>
{
    /// <summary>Entry 0 is the slope 0, for g itself.</summary>
    private readonly double[] slopes = [0, .. shape.SlopesBehind];
    private readonly Interval[] inverses = [.. shape.SlopesBehind.Select(slope => 1 / (Interval)slope)];
    private readonly double[] inverseSteps = [.. shape.SlopesBehind.Zip(shape.SlopesBehind.Prepend(0), (slope, before) => 1 / (slope - before)), 0];
    private readonly double stay = premises.Sensitivity.Action.Action;
    private readonly double direct = premises.Sensitivity.Direct.Action;
    private readonly T[] rooms = new T[shape.SlopesBehind.Length + 2];

    /// <summary>The part of <paramref name="box"/>'s d_A that can go with this <paramref name="glucose"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Intervals<T> Narrow(Box box, in Intervals<T> glucose)
    {
        Intervals<T> error = box[BoxShape.ActionError];
        for (var k = 0; k < inverses.Length; k++)
        {
            error = error.Intersect(((Intervals<T>)box[shape.Behind + (2 * k)] - glucose) * inverses[k]);
        }

        return error;
    }

    /// <summary>Writes the next bounds of one side. All four ranges are negated for the upper one.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Advance(Box box, int side, T glucose, in Intervals<T> error, T nextGlucose, T nextError, double decay, T level, Boxes<T> successors)
    {
        var width = T.MaxNative(Intervals<T>.Down(error.Hi - error.Lo), 0);
        var fullWidth = Intervals<T>.Up(error.Hi - error.Lo);
        var effect = level * (decay * direct * (1 - Premises.Slack));
        var size = 1 + T.Abs(glucose) + T.Abs(nextGlucose) + ((slopes[^1] + effect) * (error.Magnitude + T.Abs(nextError)));

        // The size bounds every term below, once the rooms are capped at it. Slopes that differ by 1% magnify the rounding of a share a hundredfold.
        var rounding = size * (1000 * Premises.Slack);
        for (var k = 1; k < slopes.Length; k++)
        {
            var room = box.Bounds[shape.Behind + (2 * (k - 1)) + side] - glucose - (slopes[k] * error.Lo);
            rooms[k] = T.MinNative(T.MaxNative(room, 0), size);
        }

        var shift = effect / decay;
        for (var k = 1; k < slopes.Length; k++)
        {
            var wanted = (slopes[k] * stay / decay) - shift;

            // From κ_(k−1) to κ_(k+1), a + κ'·m is at least the two chords between their rooms, and above that at least the last room.
            var firstChord = T.ClampToUnit((wanted - slopes[k - 1]) * inverseSteps[k - 1]) * (rooms[k] - rooms[k - 1]);
            var secondChord = T.ClampToUnit((wanted - slopes[k]) * inverseSteps[k]) * (rooms[k + 1] - rooms[k]);

            // Below κ_(k−1) it loses at most M for each unit of slope. The same holds from the slope 0, whose room is 0.
            var lost = T.MinNative(wanted - slopes[k - 1], 0) * fullWidth;
            var fromZero = T.MinNative(wanted, 0) * fullWidth;
            var least = T.MaxNative(rooms[k - 1] + firstChord + secondChord + lost, fromZero);
            var next = nextGlucose + (slopes[k] * nextError) + (effect * width) + (decay * least);
            successors.Bounds[shape.Behind + (2 * (k - 1)) + side] = next - rounding;
        }
    }

    /// <summary>Narrows each pair of bounds to what the ranges of g and d_A allow.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Tighten(Boxes<T> boxes)
    {
        var glucose = boxes[BoxShape.Glucose];
        var error = boxes[BoxShape.ActionError];
        var rounding = (1 + glucose.Magnitude + (slopes[^1] * error.Magnitude)) * Premises.Slack;
        var padded = new Intervals<T>(glucose.Lo - rounding, glucose.Hi + rounding);
        for (var k = 1; k < slopes.Length; k++)
        {
            var at = shape.Behind + (2 * (k - 1));
            boxes[at] = boxes[at].Intersect(new(padded.Lo + (slopes[k] * error.Lo), padded.Hi + (slopes[k] * error.Hi)));
        }
    }
}
