using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Evidence;

/// <summary>
/// What the full pump rate from the first moment cannot hold. X and I are a positive system, so no other commands give more X
/// at any time; and more X only lowers glucose. So under the same meal and pump error, every controller's glucose is at least this run's.
/// </summary>
internal static class PumpCeiling
{
    private const double Minutes = 3 * 1440;

    /// <summary>A confirmed run from rest, inside the study's assumptions, that passes the top of the range at the full rate; or null.</summary>
    public static Counterexample? Breach(Study study, CancellationToken cancellation)
    {
        var pumpMax = study.Device.PumpMax.ToDouble();
        var loop = ClosedLoop.Of(study, (_, _) => pumpMax, "full pump rate");
        var (allowed, patients) = (loop.Assumptions, loop.Assumptions.Patients);
        var worst = patients.Corners
            .Select(corner => new Scenario(patients.Corner(corner), Minutes)
            {
                Disturbance = Signal.Steps([new(0, allowed.Disturbance.High)]),
                PumpError = allowed.PumpError.Low < 0 ? Signal.Steps([new(0, allowed.PumpError.Low)]) : Signal.Zero,
            })
            .MaxBy(scenario => cancellation.IsCancellationRequested ? 0 : loop.Run(scenario).Glucose.Max)!;
        return Counterexample.Confirm(loop, worst, Limit.GlucoseHigh, shrink: false, cancellation);
    }

    /// <summary>The highest rung of <paramref name="meals"/> without a breach, or −1.</summary>
    public static int Rung(Ladder meals, CancellationToken cancellation) =>
        Ladder.Last(meals.Own, meals.Top, 32, rung => Breach(meals[rung], cancellation) is null);
}
