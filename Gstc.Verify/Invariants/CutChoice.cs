using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>Chooses the slopes of a study's cuts. Any would be sound; these are the ones that were found to pay.</summary>
internal static class CutChoice
{
    public static BoxShape For(Study study, Premises premises, ObserverExtent extent, bool isFine)
    {
        var insulinLags = premises.InsulinLag != 0;
        var model = study.AssumedPatient;

        // Insulin given now goes on acting for about this many minutes.
        var horizon = 1.3 * ((1 / model.P2) + (1 / model.N));
        var count = insulinLags ? 15 : 7;
        var typicalRate = premises.Plant.SG.Hi + (0.3 * extent.Action.Hi);
        var below = Ahead(premises, 1.4 * study.SafeRange.Low.ToDouble(), typicalRate, horizon, count);
        var above = Ahead(premises, Layout.TypicalTop(study), typicalRate, horizon, count);

        // Behind a lag, glucose says little of the action that is still to come, and these cuts gain nothing.
        double[] behind = insulinLags ? [] : isFine ? [1000, 2000, 4000, 8000, 16000, 32000] : [1000, 3000, 9000, 27000];

        // δ = s − λ·g does not depend on g where S_G + A is this rate, and it matters most where insulin is strong.
        var sensorWeight = 1 / Math.Max(0.25, 1 - (premises.Sensing.Lag.Hi * (model.SG + extent.Action.Hi)));
        return new(insulinLags, premises.Sensing.Lag == 0 ? null : sensorWeight, below, above, behind);
    }

    /// <summary>
    /// The slopes of glucose at some later samples, near a typical <paramref name="glucose"/> that decays at a typical <paramref name="rate"/>.
    /// The first is one sample ahead, and they spread out towards the <paramref name="horizon"/> in minutes.
    /// </summary>
    private static Slope[] Ahead(Premises premises, double glucose, double rate, double horizon, int count)
    {
        var decay = Flow.Decay(rate, premises.SampleTime).Lo;
        var direct = premises.Sensitivity.Direct;

        // Further ahead, glucose has forgotten where it was, and the slopes only grow.
        var last = Math.Min(horizon, 4 / rate) / premises.SampleTime.Hi;
        var slopes = new Slope[count];
        var slope = default(Slope);
        var samples = 0;
        for (var k = 1; k <= count; k++)
        {
            var share = (double)k / count;
            var wanted = Math.Max(samples + 1, Math.Round(k + (Math.Max(0, last - count) * share * share * share)));
            for (; samples < wanted; samples++)
            {
                var carried = premises.Sensitivity.Carried(slope);
                slope = new(Next(carried.Insulin, direct.Insulin), Next(carried.Upstream, direct.Upstream), Next(carried.Action, direct.Action));
            }

            slopes[k - 1] = slope;
        }

        return slopes;

        double Next(double carried, double now) => Math.Min((carried / decay) + (glucose * now), BoxShape.SteepestSlope);
    }
}
