using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Gstc.Trials.Tests;

public class TrialTests
{
    private static readonly Study Adults = PaperStudy.Example("population-50g");

    [Theory]
    [InlineData("observer")]
    [InlineData("ekf")]
    [InlineData("continuous")]
    [InlineData("fast patient")]
    [InlineData("smc")]
    [InlineData("under the skin")]
    [InlineData("short lags")]
    public void LanesAgreeWithTheGeneralSimulator(string loop)
    {
        var study = loop switch
        {
            "ekf" => Adults.With(estimator: new EkfEstimator(), device: new(7, 144, 10, 20)),
            "continuous" => PaperStudy.Example("funnels-40g"),
            "fast patient" => Adults.With(Adults.Population.With(n: new Bounds(0.8, 1.2))),
            "under the skin" => PaperStudy.Varied,
            "short lags" => PaperStudy.Varied.With(PaperStudy.Varied.Population with { InsulinLag = new(0.3, 0.4) }, device: new(5, 144) { SensorLag = 0.3 }),
            _ => Adults.With(device: new(5, 144, 10, 3)),
        };
        var options = new TrialOptions
        {
            Scenario = study.HasLags ? TrialScenario.Population : TrialScenario.Combined,
            Protocol = new(300, [new(10, 40), new(70, 30), new(300, 20)]),
            Controller = loop == "smc" ? ControllerKind.SlidingMode : ControllerKind.Gstc,
        };
        var design = new TrialDesign(study, options);
        var (batch, patients) = (TrialBatch.For(study, options, design), Enumerable.Range(0, 5).Select(design.Draw).ToArray());
        Assert.IsNotType<ScalarBatch>(batch);
        batch.Run([design.Draw(99)], default);

        foreach (var (lanes, scalar) in batch.Run(patients, default).Zip(new ScalarBatch(study, options, 300).Run(patients, default)))
        {
            Assert.Equal(scalar.Glucose, lanes.Glucose, (a, b) => Math.Abs(a - b) < 1e-3);
            Assert.Equal(scalar.PeakRate, lanes.PeakRate, 0.05);
            Assert.Equal(scalar.PeakMeal, lanes.PeakMeal, 1e-9);
            Assert.Equal(1, lanes.TotalInsulin / scalar.TotalInsulin, 1e-4);
        }
    }

    [Theory]
    [Trait("Category", "Determinism")]
    [InlineData("population-50g", "76BC1E76756324D9")]
    [InlineData("kalman-filter", "05EA2E299347A279")]
    [InlineData("funnels-40g", "DB1A234B74101C6F")]
    public void EveryWidthGivesTheSameBits(string name, string expected)
    {
        var study = PaperStudy.Example(name);
        var options = new TrialOptions { Scenario = TrialScenario.Combined, Protocol = new(200, [new(10, 40), new(70, 30)]) };
        var design = new TrialDesign(study, options);
        var patients = Enumerable.Range(0, 7).Select(design.Draw).ToArray();

        Assert.All([1, 2, 4, 8], lanes =>
        {
            var traces = TrialBatch.For(study, options, design, lanes).Run(patients, default);
            Assert.Equal(expected, Fingerprint.Of(traces.SelectMany(trace => trace.Glucose.Concat([trace.PeakRate, trace.PeakMeal, trace.TotalInsulin]))));
        });
    }

