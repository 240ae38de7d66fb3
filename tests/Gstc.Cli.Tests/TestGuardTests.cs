using Gstc.Evidence;
using Gstc.Properties;
using Gstc.Trials;

namespace Gstc.Cli.Tests;

/// <summary><c>gstc test</c> and <c>gstc replay</c> on guarded and UVA/Padova studies.</summary>
public sealed class TestGuardTests : IDisposable
{
    private const string Subject = "guarded-subject-1", Adult = "guarded-uva-padova";

    private static readonly SearchOptions Quick = new() { Effort = SearchEffort.Quick };
    private readonly TemporaryDirectory folder = new();

    private string Saved => folder["counterexample.json"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData]
    [InlineData("--controller", "pid-cbf")]
    public void A_guard_that_holds_is_sent_on_to_certify_whoever_makes_the_requests(params string[] options)
    {
        var run = Test(Repository.ExamplePath(Subject), options).Exits(0);

        Assert.Matches("^NOTHING BROKE .* claims no top.* readings .* gstc certify", run.Prose);
        Assert.DoesNotMatch("funnels|No proof", run.Prose);
    }

    [Fact]
    public void A_study_without_gains_has_no_gstc_to_test() =>
        Assert.Contains("no gains", Test(Repository.ExamplePath(Subject), "--controller", "gstc").Exits(3).Error);

    [Fact]
    public void A_guard_that_cannot_hold_replays_and_is_not_sent_to_tune()
    {
        var study = folder.Write("a.toml", EditedExample.Text(Subject, ("v_g = 253", "v_g = 253\nuptake = 1.2")));
        GstcRun[] runs = [Test(study, "--out", Saved).Exits(1), GstcRun.Of("replay", Saved).Exits(1)];

        Assert.All(runs, run => Assert.Matches("Uptake changes glucose .* can only withhold insulin", run.Prose));
        Assert.All(runs, run => Assert.DoesNotMatch("gstc tune|gains", run.Prose));
    }

    [Fact]
    public void A_controller_that_a_script_replaces_is_not_ignored_in_silence()
    {
        var study = EditedExample.Load(Subject, ("[70, inf]", "[125, inf]"));
        var asking = new Scenario(study.Population.Nominal, 10) { Requests = Signal.Steps([new(0, 9)]) };
        new Counterexample(study, null, asking, Limit.GlucoseLow, 0, 120).Save(Saved);

        Assert.Contains("changes nothing", GstcRun.Of("replay", Saved, "--controller", "basal").Exits(1).Error);
    }

    [Theory]
    [InlineData(50, 0)]
    [InlineData(100, 1)]
    public void GSTC_alone_on_UVA_Padova_is_sent_to_the_guard(int limit, int exit)
    {
        var adult = EditedExample.Load(Adult, ("[70, inf]", $"[{limit}, inf]"));
        var alone =
            adult.With(device: adult.Device with { Guard = false }, gains: EditedExample.Load("subject-1").Gains);
        var run = Test(folder.Write("a.toml", alone.ToToml())).Exits(exit);

        Assert.Contains("set device.guard = true", run.Prose);
        Assert.DoesNotMatch("gstc tune|gstc certify", run.Prose);
    }

    [Fact]
    public void Each_of_Kanderians_ten_is_taken_to_the_limit()
    {
        var study = EditedExample.Load(Subject, ("guard = true", "guard = true\ndose_step = 0.05"));
        var cohort = Cohort.Load(Repository.PathOf("examples", "tuning", "kanderian.csv"), study);

        Assert.All(Enumerable.Range(0, 10), row => AssertReachesLimit(study.OnPatients(cohort[row])));
    }

    [SkippableFact]
    public void Each_of_simglucoses_patients_is_taken_to_the_limit()
    {
        var patients = PadovaPatient.Load(ReferenceData.PathOf("simglucose", "vpatient_params.csv"));

        Assert.All(patients, patient => AssertReachesLimit(patient.In(EditedExample.Load(Adult))));
    }

    private static void AssertReachesLimit(Study study) =>
        Assert.InRange(WorstCase.Search(study, Quick).Lowest.Glucose, 70, 71);

    private static GstcRun Test(string study, params string[] options) =>
        GstcRun.Of(["test", study, "--cases", "8", "--effort", "quick", .. options]);
}
