using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Evidence.Report;

/// <summary>What the property tests covered.</summary>
internal sealed class TestSection
{
    public TestSection(Certification result)
    {
        if (result.Tests is not { } tests)
        {
            return;
        }

        (Cases, Hours, Ekf) = (Invariant($"{tests.Cases:N0}"), Wording.Number(tests.Duration / 60), result.Ekf?.Summary);
        Corners = tests.Corners > 0 ? Invariant($"{tests.CornersReached} of the population's {tests.Corners}") : null;
        Coverage =
        [
            .. tests.Coverage.GroupBy(kind => kind.Group).Select(group => new Row(group.Key, string.Join(" · ", group.Select(kind => Invariant($"{kind.Label} {kind.Cases:N0}"))))),
        ];
        var tested = Enum.GetValues<Claim>().Where(claim => claim != Claim.Funnels || result.Study.HasGains);
        Failures =
        [
            .. from claim in tested
               let label = claim.Id() + (result[claim].Required ? "" : " (not required)")
               select new Row(label, Invariant($"{tests.FailingCases(claim):N0}")),
        ];
    }

    /// <summary>Null if the tests did not finish.</summary>
    public string? Cases { get; }

    public string? Hours { get; }

    public string? Corners { get; }

    public string? Ekf { get; }

    public IReadOnlyList<Row> Coverage { get; } = [];

    public IReadOnlyList<Row> Failures { get; } = [];

    internal sealed record Row(string Label, string Cases);
}
