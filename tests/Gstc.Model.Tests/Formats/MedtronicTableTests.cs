namespace Gstc.Model.Tests;

public class MedtronicTableTests
{
    private const string Header = "id,ci,tau1,tau2,vg,p2,egp,gezi,si";
    private const string Cells = "a,2010,49,47,253,0.0106,1.33,0.0022,0.000811";

    private static readonly string Template = File.ReadAllText(Repository.PathOf("examples", "tuning", "kanderian.toml"));
    private static readonly Study Device = Study.ParseForTuning(Template).Study;

    private static readonly Population First = new(Exact.Parse("133/12000"), 0.0106, 8.5966e-6, Exact.Parse("1/49"), 120, Exact.Parse("26650/2433"), 98.49)
    {
        InsulinLag = 47,
        GlucoseVolume = 253,
    };

    [Fact]
    public void ThePublishedTableGivesTheSubjectsOfTheExamples()
    {
        var table = CohortReader.Parse(File.ReadAllText(Repository.PathOf("examples", "tuning", "kanderian.csv")), Device);
        Assert.Equal(["The columns \"body weight\", \"total daily insulin\" were ignored."], table.Warnings);
        Assert.Equal(10, table.Patients.Count);
        foreach (var subject in new[] { 1, 8, 9 })
        {
            var expected = Study.Load(Repository.ExamplePath($"subject-{subject}")).Population;
            var read = table.Patients[subject - 1].Population;
            Assert.Equal(expected.GlucoseVolume, read.GlucoseVolume);
            Assert.All(Parameter.WithVolume, parameter => Assert.InRange(parameter.Of(read.Nominal) / parameter.Of(expected.Nominal), 0.9995, 1.0005));
        }
    }

    [Theory]
    [InlineData($"{Header}\n{Cells}")]
    [InlineData("SI;GEZI;EGP;P2;VG;Tau_2;TAU 1;CI;Patient;BW;TDD\n8,11E-4;0,0022;1,33;0,0106;253;47;49;2010;a;89;50")]
    [InlineData($"subject,C_I [ml/min],τ1,τ_2,V_G,p_2,EGP0,GEZI,S_I (ml/μU),weight_kg,Daily insulin (U)\n{Cells},89,50")]
    [InlineData("id,C_I (L/min),τ₁ (s),τ₂ (min),V_G (L),p₂ (1/h),EGP (mg/(dL·min)),GEZI (h⁻¹),S_I (L/mU/min)\na,2.01,2940,47,25.3,0.636,1.33,0.132,8.11e-4")]
    [InlineData($"{Header},g_b,uptake\na,120.6 L/h,49 min,47,25300 mL,0.0106,1.33,0.0022,0.000811 mL/µU/min,NA,")]
    public void EverySpellingGivesTheSamePatient(string csv) => Assert.Equal([("a", First)], CohortReader.Parse(csv, Device).Patients);

    [Fact]
    public void ABareProductionIsInTheStudysGlucoseUnit()
    {
        var text = Template.Replace("format = 1", "format = 1\nglucose_unit = \"mmol/L\"").Replace("[70, inf]", "[3.9, inf]")
            .Replace("nominal = 120", "nominal = 7").Replace("sensor_error = 10", "sensor_error = 0.5");
        var study = Study.ParseForTuning(text).Study;
        Assert.Equal(0.01, CohortReader.Parse(With("egp", "0.07"), study).Patients[0].Population.SG);
        Assert.Contains("another unit than mmol/L/min", Assert.Throws<InputException>(() => CohortReader.Parse(With("egp", "1.33"), study)).Problem);
    }

    [Theory]
    [InlineData(1.0, "")]
    [InlineData(0.8, "100")]
    public void ThePatientFollowsTheMedtronicEquations(double bioavailability, string basalGlucose)
    {
        var study = Device.With(meals: Device.Meals with { Bioavailability = bioavailability });
        var table = CohortReader.Parse($"{Header},g_b,uptake\n{Cells},{basalGlucose},0.1", study);
        var population = table.Patients[0].Population;
        var run = Simulator.Run(study.With(population), new(population.Nominal, 600) { Meals = [new(0, 50)] });
        Assert.Equal(0.1, population.Uptake);
        Assert.Equal(bioavailability == 1 ? 0 : 1, table.Warnings.Count(warning => warning.Contains("bioavailability is 0.8")));

        // Euler's method on the published equations, from rest, with the pump's rates of that run.
        const int steps = 500;
        var glucose = basalGlucose.Length > 0 ? 100.0 : 120;
        var effect = (1.33 / glucose) - 0.0022;
        var plasma = effect / 0.000811;
        var depot = plasma;
        foreach (var (minute, row) in run.Rows.Index())
        {
            Assert.Equal(glucose, row.State.Glucose, 0.02);
            for (var step = 0; step < steps; step++)
            {
                var time = minute + ((step + 0.5) / steps);
                var meal = 50_000 / 253.0 * time / (40 * 40) * Math.Exp(-time / 40);
                glucose += (1.33 - ((0.0022 + effect) * glucose) + meal) / steps;
                effect += 0.0106 * ((0.000811 * plasma) - effect) / steps;
                plasma += (depot - plasma) / 47 / steps;
                depot += ((1000 * row.Rate / 2010) - depot) / 49 / steps;
            }
        }

        Assert.True(run.Glucose.Max > 160 && run.Rows.Max(row => row.Rate) > 1.2 * population.Nominal.BasalRate);
    }

