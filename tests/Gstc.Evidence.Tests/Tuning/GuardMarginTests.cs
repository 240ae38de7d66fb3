using System.Text.Json;
using Gstc.Properties;
using Gstc.Verify;

namespace Gstc.Evidence.Tests;

public sealed class GuardMarginTests
{
    [Fact]
    public void Each_certified_value_is_the_last_that_is_proved_and_costs_time_in_range()
    {
        var report = Margins.Measure(EditedExample.Load("guarded-subject-1", ("sample_time = 5", "sample_time = 15")));
        var json = JsonDocument.Parse(report.ToJson()).RootElement;
        var uptake = report.Margins[2];

        Assert.Equal(
            [Assumption.SensorError, Assumption.Spread, Assumption.Uptake, Assumption.PumpError],
            report.Margins.Select(margin => margin.Assumption));
        Assert.Equal(100, report.Margins[0].Certified);
        Assert.All(report.Margins, margin =>
        {
            Assert.True(IsProved(margin.CertifiedStudy));
            Assert.True(margin.Certified > margin.Current);
            Assert.True(margin.TimeInRange < json.GetProperty("time_in_range").GetDouble());
        });
        Assert.False(IsProved(
            report.Study.With(report.Study.Population with { Uptake = uptake.Certified.Value + 0.01 })));
        Assert.InRange(uptake.Refuted.Value, uptake.Certified.Value + 0.005, 2);
        Assert.True(Counterexample.Parse(uptake.Counterexample.ToJson()).Replay().StillBreaks);
        Assert.Equal(uptake.TimeInRange, json.GetProperty("margins")[2].GetProperty("time_in_range").GetDouble());
    }

    [Fact]
    public void A_UVA_Padova_study_s_spread_is_its_own_patient_s_sensitivity()
    {
        var example = EditedExample.Load("guarded-uva-padova", ("[population]", "[population]\nuptake = 0.1"));
        var study = Cohort.Parse(PadovaTable.Of("a"), example).Covering([0]);
        var ladder = Ladder.OfSpread(study);

        Assert.Equal((10, 99), (ladder.Value(ladder.Own), ladder.Value(ladder.Top)));
        Assert.Equal(study.ToToml(), ladder[ladder.Own].ToToml());
        Assert.Equal(study.ToToml().Replace("spread = 0.1", "spread = 0.2"), ladder[2 * ladder.Own].ToToml());
    }

    [Fact]
    public void A_time_out_leaves_no_value_that_was_not_shown()
    {
        var report = Margins.Measure(
            EditedExample.Load("guarded-uva-padova"), new() { Timeout = TimeSpan.FromMilliseconds(1) });

        Assert.True(report.TimedOut);
        Assert.False(report.FailsAsItStands);
        Assert.All(report.Margins, margin => Assert.Null(margin.Certified));
    }

    [Fact]
    public void Tuning_weighs_a_dose_step_and_missed_readings_among_what_stands_in_the_way()
    {
        var study = EditedExample.Load(
            "nominal-70g", ("[device]", "[device]\ndose_step = 0.1\nmissed_readings = true"));
        var eased = Relaxation.Variants(study).ToDictionary(each => each.Assumption, each => each.Study.Device);

        Assert.Equal(study.Device with { DoseStep = 0.05 }, eased[Assumption.DoseStep]);
        Assert.Equal(study.Device with { MissedReadings = false }, eased[Assumption.MissedReadings]);
    }

    private static bool IsProved(Study study) => Conditions.Prove(study).Proves(Claim.Glucose);
}
