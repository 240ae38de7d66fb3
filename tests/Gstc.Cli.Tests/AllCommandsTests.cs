namespace Gstc.Cli.Tests;

public sealed class AllCommandsTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData("init @study.toml", 0)]
    [InlineData("certify STUDY --out @bundle --junit @junit.xml --markdown @summary.md", 1)]
    [InlineData("test STUDY --cases 10 --out @found.json", 1)]
    [InlineData("simulate STUDY --csv @run.csv --plot @run.svg", 0)]
    [InlineData("trial STUDY --size 1 --plot @trial.svg", 0)]
    public void Missing_directories_of_an_output_are_made(string line, int exitCode)
    {
        var words = line.Split(' ');
        GstcRun.Of([.. words.Select(Expand)]).Exits(exitCode);
        Assert.All(words.Where(word => word[0] == '@'), word => Assert.True(Path.Exists(Expand(word))));

        string Expand(string word) => word == "STUDY" ? Repository.ExamplePath("too-weak") : word[0] == '@' ? temporary[$"for-{word[1..]}/deep/{word[1..]}"] : word;
    }

    [Theory]
    [InlineData("certify", 1)]
    [InlineData("simulate", 0)]
    [InlineData("trial", 0)]
    [InlineData("compare", 0)]
    public void A_filter_that_overshoots_is_warned_of(string command, int exitCode)
    {
        var study = temporary.Write("slow.toml", EditedExample.Text("nominal-70g", ("sample_time = 5", "sample_time = 15"), ("\"observer\"", "\"ekf\"")));
        Assert.Contains("overshoots", GstcRun.Of(command, study).Exits(exitCode).Error);
    }
}
