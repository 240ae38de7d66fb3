using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tests.Invariants;

public class FilterBoundsTests
{
    private static readonly Study Study = Study.Load(Repository.ExamplePath("kalman-filter")).With(device: new(5, 144, 1));
    private static readonly Invariant Sound = Closure.Search(Study, Study.Population, 1, new(), default).Invariant;
    private static readonly Enclosure Loop = Checker.Check(Study, Sound).Proved.Value;
    private static readonly Nudges Seen = NudgeWatcher.Over(Study, Enumerable.Range(0, 30).Select(k => RandomLoops.DrawScenario(Study, new(k), 1500, 3 + (5 * k))));

    [Fact]
    public void The_filter_s_own_nudges_lie_within_the_bounds_and_fill_a_fair_part_of_them()
    {
        var bounds = Bounds(Loop);

        Assert.True(bounds.Contains(Seen));
        Assert.True(Seen.Action.Magnitude > bounds.Action.Magnitude / 10, $"{Seen} in {bounds}");
    }

    [Fact]
    public void Bounds_that_ignore_the_surprise_are_broken() => Assert.False(Bounds(Loop with { Surprise = 0 }).Contains(Seen));

    [Fact]
    public void Bounds_that_ignore_high_glucose_are_broken() => Assert.False(Bounds(Loop with { Glucose = new(0, 1) }).Contains(Seen));

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    [InlineData(0.5, 0.5)]
    public void Closed_tables_that_allow_for_too_small_a_nudge_are_rejected(double ofAction, double ofInsulin)
    {
        var smaller = Sound with { Nudges = new(ofAction * Sound.Nudges.Action, ofInsulin * Sound.Nudges.Insulin) };

        Assert.Null(Checker.Check(Study, smaller).Proved);
    }

    [Fact]
    public void A_filter_that_trusts_its_readings_more_is_not_covered() =>
        Assert.Contains("Kalman filter", Checker.Check(Study.With(estimator: new EkfEstimator(processX: 6e-5)), Sound).Fault);

    [Theory]
    [InlineData(0, 0.2)]
    [InlineData(1e-7, 0.2)]
    [InlineData(2e-5, 0)]
    [InlineData(0, 0)]
    public void A_filter_with_little_or_no_process_noise_is_bounded(double processX, double processI)
    {
        var study = Study.With(estimator: new EkfEstimator(processX: processX, processI: processI));
        var seen = NudgeWatcher.Over(study, [RandomLoops.DrawScenario(study, new(1), 1500, 60)]);

        Assert.True(FilterBounds.NudgesOf(study, Interval.Of(study.Population.GB), Loop).Value.Contains(seen));
    }

    [Fact]
    public void A_filter_whose_covariance_may_grow_for_ever_has_no_bounds() =>
        Assert.Null(FilterBounds.NudgesOf(Study.With(device: new(30, 144)), 100, Loop));

    [Theory]
    [InlineData(1e-3, 0.2, "estimator.process_x")]
    [InlineData(2e-5, 10, "estimator.process_i")]
    [InlineData(2e-5, 0.2, null)]
    public void The_setting_that_stands_in_the_way_is_named(double processX, double processI, string setting) =>
        Assert.Equal(setting, FilterForecast.SettingAtFault(Study.With(estimator: new EkfEstimator(processX: processX, processI: processI)), 10));

    private static Nudges Bounds(Enclosure loop) => FilterBounds.NudgesOf(Study, Interval.Of(Study.Population.GB), loop).Value;
}
