using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>Tuned gains beside basal insulin alone, on simulated patients and days that the search for gains did not see. It proves nothing.</summary>
public sealed class ControlComparison
{
    internal ControlComparison(Study study, TuneOptions options, CancellationToken cancellation)
    {
        var days = OrdinaryDays.ToReport(study, options.Protocol, options.Seed);
        Protocol = days.Protocol;
        Patients = days.Patients;
        Tuned = days.Run(study, ControllerKind.Gstc, cancellation);
        Basal = days.Run(study, ControllerKind.Basal, cancellation);
        if (options.Protocol is { } given)
        {
            var run = Simulator.Run(study, given.For(study.Population.Nominal), cancellation: cancellation);
            Warning = new MealRule(study).Warning(given, run);
        }
    }

    /// <summary>The meals.</summary>
    public Protocol Protocol { get; }

    /// <summary>How many patients were drawn from the population.</summary>
    public int Patients { get; }

    /// <summary>With the tuned gains.</summary>
    public DayFigures Tuned { get; }

    /// <summary>With the basal rate of the patient that the estimator assumes, whatever the reading.</summary>
    public DayFigures Basal { get; }

    /// <summary>How the meals go beyond those that the certificate covers; null if they do not.</summary>
    public string? Warning { get; }
}
