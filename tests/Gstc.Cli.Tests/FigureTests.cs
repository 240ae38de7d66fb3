using System.Xml.Linq;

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
}
