namespace Gstc.Evidence.Tests;

/// <summary>What a baseline makes of the guard, dose steps, missed readings and the UVA/Padova model.</summary>
public class GuardGateTests
{
    private const string Guard = "guard = true", Unread = "missed_readings = true";

    private static readonly Study Padova = EditedExample.Load("guarded-uva-padova");

    [Theory]
    [InlineData(Guard, "", "device.guard")]
    [InlineData(Guard, Unread, "device.guard")]
    [InlineData(Guard + "\n" + Unread, "", "device.guard device.missed_readings")]
    [InlineData("", Guard, "")]
    [InlineData(Unread, "", "device.missed_readings")]
    [InlineData(Unread, Guard, "")]
    [InlineData("", Unread, "")]
    [InlineData("dose_step = 0.05", "", "device.dose_step")]
    [InlineData("dose_step = 0.05", "dose_step = 0.025", "device.dose_step")]
    [InlineData("dose_step = 0.05", "dose_step = 0.1", "device.dose_step")]
    [InlineData("dose_step = 0.05", "dose_step = 0.05\n" + Guard, "")]
    [InlineData("", "dose_step = 0.05", "device.dose_step")]
    [InlineData(Guard, "dose_step = 0.05\n" + Guard, "")]
    public void A_change_of_the_device_is_named_only_if_it_covers_less(string before, string now, string keys) =>
        Assert.Equal(keys, Keys(Subject(before), Subject(now)));

    [Theory]
    [InlineData("max_carbs = 60", "max_carbs = 20", "meals.max_carbs")]
    [InlineData("spacing = 240", "spacing = 600", "meals.spacing")]
    [InlineData("v_g = 253", "v_g = 300", "population.v_g")]
    [InlineData("\"observer\"", "\"ekf\"", "estimator.kind")]
    public void Meals_and_the_estimator_count_only_without_a_guard(string old, string weaker, string key)
    {
        Assert.Equal("", Keys(Subject(Guard), Subject(Guard, (old, weaker))));
        Assert.Equal("", Keys(Subject(""), Subject(Guard, (old, weaker))));
        Assert.Equal(key, Keys(Subject(""), Subject("", (old, weaker))));
    }

    [Fact]
    public void A_guard_hides_neither_a_lost_top_nor_a_narrower_population()
    {
        var narrower = Subject(Guard, ("0.0106, spread = 0.1", "0.0106, spread = 0.05"));

        Assert.Equal("safety.glucose population.p2", Keys(EditedExample.Load("subject-1"), narrower));
    }

    [Theory]
    [InlineData("spread = 0.1", "spread = 0.05", "population.sensitivity_spread")]
    [InlineData("sensitivity_spread = 0.1", "", "population.sensitivity_spread")]
    [InlineData("spread = 0.1", "spread = 0.2", "")]
    [InlineData("[device]", "[estimator]\nkind = \"observer\"\nn = 0.05\ni_b = 9\n[device]", "")]
    public void On_UVA_Padova_the_spread_is_an_assumption_and_the_estimator_s_numbers_are_none(
        string old, string edited, string keys) =>
        Assert.Equal(keys, Keys(Padova, EditedExample.Load("guarded-uva-padova", (old, edited))));

    [Fact]
    public void Another_model_is_named_without_its_stand_in_parameters()
    {
        var bergman = EditedExample.Load(
            "guarded-subject-1", ("sensor_error = 10\nsensor_lag = 10", "sensor_error = 15"));

        Assert.Equal("population.model", Keys(bergman, Padova));
        Assert.Equal("population.model", Keys(Padova, bergman));
    }

    [Fact]
    public void Another_patient_is_named_and_another_name_is_not()
    {
        var table = Cohort.Parse(PadovaTable.Of("light", "heavy"), Padova);
        var (light, heavy) = (table.Covering([0]), table.Covering([1]));
        var renamed = Cohort.Parse(PadovaTable.Of("renamed"), Padova).Covering([0]);
        var elsewhere = Study.Parse(light.ToToml().Replace("x0 = [0, 0, 0, 250", "x0 = [0, 0, 0, 260"));

        Assert.Equal("population.patient", Keys(Padova, light));
        Assert.EndsWith("differs in BW", Assert.Single(Regressions(light, heavy)).Message);
        Assert.EndsWith("differs in x0", Assert.Single(Regressions(light, elsewhere)).Message);
        Assert.Empty(Regressions(light, renamed));
    }

    [Fact]
    public void A_cohort_s_patients_are_held_to_their_rows()
    {
        var before = Cohort.Parse(PadovaTable.Of("a", "b"), Padova);
        var narrower = EditedExample.Load("guarded-uva-padova", ("spread = 0.1", "spread = 0.05"));

        Assert.Equal("", Keys(before, before));
        Assert.Equal(
            "patients.a.patient patients.b.patient", Keys(before, Cohort.Parse(PadovaTable.Of("b", "a"), Padova)));
        Assert.Equal("population.sensitivity_spread", Keys(before, Cohort.Parse(before.Text, narrower)));
    }

    [Fact]
    public void A_cohort_that_gains_the_guard_keeps_its_patients_whatever_their_volumes()
    {
        const string Table = "id,v,v_g\na,80,200\nb,120,200\n";
        var guarded = Cohort.Parse(Table.Replace("200", "300"), Subject(Guard, ("max_carbs = 60", "max_carbs = 20")));
        var alone = Cohort.Parse(Table, Subject(""));

        Assert.Equal("", Keys(alone, guarded));
        Assert.Equal("device.guard", Keys(Cohort.Parse(Table, Subject(Guard)), alone));
        Assert.Equal("patients.b.v", Keys(guarded, Cohort.Parse(Table.Replace("120", "121"), Subject(Guard))));
    }

    [Fact]
    public void A_higher_limit_behind_a_guard_shrinks_no_margin()
    {
        var baseline = Baseline.Of(Results.Unproved(EditedExample.Load("guarded-subject-1")));

        Assert.Empty(baseline.Compare(Results.Unproved(EditedExample.Load("guarded-subject-1", ("[70,", "[72.1,")))));
    }

    private static Study Subject(string device, params (string Old, string New)[] edits) =>
        EditedExample.Load("subject-1", [("[70, 270]", "[70, inf]"), ("[device]", $"[device]\n{device}"), .. edits]);

    /// <summary>Neither study is proved, so only their assumptions can differ.</summary>
    private static IReadOnlyList<Regression> Regressions(Study before, Study now) =>
        Baseline.Of(new(new Findings(before), new())).Compare(new(new Findings(now), new()));

    private static string Keys(Study before, Study now) =>
        string.Join(' ', Regressions(before, now).Select(each => each.Key));

    private static string Keys(Cohort before, Cohort now)
    {
        CertifyOptions unproved = new() { Timeout = TimeSpan.FromTicks(1) };
        var ofPatients = CohortRegressions.Between(
            before, RecordedResult.Of(before.Certify(unproved)).Cohort, now.Certify(unproved));
        var ofAssumptions = ofPatients.Where(each => each.Key.Count('.') > 1);
        var all = WeakenedAssumptions.OfLoop(before.Study, now.Study).Concat(ofAssumptions);
        return string.Join(' ', all.Select(each => each.Key));
    }
}
