namespace Gstc.Cli.Tests;

public sealed class SafeRangeWordingTests
{
    [Fact]
    public void SimulateGivesTheLimitsWithTheDigitsOfTheVerdict()
    {
        using var folder = new TemporaryDirectory();
        var study = folder.Write("study.toml", EditedExample.Text("nominal-70g", ("[70, 180]", "[70.125, 180.375]")));

        Assert.Contains("the safe range, 70.125 to 180.375 mg/dL", GstcRun.Of("simulate", study).Exits(0).Prose);
    }
}
