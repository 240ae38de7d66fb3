using System.Text.Json;
using System.Xml.Linq;

namespace Gstc.Trials.Tests;

/// <summary>Simulations, trials and comparisons of studies with lags, meals in grams and no top to the range.</summary>
public class UnderTheSkinTests
{
    private static readonly Study Subject = PaperStudy.Subject, Varied = PaperStudy.Varied;
    private static readonly Study Prompt = Subject.With(Subject.Population with { InsulinLag = 0 }, device: Subject.Device with { SensorLag = 0 });
    private static readonly Protocol Lunch = new(240, [new(10, 60)]);

    [Fact]
    public void PatientsFillEveryIntervalAndKeepTheirOtherDraws()
    {
        var drawn = Enumerable.Range(0, 400).Select(new TrialDesign(Varied, new()).Draw).ToArray();
        var plain = new TrialDesign(Prompt, new()).Draw(0);

        AssertFills(30, 60, each => each.Patient.InsulinLag);
        AssertFills(25, 70, each => each.Meals[2].PeakTime.Value);
        AssertFills(-0.2, 5 * 1000 / 253.0 / 60, each => each.Disturbance);
        AssertFills(-0.15, 0.15, each => each.SensorShares[7]);
        AssertFills(30, 60, each => each.Meals[0].Carbs);
        Assert.Equal(plain.Patient, drawn[0].Patient with { InsulinLag = 0 });
        Assert.Equal(plain.SensorErrors, drawn[0].SensorErrors);

        void AssertFills(double low, double high, Func<VirtualPatient, double> value)
        {
            Assert.InRange(drawn.Min(value), low, low + (0.1 * (high - low)));
            Assert.InRange(drawn.Max(value), high - (0.1 * (high - low)), high);
        }
    }

    [Fact]
    public void EveryWidthGivesTheSameBits()
    {
        var options = new TrialOptions { Protocol = Lunch };
        var design = new TrialDesign(Varied, options);
        var patients = Enumerable.Range(0, 7).Select(design.Draw).ToArray();

        Assert.All([2, 4, 8], lanes => Assert.Equal(Glucose(1), Glucose(lanes)));

        double[] Glucose(int lanes) => [.. TrialBatch.For(Varied, options, design, lanes).Run(patients, default).SelectMany(trace => trace.Glucose)];
    }

    [Fact]
    public void TheShortestLagOfAnyPatientSetsTheStep()
    {
        var study = Subject.With(Subject.Population with { InsulinLag = new(0, 60) });
        var sliver = new TrialDesign(Subject.With(Subject.Population with { InsulinLag = new(0, 0.2) }), new());

        Assert.Equal(40, TrialBatch.StepsPerMinute(study, new TrialDesign(study, new()).Highest, isContinuous: false));
        Assert.All(Enumerable.Range(0, 20), k => Assert.True(sliver.Draw(k).Patient.InsulinLag is 0 or >= 0.1));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(10.5)]
    public void UptakeTakesNobodyBelowZero(double mealtime)
    {
        var study = Subject.With(Subject.Population with { Uptake = 100 });
        var trial = Trial.Run(study, new() { Size = 9, Protocol = new(240, [new(mealtime, 60)]) });

        Assert.Equal((241, 0, 0), (trial.Worst.Glucose.Count, trial.Worst.Glucose.Min(), trial.Worst.Glucose[^1]));
        Assert.DoesNotContain("NaN", trial.ToJson());
    }

    [Fact]
    public void MealsOfTheirOwnShapeAreSimulatedAsTheyAre()
    {
        var protocol = new Protocol(240, [new(10, 30) { PeakTime = 15 }, new(100, 30) { StopsAt = 120 }]);
        var worst = Trial.Run(Subject, new() { Size = 1, Protocol = protocol }).Worst;

        Assert.Equal(protocol.Meals, worst.Scenario.Meals);
        Assert.Equal(Simulator.Run(Subject, worst.Scenario).Rows.Select(row => row.State.Glucose), worst.Glucose);
    }

    [Theory]
    [InlineData(240, 40, 3)]
    [InlineData(400, 40, 2)]
    [InlineData(2000, 40, 1)]
    [InlineData(0, 40, 3)]
    [InlineData(0, 150, 3)]
    public void TheDefaultMealsKeepInsideTheStudys(int spacing, int latestPeak, int meals)
    {
        var study = Subject.With(meals: Subject.Meals.WithSize(33) with { Spacing = spacing > 0 ? spacing : default(Exact?), PeakTime = new(latestPeak - 10, latestPeak), Grazing = 2 });
        var trial = Trial.Run(study, new() { Size = 200 });
        var day = Simulation.Run(study);

        Assert.Empty(trial.Warnings.Concat(day.Warnings));
        Assert.Equal(meals, trial.Protocol.Meals.Count);
        Assert.InRange(day.Protocol.Meals.Max(meal => meal.Carbs), spacing > 0 ? 33 : 10, spacing > 0 ? 33 : 45);
    }

