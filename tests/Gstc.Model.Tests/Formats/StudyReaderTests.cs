using System.Globalization;

namespace Gstc.Model.Tests;

public class StudyReaderTests
{
    private static readonly Exact Mmol = 18.016;

    [Fact]
    public void TheFrozenStudyOpensWithEveryValue()
    {
        var expected = new Study(
            "Every key of format 1",
            new(3.9 * Mmol, 180),
            new(new(0.0252, 0.0308), new(0.02, 0.03), new(1.04e-5, 1.56e-5), (Exact)5 / 54, new(81.072, 90.08), 15, 12, Variation.BetweenPatients),
            MealBound.Rate(2.252),
            new(5, 144, 4.504, 0.5),
            new EkfEstimator(3.6032, 3e-5, 0.1, 9.008, new(p3: 1e-5, gB: 90.08)),
            new(0.026, 78, new(0.02, 0.0132, 0.01), Funnel.Constant(76), new(117.104, 189.168)),
            [Claim.Glucose, Claim.Funnels],
            GlucoseUnit.MmolPerL,
            new()
            {
                Device = "Bench pump",
                Question = "Does glucose stay in range?",
                ContextOfUse = "Choosing gains\nbefore a trial",
                ModelRisk = "Low",
                Author = "Controls team",
                Hazards = [new("H-1", "Hypoglycaemia", [Claim.Glucose, Claim.Pump])],
            });
        var path = Examples.FrozenPath("study");
        Assert.Equal(Examples.Parts(expected), Examples.Parts(Study.Load(path)));
        Assert.Equal(Examples.Parts(expected), Examples.Parts(Study.Parse(File.ReadAllText(path).ReplaceLineEndings("\r\n"))));
        Assert.Equal(Examples.Parts(expected), Examples.Parts(Study.Parse(expected.Source)));
    }

    [Fact]
    public void NumbersAreExactAsWritten()
    {
        var study = Study.Parse(Examples.Edited("kappa2 = 125", "kappa2 = 1_25.000_000_000_000_000_000_01"));
        Assert.Equal("125.00000000000000000001", study.Gains.Kappa2.ToString());
        Assert.Equal("5/54", study.Population.N.ToString());
        Assert.Equal("4.292", study.Meals.MaxRate.ToString());
    }

    [Theory]
    [InlineData("pump_max = 144", "pump_max = \"8.64 U/h\"")]
    [InlineData("pump_max = 144", "pump_max = \" 8,64u/hr \"")]
    [InlineData("pump_max = 144", "  PUMP_MAX\t=\u00A0144  # mU/min")]
    [InlineData("pump_max = 144", "\" Pump max \" = 1.44e2")]
    [InlineData("spread = 0.1", "Spread = \"10 %\"")]
    [InlineData("[safety]\nglucose = [70, 180]", "safety.glucose = [\n70,\n\"180 MG/DL\",\n]")]
    [InlineData("g_b = 80", "G_b = \"80/18.016 mmol/l\"")]
    [InlineData("i_b = 15", "Ib = \"15 μU/mL\"")]
    [InlineData("n = \"5/54\"", "n = \"50/9 1/h\"")]
    [InlineData("n = \"5/54\"", "n = \"5 / 54 min⁻¹\"")]
    [InlineData("p3 = 1.3e-5", "p3 = \"1.3E-5 L/(mU*min^2)\"")]
    [InlineData("sample_time = 5", "sample-time = \"300 s\"")]
    [InlineData("[estimator]\nkind = \"observer\"", "[ Estimator ]\nkind = ' Observer'")]
    [InlineData("funnel_i = 65", "[controller.funnel_i]\np = 65\nq = 65")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("format", "\uFEFFformat")]
    public void AnotherSpellingIsTheSameStudy(string old, string spelling) =>
        Assert.Equal(Examples.Parts(Study.Parse(Examples.Plain)), Examples.Parts(Study.Parse(Examples.Edited(old, spelling))));

