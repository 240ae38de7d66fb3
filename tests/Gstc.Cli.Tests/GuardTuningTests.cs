using Gstc.Evidence;

namespace Gstc.Cli.Tests;

/// <summary><c>tune</c> and <c>margins</c> on studies whose verdict no gains decide.</summary>
public sealed class GuardTuningTests : IDisposable
{
    private const string NeedsNone = "needs no gains for safety";
    private const string NotThere = "cannot be certified on the UVA/Padova model";

    private readonly TemporaryDirectory temporary = new();

    public static TheoryData<string, string> Untunable => new()
    {
        { EditedExample.Text("guarded-subject-1"), NeedsNone },
        { EditedExample.Text("guarded-uva-padova"), NeedsNone },
        { EditedExample.Text("subject-1", ("270]", "inf]"), ("[device]", "[device]\nguard = true")), NeedsNone },
        { PadovaAlone, NotThere },
        { PadovaWithoutGains, NotThere },
    };

    private static string PadovaWithoutGains =>
        EditedExample.Text("guarded-uva-padova", ("guard = true", "[estimator]\nkind = \"observer\""));

    private static string PadovaAlone =>
        PadovaWithoutGains + "[controller]\nkappa1 = 0.01\nkappa2 = 50\nfunnel_x = 0.01\nfunnel_i = 60\n";

    public void Dispose() => temporary.Dispose();

    [Theory]
    [MemberData(nameof(Untunable))]
    public void Tune_says_why_in_every_form_and_writes_nothing(string text, string reason)
    {
        var (study, table) = (temporary.Write("study.toml", text), temporary.Write("table.csv", PadovaTable.Of("a")));
        string[][] forms =
        [
            [], ["--out", study], ["--for", "time-in-range", "--json"], ["--chart", temporary["chart.svg"]],
            ["--cohort", table, "--out", temporary["tuned"]],
        ];
        Action[] calls =
        [
            () => Tuner.TuneText(text),
            () => Tuner.TuneFile(study),
            () => CohortTuner.TuneFiles(study, table, temporary["tuned"]),
            () => Tuner.Tune(Study.ParseForTuning(text).Study),
            () => Tuner.ChartMeals(Study.ParseForTuning(text).Study),
        ];

        Assert.All(forms, form => Assert.Contains(reason, ErrorOf(GstcRun.Of(["tune", study, .. form]).Exits(3))));
        Assert.All(calls, call => Assert.Contains(reason, Assert.Throws<InputException>(call).Message));
        Assert.Equal([study, table], Directory.GetFileSystemEntries(Path.GetDirectoryName(study)).Order());
        Assert.Equal(text, File.ReadAllText(study));
    }

    [Fact]
    public void Margins_point_an_unguarded_UVA_Padova_study_to_the_guard() =>
        Assert.Contains(
            "device.guard = true", ErrorOf(GstcRun.Of("margins", temporary.Write("study.toml", PadovaAlone)).Exits(3)));

    [Fact]
    public void Margins_say_why_no_guard_holds_a_study_and_what_would()
    {
        var text = EditedExample.Text(
            "guarded-subject-1", ("[population]", "[population]\nuptake = 2"), ("time = 5", "time = 15"));

        var screen = GstcRun.Of("margins", temporary.Write("study.toml", text)).Exits(0).Prose;

        Assert.Contains("The cause is the uptake of 2 mg/dL/min", screen);
        Assert.Contains("sensor error 10 mg/dL none 0 mg/dL", screen);
        Assert.Matches(@"uptake 0\.\d+ mg/dL/min [\d.]+% [\d.]+%", screen);
        Assert.Contains("holds for any eating", screen);
        Assert.DoesNotContain("gstc tune", screen);
    }

    private static string ErrorOf(GstcRun run) =>
        string.Join(' ', run.Error.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
}
