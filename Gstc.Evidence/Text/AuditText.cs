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

    /// <summary>As it follows a verdict.</summary>
    public const string Contradicted = ", contradicted by the log";

    public const string NoDoses = "Nothing here is for choosing a person's doses.";

    /// <summary>It is rounded up, so a share that fails never reads as its allowance.</summary>
    public static string Share(LogAudit audit) => Invariant($"{Up(audit.Contradicted, 1e2)}%");

    public static string Finding(LogAudit audit) =>
        Invariant($"Glucose fell faster than the study allows at {Share(audit)} of {audit.Readings.Length:N0} ")
        + Invariant($"readings over {audit.Days:F1} days. The allowance is {Number(audit.Allow)}%.")
        + (audit.LeftOut == 0 ? "" : Invariant($" Another {audit.LeftOut:N0} readings, {audit.LowsLeftOut:N0} of them ")
            + "lows, did not count, as the insulin before them is not known.");

    /// <summary>Reasons why a pass means less than it seems to.</summary>
    public static IEnumerable<string> Warnings(LogAudit audit) => audit.LeftOut > audit.Readings.Length
        ? ["Most of the log's readings did not count in the audit, as the insulin before them is not known."]
        : [];

    /// <summary>False if a patient with the uptake that it gives may go low even with the pump off.</summary>
    public static bool MayHaveGuard(LogAudit audit) => audit is { Uptake: { } uptake, Study: var study }
        && new GuardRule(study.With(study.Population with { Uptake = uptake })).StartMargin >= 0;

    public static string Episodes(LogAudit audit) => audit.Episodes.Count == 0
        ? "There is no episode."
        : Invariant($"Of {Count(audit.Episodes.Count, "episode")}, {audit.Episodes.Count(each => each.IsLow)} came ")
            + $"with a reading below {GlucoseWithUnit(audit.Study.SafeRange.Low, audit.Study.GlucoseUnit)}.";

    public static string Remedy(LogAudit audit) => audit switch
    {
        { Passes: true } => $"The study's uptake of {Uptake(audit.Uptake!.Value, audit.Study)} meets the allowance.",
        { Uptake: { } uptake } => $"An uptake of {Uptake(uptake, audit.Study)} would meet the allowance"
            + (MayHaveGuard(audit) ? "." : ", but may take patients below the limit even with the pump off."),
        _ => $"Not even an uptake of {Uptake(LogAudit.MostUptake / 100.0, audit.Study)} would meet the allowance.",
    };

    /// <summary>Rounded up, in the unit in which the study would be given it.</summary>
    public static string Uptake(double uptake, Study study) => study.GlucoseUnit == GlucoseUnit.MgPerDl
        ? GlucoseRate(uptake, study.GlucoseUnit)
        : Invariant($"{Up(study.GlucoseUnit.FromMgPerDl(uptake), 1e4)} mmol/L/min");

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

    /// <summary>Its readings, the fall beyond the study and its lowest reading.</summary>
    public static string[] Figures(AuditEpisode episode, GlucoseUnit unit) =>
    [
        Invariant($"{episode.Readings}"),
        Gap(episode.Excess, unit),
        Level(episode.Lowest, unit),
        episode.IsLow ? "low" : "",
    ];

    private static double Up(double value, double grain) => Math.Ceiling(grain * value * (1 - 1e-12)) / grain;
}
