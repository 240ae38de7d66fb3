namespace Gstc.Model.Tests;

public class ControllerTableTests
{
    private static readonly Gains Tuned = new(0.02, 90, new(0.02, 0.01, 0.5), Funnel.Constant(40), new(117.104, 190));
    private static readonly string Rest = Examples.Plain[..Examples.Plain.IndexOf("[controller]")];

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void OnlyTheValuesChange(string newline)
    {
        const string layout = "[controller] # 🙂 gains\n# steep\n  Ramp   = {0} # mg/dL\nkappa1={1}\nkappa2 = {2}\nfunnel_x = {3}\t# X\nfunnel_i = {4}\n\n# notes\n[evidence]\ndevice = \"kappa1 = 3\"\n";
        var before = Rest + string.Format(layout, "[1, 200]", "\"1/100\"", "5", "0.1", "{ p = 2, q = 1, mu = 1 }");
        var after = Rest + string.Format(layout, "[117.104, 190]", "0.02", "90", "{ p = 0.02, q = 0.01, mu = 0.5 }", "40");
        Assert.Equal(after.ReplaceLineEndings(newline), ControllerTable.Rewrite(before.ReplaceLineEndings(newline), Tuned));
    }

    [Theory]
    [InlineData("", "# one")]
    [InlineData("", "[controller] # one")]
    [InlineData("", "[controller]\nkappa1 = 1 # one\n[evidence]\nauthor = \"x\"")]
    [InlineData("", "[controller]\nramp = [\n  100, # one\n  200,\n]\nfunnel_x.p = 1\nfunnel_x.q = 1")]
    [InlineData("", "[controller]\nkappa1 = 1\n[controller.funnel_x] # one\np = 1\nq = 1\n")]
    [InlineData("", "[controller.funnel_x]\np = 1 # one\n[controller]\nkappa1 = 1")]
    [InlineData("controller = { kappa1 = 1, ramp = [100, 200] } # one\n", "")]
    [InlineData("controller.kappa1 = 1\n# one\ncontroller.kappa2 = 1\n", "")]
    public void AnyWayOfSpellingTheTableIsRewritten(string head, string tail)
    {
        var (draft, hasGains) = Study.ParseForTuning(head + Rest + tail);
        Assert.False(hasGains);
        Assert.Equal(Examples.Parts(draft), Examples.Parts(Study.Parse(draft.Source)));
        foreach (var gains in new[] { Tuned, new(1, 1, Tuned.FunnelX, Tuned.FunnelI) })
        {
            var text = ControllerTable.Rewrite(head + Rest + tail, gains);
            Assert.Equal(Examples.Parts(draft.With(gains: gains)), Examples.Parts(Study.Parse(text)));
            Assert.Contains("# one", text);
            Assert.Contains(Rest, text);
        }
    }

    [Fact]
    public void TheRampIsWrittenInTheUnitOfTheFile()
    {
        var (study, hasGains) = Study.LoadForTuning(Examples.FrozenPath("study"));
        Assert.True(hasGains);
        Assert.Contains("ramp = [6.5, \"190 mg/dL\"]", ControllerTable.Rewrite(study.Source, Tuned));
    }

    [Fact]
    public void OnlyTuningTakesAStudyWithoutGains() => Assert.Contains("gstc tune", Assert.Throws<InputException>(() => Study.Parse(Rest)).Remedy);
}
