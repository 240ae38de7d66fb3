namespace Gstc.Cli.Tests;

/// <summary>Every screen of every command, on terminals of several widths.</summary>
public sealed class WidthTests : IDisposable
{
    private const string LongName = "A study with a name so long that it fits on no single line of any terminal that these tests use, however wide that terminal may be";

    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Theory]
    [InlineData("init @new.toml", 0, "gstc certify")]
    [InlineData("certify WEAK --out @bundle; check @bundle", 0, "")]
    [InlineData("certify WEAK @absent.toml", 3, "")]
    [InlineData("certify NOMINAL --cohort @cohort.csv", 1, "")]
    [InlineData("tune CONTINUOUS --effort quick --out @tuned.toml", 0, "gstc margins")]
    [InlineData("tune @high.toml", 1, "population.g_b")]
    [InlineData("tune WEAK --timeout 0.001", 2, "--timeout")]
    [InlineData("tune WEAK --timeout 0.001 --chart @chart.svg", 2, "--timeout")]
    [InlineData("margins CONTINUOUS --timeout 0.001", 2, "--timeout")]
    [InlineData("test NOMINAL --cases 8 --no-search --stress --effort quick", 0, "gstc certify")]
    [InlineData("test WEAK --cases 8 --effort quick", 1, "gstc tune")]
    [InlineData("test WEAK --cases 8 --effort quick --out @found.json; replay @found.json", 1, "--study")]
    [InlineData("simulate @mmol.toml", 0, "gstc certify")]
    [InlineData("simulate PADOVA --paper", 0, "gstc certify")]
    [InlineData("simulate PADOVA --patients @patients.csv --protocol @lunch.toml", 0, "gstc certify")]
    [InlineData("trial PAPER --scenario all --size 2", 0, "gstc certify")]
    [InlineData("compare @mmol.toml --protocol @lunch.toml", 0, "gstc certify")]
    [InlineData("trial NOMINAL --scenario none-of-those", 3, "")]
    public void Output_fits_the_terminal_and_says_what_to_do_next(string script, int exitCode, string advice)
    {
        // Proofs take seconds, so their screens are held to the hardest width only.
        int[] widths = script.Split(' ')[0] is "certify" or "tune" ? [60] : [60, 80, 120];
        foreach (var width in widths)
        {
            var runs = script.Split("; ").Select(line => GstcRun.At(width, [.. line.Split(' ').Select(word => Expand(word, width))])).ToList();
            runs[^1].Exits(exitCode);
            runs.ForEach(run => AssertFits(run, width));
            Assert.Contains(advice, runs[^1].Prose.Split("What to do next")[^1]);
        }
    }

    [Theory]
    [InlineData(40)]
    [InlineData(80)]
    [InlineData(120)]
    public void Help_fits_the_terminal(int width)
    {
        string[] commands = ["init", "certify", "check", "tune", "margins", "test", "replay", "simulate", "compare", "trial"];
        Assert.All(commands, command => AssertFits(GstcRun.At(width, command, "--help").Exits(0), width));
        AssertFits(GstcRun.At(width).Exits(3), width);
        Assert.Contains(GstcRun.At(width, "--help").Out.Split('\n'), line => line.Length > width - 20);
    }

    [Fact]
    public void A_message_in_a_log_stays_on_one_line()
    {
        var line = Assert.Single(GstcRun.Of("trial", "a.toml", "--scenario", "none").Exits(3).Error.TrimEnd().Split('\n'));
        Assert.True(line.Length > 80);
    }

    [Theory]
    [InlineData(19, "        a    b    c", "row   1.0  2.0  3.0")]
    [InlineData(18, "       a   b   c", "row  1.0 2.0 3.0")]
    [InlineData(14, "        a    b", "row   1.0  2.0", "", "        c", "row   3.0")]
    public void A_wide_table_closes_its_gaps_and_then_is_cut_with_its_labels_repeated(int width, params string[] expected) =>
        Assert.Equal(expected, TextTable.OfFigures([["", "a", "b", "c"], ["row ", "1.0", "2.0", "3.0"]], "", width));

    /// <summary>A path cannot be broken, so a line that holds nothing else but a label may be too wide.</summary>
    private static void AssertFits(GstcRun run, int width) => Assert.All(
        (run.Out + run.Error).Split('\n').Where(line => !line.Split(' ').Any(word => word.Length > width - 8 && word.Contains(Path.DirectorySeparatorChar))),
        line => Assert.True(line.Length <= width, $"Wider than {width}: {line}"));

    private string Expand(string word, int width) => word switch
    {
        "WEAK" => temporary.Write("weak.toml", EditedExample.Text("too-weak", ("Gains that allow hyperglycaemia", LongName))),
        "NOMINAL" => Repository.ExamplePath("nominal-70g"),
        "CONTINUOUS" => Repository.ExamplePath("funnels-overloaded"),
        "PADOVA" => Repository.ExamplePath("paper/uva-padova"),
        "PAPER" => Repository.ExamplePath("paper/bergman"),
        "@high.toml" => temporary.Write("high.toml", EditedExample.Text("nominal-70g", ("g_b = 80", "g_b = 190"))),
        "@mmol.toml" => temporary.Write("mmol.toml", InMmol(EditedExample.Load("nominal-70g")).ToToml()),
        "@lunch.toml" => temporary.Write("lunch.toml", "format = 1\nduration = 120\nmeals = [{ at = 10, carbs = 80 }]"),
        "@cohort.csv" => temporary.Write("cohort.csv", "id,s_g,p2,p3,n,g_b,i_b\nresistant,0.01,0.025,1.3e-5,0.092,100,15\n"),
        "@patients.csv" => temporary.Write("patients.csv", PadovaTable.Of([.. Enumerable.Range(1, 3).Select(k => $"adolescent#00{k}"), new string('p', 45)])),
        ['@', .. var name] => temporary[$"{width}/{name}"],
        _ => word,
    };

    private static Study InMmol(Study study) =>
        new(LongName, study.SafeRange, study.Population, study.Meals, study.Device, study.Estimator, study.Gains, glucoseUnit: GlucoseUnit.MmolPerL);
}
