namespace Gstc.Cli.Tests;

public sealed class FileArgumentTests : IDisposable
{
    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData("*.toml", "a.toml b.toml")]
    [InlineData("?.to*", "a.toml a.tomlx b.toml")]
    [InlineData("*/c.toml", "kids/c.toml")]
    [InlineData("**/c.toml", "kids/c.toml kids/deep/c.toml")]
    [InlineData("*/", "kids")]
    [InlineData("absent.toml", "absent.toml")]
    public void A_pattern_gives_its_matches_in_order(string pattern, string expected)
    {
        Array.ForEach(["b.toml", "a.toml", "a.tomlx", ".hidden.toml", "kids/c.toml", "kids/deep/c.toml"], name => temporary.Write(name, ""));
        Assert.Equal(expected.Split(' ').Select(name => Path.GetFullPath(temporary[name])), FilePatterns.Expand([temporary[pattern]]).Select(Path.GetFullPath));
    }

    [SkippableFact]
    public void A_file_with_a_wildcard_in_its_name_is_that_file()
    {
        Skip.If(OperatingSystem.IsWindows());
        temporary.Write("ab.toml", "");
        Assert.Equal([temporary["a*.toml"]], FilePatterns.Expand([temporary.Write("a*.toml", "")]));
    }

    [Fact]
    public void A_command_for_one_study_takes_a_pattern_with_one_match()
    {
        Assert.Contains("no file matches", GstcRun.Of("simulate", temporary["*.toml"]).Exits(3).Error);
        temporary.Write("a.toml", EditedExample.Text("nominal-70g"));
        GstcRun.Of("simulate", temporary["*.toml"]).Exits(0);
        temporary.Write("b.toml", "");
        Assert.Contains("matches 2 files", GstcRun.Of("simulate", temporary["*.toml"]).Exits(3).Error);
    }

    /// <summary>The run is interrupted from the start, so a command that began its work would exit with 130.</summary>
    [Theory]
    [InlineData("certify --junit")]
    [InlineData("certify --markdown")]
    [InlineData("tune --out")]
    [InlineData("tune --chart")]
    [InlineData("test --out")]
    [InlineData("simulate --csv")]
    [InlineData("simulate --plot")]
    [InlineData("compare --plot")]
    [InlineData("compare --retune")]
    [InlineData("trial --plot")]
    public void A_file_that_cannot_be_written_is_refused_before_the_work(string line)
    {
        string[] anywhere = [Path.Combine(temporary.Write("file", ""), "a.svg"), temporary[new string('n', 300) + ".svg"]];
        foreach (var path in OperatingSystem.IsLinux() ? [.. anywhere, "/proc/a.svg", "/sys/new/a.svg", "/dev/absent/a.svg"] : anywhere)
        {
            var run = GstcRun.Of(new CancellationToken(true), [.. line.Split(' '), path, Repository.ExamplePath("nominal-70g")]).Exits(3);
            Assert.Contains($"{path}: the file cannot be written", run.Error);
        }
    }

    [Fact]
    public void One_output_cannot_be_the_folder_of_another()
    {
        GstcRun.Of("simulate", Repository.ExamplePath("nominal-70g"), "--csv", temporary["run"], "--plot", temporary["run/plot.svg"]).Exits(3);
        Assert.Empty(Directory.GetFileSystemEntries(temporary.Root));
    }

    [Fact]
    public void The_check_leaves_nothing_behind_and_changes_nothing()
    {
        OutputFiles.KeepApart([], ("--csv", temporary["new/deep/a.csv"]), ("--plot", temporary.Write("old.svg", "old")), ("--out", OperatingSystem.IsWindows() ? null : "/dev/null"));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(temporary.Root))));
    }
}
