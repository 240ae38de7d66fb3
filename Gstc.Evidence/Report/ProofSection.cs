using Gstc.Model;
using Gstc.Trials;
using Gstc.Verify;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence.Report;

/// <summary>What was proved: the ranges against the limits, the invariant and each condition.</summary>
internal sealed class ProofSection
{
    private readonly Study study;
    private readonly FileIndex files;

    public ProofSection(IResult result, Exhibit? exhibit, FileIndex files)
    {
        (study, this.files) = (result.Study, files);
        var cohort = result as CohortCertification;
        var proved = cohort?.ProvedForTheCertified ?? result.ProvedGlucose;
        var witnessed = cohort is null ? result.WitnessedGlucose : Violations(cohort);
        (Proved, Witnessed) = (Against(proved), Against(witnessed));
        RangePlot = Svg.Of("", RangeBars.Of(study, proved, witnessed, result.Scope));
        if (exhibit is { Certificate: { } certificate })
        {
            Invariant = new(
                FormattableString.Invariant($"{certificate.Cells:N0}"),
                exhibit.Glucose is { } glucose ? Wording.Proved(glucose, study.GlucoseUnit) : null,
                Svg.Of("", InvariantMap.Of(exhibit.Study, certificate, exhibit.Lowest, exhibit.Highest)));
        }

        if (result is Certification { Invariant: { } invariant })
        {
            var delivery = StudyText.Delivery(study, invariant.MaxRate);
            Controller = new(
                RateBound(invariant.MaxRate) + (delivery is null ? "" : $"; {delivery}"),
                Outward(invariant.ActionError, 2),
                Outward(invariant.InsulinError, 2));
        }

        var report = (result as Certification)?.Findings.Conditions;
        Deciding = Rows([.. report?.All.Except([.. report.Published, .. report.Side]) ?? []]);
        Published = Rows(report is null ? [] : [.. report.Published, .. report.Side]);
        PublishedDoNotApply = !study.IsBergmanLaw
            ? "not applicable, as they speak of GSTC alone on the Bergman model"
            : report?.Published.FirstOrDefault(condition => !condition.Applies)?.Reason;
    }

    public string Limits => SafeRangeOf(study);

    public string Target => CountedRange(study.GlucoseUnit);

    public RangeRow? Proved { get; }

    public RangeRow? Witnessed { get; }

    public string RangePlot { get; }

    public InvariantFacts? Invariant { get; }

    /// <summary>What the invariant bounds besides glucose. A cohort's groups do not keep it.</summary>
    public ControllerBounds? Controller { get; }

    /// <summary>The conditions that a verdict can rest on.</summary>
    public IReadOnlyList<ConditionRow> Deciding { get; }

    /// <summary>The paper's conditions, which are information.</summary>
    public IReadOnlyList<ConditionRow> Published { get; }

    /// <summary>Why the paper's conditions were not solved; null if they were.</summary>
    public string? PublishedDoNotApply { get; }

    /// <summary>From the lowest to the highest glucose at which a cohort's counterexamples end; null if none is about glucose.</summary>
    private static ValueRange? Violations(CohortCertification cohort)
    {
        var reached = cohort.Patients.Select(patient => patient.Counterexample).Where(found => found?.Claim == Claim.Glucose).Select(found => found!.Value).ToList();
        return reached.Count == 0 ? null : new(reached.Min(), reached.Max());
    }

    private RangeRow? Against(ValueRange? glucose)
    {
        return glucose is { } range
            ? new(Wording.Proved(range, study.GlucoseUnit), Room(range.Low, study.SafeRange.Low, 1), study.HasUpperLimit ? Room(range.High, study.SafeRange.High, -1) : "none is claimed")
            : null;

        // Rounded towards the unsafe side. A limit that a double cannot hold exactly has no room, not a little less than none.
        string Room(double value, Exact limit, int inward) =>
            (!double.IsFinite(value) ? double.NaN : value == limit.ToDouble() ? 0 : (((Exact)value - limit) * inward).ToDouble()) switch
            {
                0 => "at the limit",
                > 0 and var inside => $"{Margin(inside, study.GlucoseUnit)} inside",
                var outside => $"{Gap(-outside, study.GlucoseUnit)} outside",
            };
    }

    private ConditionRow[] Rows(ConditionResult[] conditions) => Array.ConvertAll(conditions, condition => new ConditionRow(
        condition.Id,
        condition.Statement,
        condition.Holds switch { true => "holds", false => "fails", null => "undecided" },
        MarginOf(condition),
        condition.FailsAt is { } patient ? Where(patient) : condition.Reason,
        files.Of(condition).FirstOrDefault()?.Name));

    private string? MarginOf(ConditionResult condition) => condition switch
    {
        { Margin: { } margin, Unit: ['m', 'g', '/', 'd', 'L', .. var rest] } => $"{Number(study.GlucoseUnit.FromMgPerDl(margin))} {study.GlucoseUnit.Symbol()}{rest}",
        { Margin: { } margin } => $"{Number(margin)} {condition.Unit?.Replace("1/min^2", "/min²", StringComparison.Ordinal)}",
        _ => null,
    };

    /// <summary>A patient by the parameters that are not nominal.</summary>
    private string Where(Patient patient)
    {
        var nominal = study.Population.Nominal;
        var differing = Parameter.All
            .Where(parameter => parameter.Of(patient) != parameter.Of(nominal))
            .Select(parameter => $"{parameter.Symbol} = {Number(parameter.Of(patient) / parameter.Scale(study.GlucoseUnit).ToDouble())}")
            .ToList();
        return differing.Count > 0 ? $"Fails at {List(differing)}." : "Fails for the nominal patient.";
    }

    internal sealed record RangeRow(string Range, string Below, string Above);

    internal sealed record InvariantFacts(string Cells, string? Glucose, string Plot);

    internal sealed record ControllerBounds(string MaxRate, string ActionError, string InsulinError);

    internal sealed record ConditionRow(string Id, string Statement, string Outcome, string? Margin, string? Note, string? File);
}