    [Theory]
    [InlineData(60, 250, 60, null)]
    [InlineData(40, 10, 20, null)]
    [InlineData(60, 20, 0, null)]
    [InlineData(61, 250, 60, "up to 61 g against 60 g.")]
    [InlineData(40, 10, 21, "up to 61 g against 60 g.")]
    [InlineData(10, 249, 10, "as little as 239 min apart against 240 min.")]
    public void EveryCommandWarnsOfMealsThatAreTooLargeOrTooClose(double first, double secondAt, double second, string expected)
    {
        var protocol = new Protocol(260, [new(10, first), new(secondAt, second)]);
        var trial = Trial.Run(Subject, new() { Size = 2, Protocol = protocol });
        var comparison = ControllerComparison.Run(Subject, new() { Protocol = protocol, Tuning = BaselineTuning.Default, MeasureTime = false });

        Assert.Equal(expected is null ? 0 : 2, trial.AboveMealBound);
        Assert.Contains("model has no lags", comparison.Warnings[^1]);
        foreach (var warnings in new[] { trial.Warnings, [.. comparison.Warnings.SkipLast(1)], Simulation.Run(Subject, new() { Protocol = protocol }).Warnings })
        {
            Assert.Equal(expected is null ? 0 : 1, warnings.Count);
            Assert.All(warnings, warning => Assert.Contains(expected, warning));
        }
    }

    [Fact]
    public void EveryControllerMeetsTheLagsAndReadsTheLaggingSensor() => Assert.All(Enum.GetValues<ControllerKind>(), kind =>
    {
        var options = new SimulationOptions { Protocol = Lunch, Controller = kind };
        var run = Simulation.Run(Subject, options).Runs[0];

        Assert.Equal(run.SubcutaneousGlucose[40], run.ReadingAt(40));
        Assert.InRange(run.Glucose[40] - run.ReadingAt(40), 8, 20);
        Assert.Equal(kind == ControllerKind.Basal, Math.Abs(Simulation.Run(Prompt, options).Runs[0].Glucose[150] - run.Glucose[150]) < 0.5);
    });

    [Theory]
    [InlineData(PlantKind.Bergman, 0)]
    [InlineData(PlantKind.Bergman, 20)]
    [InlineData(PlantKind.UvaPadova, 20)]
    public void ABoundedSensorFillsTheLargerOfItsBounds(PlantKind plant, int error)
    {
        var study = Subject.With(device: Varied.Device.With(sensorError: error));
        var result = Simulation.Run(study, new() { Plant = plant, Sensor = SensorKind.Bounded });
        var run = result.Runs[0];
        var used = run.Readings.Select((reading, k) => (reading - run.SubcutaneousGlucose[5 * k]) / Math.Max(error, 0.15 * run.SubcutaneousGlucose[5 * k])).ToArray();
        var whenHigh = used.Where((_, k) => run.SubcutaneousGlucose[5 * k] > 160);

        Assert.InRange(used.Max(Math.Abs), 0.97, 1 + 1e-9);
        Assert.InRange(whenHigh.Max(Math.Abs), 0.85, 1 + 1e-9);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("perfect"));
    }

    [Fact]
    public void UvaPadovaKeepsItsOwnLagsAndSaysSo()
    {
        var options = new SimulationOptions { Plant = PlantKind.UvaPadova, Protocol = Lunch };
        var plain = Simulation.Run(Prompt.With(Prompt.Population with { GlucoseVolume = 120 }, MealBound.Carbs(60)), options);
        var lagged = Simulation.Run(Subject, options);

        Assert.Equal(plain.Runs[0].Glucose, lagged.Runs[0].Glucose);
        Assert.Equal(plain.Runs[0].Readings, lagged.Runs[0].Readings);
        Assert.Contains("lags and a gut of its own", Assert.Single(lagged.Warnings.Except(plain.Warnings)));
    }

    [Fact]
    public void WithoutATopNoHeightIsAViolationALimitOrAScale()
    {
        // Enough to carry glucose past any top that a study may name.
        var feast = new Protocol(240, Enumerable.Repeat(new Meal(10, 1000), 12));
        var trial = Trial.Run(Varied, new() { Size = 4, Protocol = feast, Controller = ControllerKind.Basal });
        var day = Simulation.Run(Varied, new() { Protocol = feast, Controller = ControllerKind.Basal });
        var plot = Plots.Glucose(Varied, [new("", [100, 200])]);

        Assert.True(trial[Metric.Maximum].Min > 10_000);
        Assert.Equal(0, trial.Violations);
        Assert.Equal(trial.Worst.Metrics[Metric.Minimum] - 70, JsonElement.Parse(trial.ToJson()).GetProperty("worst").GetProperty("margin").GetDouble());
        Assert.Equal(JsonValueKind.Null, JsonElement.Parse(day.ToJson()).GetProperty("patients")[0].GetProperty("left_safe_range_at").ValueKind);
        Assert.Equal((75.5, double.PositiveInfinity), BaselineController.LimitsOf(Varied));
        Assert.InRange(plot.Model.Axes[1].Maximum, 200, 230);
        Assert.DoesNotContain("high limit", XElement.Parse(Svg.Of("", plot)).Value);
    }

    [Fact]
    public void WithoutATopTheBaselinesDoseAsUnderOneThatIsNeverNear() => Assert.All(BaselineTuning.Kinds, kind =>
    {
        var options = new SimulationOptions { Protocol = new(240, [new(10, 20)]), Controller = kind };
        var (open, closed) = (Simulation.Run(Prompt.WithoutUpperLimit(), options).Runs[0], Simulation.Run(Prompt, options).Runs[0]);

        Assert.Equal(closed.Metrics[Metric.TotalInsulin], open.Metrics[Metric.TotalInsulin], 0.3);
    });

    [Fact]
    public void ThePapersFiguresDoNotStandBesideAnotherSensorOrGut()
    {
        var paper = PaperStudy.Ekf;
        Study[] others = [paper.With(device: paper.Device with { SensorLag = 10 }), paper.With(meals: paper.Meals with { Bioavailability = 1 }), paper.WithoutUpperLimit()];

        Assert.All(others, study => Assert.False(Paper.IsSetting(study, Paper.ThreeDayProtocol)));
    }
}