    [Fact]
    public void LongNumbersAreEnclosed()
    {
        string[] cells = [.. Cells.Split(',').Skip(1).Select(cell => (cell.Contains('.') ? cell : cell + ".") + "12345678901234567")];
        var p = cells.Select(Exact.Parse).ToArray();
        var read = CohortReader.Parse($"{Header}\na,{string.Join(',', cells)}", Device).Patients[0].Population;
        var ratio = p[0] * p[1] / 1000 / read.V;
        (Bounds Read, Exact Value)[] pairs =
            [(read.SG, p[5] / 120), (read.P2, p[4]), (read.N, 1 / p[1]), (read.P3, p[4] * p[7] / ratio), (read.IB, ((p[5] / 120) - p[6]) / p[7] * ratio)];
        Assert.NotEqual(1, ratio);
        Assert.All(pairs, pair => Assert.True(pair.Read.Contains(pair.Value) && !pair.Read.IsPoint && pair.Read.High < pair.Read.Low * 1.0000000001));
    }

    [Theory]
    [InlineData("ci", "2.01", "another unit")]
    [InlineData("ci", "120.6", "another unit")]
    [InlineData("ci (mL/min)", "2.01", "another unit")]
    [InlineData("ci (L/min)", "2010", "another unit")]
    [InlineData("ci (mL/kg/min)", "22", "is not a unit")]
    [InlineData("tau1", "0.82", "another unit")]
    [InlineData("tau1 (min)", "0", "no patient's value")]
    [InlineData("tau2", "2820", "another unit")]
    [InlineData("vg", "25.3", "another unit")]
    [InlineData("vg (dL)", "25.3", "another unit")]
    [InlineData("vg (dL/kg)", "2.8", "is not a unit")]
    [InlineData("p2", "0.636", "another unit")]
    [InlineData("egp", "0.074", "another unit")]
    [InlineData("egp (mg/kg/min)", "2.4", "is not a unit")]
    [InlineData("gezi", "0.132", "another unit")]
    [InlineData("gezi", "-0.001", "no patient's value")]
    [InlineData("si", "8.11", "another unit")]
    [InlineData("si (10^-4 mL/uU/min)", "8.11", "is not a unit")]
    [InlineData("si (mL/mU/min)", "0.811", "is not a unit")]
    [InlineData("si", "", "no value")]
    [InlineData("p2", "", "no value")]
    [InlineData("vg", "NA", "no value")]
    public void ACellThatCannotBeReadRightlyRefusesTheWholeTable(string title, string cell, string problem)
    {
        var error = Assert.Throws<InputException>(() => CohortReader.ParseWithFaults(With(title, cell), Device));
        Assert.Equal((2, title.Split(' ')[0]), (error.Line, error.Key));
        Assert.Contains(problem, error.Problem);
    }

    [Fact]
    public void NoColumnMayBeMissing()
    {
        foreach (var (index, symbol) in "C_I tau1 tau2 V_G p2 EGP GEZI S_I".Split(' ').Index())
        {
            var lines = new[] { Header, Cells }.Select(line => string.Join(',', line.Split(',').Where((_, k) => k != index + 1)));
            Assert.EndsWith($"the table has no {symbol}", Assert.Throws<InputException>(() => CohortReader.Parse(string.Join('\n', lines), Device)).Problem);
        }
    }

    [Theory]
    [InlineData("s_g p1 p3 n i_b v insulin_lag", "contradict")]
    [InlineData("τ1 EGP0", "appears twice")]
    [InlineData("tau_m ISF", "is not read")]
    [InlineData("basal_rate bioavailability gb2", "may be meant")]
    public void AFurtherColumnThatCouldChangeThePatientIsRefused(string titles, string problem) => Assert.All(titles.Split(' '), title =>
        Assert.Contains(problem, Assert.Throws<InputException>(() => CohortReader.Parse($"{Header},{title}\n{Cells},0.5", Device)).Problem));

    [Theory]
    [InlineData("0.004", "EGP/G_b = 0.004 is not above GEZI = 0.004 a minute: with no insulin at all, glucose rests at 120 mg/dL")]
    [InlineData("0.006", "EGP/G_b = 0.004 is not above GEZI = 0.006 a minute: with no insulin at all, glucose rests at 80 mg/dL")]
    public void APatientWithNoBasalRateIsNamedAndLeavesTheOthers(string gezi, string problem)
    {
        var csv = $"{Header}\nbob,2010,49,47,253,0.0106,0.48,{gezi},0.000811\n{Cells}";
        var error = Assert.Throws<InputException>(() => CohortReader.Parse(csv, Device, "p.csv"));
        Assert.StartsWith($"p.csv:2: for patient \"bob\", no basal rate exists, as {problem}. Give the patient a g_b below that", error.Message);

        var table = CohortReader.ParseWithFaults(csv, Device, "p.csv");
        Assert.Equal(error.Message, table.Rows[0].Fault.Message);
        Assert.Equal([("a", First)], table.Patients);
    }

    [Fact]
    public void AContinuousStudyIsRefused() =>
        Assert.Equal("tau2", Assert.Throws<InputException>(() => CohortReader.Parse($"{Header}\n{Cells}", Study.Load(Repository.ExamplePath("funnels-40g")))).Key);

    /// <summary>The table of one patient with one title and its cell replaced.</summary>
    private static string With(string title, string cell)
    {
        var titles = Header.Split(',');
        var cells = Cells.Split(',');
        var index = Array.IndexOf(titles, title.Split(' ')[0]);
        titles[index] = title;
        cells[index] = cell;
        return $"{string.Join(',', titles)}\n{string.Join(',', cells)}";
    }
}
