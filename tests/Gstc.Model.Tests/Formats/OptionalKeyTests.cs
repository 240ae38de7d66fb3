namespace Gstc.Model.Tests;

/// <summary>The keys for lags, uptake, meals in grams and a range with no top.</summary>
public class OptionalKeyTests
{
    private static readonly Study Plain = Study.Parse(Examples.Plain);
    private static readonly string Continuous = Examples.Edited("sample_time = 5", "sample_time = 0").Replace("\"observer\"", "\"bounded\"\nerror_x = 0\nerror_i = 0");

    private static readonly Dictionary<string, Func<Study, Bounds>> Values = new()
    {
        ["population.insulin_lag"] = study => study.Population.InsulinLag,
        ["population.v_g"] = study => study.Population.GlucoseVolume,
        ["population.uptake"] = study => study.Population.Uptake,
        ["meals.spacing"] = study => study.Meals.Spacing.Value,
        ["meals.peak_time"] = study => study.Meals.PeakTime,
        ["meals.bioavailability"] = study => study.Meals.Bioavailability,
        ["meals.grazing"] = study => study.Meals.Grazing,
        ["device.sensor_lag"] = study => study.Device.SensorLag,
        ["device.sensor_error_relative"] = study => study.Device.RelativeSensorError,
    };

    [Theory]
    [InlineData("population.insulin_lag", "47", "47")]
    [InlineData("population.insulin_lag", "[\"0.5 h\", \"3000 s\"]", "[30, 50]")]
    [InlineData("population.insulin_lag", "{ nominal = 50, spread = \"10%\" }", "[45, 55]")]
    [InlineData("population.insulin_lag", "[0, 600]", "[0, 600]")]
    [InlineData("population.v_g", "253", "253")]
    [InlineData("population.v_g", "\"25.3 L\"", "253")]
    [InlineData("population.v_g", "\"30 dL\"", "30")]
    [InlineData("population.v_g", "\"25300 mL\"", "253")]
    [InlineData("population.uptake", "0.25", "0.25")]
    [InlineData("population.uptake", "\"0.01 mmol/L/min\"", "0.18016")]
    [InlineData("population.uptake", "18.016", "18.016")]
    [InlineData("meals.spacing", "\"4 h\"", "240")]
    [InlineData("meals.peak_time", "55", "55")]
    [InlineData("meals.peak_time", "[30, \"1 h\"]", "[30, 60]")]
    [InlineData("meals.bioavailability", "\"90%\"", "0.9")]
    [InlineData("meals.bioavailability", "\"2/3\"", "2/3")]
    [InlineData("meals.grazing", "5", "5")]
    [InlineData("meals.grazing", "\"0.1 g/min\"", "6")]
    [InlineData("device.sensor_lag", "\"10 min\"", "10")]
    [InlineData("device.sensor_error_relative", "\"15 %\"", "0.15")]
    public void AKeyIsReadInItsUnitsKeptByCopiesAndWrittenBack(string key, string written, string expected)
    {
        var study = Study.Parse(With(Examples.Plain, key, written));
        var inMillimoles = new Study(study.Name, study.SafeRange, study.Population, study.Meals, study.Device, study.Estimator, study.Gains, glucoseUnit: GlucoseUnit.MmolPerL);
        var copy = study.With(study.Population.WithIntervals(study.Population.Intervals), study.Meals.WithSize(70), study.Device.With());

        Assert.Equal(expected, Values[key](study).ToString());
        Assert.Equal(Examples.Parts(study), Examples.Parts(copy));
        Assert.All([study, inMillimoles], each => Assert.Equal(Examples.Parts(each), Examples.Parts(Study.Parse(each.ToToml()))));
    }

    [Theory]
    [InlineData("population.insulin_lag", "0")]
    [InlineData("population.v_g", "120")]
    [InlineData("population.uptake", "0")]
    [InlineData("meals.peak_time", "40")]
    [InlineData("meals.bioavailability", "0.8")]
    [InlineData("meals.grazing", "0")]
    [InlineData("device.sensor_lag", "0")]
    [InlineData("device.sensor_error_relative", "0")]
    public void ADefaultIsTheSameAsNoKeyAndIsNotWritten(string key, string value)
    {
        var study = Study.Parse(With(Examples.Plain, key, value));

        Assert.Equal(Examples.Parts(Plain), Examples.Parts(study));
        Assert.DoesNotContain(key.Split('.')[1], study.ToToml());
        Assert.True(Study.Parse(With(Continuous, key, value)).IsContinuous);
    }

