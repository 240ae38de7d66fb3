using Gstc.Evidence;
using Gstc.Model;

namespace Gstc.Cli.Tests;

/// <summary>Tables and protocols as people save them, through the commands that read them.</summary>
public sealed class TableTests : IDisposable
{
    private static readonly string StudyPath = Repository.ExamplePath("population-50g");

    private readonly TemporaryDirectory folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("adult-07,0.028,3.9e-5,90\nid,s_g,p3,g_b\npatient-01,0.028,1.3e-5,100\n", 1)]
    [InlineData("Page,60\nid,g_b\nBaker,80\n", 1)]
    [InlineData("id,g_b\nP1,71.2\nP2,71.3\nMin,69.9\n", 4)]
    public void A_patient_who_could_be_lost_stops_the_run(string csv, int line) =>
        Assert.Contains($"table.csv:{line}:", GstcRun.Of("certify", StudyPath, "--cohort", folder.Write("table.csv", csv)).Exits(3).Error);

    [Fact]
    public void Headings_and_sources_are_warned_of()
    {
        var cohort = Cohort.Parse("id,s_g,g_b\nAdults,,\nA,0.028,100\nSource: clinic export,,\n", Study.Load(StudyPath), "labels.csv");
        Assert.Equal(["A"], cohort.Ids);
        Assert.Equal(
            [
                "Line 2 was passed over as a heading: \"Adults\".",
                "Line 4 was passed over as a note: \"Source: clinic export\".",
            ],
            cohort.Warnings);
    }

    [Fact]
    public void A_table_from_pandas_is_read_and_its_p1_decides_the_verdict()
    {
        var table = folder.Write("exported.csv", ",Subject,age,p1,g_b\n0,A,44,0.028,100\n1,B,51,NA,98\n2,C,60,0.005,100\n");
        var patients = GstcRun.Of("certify", StudyPath, "--cohort", table, "--json").Exits(1).Json.GetProperty("patients").EnumerateArray();
        Assert.Equal(["A certified", "B certified", "C refuted"], patients.Select(patient => $"{patient.GetProperty("id")} {patient.GetProperty("verdict")}"));
        Assert.Contains("The column \"age\" was ignored.", Cohort.Load(table, Study.Load(StudyPath)).Warnings);
    }

    [Theory]
    [InlineData("--seed=1")]
    [InlineData("--paper")]
    public void An_edited_column_that_is_not_read_reaches_the_screen_and_the_json(string option)
    {
        var table = folder.Write("patients.csv", PadovaTable.Of("Ann").Replace("Name", "Name,Gb").Replace("Ann", "Ann,200"));
        string[] command = ["simulate", Repository.ExamplePath("paper/uva-padova"), "--patients", table, option];
        Assert.Contains("Gb of \"Ann\" is 200", GstcRun.Of(command).Error);
        Assert.Contains(GstcRun.Of([.. command, "--json"]).Json.GetProperty("warnings").EnumerateArray(), warning => warning.ToString().EndsWith("by which it is 125."));
    }

    [Fact]
    public void A_study_that_adds_to_an_inline_table_is_not_toml()
    {
        var text = System.Text.RegularExpressions.Regex.Replace(File.ReadAllText(StudyPath), "(?m)^s_g = .*$", "s_g = { nominal = 0.028 }\ns_g.spread = 0.1");
        Assert.Contains("population.s_g", GstcRun.Of("certify", folder.Write("study.toml", text)).Exits(3).Error);
    }
}
