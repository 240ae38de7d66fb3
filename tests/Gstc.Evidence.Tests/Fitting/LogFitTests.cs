using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using Gstc.Trials;
using static Gstc.Evidence.Tests.Fitting.Logs;

namespace Gstc.Evidence.Tests.Fitting;

public sealed class LogFitTests
{
    [Fact]
    public void A_fit_to_a_noisy_week_predicts_another_week_of_the_true_patient()
    {
        var other = new LogGrid(PumpLog.Parse(SimulatedLog.Run(Subject, new() { Seed = 7, Sensor = SensorKind.Perfect }).ToCsv()));
        var predicted = FreeRun.Predict(other, [WeekFit.Calibration.Model.Runner], default)[0];
        Assert.InRange(Math.Sqrt(predicted.Zip(other.Readings, (seen, reading) => Math.Pow(Math.Log(seen / reading.Glucose), 2)).Average()), 0, 0.03);
        Assert.InRange(WeekFit.Error.Value, 6, 12);
        Assert.InRange(WeekFit.HeldOutError.Value, WeekFit.Error.Value, 13);
    }

    [Fact]
    public void A_long_log_is_fitted_to_its_end()
    {
        // The first five weeks choose among the starts, and the patient rests higher after them.
        var log = SimulatedLog.Run(Subject, new() { Days = 45 }).ToCsv().With(Glucose, (row, glucose) => row >= 36 * RowsADay ? 1.2 * glucose : glucose);
        Assert.InRange(Fit(log).Calibration.Model.GB, 123, 127);
    }

    [Fact]
    public void The_study_has_no_gains_and_no_top_and_keeps_the_logs_basal_rate_and_meals()
    {
        var (study, hasGains) = Study.ParseForTuning(WeekFit.Text);
        Assert.Equal((false, false, (Exact)70), (hasGains, study.HasUpperLimit, study.SafeRange.Low));
        Assert.Equal(WeekFit.Widening.Population, study.Population);
        Assert.Equal(Subject.Population.Nominal.BasalRate, study.Population.Nominal.BasalRate, 0.05);
        Assert.True(study.Population.GB.Contains(120));
        Assert.All(WeekFit.Text.Split('\n'), line => Assert.InRange(line.Length, 0, 80));

        var meals = WeekFit.Log.Rows.Where(row => row.Carbs > 0).Select(row => new Meal(row.Minute, row.Carbs)).ToList();
        var highest = Enumerable.Range(0, 7 * 1440).Max(minute => meals.Sum(meal => meal.RateAt(minute, study.Absorption)));
        Assert.InRange(highest / study.Meals.MaxRate.ToDouble(), 0.9, 1);
    }

    [Fact]
    public void A_day_that_is_held_out_is_not_seen()
    {
        var raised = Fit(Week.With(Glucose, (row, glucose) => row >= 5 * RowsADay ? 1.3 * glucose : glucose)).Calibration;
        Assert.Equal(WeekFit.Calibration.HeldOut[^1], raised.HeldOut[^1], 0.5);
        Assert.Equal(WeekFit.Calibration.Constant[^1], raised.Constant[^1], 9);
        Assert.True(raised.Fitted[^1] > 1.03 * WeekFit.Calibration.Fitted[^1]);
    }

    [Fact]
    public void Falls_that_the_log_does_not_explain_widen_the_study_until_it_reaches_them()
    {
        // Exercise halves glucose for three hours on two afternoons.
        var fit = Fit(Week.With(Glucose, (row, glucose) => row % (3 * RowsADay) is >= 470 and < 506 ? 0.5 * glucose : glucose));
        var (plain, wide) = (WeekFit.Widening, fit.Widening);
        Assert.Equal(0, plain.Population.Uptake);
        Assert.True(wide.Population.Uptake > 0 && wide.Spread > plain.Spread, fit.ToString());

        Assert.InRange(Reached(wide.Population.Uptake.ToDouble()), 0.995, 1);
        Assert.InRange(Reached(0), 0, 0.99);

        // In the ordinary simulator, with the study as it was written.
        double Reached(double uptake)
        {
            var study = Study.ParseForTuning(fit.Text).Study;
            var (p, rows) = (study.Population, fit.Log.Rows);
            var runs = new[] { p.SG.Low, p.SG.High }.Select(sG => Simulator.Run(
                study,
                new Scenario(p.With(sG, p3: p.P3.High, gB: p.GB.Low, iB: p.IB.Low, insulinLag: p.InsulinLag.Low).Nominal, rows[^1].Minute)
                {
                    Meals = [.. rows.Where(row => row.Carbs > 0).Select(row => new Meal(row.Minute, row.Carbs))],
                    Disturbance = Signal.Steps([new(0, -uptake)]),
                },
                new Replay(rows))).ToList();
            return fit.Grid.Readings.Average(reading => runs.Min(run => run.Rows[(int)reading.Minute].State.Sensed.Value) - 15.5 <= reading.Glucose ? 1.0 : 0);
        }
    }

