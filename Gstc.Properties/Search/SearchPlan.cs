using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The sizes of one search of a sampled loop.</summary>
/// <param name="SlotMinutes">About how long the adversary holds each choice; never less than a sample.</param>
/// <param name="Horizon">The minutes that the beam covers.</param>
/// <param name="ScreenCells">Cells along X when every corner is screened.</param>
/// <param name="Finalists">The corners, for each end of the range, that get the fine beam and polishing.</param>
/// <param name="Cells">Cells along X in the fine beam.</param>
/// <param name="Sweeps">The most passes of polishing.</param>
/// <param name="HoldMinutes">How long the last choice is held in the end, to catch slow drift.</param>
internal sealed record SearchPlan(double SlotMinutes, double Horizon, int ScreenCells, int Finalists, int Cells, int Sweeps, double HoldMinutes)
{
    public static SearchPlan For(ClosedLoop loop, SearchEffort effort)
    {
        var (plan, longestWait) = effort switch
        {
            SearchEffort.Quick => (new SearchPlan(5, 480, 2, 1, 8, 1, 1440), 240),
            SearchEffort.Thorough => (new SearchPlan(2.5, 1200, 8, 6, 48, 8, 14 * 1440), 1680),
            _ => (new SearchPlan(5, 600, 3, 2, 20, 3, 3 * 1440), 600),
        };
        return plan with { Horizon = plan.Horizon + Math.Min(longestWait, Narrowing(loop.Study)) };
    }

    /// <summary>The minutes until both funnels have done 95% of their narrowing. The gain is highest after that.</summary>
    public static double Narrowing(Study study) => Math.Max(Narrowing(study.Gains.FunnelX), Narrowing(study.Gains.FunnelI));

    private static double Narrowing(Funnel funnel) => funnel.P > funnel.Q && funnel.Mu > 0 ? 3 / funnel.Mu.ToDouble() : 0;
}
