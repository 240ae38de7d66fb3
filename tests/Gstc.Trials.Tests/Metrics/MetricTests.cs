using MathNet.Numerics.Statistics;

namespace Gstc.Trials.Tests;

public class MetricTests
{
    [Fact]
    [Trait("Category", "Determinism")]
    public void EveryFigureHasTheSameBitsOnEveryProcessor()
    {
        var random = new SeededRandom(5);
        var traces = Enumerable.Range(0, 50).Select(_ => GlycaemicMetrics.Of(Enumerable.Range(0, 21).Select(_ => random.Uniform(30, 400)), 5));
        Assert.Equal("5472835CDFC85F73", Fingerprint.Of(traces.SelectMany(metrics => MetricNames.All.Select(metric => metrics[metric]))));
    }

    [Fact]
    public void EachEdgeBelongsToTheRangeThatNamesIt()
    {
        var metrics = GlycaemicMetrics.Of([53.99, 54, 69.99, 70, 140, 140.01, 180, 180.01, 250, 250.01], 5);

        Metric[] times = [Metric.TimeVeryLow, Metric.TimeLow, Metric.TimeInTightRange, Metric.TimeInRange, Metric.TimeHigh, Metric.TimeVeryHigh];
        Assert.Equal([10, 20, 20, 40, 20, 10], times.Select(metric => metrics[metric]));
        Assert.Equal(100, metrics[Metric.Gri]);
    }

    [Fact]
    public void InMmolPerLEachEdgeBelongsToTheRangeThatNamesIt()
    {
        var metrics = GlycaemicMetrics.OfMmolPerL([2.999, 3.0, 3.899, 3.9, 7.8, 7.801, 10.0, 10.001, 13.9, 13.901], 5);

        Metric[] times = [Metric.TimeVeryLow, Metric.TimeLow, Metric.TimeInTightRange, Metric.TimeInRange, Metric.TimeHigh, Metric.TimeVeryHigh];
        Assert.Equal([10, 20, 20, 40, 20, 10], times.Select(metric => metrics[metric]));
        Assert.Equal(13.901 * 18.016, metrics[Metric.Maximum], 9);
    }

    [Theory]
    [InlineData(3.9, 0, 0, true)]
    [InlineData(3.899, 1, 0, false)]
    [InlineData(3.0, 1, 0, false)]
    [InlineData(2.999, 1, 1, false)]
    public void InMmolPerLEventsAndTargetsHaveTheSameEdges(double level, int events, int level2Events, bool meetsTarget)
    {
        var metrics = GlycaemicMetrics.OfMmolPerL(Trace((level, 3)), 5);

        Assert.Equal((events, level2Events), (metrics[Metric.HypoEvents], metrics[Metric.Level2HypoEvents]));
        Assert.Equal(meetsTarget, metrics.Meets(ConsensusTarget.TimeBelow70));
        Assert.Equal(level2Events == 0, metrics.Meets(ConsensusTarget.TimeBelow54));
    }

    [Theory]
    [InlineData(20, 180, 2)]
    [InlineData(10, 180, 0)]
    [InlineData(10, 5, 0)]
    [InlineData(20, 10, 1)]
    [InlineData(20, 15, 2)]
    public void AGapJoinsNoLowsAndALongOneEndsAnEvent(int lowMinutes, int gapMinutes, int events)
    {
        var metrics = GlycaemicMetrics.Of(Trace((50, lowMinutes / 5), (double.NaN, gapMinutes / 5), (50, lowMinutes / 5)), 5);

        Assert.Equal((events, events), (metrics[Metric.HypoEvents], metrics[Metric.Level2HypoEvents]));
    }

    [Fact]
    public void FiguresAreOfTheReadingsBetweenTheGaps()
    {
        var whole = GlycaemicMetrics.Of(Trace((60, 5), (120, 6), (260, 4)), 5);
        var gapped = GlycaemicMetrics.Of(Trace((double.NaN, 1), (60, 5), (120, 6), (double.NaN, 3), (260, 4), (double.NaN, 1)), 5);

        Assert.All(MetricNames.All, metric => Assert.Equal(whole[metric], gapped[metric]));
        Assert.Equal((100, 75), (whole.Coverage, gapped.Coverage));
    }

    [Fact]
    public void IndicesFollowTheirFormulas()
    {
        var metrics = GlycaemicMetrics.Of(Trace((50, 1), (60, 2), (200, 3), (300, 4), (120, 90)), 5);

        Assert.Equal(127.7, metrics[Metric.Mean], 10);
        Assert.Equal(6.364584, metrics[Metric.Gmi], 6);
        Assert.Equal(6.076655, metrics[Metric.EstimatedA1c], 6);
        Assert.Equal(3 + 4.8 + 2.4 + 6.4, metrics[Metric.Gri], 10);
    }

    [Fact]
    public void RiskIsAHundredAtBothEndsOfTheScaleAndAveragedOverAllReadings()
    {
        var metrics = GlycaemicMetrics.Of([20, 600, 600, 112.5], 5);

        Assert.Equal(25, metrics[Metric.Lbgi], 0.05);
        Assert.Equal(50, metrics[Metric.Hbgi], 0.05);
    }