    [Theory]
    [InlineData(340, 2, "2 readings below 70 mg/dL, the lowest 45 mg/dL at 2026-01-06 04:20")]
    [InlineData(10, 6, "6 readings below 70 mg/dL, the lowest 45 mg/dL at 2026-01-05 00:50")]
    public void A_low_that_is_brief_or_lies_in_the_warm_up_is_warned_of_and_recorded(int first, int count, string words)
    {
        var fit = Fit(Week.With(Glucose, (row, glucose) => row >= first && row < first + count ? 45 : glucose));
        Assert.Contains(words, Assert.Single(fit.Warnings));
        Assert.Equal(count, Study.ParseForTuning(fit.Text).Study.Evidence.Fit.MissedLows);
        Assert.Empty(WeekFit.Warnings);
    }

    [Fact]
    public void A_low_that_lasts_is_reached_however_small_a_share_of_the_log_it_is()
    {
        var widening = Fit(Week.With(Glucose, (row, glucose) => row is >= 340 and < 346 ? 45 : glucose)).Widening;
        Assert.True(widening.Population.Uptake > 0);
        Assert.InRange(widening.MissedLows.Count, 0, 3);
    }

    [Fact]
    public void Meals_that_got_a_bolus_and_were_not_logged_do_not_hide_what_insulin_does()
    {
        var meals = 0;
        var fit = Fit(Week.With(Carbs, (_, grams) => grams > 0 && ++meals % 4 == 0 ? 0 : grams));
        Assert.InRange(Study.ParseForTuning(fit.Text).Study.Evidence.Fit.AssumedMeals.ToDouble(), 3, 6);
        Assert.Equal(WeekFit.Calibration.Model.BolusEffect(), fit.Calibration.Model.BolusEffect(), 0.2);
        Assert.Contains(fit.Warnings, warning => warning.Contains("that the log lacks"));
    }

    [Fact]
    public void Corrections_are_not_taken_for_meals()
    {
        var high = Subject.With(Subject.Population with { GlucoseVolume = 125 });
        var fit = Fit(SimulatedLog.Run(high.With(high.Population.With(sG: 0.004, p3: 4e-6))).ToCsv());
        Assert.NotEmpty(UnloggedMeals.Guesses(fit.Log.Rows).Last());
        Assert.Empty(fit.Calibration.Log.AssumedMeals);
    }

    [Fact]
    public void A_poorer_sensor_widens_the_bound_on_its_error()
    {
        var random = new SeededRandom(1);
        var noisy = Fit(Week.With(Glucose, (_, glucose) => glucose + random.Uniform(-22, 22)));
        Assert.Equal(25, WeekFit.Widening.SensorError);
        Assert.InRange(noisy.Widening.SensorError.ToDouble(), 30, 38);
    }

    [Fact]
    public void Insulin_that_looks_quicker_than_any_under_the_skin_may_also_be_slower()
    {
        var quick = Subject.With(Subject.Population.With(p2: 0.1, p3: 8.1e-5, insulinLag: 8));
        var fit = Fit(SimulatedLog.Run(quick, new() { Sensor = SensorKind.Perfect }).ToCsv());
        var p = Study.ParseForTuning(fit.Text).Study.Population;
        Assert.InRange((p.InsulinLag.Low + (1 / p.P2.Low)).ToDouble(), 12, 30);
        Assert.Equal(50, (p.InsulinLag.High + (1 / p.P2.Low)).ToDouble(), 0.1);
        Assert.True(WeekFit.Widening.Population.InsulinLag.IsPoint);
    }

    [Fact]
    public void A_patient_who_rests_far_from_the_range_is_described_about_another_basal_rate()
    {
        var fit = Fit(Week.With(Glucose, (_, glucose) => 2 * glucose));
        Assert.Equal(200, fit.Widening.Population.GB.Nominal);
        Assert.True(fit.Widening.Population.Nominal.BasalRate > 1.1 * Subject.Population.Nominal.BasalRate);
        Assert.Contains(fit.Warnings, warning => warning.Contains("on which the same patient rests at 200 mg/dL"));
    }

    [Fact]
    public void A_log_in_mmol_gives_the_same_patient_in_that_unit()
    {
        var fit = Fit(Week.With(Glucose, (_, glucose) => glucose / 18.016).Replace("mg/dL", "mmol/L"));
        var study = Study.ParseForTuning(fit.Text).Study;
        Assert.Equal((GlucoseUnit.MmolPerL, 3.9 * (Exact)18.016), (study.GlucoseUnit, study.SafeRange.Low));
        Assert.Equal(WeekFit.Widening.Population.Nominal.GB, study.Population.Nominal.GB, 0.1);
        Assert.Equal(1.4 * (Exact)18.016, study.Device.SensorError);
    }

