using System.Text.RegularExpressions;
using Gstc.Trials;

namespace Gstc.Cli.Tests;

public sealed class FitCommandTests : IDisposable
{
    private static readonly string Days = SimulatedLog.Run(EditedExample.Load("subject-1"), new() { Days = 4 }).ToCsv();

    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void A_log_gives_a_study_and_a_plot_beside_it()
    {
        var run = GstcRun.Of("fit", temporary.Write("log.csv", Days), "--out", temporary["me.toml"]).Exits(0);
        Assert.Matches("^FITTED log.csv .* held out [0-9.]+% .*gstc tune .*not for therapy", run.Prose);
        Assert.All(run.Out.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.False(Study.LoadForTuning(temporary["me.toml"]).HasGains);
        Assert.StartsWith("<svg", File.ReadAllText(temporary["me.fit.svg"]));
    }

    [Fact]
    public void An_ambiguous_date_names_the_flag_that_settles_it()
    {
        var log = temporary.Write("log.csv", Regex.Replace(Days, "2026-01-(..)T", "01/$1/2026 "));
        Assert.Contains("--date-order", GstcRun.Of("fit", log).Exits(3).Error);

        var json = GstcRun.Of("fit", log, "--date-order", "month-first", "--glucose-unit", "mg/dl", "--json").Exits(0).Json;
        Assert.InRange(json.GetProperty("days").GetDouble(), 3.7, 4);
        Assert.Contains("[evidence.fit]", json.GetProperty("study").GetString());
        Assert.Equal([log], Directory.GetFiles(temporary.Root));
    }

    [Fact]
    public void Insulin_that_never_varies_gives_no_study_and_leaves_an_earlier_one_named_as_such()
    {
        var log = temporary.Write("log.csv", Regex.Replace(Days, @"(?m)^(2026[^,]*,[^,]*),[^,]*,[^,]*", "$1,1.3,0"));
        var run = GstcRun.Of("fit", log, "--out", temporary.Write("me.toml", "mine")).Exits(2);
        Assert.Matches("^NOT EXPLAINED .*never varies.*No study was written", run.Prose);
        Assert.Contains("is not a fit to this log", run.Error);
        Assert.Equal("mine", File.ReadAllText(temporary["me.toml"]));
    }

    [Theory]
    [InlineData("--out", "log.csv", "already reads or writes")]
    [InlineData("--out", "folder/", "directory")]
    [InlineData("--plot", "fit.png", "SVG")]
    public void An_output_that_would_lose_the_log_or_mislead_is_refused(string option, string name, string words)
    {
        Assert.Contains(words, GstcRun.Of("fit", temporary.Write("log.csv", Days), option, temporary[name]).Exits(3).Error);
        Assert.Equal(Days, File.ReadAllText(temporary["log.csv"]));
    }

    [Theory]
    [InlineData("--for speed", "margin or time-in-range")]
    [InlineData("--for time-in-range --chart chart.svg", "largest meal")]
    public void Tune_refuses_a_goal_that_it_cannot_meet(string options, string words) =>
        Assert.Contains(words, GstcRun.Of(["tune", Repository.ExamplePath("subject-1"), .. options.Split(' ')]).Exits(3).Error);
}