    [Fact]
    public void StatisticsAgreeWithMathNetAtEveryLengthAndWithTies()
    {
        var random = new SeededRandom(5UL);
        for (var length = 1; length < 300; length++)
        {
            var grain = new[] { 1e-9, 1, 100 }[length % 3];
            double[] glucose = [.. Enumerable.Range(0, length).Select(_ => 30 + (grain * Math.Round(random.Uniform(0, 400) / grain)))];
            var f = glucose.Select(g => 1.509 * (Math.Pow(Math.Log(g), 1.084) - 5.381)).ToArray();

            var metrics = GlycaemicMetrics.Of(glucose, 5);

            Assert.Equal((glucose.Min(), glucose.Max()), (metrics[Metric.Minimum], metrics[Metric.Maximum]));
            Assert.Equal(glucose.Average(), metrics[Metric.Mean], 1e-9);
            Assert.Equal(100 * glucose.PopulationStandardDeviation() / glucose.Average(), metrics[Metric.CoefficientOfVariation], 1e-9);
            Assert.Equal(glucose.QuantileCustom(0.75, QuantileDefinition.R7) - glucose.QuantileCustom(0.25, QuantileDefinition.R7), metrics[Metric.InterquartileRange], 1e-9);
            Assert.Equal(f.Average(x => x < 0 ? 10 * x * x : 0), metrics[Metric.Lbgi], 1e-9);
            Assert.Equal(f.Average(x => x > 0 ? 10 * x * x : 0), metrics[Metric.Hbgi], 1e-9);
        }
    }

    [Fact]
    public void GlucoseOfZeroHasFiniteFigures() =>
        Assert.All(MetricNames.All, metric => Assert.True(double.IsFinite(GlycaemicMetrics.Of([0, 0, 0.5], 1)[metric])));

    [Fact]
    public void AnEventTakesFifteenMinutesToStartAndToEnd()
    {
        Assert.Equal((0, 0), Events((100, 5), (60, 14), (100, 1), (60, 14)));
        Assert.Equal((1, 0), Events((100, 5), (60, 15)));
        Assert.Equal((1, 0), Events((60, 15), (70, 14), (60, 15)));
        Assert.Equal((2, 0), Events((60, 15), (70, 15), (60, 15)));
        Assert.Equal((1, 0), Events((60, 5), (50, 14)));
        Assert.Equal((1, 2), Events((50, 15), (60, 15), (50, 15)));

        static (double, double) Events(params (double, int)[] stretches) =>
            GlycaemicMetrics.Of(Trace(stretches), 1) is var metrics ? (metrics[Metric.HypoEvents], metrics[Metric.Level2HypoEvents]) : default;
    }

    [Theory]
    [InlineData(5)]
    [InlineData(15)]
    public void NoFigureChangesWithTheInterval(int interval)
    {
        var (glucose, rates) = (Trace((100, 300), (50, 15), (60, 30), (200, 315), (260, 60)), Trace((10, 360), (40, 360)));

        var (fine, coarse) = (GlycaemicMetrics.Of(glucose, 1, rates), GlycaemicMetrics.Of(Thinned(glucose), interval, Thinned(rates)));

        Assert.All(MetricNames.All, metric => Assert.Equal(fine[metric], coarse[metric], 1e-9));
        Assert.Equal((18, 40), (coarse[Metric.TotalInsulin], coarse[Metric.PeakInsulin]));

        IEnumerable<double> Thinned(double[] values) => values.Where((_, minute) => minute % interval == 0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2.5)]
    [InlineData(7)]
    [InlineData(15)]
    public void BasalInsulinAloneGivesTheKnownFiguresAtAnySampleTime(double sampleTime)
    {
        var study = PaperStudy.Observer.With(device: new(sampleTime, 144));

        var metrics = GlycaemicMetrics.Of(Controllers.Run(study, Paper.ThreeDayProtocol.For(PaperStudy.Nominal), ControllerKind.Basal));

        Metric[] known = [Metric.Maximum, Metric.Mean, Metric.CoefficientOfVariation, Metric.TimeInRange, Metric.TimeInTightRange, Metric.TotalInsulin];
        Assert.Equal([197.46, 108.23, 30.29, 96.07, 79.47, 72], known.Select(metric => Math.Round(metrics[metric], 2)));
    }

    [Theory]
    [InlineData(65, 3)]
    [InlineData(65, 4, ConsensusTarget.TimeBelow70)]
    [InlineData(50, 1, ConsensusTarget.TimeBelow54)]
    [InlineData(50, 4, ConsensusTarget.TimeBelow70, ConsensusTarget.TimeBelow54)]
    [InlineData(190, 24)]
    [InlineData(190, 25, ConsensusTarget.TimeAbove180)]
    [InlineData(190, 30, ConsensusTarget.TimeInRange, ConsensusTarget.TimeAbove180)]
    [InlineData(260, 5, ConsensusTarget.TimeAbove250)]
    [InlineData(500, 4, ConsensusTarget.CoefficientOfVariation)]
    public void EachTargetCanBeMissed(double level, int percent, params ConsensusTarget[] missed) =>
        Assert.Equal(missed, GlycaemicMetrics.Of(Trace((level, percent), (130, 100 - percent)), 5).MissedTargets);

    [Fact]
    public void UnusableTracesAreRefused()
    {
        Assert.Equal("glucose", Assert.Throws<InputException>(() => GlycaemicMetrics.Of([], 5)).Key);
        Assert.Equal("glucose", Assert.Throws<InputException>(() => GlycaemicMetrics.Of([double.NaN, double.NaN], 5)).Key);
        Assert.Equal("glucose", Assert.Throws<InputException>(() => GlycaemicMetrics.Of([100, double.PositiveInfinity], 5)).Key);
        Assert.Equal("interval", Assert.Throws<InputException>(() => GlycaemicMetrics.Of([100], 0)).Key);
        Assert.Equal("rates", Assert.Throws<InputException>(() => GlycaemicMetrics.Of([100], 5, [-1])).Key);
    }

    private static double[] Trace(params (double Value, int Count)[] stretches) => [.. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Value, stretch.Count))];
}
