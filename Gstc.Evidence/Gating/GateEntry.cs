using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>How a study fared at the gate. Each value is the exit code of <c>gstc certify</c>.</summary>
public enum GateOutcome
{
    /// <summary>Certified, and no worse than its baseline.</summary>
    Passed = 0,

    /// <summary>Refuted, or worse than its baseline.</summary>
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

    /// <summary>The result, unless an <see cref="Error"/> came before it.</summary>
    public Certification? Certification { get; internal set; }

    /// <summary>Where its bundle was written, if one was.</summary>
    public string? Bundle { get; internal set; }

    /// <summary>The file of its baseline, if it has one.</summary>
    public string? Baseline { get; internal set; }

    /// <summary>Where it is worse than its baseline.</summary>
    public IReadOnlyList<Regression> Regressions { get; internal set; } = [];

    /// <summary>What went wrong, if anything did.</summary>
    public Exception? Error { get; internal set; }

    /// <summary>How it fared.</summary>
    public GateOutcome Outcome => (Error, Certification?.Verdict) switch
    {
        (InputException, _) => GateOutcome.BadInput,
        (not null, _) => GateOutcome.ToolFailed,
        (_, Verdict.Refuted) => GateOutcome.Failed,
        _ when Regressions.Count > 0 => GateOutcome.Failed,
        (_, Verdict.Certified) => GateOutcome.Passed,
        _ => GateOutcome.Unknown,
    };

    internal TimeSpan Elapsed { get; set; }

    /// <summary>The outcome in a word or two.</summary>
    internal string Label => Error is not null ? "error" : Certification!.Verdict.Id() + (Regressions.Count > 0 ? ", worse than baseline" : "");

    /// <summary>Why it did not pass, a line for each reason.</summary>
    internal IEnumerable<string> Reasons =>
        [.. Error is null ? [] : new[] { Error.Message }, .. Certification?.Reasons ?? [], .. Regressions.Select(regression => $"Worse than the baseline: {regression}.")];
}