    [Theory]
    [InlineData(5)]
    [InlineData(2.5)]
    public void TotalsAreThoseOfThePatientsRunOneByOne(double sampleTime)
    {
        var study = PaperStudy.Example("population-30pct").With(meals: MealBound.Carbs(95), device: new(sampleTime, 144, 5));
        var options = new TrialOptions { Size = 61, Seed = 7 };
        var design = new TrialDesign(study, options);
        var runs = Enumerable.Range(0, 61).Select(k => Simulator.Run(study, design.Draw(k).ToScenario(1440, sampleTime))).ToArray();
        var metrics = runs.Select(GlycaemicMetrics.Of).ToArray();

        var trial = Trial.Run(study, options);

        foreach (var metric in new[] { Metric.Maximum, Metric.Mean, Metric.InterquartileRange, Metric.Hbgi, Metric.TotalInsulin })
        {
            var values = metrics.Select(each => each[metric]).ToArray();
            Assert.Equal(
                [values.Mean(), values.StandardDeviation(), values.Min(), values.Max()],
                [trial[metric].Mean, trial[metric].StandardDeviation, trial[metric].Min, trial[metric].Max],
                (double a, double b) => Math.Abs(a - b) < 1e-3);
        }

        var margins = metrics.Select(each => Math.Min(each[Metric.Minimum] - 70, 180 - each[Metric.Maximum])).ToArray();
        Assert.InRange(trial.Violations, 1, 60);
        Assert.Equal(margins.Count(margin => margin < 0), trial.Violations);
        Assert.Equal(Array.IndexOf(margins, margins.Min()) + 1, trial.Worst.Number);
        Assert.Equal(trial.Worst.Metrics[Metric.Maximum], Controllers.Run(study, trial.Worst.Scenario, ControllerKind.Gstc).Glucose.Max, 0.01);
        Assert.Equal(metrics.Count(each => each.Meets(ConsensusTarget.TimeInRange)), trial.PatientsMeeting(ConsensusTarget.TimeInRange));
        Assert.Equal(
            runs.Select((run, k) => design.Draw(k).Meals.Average(meal => run.Rows.Skip((int)meal.At).Take(181).Max(row => row.State.Glucose))).Average(), trial.MealPeak.Mean, 1e-3);
        Assert.Equal(289, trial.Bands.Count);
        Assert.All(trial.Bands, band =>
        {
            var sorted = runs.Select(run => run.Rows[band.Minute].State.Glucose).Order().ToArray();
            Assert.Equal(
                new[] { 1, 4, 7, 16, 31, 46, 55, 58, 61 }.Select(rank => sorted[rank - 1]),
                [band.Min, band.P5, band.P10, band.P25, band.Median, band.P75, band.P90, band.P95, band.Max],
                (a, b) => Math.Abs(a - b) < 0.002 * a);
        });
    }

    [Fact]
    public void TheSeedDecidesTheResultAndTheThreadsDoNot()
    {
        var reports = new List<double>();
        var options = new TrialOptions { Size = 1203, Threads = 1 };

        var json = Trial.Run(Adults, options with { Progress = new Reports(reports.Add) }).ToJson();

        Assert.Equal(json, Trial.Run(Adults, options with { Threads = null }).ToJson());
        Assert.NotEqual(Trial.Run(Adults, options)[Metric.Mean].Mean, Trial.Run(Adults, options with { Seed = 2 })[Metric.Mean].Mean);
        Assert.True(reports.Count > 2 && reports.SequenceEqual(reports.Order()) && reports[^1] == 1);
    }

    [Fact]
    public void OfEqualPatientsTheFirstIsTheWorst() =>
        Assert.Equal(1, Trial.Run(PaperStudy.Observer, new() { Size = 100, Protocol = new(200, [new(10, 50)]) }).Worst.Number);

    [Theory]
    [InlineData("population-50g")]
    [InlineData("published-conditions")]
    public void AStudysOwnMealsComeNearItsBoundAndNeverPassIt(string name)
    {
        var study = PaperStudy.Example(name);
        var design = new TrialDesign(study, new());

        var peak = Enumerable.Range(0, 1000).Select(k => design.Draw(k).Meals).Max(meals => meals.Max(meal => Enumerable.Range(30, 15).Max(after => meals.Sum(each => each.RateAt(meal.At + after)))));

        Assert.InRange(peak / study.Meals.MaxRate.ToDouble(), 0.97, 1);
        Assert.Empty(Trial.Run(study, new() { Size = 8 }).Warnings);
    }

    [Fact]
    public void TwoAllowedMealsThatOverlapAreSaidToExceedTheBound()
    {
        var trial = Trial.Run(Adults, new() { Size = 3, Protocol = new(300, [new(10, 45), new(40, 45)]) });

        Assert.Equal(3, trial.AboveMealBound);
        Assert.Contains("3 of 3 patients exceed the study's meal bound", Assert.Single(trial.Warnings));
    }

    [Theory]
    [InlineData(TrialScenario.Parameters, 1, 0)]
    [InlineData(TrialScenario.Meals, 0, 1)]
    [InlineData(TrialScenario.Combined, 1, 1)]
    public void ThePapersScenariosVaryWhatItSays(TrialScenario scenario, int patients, int meals)
    {
        var design = new TrialDesign(PaperStudy.Ekf, new() { Scenario = scenario });
        var drawn = Enumerable.Range(0, 2000).Select(design.Draw).ToArray();

        AssertSpread(0.3 * patients, each => (each.Patient.SG / 0.028) - 1);
        AssertSpread(0.3 * patients, each => (each.Patient.P2 / 0.025) - 1);
        AssertSpread(0.3 * patients, each => (each.Patient.P3 / 1.3e-5) - 1);
        AssertSpread(0.1 * patients, each => (each.Patient.GB / 80) - 1);
        AssertSpread(0.1 * patients, each => (each.Patient.IB / 15) - 1);
        AssertSpread(0, each => each.Patient.N - (5.0 / 54));
        AssertSpread(60 * meals, each => each.Meals[1].At - 750);
        AssertSpread(15 * meals, each => each.Meals[1].Carbs - 70);
        Assert.Equal(patients == 1, design.LeavesPopulation);

        void AssertSpread(double spread, Func<VirtualPatient, double> offset)
        {
            Assert.InRange(drawn.Max(offset), 0.98 * spread, spread);
            Assert.InRange(-drawn.Min(offset), 0.98 * spread, spread);
        }
    }

