using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>An earlier result that later ones must not fall behind.</summary>
public sealed class Baseline
{
    /// <summary>Margins that differ by less than this fraction differ by rounding alone.</summary>
    private const double Rounding = 1e-6;

    private readonly RecordedResult earlier;

    /// <summary>The patients of a cohort's result; null for a population's.</summary>
    private readonly Cohort? patients;

    private Baseline(RecordedResult earlier, Cohort? patients) => (this.earlier, this.patients) = (earlier, patients);

    internal Study Study => earlier.Study;

    /// <summary>Reads a bundle's <c>result.json</c>, or the output of <c>gstc certify --json</c> for one study.</summary>
    /// <exception cref="InputException">The file cannot be read or is no such result.</exception>
    public static Baseline Load(string path)
    {
        var earlier = RecordedResult.Parse(TextFile.Read(path, Manifest.MaxBytes), path);
        return new(earlier, earlier.Cohort is { } cohort ? PatientsOf(earlier.Study, cohort, path) : null);
    }

    /// <summary>A result of this process as the baseline.</summary>
    public static Baseline Of(Certification certification)
    {
        ArgumentNullException.ThrowIfNull(certification);
        return new(RecordedResult.Of(certification), null);
    }

    /// <summary>Every assumption that was weakened, proof that was lost and margin that shrank; none if the result is as good.</summary>
    public IReadOnlyList<Regression> Compare(Certification certification)
    {
        ArgumentNullException.ThrowIfNull(certification);
        return RegressionsOf(certification);
    }

    internal IReadOnlyList<Regression> RegressionsOf(IResult result)
    {
        var now = RecordedResult.Of(result);
        var (ofPatients, samePatients) = (patients, result) switch
        {
            (null, Certification) =>
                (WeakenedAssumptions.Between(Study.Population, now.Study.Population, "population", now.Study), true),
            ({ } before, CohortCertification cohort) => (CohortRegressions.Between(before, earlier.Cohort!, cohort), !cohort.Cohort.Ids.Except(before.Ids).Any()),
            _ => ([new Regression("scope", $"the baseline is about a {earlier.Scope.Id()} and this result about a {now.Scope.Id()}, so they cover other patients")], false),
        };

        // A cohort's proofs are only as tight as they need to be, so a new patient may move the margins of the others.
        return
        [
            .. WeakenedAssumptions.OfLoop(Study, now.Study), .. ofPatients, .. LostClaims(now), .. samePatients ? GlucoseMargins(now) : [], .. ConditionMargins(now),
            .. EasierAudit(now),
        ];
    }

    /// <summary>The table is in the result, or else beside it in the bundle.</summary>
    private static Cohort PatientsOf(Study study, RecordedResult.CohortEntry recorded, string path)
    {
        var beside = Path.Join(Path.GetDirectoryName(path), Manifest.Table);
        var table = recorded.Csv ?? (File.Exists(beside) ? TextFile.Read(beside, Cohort.MaxBytes) : null);
        var ids = recorded.Patients.Select(patient => patient.Id);
        var cohort = table is not null && Sha256.Of(table) == recorded.Sha256
            ? Cohort.ParseStored(table, study, $"{path} ({Manifest.Table})", ids)
            : null;
        return cohort is not null && cohort.Ids.SequenceEqual(ids)
            ? cohort
            : throw new InputException(null, "the table of its patients is missing or is not theirs", $"Keep it beside its {Manifest.Table}, or write the baseline again.", path);
    }

    private static bool Shrank(double was, double @is) => @is < was - (Rounding * Math.Abs(was));

    /// <summary>A proof counts whether its claim is required or not, and so does a new violation of the glucose range or the pump's limits.</summary>
    private IEnumerable<Regression> LostClaims(RecordedResult now) =>
        from was in earlier.Claims
        join @is in now.Claims on was.Claim equals @is.Claim
        let lostProof = was.Verdict == Verdict.Certified && @is.Verdict != Verdict.Certified
        let newlyUnsafe = was.Verdict == Verdict.Unknown && @is is { Verdict: Verdict.Refuted, Required: false, Claim: not Claim.Funnels }
        where lostProof || newlyUnsafe
        select new Regression($"claims.{was.Claim.Id()}", $"it was {was.Verdict.Id()} and is now {@is.Verdict.Id()}");

    private IEnumerable<Regression> EasierAudit(RecordedResult now) =>
        (earlier.AuditAllowance, now.AuditAllowance) switch
        {
            (not null, null) => [new("audit", "the study was held against a log, and is no longer")],
            ({ } was, { } @is) when @is > was => [Regression.OfChange("audit.allow", was, @is, Number)],
            _ => [],
        };

    private IEnumerable<Regression> GlucoseMargins(RecordedResult now)
    {
        if (earlier.Proved is not { } was || now.Proved is not { } @is)
        {
            return [];
        }

        var (before, after, unit) = (earlier.Study.SafeRange, now.Study.SafeRange, now.Study.GlucoseUnit);
        (string End, double Was, double Is)[] margins =
        [
            ("low", was.Low - before.Low.ToDouble(), @is.Low - after.Low.ToDouble()),
            ("high", before.High.ToDouble() - was.High, after.High.ToDouble() - @is.High),
        ];
        var bothHaveTops = earlier.Study.HasUpperLimit && now.Study.HasUpperLimit;
        return margins.Take(bothHaveTops ? 2 : 1).Where(margin => Shrank(margin.Was, margin.Is)).Select(margin => new Regression(
            $"glucose.proved.{margin.End}",
            $"the margin to the {margin.End} limit shrank from {Number(unit.FromMgPerDl(margin.Was))} to {Number(unit.FromMgPerDl(margin.Is))} {unit.Symbol()}"));
    }

    /// <summary>Only conditions that held have a margin to lose, and for a sampled study none has any bearing.</summary>
    private IEnumerable<Regression> ConditionMargins(RecordedResult now) =>
        from was in earlier.Conditions
        join @is in now.Conditions on was.Id equals @is.Id
        where now.Study.IsContinuous && was.Holds == true
        let change = (@is.Holds, was.Margin, @is.Margin) switch
        {
            (not true, _, _) => $"it held and now {(@is.Holds is null ? "is undecided" : "fails")}",
            (_, { } before, { } after) when Shrank(before, after) => $"the margin shrank from {Number(before)} to {Number(after)}",
            _ => null,
        }
        where change is not null
        select new Regression($"conditions.{was.Id}", change);
}
