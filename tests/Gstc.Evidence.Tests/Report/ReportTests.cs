using System.Globalization;
using System.Text.RegularExpressions;
using Gstc.Evidence.Report;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence.Tests.Report;

public class ReportTests
{
    public static TheoryData<string> All => [.. Reports.Names];

    [Theory]
    [MemberData(nameof(All))]
    public void TheSummaryHasTheVerdictEveryClaimAndEveryCaveat(string name)
    {
        var report = Reports.Of(name);
        var (result, summary) = (report.Result, report.Text("summary"));

        Assert.Contains($"Verdict {result.Verdict} ", summary);
        Assert.Equal(result.Verdict == Verdict.Certified, summary.Contains("mathematically proved"));
        Assert.Equal(
            result.Claims.Where(claim => claim.Required).Select(claim => $"| {(claim.Required ? "yes" : "no")} | {claim.Verdict.Id()} |"),
            Regex.Matches(report.Text("claims"), @"\| (yes|no) \| \w+ \|").Select(match => match.Value));
        Assert.All([.. result.Assumptions.Skip(1), .. result.Warnings, .. result.Obstacles], (string text) => Assert.Contains(text.Replace("_", ""), summary.Replace("_", "")));
        Assert.Contains("not for therapy", summary);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void EveryLinkStaysInsideTheBundleAndEveryHashIsItsFiles(string name)
    {
        var report = Reports.Of(name);

        report.AssertLinksStayInside();
        Assert.All(
            report.Files.Where(file => file.Key is not (Manifest.Report or Manifest.Provenance or Manifest.Name)),
            file => Assert.Contains($"{file.Key} | {Sha256.Of(file.Value)}", report.Text("record")));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ItSaysWhatIsNotShownAndClaimsNoApproval(string name)
    {
        var report = Reports.Of(name);

        Assert.All(
            ["straight into plasma", "0.028", "statistical and give no hard bound", "None of this replaces clinical data"],
            (string words) => Assert.Contains(words, report.Text("limits")));
        Assert.DoesNotMatch("(?i)compli(an|es)|approv|cleared|conforms", report.Html.Replace("it makes no claim of compliance or approval", ""));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void EveryConditionHasItsOutcome(string name)
    {
        var report = Reports.Of(name);

        Assert.NotEmpty(report.Result.Conditions);
        var conditions = report.Result.Findings.Conditions;
        Assert.All(report.Result.Conditions, condition =>
        {
            var isAside = conditions.Published.Concat(conditions.Side).Contains(condition);
            var outcome = condition.Holds switch { true => isAside ? "met" : "holds", false => isAside ? "not met" : "fails", null => "undecided" };
            Assert.Matches($@" {condition.Id} \| [^|]+ \| {outcome} \|", report.Text(isAside ? "aside" : "proof"));
        });
    }

    [Fact]
    public void WhatDoesNotBearOnACertificateIsSetApart()
    {
        var report = Reports.Of(Reports.Certified);

        Assert.Equal(Verdict.Refuted, report.Result[Claim.Funnels].Verdict);
        Assert.All(["summary", "trace", "proof", "runs"], id => Assert.DoesNotMatch(@"\| (refuted|fails) \||Fails|breaks the", report.Text(id)));
        Assert.Contains("gstc replay counterexample-funnels.json", report.Text("aside"));
    }

    [Fact]
    public void ABoundOnCommandsIsNotPassedOffAsOneOnDelivery()
    {
        var report = Reports.Render(Results.Of("nominal-70g", ("[device]", "[device]\npump_error = 0.5")));

        Assert.All([report.Text("claims"), report.Text("proof"), report.Result.ToString().ReplaceLineEndings(" ")], text => Assert.Matches(@"delivery +may +reach +144\.5 mU/min", text));
        Assert.Contains("\"max_delivered\": 144.5", report.Result.ToJson());
    }

    [Fact]
    public void ACertificateShowsItsRangeItsInvariantAndItsFile()
    {
        var report = Reports.Of(Reports.Certified);
        var proved = report.Result.ProvedGlucose.Value;
        var (low, high) = (Math.Floor(10 * proved.Low) / 10, Math.Ceiling(10 * proved.High) / 10);

        Assert.Contains(Invariant($"Proved | {low:0.0} to {high:0.0} mg/dL | {low - 70:0.0} mg/dL inside | {180 - high:0.0} mg/dL inside"), report.Text("proof"));
        Assert.Contains("The invariant over the two estimates", report.Markup("proof"));
        Assert.Contains("certified | An invariant that the checker accepted | invariant.bin", report.Text("trace"));
        Assert.Equal(5, Regex.Count(report.Text("context"), "not provided"));
    }

    [Fact]
    public void ARefutationShowsItsCounterexampleAndNoProof()
    {
        var report = Reports.Of(Reports.Refuted);

        Assert.Contains(report.Result.Counterexample.Summary, report.Text("summary"));
        Assert.Contains(Wording.Witnessed(report.Result.WitnessedGlucose.Value, GlucoseUnit.MgPerDl), report.Text("summary"));
        Assert.Contains("gstc replay counterexample.json", report.Text("runs"));
        Assert.Matches(@"Proved \| no proof Witnessed \| [^|]+ \| [\d.]+ mg/dL outside \| [\d.]+ mg/dL inside", report.Text("proof"));
        Assert.DoesNotContain("invariant.bin", report.Html);
    }

    [Fact]
    public void UnsafeGlucoseStaysProminentWhereItIsNotRequired()
    {
        var report = Reports.Render(Certifier.Certify(Study.Parse(Reports.Of(Reports.Refuted).Result.Study.Source.Replace("[safety]", "[safety]\nrequire = [\"pump\"]"))));

        Assert.Contains("Verdict Certified", report.Text("summary"));
        Assert.Contains("does not say that patients stay in range", report.Text("summary"));
        Assert.Matches("""<tr><th scope="row">Glucose stays[^<]*</th><td>no</td><td class="status refuted">""", report.Markup("claims"));
    }

    [Fact]
    public void TheKalmanFilterShowsHowOftenItsFiguresBroke()
    {
        var report = Reports.Of(Reports.Kalman);

        Assert.Contains(report.Result.Ekf.Summary, report.Text("tests"));
        Assert.Contains("Kalman filter's gains and innovation", report.Text("proof"));
    }

    [Fact]
    public void AContinuousStudyShowsTheMarginOfEachFace()
    {
        var report = Reports.Of(Reports.Continuous);

        Assert.Equal(6, report.Result.Findings.Conditions.Boundary.Count);
        Assert.All(report.Result.Findings.Conditions.Boundary, face =>
        {
            Assert.Contains($"{face.Id} | {face.Statement} | holds | {Wording.Number(face.Margin.Value)} ", report.Text("proof"));
            Assert.Contains($"proofs/{face.Id}", report.Text("trace"));
        });
    }

    [Fact]
    public void MillimolesAreUsedThroughout()
    {
        var report = Reports.Of(Reports.MarkedUp);

        Assert.DoesNotContain("mg/dL", report.Html);
        Assert.Contains("Glucose stays within 3.9 to 10 mmol/L", report.Text("claims"));
        Assert.Contains("Basal glucose | 4.4405 | 4.4405", report.Text("parameters"));
        Assert.Contains($"{Wording.Number(report.Result.Conditions.Single(condition => condition.Id == "FC1a").Margin.Value / 18.016)} mmol/L/min", report.Text("aside"));
    }

    [Fact]
    public void GapsInTheTraceAreShownFromBothSides()
    {
        var trace = Reports.Of(Reports.MarkedUp).Text("trace");

        Assert.Contains("The battery runs flat | Traced to no claim", trace);
        Assert.Contains("none traced to it | Pump commands", trace);
        Assert.DoesNotContain("not provided", trace);
        Assert.Contains("hazards are not provided", Reports.Of(Reports.Certified).Text("trace"));
    }

    [Fact]
    public void TheTrialIsTheOneThatItsCommandRuns()
    {
        var report = Reports.Of(Reports.Refuted);
        var command = Regex.Match(report.Text("record"), @"gstc trial study.toml --seed (\d+) --size (\d+)").Groups;
        var lowest = Trial.Run(report.Result.Study, new() { Seed = ulong.Parse(command[1].Value), Size = int.Parse(command[2].Value) })[Metric.Minimum];

        Assert.Contains(Invariant($"Minimum, mg/dL | {lowest.Mean:0.00} | {lowest.StandardDeviation:0.00} | {lowest.Min:0.00} | {lowest.Max:0.00}"), report.Text("metrics"));
    }

    [Fact]
    public void ATrialThatBreaksAProofStopsTheReport()
    {
        var sound = Reports.Of(Reports.Certified).Result;
        var weak = sound.Study.With(meals: MealBound.Carbs(200));
        var forged = new Certification(sound.Findings with { Study = weak, Counterexamples = [], Lowest = null, Highest = null }, new());

        Assert.Throws<ContradictionException>(() => Reports.Render(forged));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    public void TheBytesAreTheSameAgainInAnyCulture(string culture)
    {
        var (first, before) = (Reports.Of(Reports.MarkedUp), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new(culture);
        try
        {
            Assert.Equal(first.Html, Reports.Render(first.Result).Html);
            Assert.Contains("2030-01-02 03:04 UTC", first.Html);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ATemplateCannotNameWhatDoesNotExist()
    {
        var error = Assert.Throws<InvalidOperationException>(() => new Page(("foot", null)).Render(new { cohort = (object)null, record = new { StudyHash = "0" }, overview = new { } }));

        Assert.Contains("Verdict", error.Message);
    }
}
