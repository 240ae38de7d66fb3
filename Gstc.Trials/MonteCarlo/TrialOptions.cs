using Gstc.Model;

namespace Gstc.Trials;

/// <summary>Who is drawn for a trial, and how their meals vary. Every draw is uniform and independent.</summary>
public enum TrialScenario
{
    /// <summary>The study's own population.</summary>
    Population,

    /// <summary>The paper's Scenario 1: S_G, P2 and P3 within 30% of the nominal patient's, and G_b and I_b within 10%.</summary>
    Parameters,

    /// <summary>The paper's Scenario 2: the nominal patient, with each meal moved by up to 60 minutes and 15 g.</summary>
    Meals,

    /// <summary>The paper's Scenario 3: both.</summary>
    Combined,
}

/// <summary>The scenarios on the command line and in JSON.</summary>
internal static class TrialScenarios
{
    public static string Name(this TrialScenario scenario) => scenario.ToString().ToLowerInvariant();
}

/// <summary>How to run a Monte Carlo trial.</summary>
public sealed record TrialOptions
{
    /// <summary>The largest <see cref="Size"/>. So many take hours, and bound a rate of violations to 3 in 100 million.</summary>
    internal const int MaxSize = 100_000_000;

    /// <summary>The number of patients, at most 100 million.</summary>
    public int Size { get; init; } = 100;

    /// <summary>Decides every draw. A patient is the same whatever the size, the controller and the number of threads.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Who is drawn.</summary>
    public TrialScenario Scenario { get; init; }

    /// <summary>
    /// The meals. Null gives the paper's three days in the paper's scenarios, and otherwise one day of three meals
    /// whose times and sizes vary inside the study's assumptions. A long spacing leaves room for fewer.
    /// </summary>
    public Protocol? Protocol { get; init; }

    /// <summary>
    /// In a UVA/Padova study, each patient is one of these, drawn at random. Null is the study's own.
    /// </summary>
    public IReadOnlyList<PadovaPatient>? Patients { get; init; }

    /// <summary>The controller on trial.</summary>
    public ControllerKind Controller { get; init; }

    /// <summary>Another program to put on trial in place of <see cref="Controller"/>, or null.</summary>
    public ControllerProgram? Program { get; init; }

    /// <summary>The baselines' settings; null is <see cref="BaselineTuning.Default"/>.</summary>
    public BaselineTuning? Tuning { get; init; }

    /// <summary>The most threads to use; null is every core.</summary>
    public int? Threads { get; init; }

    /// <summary>Told from time to time what fraction is done.</summary>
    public IProgress<double>? Progress { get; init; }
}
