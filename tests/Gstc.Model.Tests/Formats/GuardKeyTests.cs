namespace Gstc.Model.Tests;

/// <summary>The keys of the guard, of a real pump and sensor, and of the UVA/Padova model.</summary>
public class GuardKeyTests
{
    private const string Bergman = "guarded-subject-1", Padova = "guarded-uva-padova";
    private const string Gains = "[controller]\nkappa1 = 0.01\nkappa2 = 80\nfunnel_x = 0.01\nfunnel_i = 60\n";
    private const string Unguarded = "\n[estimator]\nkind = \"observer\"\n" + Gains;

    [Theory]
    [InlineData(Bergman, "guard = true", "guard = true")]
    [InlineData(Bergman, "guard = true", "guard = \"True\"\ndose_step = \"50 mU\"\nmissed_readings = true\n" + Gains)]
    [InlineData(Padova, "guard = true", "guard = true")]
    [InlineData(Padova, "guard = true", Unguarded)]
    [InlineData(Padova, "guard = true", "guard = true\n[estimator]\nkind = \"ekf\"\np3 = 1e-5\nv = 9\n" + Gains)]
    public void A_study_reads_back_as_it_is_written(string name, string old, string replacement)
    {
        var study = EditedExample.Load(name, (old, replacement));
        var again = Study.Parse(study.ToToml());

        Assert.Equal(
            (study.Population, study.Meals, study.Device, study.Estimator, study.GivenGains, false),
            (again.Population, again.Meals, again.Device, again.Estimator, again.GivenGains, again.HasUpperLimit));
    }

    [Fact]
    public void The_defaults_are_no_guard_any_dose_and_every_reading()
    {
        var study = Study.Parse(Examples.Plain);

        Assert.Equal(
            (false, (Exact)0, false), (study.Device.Guard, study.Device.DoseStep, study.Device.MissedReadings));
        Assert.Equal(PatientModel.Bergman, study.Population.Model);
        Assert.DoesNotMatch("guard|dose_step|missed|model|patient\\]", study.ToToml());
    }

    [Fact]
    public void A_guarded_study_needs_no_gains_estimator_or_meals()
    {
        var text = EditedExample.Text(Padova);
        var study = Study.Parse(text[..text.IndexOf("[meals]")] + text[text.IndexOf("[device]")..]);

        Assert.False(study.HasGains);
        Assert.Equal("controller", Assert.Throws<InputException>(() => study.Gains).Key);
        Assert.Equal(
            Study.Guarded(study.Name, 70, Population.UvaPadova(0.1), new(5, 144, 15)).ToToml(), study.ToToml());
        Assert.False(study.With(device: study.Device.WithDosing(doseStep: 0.05)).HasGains);
    }

    [Fact]
    public void A_UVA_Padova_estimator_assumes_the_basal_rate_of_the_patient_unless_it_is_given_a_volume()
    {
        var fitted =
            EditedExample.Load(Padova, ("guard = true", Unguarded.Replace("\"\n[c", "\"\nn = 0.05\ni_b = 10\n[c")));
        var given = EditedExample.Load(Padova, ("guard = true", Unguarded.Replace("\"\n[c", "\"\nv = 9\n[c")));

        Assert.Equal(AverageAdult.Subject.BasalRate, fitted.AssumedPatient.BasalRate, 1e-9);
        Assert.Equal((0.05, 9), (fitted.AssumedPatient.N, given.AssumedPatient.V));
    }

    [Fact]
    public void Another_UVA_Padova_patient_is_written_into_the_study()
    {
        var adult = AverageAdult.Subject;
        var heavier = new PadovaModel(
            (column, _) => adult.Model.Columns.Single(each => each.Name == column).Value * (column == "BW" ? 1.5 : 1));
        var study = Examples.Load(Padova);
        var text = study.With(study.Population.With(adult with { Name = "a \"heavy\" one", Model = heavier })).ToToml();
        var read = Study.Parse(text).Population.Padova;

        Assert.Equal(("a \"heavy\" one", adult.Start), (read.Name, read.Start));
        Assert.Equal(heavier.Columns, read.Model.Columns);
        Assert.Equal(
            "patient.BW", Assert.Throws<InputException>(() => Study.Parse(text.Replace("BW = 1", "BW = 9"))).Key);
        Assert.Equal(
            "patient.kmin",
            Assert.Throws<InputException>(() => Study.Parse(text.Replace("kmin = 0.00", "kmin = 0."))).Key);
        Assert.Equal(
            "patient.x0", Assert.Throws<InputException>(() => Study.Parse(text.Replace("x0 = [0, ", "x0 = ["))).Key);
    }

    [Theory]
    [InlineData(Bergman, "[70, inf]", "[70, 180]", "safety.glucose", "[70, inf]")]
    [InlineData(Bergman, "sample_time = 5", "sample_time = 0", "device.sample_time", "Give a sample time")]
    [InlineData(Bergman, "guard = true", "guard = 1", "device.guard", "true")]
    [InlineData(Bergman, "guard = true", "guard = false", "estimator", "Add [estimator]")]
    [InlineData(Bergman, "guard = true", "guard = true\n[controller]\nkappa1 = 0.01", "controller.kappa2", "Add")]
    [InlineData(Bergman, "guard = true", "guard = true\ndose_step = 50", "device.dose_step", "10 U")]
    [InlineData(Bergman, "guard = true", "guard = true\ndose_step = \"0.05 U/h\"", "device.dose_step", "Use U")]
    [InlineData(
        Bergman, "guard = true", "guard = true\n[estimator]\nkind = \"observer\"\nv = 9", "estimator.v", "Remove")]
    [InlineData(Bergman, "[safety]", "[safety]\nrequire = [\"funnels\"]", "safety.require", "[controller]")]
    [InlineData(Bergman, "v_g = 253", "sensitivity_spread = 0.1", "population.sensitivity_spread", "uva-padova")]
    [InlineData(Padova, "\"uva-padova\"", "\"hovorka\"", "population.model", "bergman")]
    [InlineData(Padova, "[population]", "[population]\ns_g = 0.01", "population.s_g", "[estimator]")]
    [InlineData(Padova, "[population]", "[population]\ninsulin_lag = 40", "population.insulin_lag", "Remove")]
    [InlineData(Padova, "spread = 0.1", "spread = 10", "population.sensitivity_spread", "per cent")]
    [InlineData(Padova, "sample_time = 5", "sample_time = 2.5", "device.sample_time", "whole number")]
    [InlineData(Padova, "guard = true", "guard = true\nsensor_lag = 10", "device.sensor_lag", "Remove")]
    [InlineData(Padova, "spacing = 240", "peak_time = 30", "meals.peak_time", "Remove")]
    [InlineData(Padova, "max_carbs = 60\nspacing = 240", "max_rate = 3", "meals.max_rate", "max_carbs")]
    [InlineData("funnels-40g", "[device]", "[device]\ndose_step = 0.05", "device.dose_step", "sample time")]
    [InlineData("funnels-40g", "[device]", "[device]\nmissed_readings = true", "device.missed_readings", "sample time")]
    public void What_does_not_fit_is_refused_with_its_remedy(
        string name, string old, string replacement, string key, string remedy)
    {
        var error = Assert.Throws<InputException>(() => EditedExample.Load(name, (old, replacement)));

        Assert.Equal(key, error.Key);
        Assert.Contains(remedy, error.Remedy);
    }
}