    [Theory]
    [InlineData("format = 1", "format = 2\nnew_key = 1", 1, "format", "newer")]
    [InlineData("format = 1", "format = 0", 1, "format", "format = 1")]
    [InlineData("format = 1", "", 1, "format", "missing")]
    [InlineData("kappa1", "kapa1", 29, "controller.kapa1", "nearest known key is kappa1")]
    [InlineData("sensor_error", "sensor_noise", 21, "device.sensor_noise", "one of sample_time, sensor_error")]
    [InlineData("[meals]", "[meal]", 16, "meal", "nearest known key is meals")]
    [InlineData("spread", "spred", 8, "population.s_g.spred", "nearest known key is spread")]
    [InlineData("v = 12", "v = 12\npump_error = 1", 15, "population.pump_error", "under [device]")]
    [InlineData("v = 12", "v = 12\nglucose_unit = \"mmol/L\"", 15, "population.glucose_unit", "top of the file")]
    [InlineData("v = 12", "v = 12\nV = 13", 15, "population.V", "already given on line 14")]
    [InlineData("[device]", "[meals]", 19, "meals", "already given on line 16")]
    [InlineData("v = 12", "", 7, "population.v", "missing")]
    [InlineData("v = 12", "v = [11, 13]", 14, "population.v", "one number")]
    [InlineData("v = 12", "v = true", 14, "population.v", "not a number")]
    [InlineData("v = 12", "v = nan", 14, "population.v", "not a finite number")]
    [InlineData("v = 12", "v = -inf", 14, "population.v", "not a finite number")]
    [InlineData("v = 12", "v = \"NaN\"", 14, "population.v", "not a finite number")]
    [InlineData("v = 12", "v = \"1/0\"", 14, "population.v", "divides by 0")]
    [InlineData("v = 12", "v = \"1e999999999\"", 14, "population.v", "exponents")]
    [InlineData("v = 12", "v = 1e30", 14, "population.v", "too large")]
    [InlineData("v = 12", "v = -12", 14, "population.v", "negative")]
    [InlineData("v = 12", "v = \"12,000 mL\"", 14, "population.v", "decimals or thousands")]
    [InlineData("v = 12", "v = 12,5", 14, "v", "decimal point")]
    [InlineData("sensor_error = 0", "sensor_error = 1e-300", 21, "device.sensor_error", "100 digits")]
    [InlineData("n = \"5/54\"", "n = 5/54", 11, "n", "in quotes")]
    [InlineData("\"observer\"", "“observer”", 25, "kind", "straight quotes")]
    [InlineData("[0.02, 0.03]", "[0.03, 0.02]", 9, "population.p2", "reversed")]
    [InlineData("[70, 180]", "[180, 70]", 5, "safety.glucose", "reversed")]
    [InlineData("[70, 180]", "[70, 70]", 5, "safety.glucose", "no width")]
    [InlineData("[70, 180]", "[70, 180]\nrequire = []", 6, "safety.require", "no claim")]
    [InlineData("[70, 180]", "[70, 180]\nrequire = [\"funnel\"]", 6, "safety.require", "\"funnels\"")]
    [InlineData("spread = 0.1", "spread = 1", 8, "population.s_g.spread", "below 1")]
    [InlineData("spread = 0.1", "spread = \"100%\"", 8, "population.s_g.spread", "below 1")]
    [InlineData("spread = 0.1", "spread = -0.1", 8, "population.s_g.spread", "below 1")]
    [InlineData("pump_max = 144", "pump_max = \"144 mg/dL\"", 22, "device.pump_max", "mU/min, U/h")]
    [InlineData("i_b = 15", "i_b = \"15 mU/mL\"", 13, "population.i_b", "mU/L")]
    [InlineData("[70, 180]", "[3.9, 10]", 5, "safety.glucose", "looks like mmol/L")]
    [InlineData("[70, 180]", "[3.9, 180]", 5, "safety.glucose", "looks like mmol/L")]
    [InlineData("g_b = 80", "g_b = 4.4", 12, "population.g_b", "looks like mmol/L")]
    [InlineData("[125, 180]", "[7, 10]", 28, "controller.ramp", "looks like mmol/L")]
    [InlineData("max_carbs = 70", "max_carbs = 70\nmax_rate = 4", 18, "meals.max_rate", "beside max_carbs")]
    [InlineData("max_carbs = 70", "", 16, "meals", "no bound")]
    [InlineData("sample_time = 5", "sample_time = 0", 25, "estimator.kind", "bounded")]
    [InlineData("sample_time = 5", "sample_time = 1e-9", 20, "device.sample_time", "too small")]
    [InlineData("\"observer\"", "\"observer\"\nerror_x = 1", 26, "estimator.error_x", "observer estimator takes")]
    [InlineData("funnel_i = 65", "funnel_i = { p = 1, q = 2 }", 32, "controller.funnel_i.p", "below q")]
    [InlineData("funnel_i = 65", "funnel_i = { p = 2, q = 1 }", 32, "controller.funnel_i.mu", "missing")]
    [InlineData("funnel_i = 65", "funnel_i = [65,", 32, "funnel_i", "bracket closed")]
    [InlineData("funnel_i = 65", "funnel_i = { p = 1", 32, "funnel_i", "bracket closed")]
    [InlineData("\"observer\"", "\"observer", 25, "kind", "not valid TOML")]
    [InlineData("funnel_i = 65", "funnel_i = 0", 32, "controller.funnel_i", "too small")]
    [InlineData("funnel_i = 65", "funnel_i = 65\n[evidence]\nautor = \"x\"", 34, "evidence.autor", "nearest known key is author")]
    public void AnErrorNamesFileLineKeyAndCause(string old, string slip, int line, string key, string cause)
    {
        var error = Assert.Throws<InputException>(() => Study.Parse(Examples.Edited(old, slip), "a.toml"));
        Assert.StartsWith($"a.toml:{line}: {key}: ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("[3.9, \"180 mg/dL\"]", "[70, 180]", "safety.glucose")]
    [InlineData("[4.5, 5]", "80", "population.g_b")]
    [InlineData("max_rate = 0.125", "max_rate = 2.3", "meals.max_rate")]
    [InlineData("sensor_error = 0.25", "sensor_error = 5", "device.sensor_error")]
    [InlineData("process_g = 0.2", "process_g = 4", "estimator.process_g")]
    [InlineData("measurement = 0.5", "measurement = 5", "estimator.measurement")]
    [InlineData("g_b = 5", "g_b = 90", "estimator.g_b")]
    [InlineData("[6.5, 10.5]", "[30, 192]", "controller.ramp")]
    public void MilligramsInAStudyInMillimolesAreRefused(string old, string slip, string key)
    {
        var error = Assert.Throws<InputException>(() => Study.Parse(File.ReadAllText(Examples.FrozenPath("study")).Replace(old, slip)));
        Assert.Equal(key, error.Key);
        Assert.Contains("looks like mg/dL", error.Problem);
    }

    [Theory]
    [InlineData("[125, 180]", "[30, 192]")]
    [InlineData("[125, 180]", "[5, 400]")]
    [InlineData("[125, 180]", "[-40, 1200]")]
    [InlineData("[70, 180]", "[\"5 mg/dL\", 600]")]
    [InlineData("sensor_error = 0", "sensor_error = 0.3")]
    [InlineData("sensor_error = 0", "sensor_error = 90")]
    public void AnUnusualButMeantValueIsKeptInEitherUnit(string old, string value)
    {
        var s = Study.Parse(Examples.Edited(old, value));
        foreach (var unit in Enum.GetValues<GlucoseUnit>())
        {
            var study = new Study(s.Name, s.SafeRange, s.Population, s.Meals, s.Device, s.Estimator, s.Gains, glucoseUnit: unit);
            Assert.Equal(Examples.Parts(study), Examples.Parts(Study.Parse(study.ToToml())));
        }
    }

    [Theory]
    [InlineData("hazards = [{ id = \"A\", description = \"Low\", claims = [\"glucose\"] }]", "A", "Low", 1)]
    [InlineData("[[evidence.hazard]]\nhazard = \"Low\"\nclaim = \"glucose\"", "H1", "Low", 1)]
    [InlineData("hazards = { name = \"Low\", claims = [\"glucose\", \"pump\"] }", "H1", "Low", 2)]
    [InlineData("hazards = [\"Low\"]", "H1", "Low", 0)]
    [InlineData("hazards = \"Low\"", "H1", "Low", 0)]
    [InlineData("[evidence.hazards]\nLow = \"glucose\"", "H1", "Low", 1)]
    [InlineData("[evidence.hazards]\nA = \"Low\"", "A", "Low", 0)]
    [InlineData("[evidence.hazards.A]\ntext = \"Low\"\nclaims = \"pump\"", "A", "Low", 1)]
    public void HazardsComeInSeveralShapes(string toml, string id, string description, int claims)
    {
        var hazard = Assert.Single(Study.Parse($"{Examples.Plain}[evidence]\n{toml}").Evidence.Hazards);
        Assert.Equal((id, description, claims), (hazard.Id, hazard.Description, hazard.Claims.Count));
    }

    [Fact]
    public void FreeTextSurvivesBeingWritten()
    {
        const string text = "a\"\\ \r\n\t\0\u001B[31m # [x] '''\u00A0\u2028\uFEFF\uFFFD\uFFFF é 🙂";
        var s = Study.Parse(Examples.Plain);
        var study = new Study(text, s.SafeRange, s.Population, s.Meals, s.Device, s.Estimator, s.Gains, evidence: new() { Author = "", Hazards = [new(text, text, [])] });
        Assert.Equal(Examples.Parts(study), Examples.Parts(Study.Parse(study.ToToml())));
    }

    [Theory]
    [InlineData("\"C:\\Users\\a\"")]
    [InlineData("\"\\UFFFFFFFF\"")]
    [InlineData("\"\\u")]
    [InlineData("\"\\")]
    public void ABackslashThatStartsNoEscapeIsExplained(string name)
    {
        var error = Assert.Throws<InputException>(() => Study.Parse("format = 1\nname = " + name));
        Assert.Equal(2, error.Line);
        Assert.Contains("backslash", error.Remedy);
    }

    [Fact]
    public void AMessageHoldsNoControlCharacterAndLittleOfTheInput()
    {
        var error = Assert.Throws<InputException>(() => Study.Parse(Examples.Edited("v = 12", $"\"\\u001B[2J{new string('x', 5000)}\" = 12")));
        Assert.DoesNotContain(error.Message, char.IsControl);
        Assert.InRange(error.Message.Length, 20, 300);
    }

    [Theory]
    [InlineData("[", 100_000, "", "nested")]
    [InlineData("{a=", 100_000, "", "nested")]
    [InlineData("a.", 10_000, "a = 1}", "nested")]
    [InlineData(" ", 1 << 20, "1", "larger than")]
    [InlineData("9", 500_000, ".0", "")]
    public void InputBeyondTheLimitsIsRefused(string piece, int count, string end, string cause)
    {
        var value = (piece == "a." ? "{" : "") + new System.Text.StringBuilder().Insert(0, piece, count) + end;
        Assert.Contains(cause, Assert.Throws<InputException>(() => Study.Parse(Examples.Edited("v = 12", "v = " + value))).Problem);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    [InlineData("ar-SA")]
    public void NothingDependsOnTheCulture(string name)
    {
        // Built by hand as well as by name, so that the test has teeth on a machine without ICU.
        var culture = (CultureInfo)(CultureInfo.GetCultures(CultureTypes.AllCultures).FirstOrDefault(known => known.Name == name) ?? CultureInfo.InvariantCulture).Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator, culture.NumberFormat.NegativeSign) = (",", ".", "−");
        var (expected, before) = (Outputs(), CultureInfo.CurrentCulture);
        try
        {
            CultureInfo.CurrentCulture = culture;
            Assert.Equal(expected, Outputs());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        static string[] Outputs()
        {
            var study = Study.Parse(Examples.Edited("i_b", "I_B").Replace("[125,", "[-12.5,"));
            using var csv = new StringWriter();
            new CsvWriter(csv).Row(-1.5, Simulator.Run(study, new(CohortReader.Parse("ID;I_B\na;1,5e-1", study).Patients[0].Population.Nominal, 60)).Glucose.Min);
            return [study.ToToml(), csv.ToString(), Assert.Throws<InputException>(() => new Device(-1.5, 144)).Message];
        }
    }
}
