using System.Text.Json.Nodes;
using Gstc.Evidence.Tests.Report;
using Gstc.Verify;

namespace Gstc.Evidence.Tests;

/// <summary>The verdict on a guarded or UVA/Padova study, and what is said of it.</summary>
public sealed class GuardedVerdictTests
{
    [Theory]
    [InlineData(Guarded.Bergman)]
    [InlineData(Guarded.Padova)]
    public void The_guard_certifies_the_limit_and_no_top(string example)
    {
        var result = Results.Of(example);
        var json = JsonNode.Parse(result.ToJson());

        Assert.Equal((Verdict.Certified, Method.Guard), (result.Verdict, result[Claim.Glucose].Method));
        Assert.Equal(new ValueRange(70, double.PositiveInfinity), result.ProvedGlucose);
        Assert.InRange(result.WitnessedGlucose.Value.Low, 70, 75);
        Assert.Null(result.Findings.Proof);
        Assert.Equal("guard", (string)json["claims"][0]["method"]);
        Assert.Equal("[70,null]", json["glucose"]["proved"].ToJsonString());
        Assert.Empty(result.Warnings);
        Assert.Empty(Baseline.Of(result).Compare(result));
        Assert.DoesNotMatch("Infinity|∞|NaN", result.ToString());
    }

    [Theory]
    [InlineData(Guarded.Bergman)]
    [InlineData(Guarded.Padova)]
    public void Time_in_range_and_the_cuts_are_on_the_screen_and_the_first_page(string example)
    {
        var result = Results.Of(example);
        var days = result.Findings.Days;
        var report = new Rendered(result, Results.Files(example));
        var (inRange, basal) = ($"{days.Guarded.TimeInRange:F1}%", $"{days.Basal.TimeInRange:F1}%");
        var cuts = $"{days.Guarded.Cuts.Percent:F1}%";

        Assert.True(days.Guarded.TimeInRange > days.Basal.TimeInRange + 5);
        Assert.Equal(0, days.Basal.Cuts.Requests);
        Assert.All([inRange, basal, cuts], figure => Assert.Contains(figure, result.ToString()));
        Assert.Matches($@"The guard alone \| {inRange} .* {cuts} Basal insulin alone \| {basal}", report.Text("days"));
    }