    [Theory]
    [InlineData("population.insulin_lag", "-1", "negative. Give 0, or a value from 0.1 to 600 min.")]
    [InlineData("population.insulin_lag", "0.05", "too small")]
    [InlineData("population.insulin_lag", "[40, 601]", "too large")]
    [InlineData("population.insulin_lag", "{ nominal = 590, spread = 0.1 }", "too large")]
    [InlineData("population.insulin_lag", "[50, 40]", "lower end first")]
    [InlineData("population.insulin_lag", "inf", "not a finite number")]
    [InlineData("population.v_g", "9", "from 10 to 2000 dL")]
    [InlineData("population.v_g", "25300", "too large")]
    [InlineData("population.v_g", "[100, 200]", "one number")]
    [InlineData("population.uptake", "-0.1", "from 0 to 100 mg/dL/min")]
    [InlineData("population.uptake", "101", "too large")]
    [InlineData("meals.spacing", "4", "from 15 to 10080 min")]
    [InlineData("meals.spacing", "0", "too small")]
    [InlineData("meals.spacing", "\"8 d\"", "too large")]
    [InlineData("meals.peak_time", "0", "from 5 to 600 min")]
    [InlineData("meals.peak_time", "{ nominal = 5, spread = 0.1 }", "too small")]
    [InlineData("meals.peak_time", "[40, 700]", "too large")]
    [InlineData("meals.bioavailability", "80", "from 0.01 to 1. Write ten per cent as 0.1")]
    [InlineData("meals.bioavailability", "0", "too small")]
    [InlineData("meals.grazing", "-1", "from 0 to 1000 g/h")]
    [InlineData("meals.grazing", "1001", "too large")]
    [InlineData("meals.grazing", "\"5 g\"", "Use g/h or g/min")]
    [InlineData("device.sensor_lag", "-1", "Give 0, or a value from 0.1 to 120 min.")]
    [InlineData("device.sensor_lag", "121", "too large")]
    [InlineData("device.sensor_lag", "nan", "not a finite number")]
    [InlineData("device.sensor_error_relative", "15", "from 0 to 0.9. Write ten per cent as 0.1")]
    [InlineData("device.sensor_error_relative", "-0.1", "negative")]
    [InlineData("device.insulin_lag", "47", "under [population]")]
    [InlineData("meals.v_g", "253", "under [population]")]
    [InlineData("population.sensor_lag", "10", "under [device]")]
    public void ABadValueIsRefusedWithItsKeyLineAndRemedy(string key, string written, string cause) => AssertRefused(With(Examples.Plain, key, written), key, cause);

    [Theory]
    [InlineData("population.insulin_lag", "47")]
    [InlineData("population.insulin_lag", "[0, 47]")]
    [InlineData("population.uptake", "0.1")]
    [InlineData("meals.spacing", "240")]
    [InlineData("device.sensor_lag", "10")]
    [InlineData("device.sensor_error_relative", "0.1")]
    public void AContinuousStudyRefusesWhatItsTheoremLacks(string key, string written) => AssertRefused(With(Continuous, key, written), key, "Remove it, or give a sample time.");

    [Theory]
    [InlineData("population.v_g", "240", "2.146")]
    [InlineData("meals.peak_time", "[20, 60]", "8.584")]
    [InlineData("meals.bioavailability", "1", "5.365")]
    [InlineData("meals.grazing", "9", "5.292")]
    public void WhatOnlyChangesTheBoundOnMealsServesBothKindsOfStudy(string key, string written, string maxRate) =>
        Assert.All([Examples.Plain, Continuous], text => Assert.Equal(maxRate, Study.Parse(With(text, key, written)).Meals.MaxRate.ToString()));

