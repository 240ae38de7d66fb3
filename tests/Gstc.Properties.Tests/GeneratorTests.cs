using FsCheck;
using FsCheck.Fluent;

namespace Gstc.Properties.Tests;

public class GeneratorTests
{
    [Theory]
    [InlineData("population-50g", null)]
    [InlineData("population-30pct", 4000.0)]
    [InlineData("nominal-70g", 1.0)]
    [InlineData("awkward", null)]
    [InlineData("fast", 300.0)]
    [InlineData("subject-1", null)]
    [InlineData("everything", 3000.0)]
    [InlineData("unspaced", null)]
    [InlineData("funnels-40g", null)]
    [InlineData("published-conditions", 1440.0)]
    public void CasesAndTheirShrinksStayInsideTheAssumptions(string name, double? duration)
    {
        ClosedLoop loop = Named(name);
        var arbitrary = Generators.Scenarios(loop, duration);
        var scenarios = Sample(arbitrary, 400);

        Assert.All(scenarios, scenario => Assert.Null(loop.Assumptions.Breach(scenario)));
        foreach (var first in scenarios.Take(3))
        {
            var (scenario, steps) = (first, 0);
            for (; arbitrary.Shrinker(scenario).FirstOrDefault() is { } simpler; scenario = simpler)
            {
                Assert.Null(loop.Assumptions.Breach(simpler));
                Assert.True(++steps < 200);
            }

            Assert.Equal((0, loop.Study.Population.Nominal), (Simpler.Pieces(scenario), scenario.Patient));
        }
    }

    [Fact]
    public void EveryShapeAndCornerIsCoveredAndItsLabelIsTrue()
    {
        var (device, ideal) = (Drawn(Awkward(), 2000), Drawn(Example("funnels-40g"), 300));
        var guarded = Drawn(Example("guarded-subject-1"), 100);
        var all = device.Concat(ideal).Concat(Drawn(Everything(), 300)).Concat(guarded).ToList();

        Assert.All(Enum.GetValues<Shape>(), shape => Assert.Contains(all, drawn => drawn.Has(shape)));
        Assert.Equal(Enum.GetValues<Shape>().Length, Coverage.Shapes);
        Assert.Equal(64, device.Where(drawn => drawn.Corner >= 0).Select(drawn => drawn.Scenario.Patient).Distinct().Count());
        Assert.All(device, drawn =>
        {
            Assert.Equal(drawn.Has(Shape.SwitchingPatient) || drawn.Has(Shape.DriftingPatient), drawn.Scenario.Changes.Count > 0);
            Assert.Equal(drawn.Has(Shape.MealDay), drawn.Scenario.Meals.Count > 0);
            Assert.Equal(drawn.Has(Shape.Fasting), drawn.Scenario.Meals.Count + drawn.Scenario.Disturbance.Knots.Count == 0);
            Assert.Equal(drawn.Has(Shape.ExactPump), drawn.Scenario.PumpError.Knots.Count == 0);
            Assert.Equal(drawn.Has(Shape.BiasedSensor), drawn.Scenario.SensorError.Knots is [{ Value: 20.0 / 3 or -20.0 / 3 }]);
        });
        Assert.All(guarded, drawn =>
        {
            Assert.Equal(drawn.Has(Shape.EveryReading), drawn.Scenario.Outages.Knots.Count == 0);
            Assert.Equal(drawn.Has(Shape.OwnRequests), drawn.Scenario.Requests.Knots.Count == 0);
        });
        Assert.All(ideal, drawn => Assert.Equal(drawn.Has(Shape.StartOnRange), drawn.Scenario.Start.Value.Glucose is 70 or 180));
    }

    [Fact]
    public void MealDaysComeCloseToTheBoundWithoutPassingIt()
    {
        var days = Sample(Generators.Meals(Example("population-50g")), 200);
        var peaks = days.Select(meals => Enumerable.Range(0, 2880).Max(half => meals.Sum(meal => meal.RateAt(half / 2.0)))).ToList();

        Assert.All(days, meals => Assert.InRange(meals.Length, 3, 6));
        Assert.InRange(peaks.Max(), 3.06, 3.066);
    }

    [Fact]
    public void AYearOfMealsIsStillShownToFit()
    {
        ClosedLoop loop = Example("population-50g");
        var meals = Sample(Generators.Meals(loop, 365 * 1440), 1)[0];
        var year = new Scenario(loop.Study.Population.Nominal, 365 * 1440) { Meals = meals };

        Assert.Null(loop.Assumptions.Breach(year));
        Assert.NotNull(loop.Assumptions.Breach(year with { Meals = [.. meals, meals[^1] with { Carbs = 50 }] }));
    }

    [Fact]
    public void AStiffLoopGetsFewerShorterCasesThatStillStartInsideItsFunnels()
    {
        var study = Example("funnels-40g");
        ClosedLoop stiff = study.With(gains: new(0.0146, 36.5, Funnel.Constant(1e-6), Funnel.Constant(1e-4), study.Gains.Ramp));
        var (usual, few) = (new CaseStream(study, new()), new CaseStream(stiff, new()));

        Assert.Equal((500, 360, 1), (usual.Count, usual.Clock.Duration, few.Clock.Duration));
        Assert.InRange(few.Count, 8, usual.Count / 2);
        Assert.All(Drawn(stiff, 200), drawn => Assert.Null(stiff.Assumptions.Breach(drawn.Scenario)));
    }

