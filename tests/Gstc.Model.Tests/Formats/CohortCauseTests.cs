namespace Gstc.Model.Tests;

/// <summary>A table that is refused for a row of units, a placeholder or grouped digits is told so.</summary>
public class CohortCauseTests
{
    private const string Header = "id;weight;insulin_lag;g_b;s_g\n";
    private const string Row = "a;70;40;100;0.028\n";

    private static readonly Study Plain = Study.Parse(Examples.Plain);

    [Theory]
    [InlineData("-;kg;min;-;-")]
    [InlineData("–;kg;—;−;‐")]
    [InlineData("[-];[kg];[min];[-];[-]")]
    [InlineData(";(kg);(h);;")]
    [InlineData("n/a;kg;minutes;n.a.;?")]
    [InlineData("Units;kg;h;;")]
    [InlineData("# units;;hours;;")]
    [InlineData("Einheit;kg;min;mg/dL;1/min")]
    [InlineData("-;-;-;-;1/min")]
    [InlineData("text;kg;...;mmol per L;10^-2 /min")]
    [InlineData("1;1;min;1;min^-1")]
    public void ARowOfUnitsIsNamedWhereverItStands(string units)
    {
        Assert.Equal(2, LineRefused($"{Header}{units}\n{Row}", "row of units"));
        Assert.Equal(3, LineRefused($"{Header}{Row}{units}", "row of units"));
    }

    [Fact]
    public void HoursAboveTheHeaderAreNoTitle() =>
        Assert.Equal(1, LineRefused($";kg;h;;\n{Header}{Row}", "units above the header"));

    [Fact]
    public void AStoredTableKeepsALineOfUnitsThatWasPassedOver()
    {
        var table = CohortReader.Parse($"{Header}Units;kg;min;;\n{Row}", Plain, storedIds: new HashSet<string> { "a" });
        Assert.Equal("a", Assert.Single(table.Rows).Id);
    }

    [Theory]
    [InlineData("-")]
    [InlineData("—")]
    [InlineData(".")]
    [InlineData("?")]
    [InlineData("n.d.")]
    public void APlaceholderIsNamed(string cell) =>
        Assert.Equal(2, LineRefused($"{Header}a;70;40;{cell};0.028", "is a placeholder"));

    [Theory]
    [InlineData("1 200", "a space")]
    [InlineData("1\u00A0200", "a space")]
    [InlineData("1\u2009200", "a space")]
    [InlineData("1\u202F200,5", "a space")]
    [InlineData("1 200 dL", "a space")]
    [InlineData("120.000 5", "a space")]
    [InlineData("1'200", "an apostrophe")]
    [InlineData("1’200.5", "an apostrophe")]
    [InlineData("1_200", "an underscore")]
    [InlineData("1,200.5", "a comma")]
    [InlineData("1.200,5", "a point")]
    [InlineData("1.200.000", "a point")]
    public void AThousandsSeparatorIsNamed(string number, string mark)
    {
        var cause = $"{mark} between its digits, which looks like a thousands separator";
        Assert.Equal(2, LineRefused($"id;v_g (dL)\na;{number}", cause));
        var study = EditedExample.Text("nominal-70g", ("pump_max = 144", $"pump_max = \"{number}\""));
        Assert.Contains(cause, Assert.Throws<InputException>(() => Study.Parse(study)).Message);
    }

    [Fact]
    public void AUnitThatStartsWithADigitIsStillRead() =>
        Assert.Equal((Exact)0.03, CohortReader.Parse("id,s_g\nL,0.03 1/min", Plain).Patients[0].Population.SG.Low);

    private static int? LineRefused(string table, string cause)
    {
        var error = Assert.Throws<InputException>(() => CohortReader.Parse(table, Plain));
        Assert.Contains(cause, error.Message);
        return error.Line;
    }
}
