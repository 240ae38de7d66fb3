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
/// <param name="BandCells">Cells along X in the beam over readings, which the worst corner for each end gets; 0 leaves it out.</param>
/// <param name="Changes">How many random changes a climb tries, where meals keep a spacing.</param>
/// <param name="ClimbWork">The <see cref="Work"/> that each climb of a <see cref="ScriptSearch"/> may do.</param>
internal sealed record SearchPlan(
    double SlotMinutes, double Horizon, double LongestWait, bool EveryCorner, int ScreenCells, int Finalists, int Cells, int Sweeps, double HoldMinutes, int BandCells,
    int Changes, double ClimbWork)
{
    private static readonly SearchPlan Quick = new(
        SlotMinutes: 5, Horizon: 480, LongestWait: 240, EveryCorner: false, ScreenCells: 2, Finalists: 1, Cells: 8, Sweeps: 1, HoldMinutes: 1440, BandCells: 0,
        Changes: 300, ClimbWork: 3e5);

    private static readonly SearchPlan Standard = new(
        SlotMinutes: 5, Horizon: 600, LongestWait: 600, EveryCorner: true, ScreenCells: 2, Finalists: 2, Cells: 20, Sweeps: 3, HoldMinutes: 3 * 1440, BandCells: 8,
        Changes: 3000, ClimbWork: 3e6);

    private static readonly SearchPlan Thorough = new(
        SlotMinutes: 2.5, Horizon: 1200, LongestWait: 1680, EveryCorner: true, ScreenCells: 6, Finalists: 5, Cells: 40, Sweeps: 8, HoldMinutes: 14 * 1440, BandCells: 24,
        Changes: 10000, ClimbWork: 1.2e7);

    /// <summary>Whether no meal may be cut short.</summary>
    public bool WholeMeals { get; init; }

    /// <summary>
    /// Whether no script may stand in for the controller, and so for a fault that is wrapped around it.
    /// </summary>
    public bool OwnRequests { get; init; }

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
    public static double Narrowing(Study study) =>
        study.HasGains ? Math.Max(Narrowing(study.Gains.FunnelX), Narrowing(study.Gains.FunnelI)) : 0;

    private static double Narrowing(Funnel funnel) => funnel.P > funnel.Q && funnel.Mu > 0 ? 3 / funnel.Mu.ToDouble() : 0;
}