    [Theory]
    [InlineData("too-short", "1.8 days")]
    [InlineData("constant-insulin", "never varies")]
    [InlineData("no-basal", "0 throughout")]
    [InlineData("no-meals", "No meal")]
    [InlineData("misfit", "little better than a constant")]
    [InlineData("misfit", "errs by more than 25%")]
    [InlineData("misfit", "falls further")]
    [InlineData("misfit", "no basal rate holds")]
    [InlineData("unclear-insulin", "standard error")]
    public void A_log_that_the_model_does_not_explain_gives_no_study(string obstacle, string words)
    {
        var random = new SeededRandom(2);
        var fit = Fit(words switch
        {
            "1.8 days" => string.Join('\n', Week.Split('\n').Take(2 * RowsADay)),
            "never varies" => Week.With(Bolus, (_, _) => 0).With(Basal, (_, _) => 1.3),
            "0 throughout" => Week.With(Basal, (_, _) => 0),
            "No meal" => Week.With(Carbs, (_, _) => 0),
            "little better than a constant" => Week.With(Glucose, (row, _) => 140 + (50 * Math.Sin(row / 17.0))),
            "errs by more than 25%" => Week.With(Glucose, (_, glucose) => Math.Clamp(glucose * glucose / 110 * Math.Exp(random.Uniform(-0.4, 0.4)), 20, 890)),
            "falls further" => SimulatedLog.Run(Subject.With(Subject.Population.With(sG: 0.08, p3: 6e-5) with { GlucoseVolume = 40 }, Subject.Meals with { PeakTime = 14 }), new() { Sensor = SensorKind.Perfect })
                .ToCsv().With(Glucose, (row, glucose) => row is >= 40 and < 53 ? 25 : glucose),
            "no basal rate holds" => SimulatedLog.Run(Subject.With(Subject.Population.With(p3: 4e-6, gB: 50) with { GlucoseVolume = 120 }), new() { Sensor = SensorKind.Perfect }).ToCsv(),
            _ => SimulatedLog.Run(Subject.With(Subject.Population.With(p3: 1e-7)), new() { Days = 3 }).ToCsv().With(Bolus, (_, units) => Math.Min(units, 0.5)),
        });
        Assert.True(fit.Obstacle?.Contains(words), fit.ToString());
        Assert.Null(fit.Text);
        Assert.Equal(obstacle, JsonDocument.Parse(fit.ToJson()).RootElement.GetProperty("obstacle").GetString());
        Assert.Throws<InvalidOperationException>(() => fit.Save("never.toml"));
        Assert.Equal(
            obstacle is "misfit" or "no-basal" or "no-meals",
            fit.Refusal.Remedy.EndsWith("gstc init FILE --log LOG", StringComparison.Ordinal));
    }

    [Fact]
    public void A_log_with_no_column_of_carbs_is_read_but_not_fitted()
    {
        var log = PumpLog.Parse("time,glucose,basal,bolus\n0,99,1,2");
        Assert.Equal("carbs", Assert.Throws<InputException>(() => LogFit.Of(log)).Key);
    }

    [Fact]
    public void A_files_name_stays_text_in_the_study_and_the_plot()
    {
        const string Name = "a\"\n[controller]<b>_{x}.csv";
        var fit = Fit(string.Join('\n', Week.Split('\n').Take(4 * RowsADay)), Path.Combine("private", Name));
        var (study, hasGains) = Study.ParseForTuning(fit.Text);
        Assert.Equal(($"Fitted to {Name}", Name, false), (study.Name, study.Evidence.Fit.Log, hasGains));
        Assert.Contains("[controller]<b>_{x}.csv", XElement.Parse(fit.ToSvg()).Value);
    }

    [Fact]
    public void The_plot_has_the_fit_and_the_held_out_days()
    {
        var text = XElement.Parse(WeekFit.ToSvg()).Value;
        Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"Fit, error {WeekFit.Error:F1}%"), text);
        Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"held-out days, error {WeekFit.HeldOutError:F1}%"), text);
    }

    [SkippableTheory]
    [InlineData("adult-003.csv", true)]
    [InlineData("t1d-uom-2308.csv", false)]
    public void A_simulated_week_is_explained_and_a_real_persons_daily_life_is_not(string name, bool explained) =>
        Assert.Equal(explained, LogFit.Of(PumpLog.Load(ReferenceData.PathOf("logs", name))).Text is not null);

    [SkippableFact]
    public void A_fit_whose_glucose_would_run_away_with_the_pump_off_is_not_taken()
    {
        var model = LogFit.Of(PumpLog.Load(ReferenceData.PathOf("logs", "child-001.csv"))).Calibration.Model;
        Assert.InRange((model.Gain * model.Basal) - model.SG, -1, 0.017);
    }

    /// <summary>Gives a log's insulin, a row a sample.</summary>
    private sealed class Replay(IReadOnlyList<LogRow> rows) : IController<int>
    {
        public int Initial => 0;

        public Decision<int> Step(int state, double minute, double reading) => new(rows[state].Basal.Value + (rows[state].Bolus / 5), state + 1);
    }
}