    [Theory]
    [InlineData(Guarded.Bergman)]
    [InlineData(Guarded.Padova)]
    public void The_report_tells_of_the_guard_and_of_no_invariant_or_gains(string example)
    {
        var report = new Rendered(Results.Of(example), Results.Files(example));

        report.AssertLinksStayInside();
        Assert.Contains("any controller and any eating", report.Text("claims"));
        Assert.Contains("guard-box", report.Text("proof"));
        Assert.Contains("The guard's shadow", report.Text("runs"), StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotMatch("Infinity|∞|NaN|κ1|sensor outage|An invariant is", report.Html);
        Assert.Equal(example == Guarded.Bergman, report.Html.Contains("Bergman"));
    }

    [Fact]
    public void A_guard_that_does_less_than_basal_insulin_is_certified_with_a_warning()
    {
        var result = Results.Of(Guarded.Bergman, ("[device]", "[device]\ndose_step = 1"));

        Assert.Equal(Verdict.Certified, result.Verdict);
        Assert.Collection(
            result.Warnings,
            warning => Assert.Contains("the pump never gives insulin", warning),
            warning => Assert.Contains("basal insulin alone spends more time in range", warning));
    }

    [Theory]
    [InlineData(Guarded.Bergman, "[population]", "[population]\nuptake = 3", "uptake of 3", "population.uptake")]
    [InlineData(Guarded.Bergman, "[device]", "[device]\npump_error = 60", "may leak", "device.pump_error")]
    [InlineData(Guarded.Bergman, "[70, inf]", "[115, inf]", "may start at 114.0", "safety.glucose")]
    [InlineData(Guarded.Padova, "[population]", "[population]\nuptake = 3", "uptake of 3", "population.uptake")]
    public void A_study_that_no_guard_holds_is_told_why(
        string example, string old, string edit, string cause, string key)
    {
        var result = Results.Unproved(EditedExample.Load(example, (old, edit)));

        Assert.Equal((Verdict.Unknown, null), (result.Verdict, result.ProvedGlucose));
        Assert.Contains(cause, Assert.Single(result.Obstacles));
        Assert.Contains(key, Assert.Single(result.Suggestions));
    }

    [Fact]
    public void A_pump_that_leaks_too_much_is_refuted_and_its_bundle_stands()
    {
        var result = Results.Of(Guarded.Bergman, ("[device]", "[device]\npump_error = 60"));

        Assert.Equal(Verdict.Refuted, result.Verdict);
        Assert.True(result.Counterexample.Replay().StillBreaks);
        Assert.Contains("device.pump_error", GuardAdvice.ForRefuted(result));
        Assert.Equal(Verdict.Refuted, Bundle.Files(result, Reports.Date).ToDictionary().Check().Verdict);
    }

    [Fact]
    public void Undecided_conditions_certify_nothing()
    {
        var study = EditedExample.Load(Guarded.Bergman);
        var withoutSolver = Conditions.Decide(study, new(null, default), new("it is not there"));
        var timedOut = Certifier.Certify(study, new() { Timeout = TimeSpan.FromTicks(1) });

        Assert.Equal(Verdict.Unknown, new Findings(study) { Conditions = withoutSolver }.Verdict);
        Assert.Equal((Verdict.Unknown, Advice.Wait), (timedOut.Verdict, Assert.Single(timedOut.Suggestions)));
    }

    [Fact]
    public void Required_funnels_are_not_proved_behind_a_guard()
    {
        var required = ("[70, inf]", "[70, inf]\nrequire = [\"glucose\", \"funnels\"]");
        var result = Results.Unproved(
            EditedExample.Load(Guarded.Bergman, required, ("[device]", Guarded.Gains + "[device]")));

        Assert.Equal((Verdict.Unknown, Verdict.Certified), (result.Verdict, result[Claim.Glucose].Verdict));
        Assert.Contains("safety.require", Assert.Single(result.Suggestions));
    }

    [Fact]
    public void Without_a_guard_UVA_Padova_is_never_certified_and_is_pointed_to_the_guard()
    {
        var result = Results.Unproved(Guarded.Unguarded(pumpMax: "1"));

        Assert.Equal((Verdict.Unknown, Verdict.Certified), (result.Verdict, result[Claim.Pump].Verdict));
        Assert.Contains("device.guard", Assert.Single(result.Suggestions));
        Assert.Empty(result.Warnings);
        Assert.Empty(Advice.Notes(result));
        Assert.StartsWith("Patients follow the UVA/Padova model", result.Assumptions[0]);
        Assert.Contains("a Bergman model without lags, which is not the patient's", result.Assumptions[^1]);
    }

    [Fact]
    public void A_guards_assumptions_allow_any_controller_eating_and_outage()
    {
        var study = EditedExample.Load(Guarded.Bergman, ("[device]", "[device]\npump_error = 1\ndose_step = 0.05"));
        var text = string.Join(' ', StudyText.Assumptions(study));
        string[] expected =
        [
            "Any controller", "Anything may be eaten", "Any reading may be missing", "once every 5 min",
            "to within their intervals", "steps of 0.05 U", "up to that much while it is off",
        ];

        Assert.All(expected, words => Assert.Contains(words, text));
        Assert.DoesNotContain("observer", text);
    }

    [Fact]
    public void Steps_and_missed_readings_are_assumed_of_GSTC_alone_only_where_they_are_set()
    {
        var plain = EditedExample.Load("subject-1");
        var both = StudyText.Assumptions(plain.With(device: plain.Device.WithDosing(null, 0.05, true)));

        Assert.Collection(
            both.Except(StudyText.Assumptions(plain)),
            readings => Assert.StartsWith("Any reading may be missing", readings),
            pump => Assert.Contains("steps of 0.05 U, and the estimator knows", pump));
    }

    [Fact]
    public void A_filter_that_drifts_without_readings_is_named()
    {
        var study = EditedExample.Load("population-50g");
        var drifting = study.With(
            device: study.Device.WithDosing(missedReadings: true),
            estimator: new EkfEstimator(model: new(sG: 0.004)));

        Assert.Contains("While readings are missing", Advice.OfFilter(drifting, 1).Value.Obstacle);
    }
}
