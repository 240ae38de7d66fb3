namespace Gstc.Model.Tests;

public class PatientStudyTests
{
    private static readonly string Template = File.ReadAllText(Repository.PathOf("examples", "tuning", "kanderian.toml"));
    private static readonly string Table = File.ReadAllText(Repository.PathOf("examples", "tuning", "kanderian.csv"));

    [Fact]
    public void APatientHasTheStudysSpreadsAboutTheirRowInShortNumbers()
    {
        var study = Study.ParseForTuning(Template).Study;
        var (id, row) = CohortReader.Parse(Table, study).Patients[7];
        var text = PatientStudy.Write(study, hasGains: false, id, row);
        Assert.Contains(
            """
            [population]
            s_g = { nominal = 0.0108333, spread = 0.1 }
            p2 = { nominal = 0.0103, spread = 0.1 }
            p3 = { nominal = 3.7904e-6, spread = 0.1 }
            n = "1/95"
            g_b = { nominal = 120, spread = 0.05 }
            i_b = { nominal = 29.4384, spread = 0.1 }
            insulin_lag = 37
            v = 51.3
            v_g = 137
            """.ReplaceLineEndings("\n"),
            text);

        var (own, hasGains) = Study.ParseForTuning(text);
        Assert.Equal("Kanderian's subjects within 10%: patient 8", own.Name);
        Assert.Equal((false, false), (hasGains, own.HasUpperLimit));
        Assert.Equal((study.Device, study.Meals with { GlucoseVolume = 137 }), (own.Device, own.Meals));
    }

    [Theory]
    [InlineData("observer\"\ng_b = 90")]
    [InlineData("ekf\"\nmeasurement = 7\np3 = 1e-6")]
    public void TheEstimatorAssumesTheRowAndAllElseIsTheStudys(string estimator)
    {
        const string id = "Ann \"x\"\n\n[controller]";
        var study = EditedExample.Load("subject-1", ("observer\"", estimator), ("insulin_lag = 47", "insulin_lag = [0, 40]"), ("n = 0.02041", "n = [\"1/50\", \"1/25\"]"));
        var row = CohortReader.Parse("id,p3,g_b,v,insulin_lag\na,2e-5,100,13,30", study).Patients[0].Population;
        var own = Study.Parse(PatientStudy.Write(study, hasGains: true, id, row));
        Assert.Equal(study.Population.With(p3: Bounds.Around(2e-5, 0.1), gB: new(95, 105), v: 13, insulinLag: new(0, 60)), own.Population);
        Assert.Equal(new EstimatorModel(0.01108, 0.0106, 2e-5, 0.03, 100, 10.95), own.AssumedModel);
        Assert.Equal(estimator.StartsWith("ekf") ? new EkfEstimator(measurement: 7) : new ObserverEstimator(), own.Estimator);
        Assert.Equal((study.Gains, study.SafeRange), (own.Gains, own.SafeRange));
        Assert.EndsWith(id, own.Name);
    }

    [Theory]
    [InlineData("0", "mg/dL")]
    [InlineData("1e-9", "mg/dL")]
    [InlineData("\"1/7\"", "mmol/L")]
    [InlineData("0", "mmol/L")]
    public void RoundingNeverLosesTheRowsOwnPatient(string spread, string unit)
    {
        var text = Template.Replace("spread = 0.1", $"spread = {spread}").Replace("spread = 0.05", $"spread = {spread}").Replace("format = 1", $"format = 1\nglucose_unit = \"{unit}\"")
            .Replace("[70,", "[\"70 mg/dL\",").Replace("nominal = 120", "nominal = \"120 mg/dL\"").Replace("sensor_error = 10", "sensor_error = 1");
        var study = Study.ParseForTuning(text).Study;
        var random = new SeededRandom(3);
        double[] usual = [2010, 49, 47, 253, 0.0106, 1.33, 0.0022, 0.000811, 110, 0.1];
        var rows = Enumerable.Range(0, 5).Select(k => $"p{k}," + string.Join(',', usual.Select(value => (Exact)(value * random.Uniform(0.8, 1.2)))));
        var csv = string.Join('\n', rows.Prepend("id,ci,tau1,tau2,vg,p2,egp (mg/dL/min),gezi,si,g_b (mg/dL),uptake (mg/dL/min)"));
        foreach (var (id, row) in CohortReader.Parse(csv, study).Patients)
        {
            var own = Study.ParseForTuning(PatientStudy.Write(study, hasGains: false, id, row)).Study.Population;
            Assert.All(Parameter.WithVolume, parameter =>
            {
                Assert.Equal(parameter.In(own), parameter.Over([own, row]));
                Assert.InRange(parameter.Of(own.Nominal) / parameter.Of(row.Nominal), 0.99999, 1.00001);
            });
            Assert.InRange(own.GlucoseVolume, row.GlucoseVolume * 0.99999, row.GlucoseVolume);
            Assert.InRange(own.Uptake, row.Uptake, row.Uptake * 1.00001);
        }
    }
}