    [Fact]
    public void ASpacingNeedsMealsInGrams() => AssertRefused(With(Examples.Edited("max_carbs = 70", "max_rate = 3"), "meals.spacing", "240"), "meals.spacing", "Give max_carbs");

    [Fact]
    public void ABareUptakeFollowsTheGlucoseUnit()
    {
        var text = File.ReadAllText(Examples.FrozenPath("study")).ReplaceLineEndings("\n");

        Assert.Equal("0.18016", Study.Parse(With(text, "population.uptake", "0.01")).Population.Uptake.ToString());
        AssertRefused(With(text, "population.uptake", "0.5"), "population.uptake", "looks like mg/dL");
    }

    [Theory]
    [InlineData("inf")]
    [InlineData("+inf")]
    [InlineData("\"inf\"")]
    public void ARangeMayHaveNoTop(string top)
    {
        var study = Study.Parse(Examples.Edited("[70, 180]", $"[70, {top}]").Replace("ramp = [125, 180]", ""));
        var inMillimoles = new Study("", study.SafeRange, study.Population, study.Meals, study.Device, study.Estimator, study.Gains, glucoseUnit: GlucoseUnit.MmolPerL);

        Assert.False(study.HasUpperLimit);
        Assert.Equal(double.PositiveInfinity, study.UpperLimit);
        Assert.Equal(new(125, 180), study.Ramp);
        Assert.Contains("glucose = [70, inf]\n", study.With(meals: MealBound.Carbs(10)).OnPatients(study.Population).ToToml());
        Assert.All([study, inMillimoles.WithoutUpperLimit()], each => Assert.Equal(Examples.Parts(each), Examples.Parts(Study.Parse(each.ToToml()))));
    }

    [Theory]
    [InlineData("[70, -inf]", "not a finite number")]
    [InlineData("[inf, inf]", "not a finite number")]
    [InlineData("[70, nan]", "not a finite number")]
    [InlineData("[3.9, inf]", "looks like mmol/L")]
    [InlineData("[70, 180, inf]", "two numbers")]
    public void OnlyTheTopMayBeInfinite(string range, string cause) => AssertRefused(Examples.Edited("[70, 180]", range), "safety.glucose", cause);

    [Fact]
    public void AContinuousStudyNeedsATop() => AssertRefused(Continuous.Replace("[70, 180]", "[70, inf]"), "safety.glucose", "Give one, or give a sample time.");

    [Fact]
    public void AStudyInCodeKeepsTheSameLimits()
    {
        (string Key, Func<object> Build)[] slips =
        [
            ("population.insulin_lag", () => Plain.Population with { InsulinLag = new(40, 601) }),
            ("population.v_g", () => Plain.Population with { GlucoseVolume = 0 }),
            ("population.uptake", () => Plain.Population with { Uptake = -1 }),
            ("meals.spacing", () => Plain.Meals with { Spacing = 4 }),
            ("meals.peak_time", () => Plain.Meals with { PeakTime = 0 }),
            ("meals.bioavailability", () => Plain.Meals with { Bioavailability = 80 }),
            ("meals.grazing", () => Plain.Meals with { Grazing = -1 }),
            ("device.sensor_lag", () => Plain.Device with { SensorLag = -1 }),
            ("device.sensor_error_relative", () => Plain.Device with { RelativeSensorError = 1 }),
        ];

        Assert.All(slips, slip => Assert.Equal(slip.Key, Assert.Throws<InputException>(slip.Build).Key));
    }

    private static string With(string text, string key, string value)
    {
        var (table, name) = (key.Split('.')[0], key.Split('.')[1]);
        return text.Replace($"[{table}]\n", $"[{table}]\n{name} = {value}\n");
    }

    private static void AssertRefused(string text, string key, string cause)
    {
        var error = Assert.Throws<InputException>(() => Study.Parse(text, "a.toml"));
        var line = Array.FindIndex(text.Split('\n'), line => line.StartsWith(key.Split('.')[1] + " =", StringComparison.Ordinal)) + 1;

        Assert.StartsWith($"a.toml:{line}: {key}: ", error.Message);
        Assert.Contains(cause, error.Message);
        Assert.NotEmpty(error.Remedy);
    }
}
