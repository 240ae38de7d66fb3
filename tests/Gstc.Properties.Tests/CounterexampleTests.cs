using System.Globalization;
using System.Text.Json.Nodes;

namespace Gstc.Properties.Tests;

public class CounterexampleTests
{
    private static readonly string FrozenPath = Repository.PathOf("tests", "Gstc.Properties.Tests", "Samples", "counterexample-format-1.json");
    private static readonly string Frozen = File.ReadAllText(FrozenPath);

    [Fact]
    public void AFileOfFormatOneOpensAndReplays()
    {
        var saved = Counterexample.Load(FrozenPath);
        var replayed = saved.Replay();

        Assert.Equal((Claim.Glucose, Limit.GlucoseLow, 83, "Gains that cause hypoglycaemia"), (saved.Claim, saved.Limit, saved.Minute, saved.Study.Name));
        Assert.True(replayed.StillBreaks);
        Assert.Equal(68.8587, replayed.Value, 1e-4);
    }

    [Fact]
    public void TellsItsStory() => Assert.Equal(
        [
            "The patient is nominal but for P2 = 0.0225 (lowest), G_b = 95 mg/dL (lowest), I_b = 14.25 (lowest).",
            "Meals raise glucose by 3.066 mg/dL/min from minute 0 to 40.",
            "The sensor is off by +10 mg/dL throughout.",
            "Glucose falls to 68.86 mg/dL at minute 83, below the limit of 70.",
        ],
        Counterexample.Parse(Frozen).Story);

    [Fact]
    public void SpeaksTheStudysUnitAndShowsEnoughDigits()
    {
        var s = Example("too-weak");
        var molar = new Study(s.Name, s.SafeRange, s.Population, s.Meals, s.Device, s.Estimator, s.Gains, glucoseUnit: GlucoseUnit.MmolPerL);

        Assert.Equal("Glucose falls to 3 mmol/L at minute 5, below the limit of 3.885.", new Narrator(molar).Outcome(Limit.GlucoseLow, 5, 54.048, true));
        Assert.Contains("to 180.001 mg/dL", new Narrator(s).Outcome(Limit.GlucoseHigh, 5, 180.0012, true));
    }

    [Theory]
    [InlineData("awkward")]
    [InlineData("funnels-40g")]
    public void EveryKindOfScenarioSurvivesTheFileToTheBit(string name)
    {
        var (study, before) = (Named(name), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        try
        {
            foreach (var drawn in Drawn(study, 24, study.IsContinuous ? 60 : null))
            {
                var text = new Counterexample(study, null, drawn.Scenario, Limit.Pump, 0, double.NegativeInfinity).ToJson();
                var read = Counterexample.Parse(text);

                Assert.DoesNotContain("−", text);
                Assert.Equal(text, read.ToJson());
                Assert.Equal(Simulator.Run(study, drawn.Scenario).Rows[^1], Simulator.Run(read.Study, read.Scenario).Rows[^1]);
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void MendedGainsNoLongerBreak()
    {
        var saved = Counterexample.Parse(Frozen);

        Assert.False(saved.Replay(Example("population-50g")).StillBreaks);
        Assert.Contains("outside the study's assumptions", Assert.Throws<InputException>(() => saved.Replay(Example("nominal-70g"))).Message);
    }

    [Fact]
    public void AReplayCanBeCancelled() => Assert.Throws<OperationCanceledException>(() => Counterexample.Parse(Frozen).Replay(new CancellationToken(canceled: true)));

    [Fact]
    public void ReplayBelievesTheRunAndNotTheFile() =>
        Assert.False(Counterexample.Parse(Frozen.Replace("\"value\": 3.066", "\"value\": 0.1")).Replay().StillBreaks);

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "newer format")]
    [InlineData("\"format\": 1", "\"format\": 0", "no such format")]
    [InlineData("\"format\": 1,", "", "format: it is missing")]
    [InlineData("\"format\": 1", "\"format\": 1, \"format\": 1", "each key once")]
    [InlineData("\"value\": 3.066", "\"value\": 3.0661", "disturbance is not between")]
    [InlineData("\"value\": 3.066", "\"value\": 1e999", "not a finite number")]
    [InlineData("\"value\": 10", "\"value\": 10.01", "sensor error is beyond")]
    [InlineData("\"p2\": 0.0225", "\"p2\": 0.0224", "P2 lies outside")]
    [InlineData("max_carbs = 50", "max_carbs = 49", "disturbance is not between")]
    [InlineData("kappa1 =", "kapa1 =", "the study in c.json")]
    [InlineData("\"sensor_error\": {", "\"sensor_eror\": {", "scenario.sensor_eror: there is no such key")]
    [InlineData("\"at\": 40", "\"at\": 0", "do not increase")]
    [InlineData("\"duration\": 83", "\"duration\": 1e9", "duration")]
    [InlineData("\"minute\": 83", "\"minute\": 84", "outside the run")]
    [InlineData("\"value\": 68.", "\"value\": 78.", "does not break")]
    [InlineData("\"claim\": \"glucose\"", "\"claim\": \"pump\"", "claim")]
    [InlineData("glucose-low", "low", "none of glucose-low")]
    [InlineData("\"controller\": null", "\"controller\": \"\\ud800\"", "not valid JSON")]
    public void RefusesAnAlteredFileAndSaysWhy(string from, string to, string complaint)
    {
        Assert.Contains(from, Frozen);
        var error = Assert.Throws<InputException>(() => Counterexample.Parse(Frozen.Replace(from, to), "c.json"));

        Assert.Contains(complaint, error.Message);
        Assert.Contains("c.json", error.File);
    }

    [Fact]
    public void AFileWithAnyValueReplacedIsReadOrRefusedButNeverCrashes()
    {
        string[] junk = ["null", "[]", "{}", "\"x\"", "-1", "0", "1e308", "true", "[{}]"];
        var (random, refused) = (new SeededRandom(3L), 0);
        for (var trial = 0; trial < 400; trial++)
        {
            var root = JsonNode.Parse(Frozen);
            var nodes = Below(root).ToList();
            nodes[random.Next(nodes.Count)].ReplaceWith(JsonNode.Parse(junk[random.Next(junk.Length)]));
            var text = root.ToJsonString();
            var error = Record.Exception(() => Counterexample.Parse(trial % 8 == 0 ? text[..random.Next(text.Length)] : text).Replay());

            Assert.True(error is null or InputException, $"{error}\n{text}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 200, 399);

        static IEnumerable<JsonNode> Below(JsonNode node) =>
            (node switch { JsonObject fields => fields.Select(field => field.Value), JsonArray items => items, _ => [] })
            .OfType<JsonNode>().SelectMany(child => Below(child).Prepend(child));
    }
}
