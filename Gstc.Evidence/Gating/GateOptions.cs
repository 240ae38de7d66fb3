using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Evidence;

/// <summary>What <see cref="Gate.Run"/> does beside certifying.</summary>
public sealed record GateOptions
{
    /// <summary>How each study is certified. Its time-out applies to each in turn.</summary>
    public CertifyOptions Certify { get; init; } = new();

    /// <summary>The directory for the bundle. Of several studies, each gets a directory in it, named after its file. A run that fails against a baseline never replaces it.</summary>
    public string? OutputDirectory { get; init; }

    /// <summary>A <c>result.json</c> to hold every study against, or an earlier <see cref="OutputDirectory"/> with one for each.</summary>
    public string? Baseline { get; init; }

    /// <summary>Whether a study with no baseline, or a baseline with no study, fails the gate. Otherwise each gets a warning.</summary>
    public bool StrictBaseline { get; init; }

    /// <summary>A CSV file of patients, to be decided in place of the population of the one study.</summary>
    public string? Cohort { get; init; }

    /// <summary>Called with each study's outcome as soon as it is known.</summary>
    public Action<GateEntry>? OnEntry { get; init; }

    /// <summary>A log to hold each study against. One that it contradicts fails, whatever its verdict.</summary>
    public PumpLog? Audit { get; init; }

    /// <summary>The per cent of that log's readings that may contradict a study.</summary>
    public double Allow { get; init; } = LogAudit.UsualAllowance;
}
