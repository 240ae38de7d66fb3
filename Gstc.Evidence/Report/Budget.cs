using Gstc.Model;
using Gstc.Properties;
using Gstc.Trials;

namespace Gstc.Evidence.Report;

/// <summary>
/// How much a report may simulate. It is written after the time-out, so no part of it may take more than about a
/// second. Steps are counted in place of time, so that the page is the same on every machine.
/// </summary>
internal static class Budget
{
    public const int Day = 1440;

    private const double StepsForAPart = 4e6;

    /// <summary>Reading the sensor and deciding costs about as much as this many steps.</summary>
    private const int StepsForASample = 2;

    /// <summary>So many runs may be drawn on one page, and they share a part.</summary>
    private const int MostRunsDrawn = 4;

    /// <summary>How many days of the study's patients a part may simulate, one after another.</summary>
    public static double Days(Study study)
    {
        var fastest = new TrialDesign(study, new()).Highest;
        var shortestLag = Math.Max(study.Population.InsulinLag.Low.ToDouble(), TrialDesign.LeastLag);
        return Minutes(study, fastest with { InsulinLag = Math.Min(fastest.InsulinLag, shortestLag) }) / Day;
    }

    /// <summary>The run, or null if it is too long to draw.</summary>
    public static Trajectory? Run(Study study, Scenario scenario, CancellationToken cancellation) =>
        MostRunsDrawn * scenario.Duration <= Minutes(study, scenario.Patient)
            ? Simulator.Run(study, scenario, cancellation: cancellation)
            : null;

    private static double Minutes(Study study, Patient patient)
    {
        if (!study.IsBergmanLaw)
        {
            return StepsForAPart / ClosedLoop.Of(study).WorkPerMinute;
        }

        var added = study.IsContinuous ? StepSize.FeedbackRate(new(study), patient) : StepSize.SensorRate(study.Device);
        var samples = 1 / study.ControlInterval;
        var steps = Math.Max(samples, 1 / StepSize.For(patient, 0, added));
        return StepsForAPart / (steps + (StepsForASample * samples));
    }
}
