using Gstc.Model;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>How far a proof is expected to lie outside the worst runs. It guides a search and proves nothing.</summary>
/// <param name="Below">At the bottom, for each unit of <see cref="Reliance"/>, mg/dL.</param>
/// <param name="Above">At the top, mg/dL.</param>
/// <param name="Funnels">In the funnels' margin.</param>
internal readonly record struct ProofGap(double Below, double Above, double Funnels)
{
    private const double MostReliance = 20;

    /// <summary>What the usual grid gives for published patients.</summary>
    public static ProofGap Usual(Study study) => new(0.08 * study.SafeRange.Low.ToDouble(), 0.12 * study.AimedRange.High.ToDouble(), 0);

    /// <summary>
    /// The low limit over the glucose to which a fasting patient would fall if insulin were never cut. It rises with the most insulin that the
    /// gains keep up. So do a proof's cells, and the gap that they cause was found to be about in proportion to it.
    /// </summary>
    public static double Reliance(Study candidate, CancellationToken cancellation)
    {
        var low = candidate.SafeRange.Low.ToDouble();
        return low / Math.Max(Rehearsal.Floor(candidate, cancellation), low / MostReliance);
    }

    /// <summary>The gap under which gains with these margins in <paramref name="runs"/> have the <paramref name="proved"/> ones, less some <paramref name="caution"/>.</summary>
    public static ProofGap Between(Outlook runs, Outlook proved, double reliance, double caution) => new(
        Math.Max(0, runs.Low - proved.Low + caution) / reliance,
        Math.Max(0, runs.High - proved.High + caution),
        double.IsFinite(proved.Funnels) ? Math.Max(0, runs.Funnels - proved.Funnels + caution) : 0);

    /// <summary>For bounds that ran away, which do not say by how much they missed.</summary>
    public ProofGap Doubled() => new(Math.Max(2 * Below, 1), Math.Max(2 * Above, 1), Funnels);

    /// <summary>The geometric mean of this and <paramref name="other"/>.</summary>
    public ProofGap Halfway(ProofGap other) => new(Math.Sqrt(Below * other.Below), Math.Sqrt(Above * other.Above), Math.Sqrt(Funnels * other.Funnels));

    public ProofGap Times(double factor) => new(factor * Below, factor * Above, factor * Funnels);

    /// <summary>The margins that a proof is expected to have.</summary>
    public Outlook From(Outlook runs, double reliance) => runs.Plus(-Below * reliance, -Above) with { Funnels = runs.Funnels - Funnels };
}
