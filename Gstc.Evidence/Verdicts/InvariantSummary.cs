using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Evidence;

/// <summary>What an invariant that the checker accepted shows of a sampled loop, for every patient and all time.</summary>
public sealed class InvariantSummary
{
    private InvariantSummary(Study study, Certificate certificate, Enclosure proved, IReadOnlyList<Claim> claims)
    {
        (Certificate, Claims, Cells) = (certificate, claims, certificate.Cells);
        (Glucose, ActionError, InsulinError) = (Range(proved.Glucose), Range(proved.ActionError), Range(proved.InsulinError));

        // Outward rounding can carry the enclosure past the limit that the law itself keeps.
        MaxRate = Math.Min(proved.Command.Hi, study.Device.PumpMax.RoundUp());

        static ValueRange Range(Interval interval) => new(interval.Lo, interval.Hi);
    }

    /// <summary>True glucose, between samples too, mg/dL.</summary>
    public ValueRange Glucose { get; }

    /// <summary>No command is larger, mU/min. The pump may deliver more, by its error.</summary>
    public double MaxRate { get; }

    /// <summary>e_X at every sample.</summary>
    public ValueRange ActionError { get; }

    /// <summary>e_I at every sample.</summary>
    public ValueRange InsulinError { get; }

    /// <summary>The number of cells in its table.</summary>
    public long Cells { get; }

    internal Certificate Certificate { get; }

    /// <summary>The claims that follow from it.</summary>
    internal IReadOnlyList<Claim> Claims { get; }

    /// <summary>Null unless the checker accepted the certificate.</summary>
    internal static InvariantSummary? Of(Study study, Certificate? certificate, CheckResult? check) =>
        certificate is not null && check is { Accepted: true, Proved: { } proved } ? new(study, certificate, proved, check.Claims) : null;
}
