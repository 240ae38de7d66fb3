using Gstc.Model;
using static Gstc.Evidence.Wording;

namespace Gstc.Evidence;

/// <summary>An earlier result that later ones must not fall behind.</summary>
public sealed class Baseline
{
    /// <summary>Margins that differ by less than this fraction differ by rounding alone.</summary>
    private const double Rounding = 1e-6;

    private readonly RecordedResult earlier;

    private Baseline(RecordedResult earlier) => this.earlier = earlier;

    /// <summary>Reads a bundle's <c>result.json</c>, or the output of <c>gstc certify --json</c> for one study.</summary>
    /// <exception cref="InputException">The file cannot be read or is no such result.</exception>
    public static Baseline Load(string path) => new(RecordedResult.Parse(TextFile.Read(path), path));

    /// <summary>A result of this process as the baseline.</summary>
    public static Baseline Of(Certification certification)
    {
        ArgumentNullException.ThrowIfNull(certification);
        return new(RecordedResult.Of(certification));
    }

    /// <summary>Every assumption that was weakened, claim that was lost and margin that shrank; none if the result is as good.</summary>
    public IReadOnlyList<Regression> Compare(Certification certification)
    {
        ArgumentNullException.ThrowIfNull(certification);
        var now = RecordedResult.Of(certification);
        return [.. WeakenedAssumptions.Between(earlier.Study, now.Study), .. LostClaims(now), .. GlucoseMargins(now), .. ConditionMargins(now)];
    }

    private static bool Shrank(double was, double @is) => @is < was - (Rounding * Math.Abs(was));

    private IEnumerable<Regression> LostClaims(RecordedResult now) =>
        from was in earlier.Claims
        join @is in now.Claims on was.Claim equals @is.Claim
        where was.Required && was.Verdict == Verdict.Certified && @is.Verdict != Verdict.Certified
        select new Regression($"claims.{was.Claim.Id()}", $"it was certified and is now {@is.Verdict.Id()}");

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
        return margins.Where(margin => Shrank(margin.Was, margin.Is)).Select(margin => new Regression(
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
