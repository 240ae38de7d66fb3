using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>What an audit shows and what it cannot, in words.</summary>
internal static class AuditText
{
    public const string Limit =
        "An audit can refute a study and cannot confirm one. Meals hide what their boluses do, so a study whose "
        + "insulin is far too weak can pass, and then allow a severe low.";

    public const string NoDoses = "Nothing here is for choosing a person's doses.";

    /// <summary>It is rounded up, so a share that fails never reads as its allowance.</summary>
    public static string Share(LogAudit audit) => Invariant($"{Math.Ceiling((100 * audit.Contradicted) - 1e-9) / 100}%");

    public static string Finding(LogAudit audit) =>
        Invariant($"Glucose fell faster than the study allows at {Share(audit)} of {audit.Readings.Length:N0} ")
        + Invariant($"readings over {audit.Days:F1} days. The allowance is {Number(audit.Allow)}%.");

    public static string Episodes(LogAudit audit) => audit.Episodes.Count == 0
        ? "There is no episode."
        : Invariant($"Of {Count(audit.Episodes.Count, "episode")}, {audit.Episodes.Count(each => each.IsLow)} came ")
            + $"with a reading below {GlucoseWithUnit(audit.Study.SafeRange.Low, audit.Study.GlucoseUnit)}.";

    public static string Remedy(LogAudit audit) => audit switch
    {
        { Passes: true } => $"The study's uptake of {Uptake(audit.Uptake!.Value, audit.Study)} is enough for that.",
        { Uptake: { } uptake } => $"An uptake of {Uptake(uptake, audit.Study)} would bring it within that.",
        _ => $"Not even an uptake of {Uptake(LogAudit.MostUptake / 100.0, audit.Study)} would bring it within that.",
    };

    /// <summary>Rounded up, in the unit in which the study would be given it.</summary>
    public static string Uptake(double uptake, Study study) => study.GlucoseUnit == GlucoseUnit.MgPerDl
        ? GlucoseRate(uptake, study.GlucoseUnit)
        : Invariant($"{Math.Ceiling((1e4 * study.GlucoseUnit.FromMgPerDl(uptake)) - 1e-9) / 1e4} mmol/L/min");

    /// <summary>Where the study's strength of insulin came from.</summary>
    public static string Strength(Study study)
    {
        var (notes, patients) = (study.Evidence, study.Population);
        var source = notes.Insulin is { } record && record.Describes(patients)
            ? record.IsGiven
                ? "the user, who gave it with --isf"
                : $"a rule of thumb, 1800 over {Number(record.Daily)} U a day"
            : notes.Fit?.Model == FitRecord.Fingerprint(study) ? "a fit to a log's meals and boluses"
            : "whoever wrote the study's p3, p2, n and v";
        return $"The strength of insulin, {Level(InsulinRecord.IsfOf(patients), study.GlucoseUnit)} for one unit in "
            + $"the nominal patient, came from {source}.";
    }

    /// <summary>At most so many episodes, in order of time: first the lows, and then the largest falls.</summary>
    public static AuditEpisode[] Worst(LogAudit audit, int most) =>
        [.. audit.Episodes.OrderByDescending(each => (each.IsLow, each.Excess)).Take(most).OrderBy(each => each.Start)];

    /// <summary>Its minutes, the fall beyond the study and its lowest reading.</summary>
    public static string[] Figures(AuditEpisode episode, GlucoseUnit unit) =>
    [
        Invariant($"{episode.End - episode.Start:F0}"),
        Gap(episode.Excess, unit),
        Level(episode.Lowest, unit),
        episode.IsLow ? "low" : "",
    ];
}
