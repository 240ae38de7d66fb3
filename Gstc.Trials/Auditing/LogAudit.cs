using Gstc.Model;

namespace Gstc.Trials;

/// <summary>A time in which a log's glucose fell faster, or stayed lower, than a study allows.</summary>
/// <param name="Start">Its first contradicting reading, in minutes from the log's first row.</param>
/// <param name="End">Its last.</param>
/// <param name="Readings">How many contradict the study.</param>
/// <param name="Excess">How much of the fall the study does not allow, mg/dL.</param>
/// <param name="Lowest">The lowest reading from its start until half an hour after its end, mg/dL.</param>
/// <param name="IsLow">Whether that is below the study's low limit.</param>
public sealed record AuditEpisode(double Start, double End, int Readings, double Excess, double Lowest, bool IsLow);

/// <summary>
/// Whether a person's glucose ever fell faster than a study allows, as <c>gstc audit</c> asks. It can refute a study
/// and cannot confirm one: meals hide how strong insulin is. Nothing here is for choosing a person's doses.
/// </summary>
public sealed class LogAudit
{
    internal const double UsualAllowance = 1;

    /// <summary>In hundredths of a mg/dL/min. It is more than hard exercise takes.</summary>
    internal const int MostUptake = 500;

    /// <summary>Contradictions that are no more minutes apart are one episode.</summary>
    private const double Pause = 30;

    private readonly List<LogRow>[] stretches;
    private readonly double limit;

    internal LogAudit(Study study, IReadOnlyList<LogRow> rows, double allow, CancellationToken cancellation)
    {
        Check(study);
        InputException.Unless(allow is >= 0 and < 100, "allow", "it is no share", "Give 0 or more, and under 100.");
        (Study, Rows, Allow, stretches) = (study, rows, allow, [.. LogStretches.Of(rows)]);
        limit = study.SafeRange.Low.ToDouble();
        Readings = [.. new LoggedShadow(study, study.Population.Uptake).Run(stretches, cancellation)];
        InputException.Unless(
            Readings.Length > 0,
            "LOG",
            "no reading counts, as none comes after three hours of known insulin",
            "Give a longer log, with the pump's doses beside the readings.");
        Contradicted = Share(Readings);
        Episodes = [.. FindEpisodes()];
        Uptake = UptakeFor(allow, cancellation)?.ToDouble();
    }

    /// <summary>The per cent of the readings that contradict the study.</summary>
    public double Contradicted { get; }

    /// <summary>Whether that is within the allowance. It does not show that the study suits the person.</summary>
    public bool Passes => Contradicted <= Allow;

    /// <summary>In order of time.</summary>
    public IReadOnlyList<AuditEpisode> Episodes { get; }

    /// <summary>
    /// The uptake at which it would pass, mg/dL/min: the study's own, or the least hundredth above that. Null if even 5
    /// is too little.
    /// </summary>
    public double? Uptake { get; }

    internal Study Study { get; }

    internal IReadOnlyList<LogRow> Rows { get; }

    /// <summary>In per cent.</summary>
    internal double Allow { get; }

    internal AuditedReading[] Readings { get; }

    /// <summary>The log's other readings, which lie in a warm-up or where its insulin is not known.</summary>
    internal int LeftOut => Rows.Count(row => row.Glucose is not null) - Readings.Length;

    /// <summary>Those of them that are below the study's limit.</summary>
    internal int LowsLeftOut => Rows.Count(row => row.Glucose < limit) - Readings.Count(each => each.Glucose < limit);

    /// <summary>The days for which the readings that count stand.</summary>
    internal double Days =>
        Readings.Zip(Readings.Skip(1), (one, next) => Math.Min(next.Minute - one.Minute, 60)).Sum() / 1440;

    /// <summary>Holds a study against a log. It uses no random numbers, and no carbohydrate.</summary>
    /// <param name="study">Sampled, and of the Bergman model.</param>
    /// <param name="log">One person's.</param>
    /// <param name="allow">The per cent of readings that may contradict the study.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <exception cref="InputException">The study is of another kind, or too little of the log counts.</exception>
    public static LogAudit Of(
        Study study, PumpLog log, double allow = UsualAllowance, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(log);
        var audit = new LogAudit(study, log.Rows, allow, cancellation);
        InputException.Unless(
            !audit.Passes || audit.Days >= 1 || audit.LeftOut <= 3 * audit.Readings.Length,
            "LOG",
            $"only {audit.Readings.Length} readings come after three hours of known insulin, so it shows nothing",
            "Give a longer log, with the pump's doses beside the readings.");
        return audit;
    }

    /// <summary>The readings over the shadow, for the whole log and around the worst episode.</summary>
    public string ToSvg() => new AuditPlot(this).ToSvg();

    /// <summary>As <see cref="Uptake"/>, for any allowance.</summary>
    internal Exact? UptakeFor(double allow, CancellationToken cancellation)
    {
        var own = Study.Population.Uptake;
        if (Contradicted <= allow)
        {
            return own;
        }

        // More uptake lowers the shadow, so it leaves fewer readings contradicted.
        var (tooLittle, enough) = ((int)(100 * own).RoundDown(), MostUptake);
        if (tooLittle >= enough || !Covers(enough))
        {
            return null;
        }

        while (enough - tooLittle > 1)
        {
            var middle = (tooLittle + enough) / 2;
            (tooLittle, enough) = Covers(middle) ? (tooLittle, middle) : (middle, enough);
        }

        return (Exact)enough / 100;

        bool Covers(int hundredths) =>
            Share(new LoggedShadow(Study, (Exact)hundredths / 100).Run(stretches, cancellation)) <= allow;
    }

    private static void Check(Study study)
    {
        InputException.Unless(
            study.Population.Padova is null,
            "population.model",
            "an audit needs a study of the Bergman model",
            "Write one for this person with gstc init FILE --log LOG.");
        InputException.Unless(
            !study.IsContinuous,
            "device.sample_time",
            "an audit needs a sampled study, whose sensor has an error bound",
            "Give a sample time, or write a study with gstc init FILE --log LOG.");
    }

    private static double Share(IEnumerable<AuditedReading> readings) =>
        readings.Average(reading => reading.Excess > 0 ? 100.0 : 0);

    private IEnumerable<AuditEpisode> FindEpisodes()
    {
        AuditEpisode? open = null;
        foreach (var (minute, glucose, _, excess) in Readings)
        {
            if (minute > open?.End + Pause)
            {
                yield return open!;
                open = null;
            }

            open ??= excess > 0 ? new(minute, minute, 0, 0, glucose, false) : null;
            if (open is not null)
            {
                open = open with { Lowest = Math.Min(open.Lowest, glucose), IsLow = open.IsLow || glucose < limit };
                open = excess > 0
                    ? open with { End = minute, Readings = open.Readings + 1, Excess = open.Excess + excess }
                    : open;
            }
        }

        if (open is not null)
        {
            yield return open;
        }
    }
}
