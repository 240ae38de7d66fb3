using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The sizes of one search of a sampled loop.</summary>
/// <param name="SlotMinutes">About how long the adversary holds each choice; never less than a sample.</param>
/// <param name="Horizon">The minutes that the beam covers.</param>
/// <param name="LongestWait">The most minutes added to that for funnels that are still narrowing.</param>
/// <param name="EveryCorner">Whether every corner is screened, or only those on a greedy walk.</param>
/// <param name="ScreenCells">Cells along X when corners are screened.</param>
/// <param name="Finalists">The corners, for each end of the range, that get the fine beam and a climb.</param>
/// <param name="Cells">Cells along X in the fine beam.</param>
/// <param name="Sweeps">The most passes of a climb.</param>
/// <param name="HoldMinutes">How long the last choice is held in the end, to catch slow drift.</param>
internal sealed record SearchPlan(
    double SlotMinutes, double Horizon, double LongestWait, bool EveryCorner, int ScreenCells, int Finalists, int Cells, int Sweeps, double HoldMinutes)
{
    private static readonly SearchPlan Quick = new(5, 480, 240, false, 2, 1, 8, 1, 1440);
    private static readonly SearchPlan Standard = new(5, 600, 600, true, 2, 2, 20, 3, 3 * 1440);
    private static readonly SearchPlan Thorough = new(2.5, 1200, 1680, true, 6, 5, 40, 8, 14 * 1440);

    /// <summary>
    /// The plans to run. Each effort includes the lesser ones: in a lively loop a finer beam can settle on a milder resonance.
    /// The work grows with the samples in a minute, so a loop that samples every few seconds gets the next plan down.
    /// </summary>
    public static IEnumerable<SearchPlan> For(ClosedLoop loop, SearchEffort effort)
    {
        SearchPlan[] plans = (effort, loop.Assumptions.SampleTime) switch
        {
            (SearchEffort.Quick, _) or (SearchEffort.Standard, < 0.5) => [Quick],
            (SearchEffort.Thorough, >= 0.5) => [Quick, Standard, Thorough],
            _ => [Quick, Standard],
        };
        return plans.Select(plan => plan with { Horizon = plan.Horizon + Math.Min(plan.LongestWait, Narrowing(loop.Study)) });
    }

    /// <summary>The minutes until both funnels have done 95% of their narrowing. The gain is highest after that.</summary>
    public static double Narrowing(Study study) => Math.Max(Narrowing(study.Gains.FunnelX), Narrowing(study.Gains.FunnelI));

    private static double Narrowing(Funnel funnel) => funnel.P > funnel.Q && funnel.Mu > 0 ? 3 / funnel.Mu.ToDouble() : 0;
}
