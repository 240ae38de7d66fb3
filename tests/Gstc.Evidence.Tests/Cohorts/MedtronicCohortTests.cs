namespace Gstc.Evidence.Tests;

public sealed class MedtronicCohortTests : IDisposable
{
    /// <summary>Two patients near the paper's, with the digits that pandas writes.</summary>
    private const string Table = """
        id,ci,tau1,tau2 (min),vg,p2,egp,gezi,si
        a,1111.1234567890123,10.812345678901234,1,150.12345678901234,0.025123456789012345,2.2412345678901234,0.020123456789012345,0.00052123456789012345
        b,1112.9876543210987,10.798765432109876,1,150.98765432109876,0.024987654321098765,2.2398765432109876,0.020098765432109876,0.00051987654321098765
        """;

    private readonly TemporaryDirectory temporary = new();

    public void Dispose() => temporary.Dispose();

    [Fact]
    public void A_table_in_the_Medtronic_models_terms_is_proved_checked_and_held_to_its_baseline()
    {
        var study = temporary.Write("study.toml", EditedExample.Text("nominal-70g", ("max_carbs = 70", "max_carbs = 40")));
        var options = new GateOptions { Cohort = temporary.Write("table.csv", Table), OutputDirectory = temporary["bundle"] };
        var result = Assert.Single(Gate.Run([study], options).Entries).CohortCertification;
        Assert.Equal((Verdict.Certified, 1), (result.Verdict, result.Groups.Count));
        Assert.Contains(result.Warnings, warning => warning.Contains("bioavailability is 0.8"));
        Assert.Contains("or else at 80 mg/dL", ((IResult)result).Assumptions[0]);
        Assert.Empty(Bundle.Check(temporary["bundle"]).Problems);

        var changed = options with { Cohort = temporary.Write("table.csv", Table.Replace("150.9", "190.9")), OutputDirectory = null, Baseline = temporary["bundle"] };
        Assert.Equal(["patients.b.v_g"], Gate.Run([study], changed).Entries[0].Regressions.Select(regression => regression.Key).Distinct());
    }
}
