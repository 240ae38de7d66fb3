using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>Gains that certify, or why none were found.</summary>
public sealed class TuneResult
{
    internal TuneResult(TuneFindings findings) => Findings = findings;

    /// <summary>Certified if gains were found, refuted if it was shown that no controller can keep the range from rest, and else unknown.</summary>
    public Verdict Verdict => Study is not null ? Verdict.Certified : Findings.StartsOutside || (FullRate is not null && !Findings.Study.IsContinuous) ? Verdict.Refuted : Verdict.Unknown;

    /// <summary>The study with its new gains; null unless it is certified.</summary>
    public Study? Study => Certification?.Study;

    /// <summary>The certifier's result for <see cref="Text"/>; null unless it is certified.</summary>
    public Certification? Certification => Findings.Certification is { Verdict: Verdict.Certified } certified ? certified : null;

    /// <summary>The study's file with only its <c>[controller]</c> table changed; null unless it is certified.</summary>
    public string? Text => Study?.Source;

    /// <summary>What the gains were tuned for.</summary>
    public TuneGoal Goal => Findings.Goal;

    /// <summary>
    /// How the gains do on simulated days; null unless they are certified, the study is sampled and there was time.
    /// </summary>
    public ControlComparison? Control => Findings.Control;

    /// <summary>Whether the certified gains are the ones that were given, because no better ones were found.</summary>
    public bool KeptGains => Findings.HasGains && Study?.Gains == Findings.Study.Gains;

    /// <summary>The assumption that stands in the way; null after success, or if time or memory ran out.</summary>
    public Assumption? Binding =>
        Findings.StartsOutside ? Assumption.BasalGlucose
        : FullRate is not null ? Assumption.PumpLimit
        : Findings.Certification is not null || Findings.Cutoff != Cutoff.None ? null
        : Relaxations is [var most, ..] && (most.Suffices || LargestMeal is null) ? most.Assumption
        : Assumption.Meals;

    /// <summary>After a failure, what easing each assumption other than meals would give, the most first.</summary>
    public IReadOnlyList<Relaxation> Relaxations => Findings.Relaxations;

    /// <summary>After a failure, the study with the largest meal for which gains were found and proved, and with those gains; or null.</summary>
    public Study? LargestMeal => Findings.LargestMeal;

    /// <summary>A confirmed run in which the full pump rate from the first moment does not hold the top of the range, so that no controller can; or null.</summary>
    public Counterexample? FullRate => Findings.FullRate;

    /// <summary>Whether the time-out ended the work.</summary>
    public bool TimedOut => Findings.Cutoff == Cutoff.Time;

    internal TuneFindings Findings { get; }

    /// <summary>Writes <see cref="Text"/> whole or not at all, and reads it back to see that the file is what was certified.</summary>
    /// <exception cref="InvalidOperationException">No gains were found.</exception>
    /// <exception cref="InputException">The file cannot be written.</exception>
    /// <exception cref="IOException">The file does not read back as it was written.</exception>
    public void Save(string path)
    {
        AtomicFile.Write(path, Text ?? throw new InvalidOperationException("No certified gains were found, so there is nothing to save."));
        if (Study.Load(path).Source != Text)
        {
            throw new IOException($"{path} does not read back as the study that was certified.");
        }
    }

    /// <summary>What <c>gstc tune --json</c> prints.</summary>
    public string ToJson() => ResultJson.Document(json => TuneJson.Write(json, this));

    /// <summary>What <c>gstc tune</c> prints.</summary>
    public override string ToString() => TuneText.Of(this);
}

/// <summary>What tuning has found so far.</summary>
internal sealed record TuneFindings(Study Study)
{
    /// <summary>Whether the study came with gains of its own, and not with placeholders.</summary>
    public bool HasGains { get; init; }

    public TuneGoal Goal { get; init; }

    public Certification? Certification { get; init; }

    /// <summary>Whether the gains are those with the widest margin, since the search for time in range proved none.</summary>
    public bool FellBack { get; init; }

    public ControlComparison? Control { get; init; }

    /// <summary>Whether some patient at rest is outside the safe range.</summary>
    public bool StartsOutside { get; init; }

    public Counterexample? FullRate { get; init; }

    /// <summary>The smallest meal that the full pump rate was shown not to hold, in the unit of the study's meals.</summary>
    public double? Ceiling { get; init; }

    public Outlook? Outlook { get; init; }

    public IReadOnlyList<Relaxation> Relaxations { get; init; } = [];

    public Study? LargestMeal { get; init; }

    public Cutoff Cutoff { get; init; }

    /// <summary>What ended the proof of the gains given, if it was not finished.</summary>
    public Cutoff GivenCutoff { get; init; }
}
