using Gstc.Model;

namespace Gstc.Verify.Tuning;

/// <summary>
/// Scores gains by a few hard runs, where meals keep a distance. Even the coarsest tables of such a study cost a hundred times as much,
/// and say little of its top. It proves nothing.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Minutes without food in which the loop settles.</summary>
    private const double Fast = 600;

    /// <summary>About how far a proof lies outside these runs, as shares of the lowest and the highest glucose.</summary>
    private const double LooseBelow = 0.06, LooseAbove = 0.18;

    /// <summary>About how far above <see cref="Floor"/> a proof for lagged insulin gets, as a share of it.</summary>
    private const double AboveFloor = 0.05;

    /// <summary>Runs say nothing of the funnels' margins in a proof.</summary>
    public static bool Suits(Study study) => study.Meals.Spacing is not null && !study.Required.Contains(Claim.Funnels);

    /// <summary>The margins that a proof is expected to have.</summary>
    public static Outlook Of(Study study, CancellationToken cancellation)
    {
        try
        {
            var lowest = Simulator.Run(study, Overdose(study), cancellation: cancellation).Glucose.Min;
            var highest = Simulator.Run(study, Underdose(study), cancellation: cancellation).Glucose.Max;
            var floor = study.Population.InsulinLag == 0 ? double.PositiveInfinity : (1 + AboveFloor) * Floor(study, cancellation);
            return Outlook.Of(study, new(Math.Min((1 - LooseBelow) * lowest, floor), (1 + LooseAbove) * highest));
        }
        catch (InputException)
        {
            // These gains make the loop too stiff to simulate.
            return Outlook.Unknown;
        }
    }

    /// <summary>
    /// The lowest glucose of a fasting patient whose insulin is never cut. Where insulin lags, a proof gets little credit for cutting it,
    /// so gains that rest on that look far better in runs than they prove.
    /// </summary>
    public static double Floor(Study study, CancellationToken cancellation)
    {
        var fasting = Run(study, [new(Fast, 0)], resistant: false, -study.Population.Uptake.ToDouble());
        var readHigh = Signal.Steps([new(0, study.Ramp.High.ToDouble())]);
        return Simulator.Run(study, fasting with { SensorError = readHigh }, cancellation: cancellation).Glucose.Min;
    }

    /// <summary>The most sensitive patient, read too high, fasts and then eats meals that stop when they have called up insulin.</summary>
    public static Scenario Overdose(Study study)
    {
        var peak = study.Meals.PeakTime.High.ToDouble();
        var meals = Feast(study, peak);
        meals[^1] = meals[^1] with { StopsAt = meals[^1].At + (3 * peak) };

        var last = meals[^1].At + Math.Max(Fast, Gap(study));
        meals.Add(meals[^1] with { At = last, StopsAt = last + (1.5 * peak) });
        return Run(study, meals, resistant: false, -study.Population.Uptake.ToDouble());
    }

    /// <summary>The most resistant patient, read too low or never, grazes and then eats the quickest meals.</summary>
    public static Scenario Underdose(Study study)
    {
        var meals = Feast(study, study.Meals.PeakTime.Low.ToDouble());
        var run = Run(study, meals, resistant: true, study.Meals.GrazingRate.ToDouble());
        return study.Device.MissedReadings ? run with { Outages = Signal.Steps([new(0, 1)]) } : run;
    }

    /// <summary>Meals further apart than a fast do not meet.</summary>
    private static double Gap(Study study) => Math.Min(study.Meals.Spacing!.Value.ToDouble(), Fast);

    /// <summary>After a fast, the largest meals as close as they may be, for as long again.</summary>
    private static List<Meal> Feast(Study study, double peak)
    {
        var gap = Gap(study);
        var grams = study.Meals.MaxCarbs!.Value.ToDouble();
        return [.. Enumerable.Range(0, 1 + (int)(Fast / gap)).Select(count => new Meal(Fast + (count * gap), grams) { PeakTime = peak })];
    }

    private static Scenario Run(Study study, List<Meal> meals, bool resistant, double disturbance)
    {
        var (p, device) = (study.Population, study.Device);
        var patient = p.With(p.SG.Low, End(p.P2, resistant), End(p.P3, !resistant), End(p.N, resistant), End(p.GB, resistant), End(p.IB, resistant), insulinLag: p.InsulinLag.High);
        var sign = resistant ? -1 : 1;
        return new(patient.Nominal, meals[^1].At + Fast)
        {
            Meals = meals,
            Disturbance = Held(disturbance),
            SensorError = Held(sign * device.SensorError.ToDouble()),
            RelativeSensorError = Held(sign * device.RelativeSensorError.ToDouble()),
            PumpError = Held(sign * device.PumpError.ToDouble()),
        };

        static Bounds End(Bounds whole, bool high) => high ? whole.High : whole.Low;

        static Signal Held(double value) => Signal.Steps([new(0, value)]);
    }
}