    [Fact]
    public void ThePartsCombineIntoScenariosThatTheStudyAllows()
    {
        ClosedLoop device = Awkward(), ideal = Example("funnels-40g");
        var sampled =
            from patient in Generators.Patients(device).Generator
            from disturbance in Generators.Disturbances(device).Generator
            from sensor in Generators.SensorErrors(device).Generator
            from pump in Generators.PumpErrors(device).Generator
            select new Scenario(patient, 1440) { Disturbance = disturbance, SensorError = sensor, PumpError = pump };
        var continuous =
            from x in Generators.ActionEstimateErrors(ideal).Generator
            from i in Generators.InsulinEstimateErrors(ideal).Generator
            from start in Generators.Starts(ideal, new(x.At(0), i.At(0))).Generator
            select new Scenario(ideal.Study.Population.Nominal, 360) { ActionEstimateError = x, InsulinEstimateError = i, Start = start };

        Assert.All(Sample(sampled.ToArbitrary(), 100), scenario => Assert.Null(device.Assumptions.Breach(scenario)));
        Assert.All(Sample(continuous.ToArbitrary(), 100), scenario => Assert.Null(ideal.Assumptions.Breach(scenario)));
        Assert.Throws<InputException>(() => Generators.Starts(device));
        Assert.Throws<InputException>(() => Generators.Scenarios(device, double.NaN));
    }

    [Fact]
    public void FsCheckShrinksAPatientToTheParameterThatMatters()
    {
        var study = Example("population-50g");
        var seen = new List<Patient>();

        Assert.ThrowsAny<Exception>(() => Prop.ForAll(Generators.Patients(study), patient =>
        {
            seen.Add(patient);
            return patient.P3 < 1.43e-5;
        }).Check(PropertyTests.Seeded));
        Assert.Equal(study.Population.Nominal with { P3 = 1.43e-5 }, seen.Last(patient => patient.P3 == 1.43e-5));
    }

    [Fact]
    public void AFailingPropertyShowsWhatItShrankTo()
    {
        var (device, ideal) = (Awkward(), Example("funnels-40g"));

        Assert.Matches(
            @"^A scenario of [\d.]+ min\n  Patient: S_G = 0.028, P2 = 0.025, P3 = 1.3e-05, n = 0.0925926, G_b = 100, I_b = 15, V = 12\n  Meals: \d+ g at minute [\d.]+$",
            Shrunk(Generators.Scenarios(device), scenario => scenario.Meals.All(meal => meal.Carbs < 20)));
        Assert.Matches(@"\n  SensorError, mg/dL: [\d.]+ throughout$", Shrunk(Generators.Scenarios(device), scenario => scenario.SensorError.At(50) <= 0));
        Assert.Matches(@"\n  Patient from minute [\d.]+: S_G = ", Shrunk(Generators.Scenarios(device), scenario => scenario.Changes.Count == 0));
        Assert.Matches(@"\n  Start: g = 125 mg/dL, X = ", Shrunk(Generators.Scenarios(ideal), scenario => scenario.Start is null));
        Assert.Matches(@"^\[\|Meal \{ At = [\d.]+, Carbs = [\d.]+ \}\|\]$", Shrunk(Generators.Meals(device), meals => meals.Length == 0));
        Assert.Contains("SG = 0.028, P2 = 0.025, P3 = 1.43E-05", Shrunk(Generators.Patients(device), patient => patient.P3 < 1.43e-5));
        Assert.Contains("Glucose = 180", Shrunk(Generators.Starts(ideal), start => start.Glucose < 180));
        Arbitrary<Signal>[] signals =
        [
            Generators.Disturbances(device), Generators.SensorErrors(device), Generators.PumpErrors(device),
            Generators.ActionEstimateErrors(ideal), Generators.InsulinEstimateErrors(ideal),
        ];
        Assert.All(signals, signal => Assert.Matches(@"^[\d.e-]+ throughout$", Shrunk(signal, drawn => drawn.Knots.All(knot => knot.Value <= 0))));

        static string Shrunk<T>(Arbitrary<T> arbitrary, Func<T, bool> holds)
        {
            var message = Assert.ThrowsAny<Exception>(() => Prop.ForAll(arbitrary, holds).Check(PropertyTests.Seeded)).Message.ReplaceLineEndings("\n");
            var values = message.Split("with exception:")[0];
            Assert.DoesNotMatch(@"Gstc\.|System\.", values);
            return values.Split(["Original:\n", "Shrunk:\n"], StringSplitOptions.None)[^1].Trim();
        }
    }

    [Fact]
    public void ASignalIsShownKnotByKnotUpToALimit()
    {
        Assert.Equal("3 from minute 10, 0 from minute 40.5", Signal.Steps([new(10, 3), new(40.5, 0)]).ToString());
        Assert.Equal("lines through -1 at minute 0, 1 at minute 5", Signal.Lines([new(0, -1), new(5, 1)]).ToString());
        Assert.EndsWith("23 from minute 23, and 76 more", Signal.Steps(Enumerable.Range(0, 100).Select(k => new Knot(k, k))).ToString());
    }

    private static T[] Sample<T>(Arbitrary<T> arbitrary, int count) => arbitrary.Generator.Sample(count, new Rnd(11), 100);
}
