using System.Xml.Linq;
using Gstc.Properties;
using Gstc.Trials;

namespace Gstc.Cli.Tests;

public sealed class FigureTests : IDisposable
{
    private readonly TemporaryDirectory directory = new();

    public void Dispose() => directory.Dispose();

    [Fact]
    public void Compare_gives_each_controllers_insulin_a_panel_of_its_own()
    {
        File.WriteAllText(directory["fast.toml"], "format = 1\nduration = 120\n");
        GstcRun.Of("compare", Repository.ExamplePath("nominal-70g"), "--protocol", directory["fast.toml"], "--plot", directory["plot.svg"]).Exits(0);

        var names = XDocument.Load(directory["plot.svg"]).Root.Elements()
            .Where(panel => panel.Value.Contains("mU/min"))
            .Select(panel => Assert.Single(panel.Descendants(), text => !text.HasElements && text.Value.StartsWith("Insulin: ", StringComparison.Ordinal)).Value);
        string[] controllers = ["GSTC EKF", "GSTC obs.", "PID+CBF", "SMC", "L-MPC", "NMPC", "Basal"];
        Assert.Equal(controllers.Concat(controllers).Select(name => $"Insulin: {name}"), names);
    }

    [Theory]
    [InlineData("trial", "--size", TrialOptions.MaxSize)]
    [InlineData("test", "--cases", TestOptions.MaxCases)]
    public void A_count_beyond_its_limit_is_refused_with_the_limit(string command, string option, int limit)
    {
        var run = GstcRun.Of(command, Repository.ExamplePath("nominal-70g"), option, $"{limit + 1}").Exits(3);
        Assert.Contains($"{limit}", run.Error.Replace(",", ""));
    }

    [Fact]
    public void The_library_refuses_such_counts_before_it_starts()
    {
        var study = EditedExample.Load("nominal-70g");
        var cancelled = new CancellationToken(true);
        Assert.Equal("size", Assert.Throws<InputException>(() => Trial.Run(study, new() { Size = TrialOptions.MaxSize + 1 }, cancelled)).Key);
        Assert.Equal("cases", Assert.Throws<InputException>(() => PropertyTest.Run(study, new() { Cases = TestOptions.MaxCases + 1 }, cancelled)).Key);
    }

    [Fact]
    public void Tune_writes_the_gains_given_when_it_has_no_time_for_better_ones()
    {
        var study = Repository.ExamplePath("population-50g");
        GstcRun.Of("tune", study, "--effort", "quick", "--timeout", "0.001", "--out", directory["tuned.toml"]).Exits(0);
        Assert.Equal(File.ReadAllText(study), File.ReadAllText(directory["tuned.toml"]));
    }
}
