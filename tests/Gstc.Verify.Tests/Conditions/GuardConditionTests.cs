using Gstc.Verify.Checking;

namespace Gstc.Verify.Tests;

/// <summary>
/// Z3's conditions for the guard hold where they should, and each fails for a body that is wrong in its way.
/// </summary>
public class GuardConditionTests
{
    private static readonly Study Subject = EditedExample.Load("guarded-subject-1");
    private static readonly Study Adult = EditedExample.Load("guarded-uva-padova");
    private static readonly BergmanShadow Bergman = BergmanShadow.Of(Subject);
    private static readonly PadovaShadow Padova = (PadovaShadow)ShadowBody.Of(Adult);

    private static readonly Dictionary<string, (Study Study, ShadowBody Body, string Query)> Faults = new()
    {
        ["too much action in the box"] =
            (Subject, Bergman with { LastAction = Bergman.LastAction * 1.001 }, "guard-box-g"),
        ["too much insulin in the box"] =
            (Subject, Bergman with { LastInsulin = Bergman.LastInsulin * 1.001 }, "guard-box-X"),
        ["a negative gain"] = (Subject, Bergman with { Gain = -0.1 }, "guard-cone-g"),
        ["too little lift of the tissue"] =
            (Adult, Padova with { Gain = (Padova.Gain.Plasma, Padova.Gain.Tissue * 0.99) }, "guard-cone-G_p"),
        ["too much lift of the tissue"] =
            (Adult, Padova with { Patient = WithQuickSensor(), Gain = (0.5, 0.3) }, "guard-cone-G_t"),
        ["too much insulin in its box"] = (Adult, Padova with { LastLevel = Padova.LastLevel + 1 }, "guard-box-G_p"),
        ["too much tissue glucose in its box"] =
            (Adult, Padova with { LastTissue = Padova.LastTissue + 1 }, "guard-box-G_t"),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [InlineData("guarded-subject-1", "v_g", "v_g")]
    [InlineData("guarded-subject-1", "insulin_lag = 47", "insulin_lag = 0\nuptake = 0.3")]
    [InlineData("guarded-subject-1", "insulin_lag = 47", "insulin_lag = [0, 50]")]
    [InlineData("guarded-subject-1", "insulin_lag = 47", "insulin_lag = [0.1, 0.5]")]
    [InlineData("guarded-subject-1", "insulin_lag = 47", "insulin_lag = [30, 60]")]
    [InlineData("guarded-subject-1", "n = 0.02041", "n = [0.015, 0.03]")]
    [InlineData("guarded-subject-1", "sensor_lag = 10", "sensor_error_relative = 0.2\npump_error = 5")]
    [InlineData("guarded-subject-1", "sensor_lag = 10", "sensor_lag = 120")]
    [InlineData("guarded-uva-padova", "spread = 0.1", "spread = 0.3\nuptake = 0.2")]
    public void Every_key_is_proved_by_queries_with_twins(string name, string old, string replacement)
    {
        var report = Conditions.Prove(EditedExample.Load(name, (old, replacement)));

        Assert.True(
            report.Proves(Claim.Glucose) && report.Proves(Claim.Pump) && !report.Proves(Claim.Funnels),
            string.Join('\n', report.All));
        Assert.Equal(report.Queries.Count, report.Queries.DistinctBy(query => query.Name).Count());
        Assert.All(report.Queries.Chunk(2), pair => Assert.Equal(
            (SolverAnswer.Unsatisfiable, SolverAnswer.Satisfiable, pair[0].Name + ".twin"),
            (pair[0].Answer, pair[1].Answer, pair[1].Name)));
    }

    [Theory]
    [InlineData("guarded-subject-1", "[70, inf]", "[115, inf]", "guard-start")]
    [InlineData("guarded-subject-1", "v_g = 253", "uptake = 0.9", "guard-start")]
    [InlineData("guarded-subject-1", "v_g = 253", "uptake = 2", "guard-box")]
    [InlineData("guarded-subject-1", "guard = true", "guard = true\npump_error = 40", "guard-box")]
    [InlineData("guarded-uva-padova", "[70, inf]", "[150, inf]", "guard-start")]
    [InlineData("guarded-uva-padova", "guard = true", "guard = true\npump_error = 60", "guard-box")]
    public void A_study_that_no_guard_can_hold_fails(string name, string old, string replacement, string id)
    {
        var report = Conditions.Prove(EditedExample.Load(name, (old, replacement)));

        Assert.False(report.Guard.Single(condition => condition.Id == id).Holds);
        Assert.False(report.Proves(Claim.Glucose));
    }

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_wrong_body_fails_its_query(string fault)
    {
        var (study, body, query) = Faults[fault];
        using var solver = new Solver(new(null, default));
        var failed = new GuardConditions(study, body).Decide(solver).Where(condition => condition.Holds == false);

        Assert.Contains(query, failed.Select(condition => condition.Queries[^1].Name));
    }

    private static PadovaSubject WithQuickSensor() => Padova.Patient with
    {
        Model = new((column, _) =>
            column == "ksc" ? 0.3 : Padova.Patient.Model.Columns.Single(each => each.Name == column).Value),
    };

    [Fact]
    public void No_other_proof_speaks_of_a_guarded_or_UVA_Padova_study()
    {
        var plain = EditedExample.Load("subject-1").WithoutUpperLimit();
        var guarded = plain.With(device: plain.Device with { Guard = true });
        var padova = plain.With(Population.UvaPadova(), MealBound.Carbs(60), plain.Device with { SensorLag = 0 });

        Assert.All(
            [guarded, padova],
            study => Assert.Throws<InvalidDataException>(() => new Premises(study, study.Population, 1, default)));
        Assert.Equal(["pump"], Conditions.Prove(padova).All.Select(condition => condition.Id));
        Assert.False(Conditions.Prove(padova).Proves(Claim.Glucose));
        Assert.Throws<InputException>(() => Conditions.Prove(padova.Population, "of nobody", p => p.P3 > 0));
    }
}
