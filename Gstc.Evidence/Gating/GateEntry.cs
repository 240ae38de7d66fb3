using Gstc.Model;
using Gstc.Verify.Invariants;

namespace Gstc.Evidence;

/// <summary>How a study fared at the gate. Each value is the exit code of <c>gstc certify</c>.</summary>
public enum GateOutcome
{
    /// <summary>Certified, and no worse than its baseline.</summary>
    Passed = 0,

    /// <summary>
    /// Refuted, contradicted by a log, worse than its baseline, or unmatched under
    /// <see cref="GateOptions.StrictBaseline"/>.
    /// </summary>
    Failed = 1,

    /// <summary>Neither certified nor refuted.</summary>
    Unknown = 2,

    /// <summary>The study, its baseline or its bundle's directory cannot be used.</summary>
    BadInput = 3,

    /// <summary>The tool failed, or a proof and a trajectory contradict each other.</summary>
    ToolFailed = 4,
}

/// <summary>One study at the gate.</summary>
public sealed class GateEntry
{
    internal GateEntry(string file) => File = file;

    /// <summary>The study's file, as it was given.</summary>
    public string File { get; }

    /// <summary>The result for its population, unless a cohort was given or an <see cref="Error"/> came before it.</summary>
    public Certification? Certification => Result as Certification;

    /// <summary>The result for <see cref="GateOptions.Cohort"/>, unless an <see cref="Error"/> came before it.</summary>
    public CohortCertification? CohortCertification => Result as CohortCertification;

    /// <summary>Where its bundle was written, if one was.</summary>
    public string? Bundle { get; internal set; }

    /// <summary>The file of its baseline, if it has one.</summary>
    public string? Baseline => Baselines.Count > 0 ? Baselines[0].File : null;

    /// <summary>Where it is worse than its baseline.</summary>
    public IReadOnlyList<Regression> Regressions { get; internal set; } = [];

    /// <summary>What went wrong, if anything did.</summary>
    public Exception? Error { get; internal set; }

    /// <summary>How it fared.</summary>
    public GateOutcome Outcome => (Error, Result?.Verdict) switch
    {
        (InputException, _) => GateOutcome.BadInput,
        (not null, _) when !LacksMemory => GateOutcome.ToolFailed,
        (_, Verdict.Refuted) => GateOutcome.Failed,
        _ when FailsBaseline || FailsAudit => GateOutcome.Failed,
        _ when LacksMemory => GateOutcome.Unknown,
        (_, Verdict.Certified) => GateOutcome.Passed,
        _ => GateOutcome.Unknown,
    };

    internal GateOptions Options { get; init; } = new();

    internal Study? Study { get; set; }

    /// <summary>The end of its path, if that is needed to tell it from other studies of its file name.</summary>
    internal string? DistinctPath { get; set; }

    internal IResult? Result { get; set; }

    internal List<(string File, Baseline Baseline)> Baselines { get; } = [];

    /// <summary>The directory that its bundle was not written to, because that would have changed the baseline.</summary>
    internal string? Withheld { get; set; }

    internal TimeSpan Elapsed { get; set; }

    /// <summary>Whether it was certified or refuted without the baseline that was asked for.</summary>
    internal bool LacksBaseline => Options.Baseline is not null && Baseline is null && Error is null;

    internal bool FailsBaseline => Regressions.Count > 0 || (LacksBaseline && Options.StrictBaseline);

    internal bool FailsAudit => Certification?.Audit is { Passes: false };

    /// <summary>The outcome in a few words.</summary>
    internal string Label => Error is not null ? "error" : Result!.Verdict.Id()
        + (FailsAudit ? AuditText.Contradicted : "")
        + (Regressions.Count > 0 ? ", worse than baseline" : LacksBaseline ? ", no baseline" : "");

    /// <summary>Why it did not pass, a sentence each.</summary>
    internal IEnumerable<string> Reasons =>
    [
        .. Error is null ? [] : new[] { LacksMemory ? Cutoffs.NoResult : Error.Message },
        .. Result?.Reasons ?? [],
        .. FailsAudit ? [AuditText.Finding(Certification!.Audit!)] : Array.Empty<string>(),
        .. Regressions.Select(regression => $"Worse than the baseline: {regression}."),
        .. Options.StrictBaseline ? Unmatched : [],
    ];

    /// <summary>The result's warnings, and those that name this machine's paths and so stay out of a bundle.</summary>
    internal IEnumerable<string> Warnings =>
    [
        .. Result?.Warnings ?? [],
        .. Certification?.Findings.Conditions?.SolverFault is { } fault ? new[] { fault.Message.ReplaceLineEndings(" ") } : [],
        .. Options.StrictBaseline ? [] : Unmatched,
        .. Withheld is null ? [] : new[] { $"No bundle was written to {Withheld}, so that the baseline stays as it is." },
    ];

    private bool LacksMemory => Error is not null && MemoryLimit.Caused(Error);

    private IEnumerable<string> Unmatched => LacksBaseline ? [$"It has no baseline in {Options.Baseline}, so nothing was compared."] : [];
}
