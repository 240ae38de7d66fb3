namespace Gstc.Trials.Tests;

public class TuningTests
{
    [Fact]
    public void TheRecordedTuningIsTheDefault()
    {
        var path = Repository.ExamplePath("paper/baselines");

        Assert.Equal(BaselineTuning.Default.ToToml(), BaselineTuning.Load(path).ToToml());
        Assert.EndsWith(BaselineTuning.Default.ToToml(), File.ReadAllText(path));
    }

    [Fact]
    public void EveryBaselineIsTunedAboutAsWellAsGstc()
    {
        var cost = new TuningCost(PaperStudy.Ekf, Paper.ThreeDayProtocol);
        var gstc = cost.Of(new EkfController(PaperStudy.Ekf));

        Assert.All(BaselineTuning.Kinds, kind => Assert.InRange(cost.Of(Controllers.Create(PaperStudy.Ekf, kind)), 0.9 * gstc, 1.01 * gstc));
        Assert.True(cost.Of(Controllers.Create(PaperStudy.Ekf, ControllerKind.Basal)) > 2 * gstc);
    }

    [Fact]
    public void TheSearchFindsAKnownMinimumAndKeepsToItsRanges()
    {
        var found = SettingSearch.Minimise([new("a", 0.01, 100, ""), new("b", 1, 10, "")], v => Math.Pow(Math.Log(v[0] / 0.37), 2) + Math.Pow(Math.Log(v[1] / 50), 2));

        Assert.Equal(0.37, found[0], 0.005);
        Assert.Equal(10, found[1]);
    }

    [Fact]
    public void AFitBeatsTheDefaultOnAnotherPatient()
    {
        var study = PaperStudy.Observer.With(PaperStudy.Observer.Population.With(p3: 8e-5, gB: 120), device: new(15, 144));
        var protocol = new Protocol(180, [new(15, 60)]);
        var cost = new TuningCost(study, protocol);

        var fitted = BaselineTuning.Fit(study, new() { Protocol = protocol });

        Assert.All(BaselineTuning.Kinds, kind => Assert.True(cost.Of(Controllers.Create(study, kind, fitted)) < cost.Of(Controllers.Create(study, kind))));
        Assert.Equal(fitted.ToToml(), BaselineTuning.Parse(fitted.ToToml()).ToToml());
        Assert.Throws<OperationCanceledException>(() => BaselineTuning.Fit(study, null, new(canceled: true)));
    }

    [Fact]
    public void TheFrozenSampleOfFormat1Opens()
    {
        var tuning = BaselineTuning.Load(Repository.PathOf("tests", "Gstc.Trials.Tests", "Baselines", "tuning-format-1.toml"));

        Assert.Equal(new(1, 0.0002, 30, 40, 5, 60), tuning.PidCbf);
        Assert.Equal(new(10, 200, 0.3, 4, 50), tuning.SlidingMode);
        Assert.Equal(new(0.1, 20, 3, 40), tuning.Mpc(ControllerKind.LinearMpc));
        Assert.Equal(BaselineTuning.Default.Mpc(ControllerKind.NonlinearMpc) with { InsulinWeight = 0.5 }, tuning.Mpc(ControllerKind.NonlinearMpc));
    }

    [Theory]
    [InlineData("format = 2", "format", 1)]
    [InlineData("format = 1\n[pid]", "pid", 2)]
    [InlineData("format = 1\n[smc]\nsurface = 3", "smc.surface", 3)]
    [InlineData("format = 1\n[lmpc]\ninsulin_weight = 0", "lmpc.insulin_weight", 3)]
    [InlineData("format = 1\n[pid-cbf]\n\nintegral = -1", "pid-cbf.integral", 4)]
    [InlineData("format = 1\n[nmpc]\nfilter_time = \"2 h\"", "nmpc.filter_time", 3)]
    [InlineData("format = 1\n[nmpc]\nfilter_time = nan", "nmpc.filter_time", 3)]
    public void ABadFileNamesItsKeyAndLine(string text, string key, int line)
    {
        var error = Assert.Throws<InputException>(() => BaselineTuning.Parse(text, "t.toml"));

        Assert.Equal(("t.toml", key, line), (error.File, error.Key, error.Line));
    }
}
