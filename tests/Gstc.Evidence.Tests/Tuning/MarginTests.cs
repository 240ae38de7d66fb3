using Gstc.Properties;

namespace Gstc.Evidence.Tests;

public sealed class MarginTests
{
    [Fact]
    public void Each_certified_value_is_certified_and_each_refuted_one_replays()
    {
        var study = EditedExample.Load("nominal-70g", ("sample_time = 5", "sample_time = 10"), ("max_carbs = 70", "max_carbs = 55.5"), ("g_b = 80", "g_b = 95"));
        var report = Margins.Measure(study, new() { Effort = SearchEffort.Quick });
        Assert.Equal([Assumption.Meals, Assumption.SensorError, Assumption.Spread], report.Margins.Select(margin => margin.Assumption));
        Assert.Equal([55.5, 0, 0], report.Margins.Select(margin => margin.Current));
        Assert.All(report.Margins, margin =>
        {
            Assert.True(margin.Current < margin.Certified && margin.Certified < margin.Refuted);
            Assert.Equal(study.Gains, margin.CertifiedStudy.Gains);
            Assert.True(Counterexample.Parse(margin.Counterexample.ToJson()).Replay().StillBreaks);
        });
        Assert.Equal(report.Margins[0].Refuted, report.Margins[0].Counterexample.Study.Meals.MaxCarbs.Value.ToDouble());
        Assert.Equal(Verdict.Certified, Certifier.Certify(report.Margins[1].CertifiedStudy).Verdict);
    }

    [Fact]
    public void Figures_say_what_their_proofs_leave_out()
    {
        var (sampled, continuous) = (EditedExample.Load("nominal-70g"), EditedExample.Load("funnels-40g"));
        var pumpOnly = EditedExample.Load("nominal-70g", ("[safety]", "[safety]\nrequire = [\"pump\"]"));
        Assert.Empty(Advice.Warnings(sampled, [sampled], Cutoff.None));
        Assert.Contains("at rest", Assert.Single(Advice.Warnings(continuous, [null, continuous], Cutoff.None)));
        Assert.Contains("glucose claim is not required", new MarginReport(pumpOnly, [], Cutoff.None).ToJson());
    }

    [Fact]
    public void A_time_out_leaves_no_value_that_was_not_shown()
    {
        var report = Margins.Measure(EditedExample.Load("population-30pct"), new() { Timeout = TimeSpan.FromMilliseconds(1) });
        Assert.True(report.TimedOut);
        Assert.All(report.Margins, margin => Assert.Null(margin.Certified));
    }

    [Fact]
    public void Spread_keeps_midpoints_and_proportions_and_stays_valid_to_its_top()
    {
        var study = EditedExample.Load("population-50g");
        var ladder = Ladder.OfSpread(study);
        Assert.Equal(study.Population, ladder[ladder.Own].Population);
        var doubled = ladder[2 * ladder.Own].Population;
        Assert.Equal((Bounds.Around(0.028, 0.2), new Bounds(90, 110)), (doubled.SG, doubled.GB));
        Assert.Equal(study.AssumedModel, ladder[ladder.Top].AssumedModel);

        var fromZero = Ladder.OfSpread(EditedExample.Load("nominal-70g", ("s_g = 0.028", "s_g = [0, 0.016]"), ("g_b = 80", "g_b = [35, 125]")));
        Assert.Equal(100, fromZero.Value(fromZero.Top));
        var basalOnly = Ladder.OfSpread(EditedExample.Load("nominal-70g", ("g_b = 80", "g_b = [70, 90]")));
        Assert.Equal(20, basalOnly[basalOnly.Top].Population.GB.Low);
    }

    [Fact]
    public void The_climb_finds_every_threshold_from_every_start()
    {
        for (var top = -1; top < 20; top++)
        {
            foreach (var (start, last) in from start in Enumerable.Range(0, 22) from last in Enumerable.Range(-1, top + 2) select (start, last))
            {
                Assert.Equal(last, Ladder.Last(start, top, 1 + (start % 5), rung => rung >= 0 && rung <= top ? rung <= last : throw new IndexOutOfRangeException()));
            }
        }
    }
}