    [Fact]
    public void DrawnErrorsFillTheStudysBounds()
    {
        var patient = new TrialDesign(Adults.With(device: new(1, 144, 10, 2)), new()).Draw(0);
        var continuous = new TrialDesign(PaperStudy.Example("funnels-40g"), new());

        Assert.InRange(patient.SensorErrors.Max(Math.Abs), 9.9, 10);
        Assert.InRange(patient.PumpErrors.Max(Math.Abs), 1.98, 2);
        Assert.InRange(Enumerable.Range(0, 500).Max(k => Math.Abs(continuous.Draw(k).EstimateError.Insulin)), 0.098, 0.1);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 100)]
    [InlineData(3, 100)]
    [InlineData(99, 100)]
    [InlineData(0, 1_000_000)]
    [InlineData(417, 1_000_000)]
    [InlineData(500_000, 1_000_000)]
    public void AtTheBoundSoFewViolationsHaveAFivePerCentChance(int violations, int patients)
    {
        var bound = Trial.UpperBound(violations, patients);

        Assert.Equal(0.05, Enumerable.Range(0, violations + 1).Sum(k => Math.Exp(Binomial.PMFLn(bound, patients, k))), 1e-6);
        Assert.Equal(1, Trial.UpperBound(patients, patients));
    }

    [Fact]
    public void ThePapersFiguresStandOnlyBesideItsSetting()
    {
        var options = new TrialOptions { Size = 1, Scenario = TrialScenario.Meals };

        Assert.Equal((85.03, 1.96), Trial.Run(PaperStudy.Ekf, options).PaperFigure(Metric.TimeInTightRange));
        Assert.All(
            [
                Trial.Run(PaperStudy.Observer, options),
                Trial.Run(Adults.With(estimator: new EkfEstimator()), options),
                Trial.Run(PaperStudy.Ekf, options with { Controller = ControllerKind.Basal }),
                Trial.Run(PaperStudy.Ekf, options with { Protocol = new(4320, []) }),
                Trial.Run(PaperStudy.Ekf, options with { Scenario = TrialScenario.Population, Protocol = Paper.ThreeDayProtocol }),
            ],
            trial => Assert.Null(trial.PaperFigure(Metric.TimeInRange)));
    }

    [Fact]
    public void AStiffLoopGetsASmallerQuickTrialAndAnImpossibleOneIsRefused()
    {
        var study = PaperStudy.Example("funnels-40g");

        Assert.Equal(200, Trial.QuickSize(study, 200));
        Assert.InRange(Trial.QuickSize(Narrowed(0.01), 200), 8, 100);
        Assert.Equal(0, Trial.QuickSize(Narrowed(1e-6), 200));
        Assert.Contains("stiff", Assert.Throws<InputException>(() => Trial.Run(Narrowed(1e-6))).Problem);

        Study Narrowed(double width) => study.With(gains: new(study.Gains.Kappa1, study.Gains.Kappa2, study.Gains.FunnelX, Funnel.Constant(width), study.Ramp));
    }

    [Fact]
    public void ALoopThatOverflowsIsNamed()
    {
        var study = PaperStudy.Observer.With(PaperStudy.Observer.Population.With(p3: 0.01), device: new(5, 1));

        Assert.StartsWith("under GSTC, the glucose of patient 1 grows", Assert.Throws<InputException>(() => Trial.Run(study, new() { Size = 1 })).Problem);
        Assert.StartsWith("under GSTC EKF, the glucose of patient 1 grows", Assert.Throws<InputException>(() => ControllerComparison.Run(study)).Problem);
    }

    [Fact]
    public void BadOptionsAreRefusedAndCancellingStopsIt()
    {
        using var source = new CancellationTokenSource();

        Assert.Equal("size", Assert.Throws<InputException>(() => Trial.Run(Adults, new() { Size = 0 })).Key);
        Assert.Equal("threads", Assert.Throws<InputException>(() => Trial.Run(Adults, new() { Threads = 0 })).Key);
        Assert.Throws<OperationCanceledException>(() => Trial.Run(Adults, new() { Size = TrialOptions.MaxSize, Progress = new Reports(_ => source.Cancel()) }, source.Token));
    }

    private sealed class Reports(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
