using System.Numerics;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>All that is kept of any number of cases: counts, and the case that went furthest towards each limit.</summary>
internal sealed class Tally
{
    private readonly long[] shapes = new long[Coverage.Shapes], failures = new long[Enum.GetValues<Claim>().Length];
    private readonly (Scenario? Scenario, double Excess)[] worst = new (Scenario?, double)[Limits.All.Count];
    private UInt128 corners;

    public int Corners => (int)UInt128.PopCount(corners);

    public IReadOnlyList<Coverage> Covered => [.. Enum.GetValues<Shape>().Where(shape => shapes[(int)shape] > 0).Select(shape => new Coverage(shape, shapes[(int)shape]))];

    /// <summary>The furthest case for each end of the range, and for each other limit that broke.</summary>
    public IReadOnlyList<Scenario> Worst =>
        [.. Limits.All.Where(limit => Limits.ClaimOf(limit) == Claim.Glucose || worst[(int)limit].Excess > Limits.Margin).Select(limit => worst[(int)limit].Scenario!).Distinct()];

    public static Tally Of(ScenarioBatch batch, Case[] cases, Limits limits, CancellationToken cancellation)
    {
        var tally = new Tally();
        var reaches = batch.Run(Array.ConvertAll(cases, drawn => drawn.Scenario), cancellation);
        for (var k = 0; k < cases.Length; k++)
        {
            tally.Add(cases[k], reaches[k], limits);
        }

        return tally;
    }

    public long Failures(Claim claim) => failures[(int)claim];

    /// <summary>Takes in the cases that came after this tally's.</summary>
    public void Add(Tally later)
    {
        corners |= later.corners;
        for (var k = 0; k < shapes.Length; k++)
        {
            shapes[k] += later.shapes[k];
        }

        for (var k = 0; k < failures.Length; k++)
        {
            failures[k] += later.failures[k];
        }

        for (var k = 0; k < worst.Length; k++)
        {
            Offer(k, later.worst[k].Scenario, later.worst[k].Excess);
        }
    }

    private void Add(Case drawn, in Reach reach, Limits limits)
    {
        corners |= drawn.Corner >= 0 ? UInt128.One << drawn.Corner : UInt128.Zero;
        for (var bits = drawn.Shapes; bits != 0; bits &= bits - 1)
        {
            shapes[BitOperations.TrailingZeroCount(bits)]++;
        }

        var broken = 0;
        for (var k = 0; k < worst.Length; k++)
        {
            var excess = reach.Excess(limits, (Limit)k);
            Offer(k, drawn.Scenario, excess);
            broken |= excess > Limits.Margin ? 1 << (int)Limits.ClaimOf((Limit)k) : 0;
        }

        for (var k = 0; k < failures.Length; k++)
        {
            failures[k] += (broken >> k) & 1;
        }
    }

    private void Offer(int limit, Scenario? scenario, double excess)
    {
        if (worst[limit].Scenario is null || excess > worst[limit].Excess)
        {
            worst[limit] = (scenario, excess);
        }
    }
}
