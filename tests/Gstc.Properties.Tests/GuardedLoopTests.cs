namespace Gstc.Properties.Tests;

/// <summary>
/// Tests and searches of guarded studies, of UVA/Padova patients, and of devices that miss readings or dose in steps.
/// </summary>
public class GuardedLoopTests
{
    private const string Subject = "guarded-subject-1", Adult = "guarded-uva-padova";

    private static readonly TestOptions Brief = new() { Cases = 8, Effort = SearchEffort.Quick };
    private static readonly SearchOptions Quick = new() { Effort = SearchEffort.Quick };

    private static readonly Dictionary<string, Study> Loops = new()
    {
        ["guarded"] = EditedExample.Load(Subject, ("v_g = 253", "v_g = 253\nuptake = 0.1")),
        ["guarded adult"] = Example(Adult),
        ["adult"] = Unguarded(("spacing = 240", "spacing = 200.5"), ("[meals]", "uptake = 0.1\n[meals]")),
        ["plain"] = Example("subject-1"),
        ["patchy"] = Dosing(missedReadings: true),
    };

    private static readonly Dictionary<string, Func<Scenario, Scenario>> Edits = new()
    {
        ["requests"] = day => day with { Requests = Held(-5) },
        ["outage"] = day => day with { Outages = Signal.Steps([new(0, 0), new(30, 1)]) },
        ["no outage"] = day => day with { Outages = Held(0) },
        ["a flood"] = day => day with { Disturbance = Held(50) },
        ["a trickle"] = day => day with { Disturbance = Held(0.01) },
        ["all the uptake"] = day => day with { Disturbance = Held(-0.1) },
        ["more uptake"] = day => day with { Disturbance = Held(-0.11) },
        ["a feast"] = day => day with { Meals = [new(0, 61)] },
        ["close meals"] = day => day with { Meals = [new(0, 60), new(200, 60)] },
        ["meals that the gut brings closer"] = day => day with { Meals = [new(0.25, 60), new(200.75, 60)] },
        ["spaced meals"] = day => day with { Meals = [new(0.25, 60), new(240.75, 60)] },
        ["a meal that stops"] = day => day with { Meals = [new(0, 60) { StopsAt = 30 }] },
        ["a peak time"] = day => day with { Meals = [new(0, 60) { PeakTime = 40 }] },
        ["a pause"] = day => day with { MealsHeldBack = Held(1) },
        ["shifts"] = day => day with { Changes = [new(9, day.Patient with { UptakeShift = 0.1, LiverShift = -0.1 })] },
        ["too much uptake shift"] = day => day with { Patient = day.Patient with { UptakeShift = -0.11 } },
        ["too much liver shift"] = day => day with { Changes = [new(9, day.Patient with { LiverShift = 0.11 })] },
        ["a start at rest"] = day => day with { Start = day.Patient.Rest },
    };

    public static TheoryData<string> LoopNames => [.. Loops.Keys];

    [Theory]
    [InlineData(
        "guarded",
        "requests, outage, no outage, a flood, a trickle, all the uptake, a feast, close meals, "
        + "meals that the gut brings closer, spaced meals, a meal that stops, a peak time, a pause, a start at rest")]
    [InlineData(
        "guarded adult",
        "requests, outage, no outage, a flood, a trickle, a feast, close meals, "
        + "meals that the gut brings closer, spaced meals, shifts")]
    [InlineData("adult", "no outage, all the uptake, spaced meals, shifts")]
    [InlineData("plain", "no outage, spaced meals, a meal that stops, a peak time, a pause, a start at rest")]
    [InlineData("patchy", "outage, no outage, spaced meals, a meal that stops, a peak time, a pause, a start at rest")]
    public void The_assumptions_allow_just_these(string name, string allowed)
    {
        var loop = ClosedLoop.Of(Loops[name]);
        var day = new Scenario(loop.Study.Population.Nominal, 300);
        var inside = Edits.Where(edit => loop.Assumptions.Breach(edit.Value(day)) is null);

        Assert.Equal(allowed, string.Join(", ", inside.Select(edit => edit.Key)));
    }

    [Theory]
    [MemberData(nameof(LoopNames))]
    public void Cases_and_their_simpler_neighbours_keep_to_the_assumptions_and_survive_a_file(string name)
    {
        var loop = ClosedLoop.Of(Loops[name]);
        var cases = Drawn(loop, 150);

        Assert.All(cases, drawn => Assert.Null(loop.Assumptions.Breach(drawn.Scenario)));
        Assert.Equal(
            name.StartsWith("guarded"), cases.Any(drawn => drawn.Scenario.Requests.Knots.Any(knot => knot.Value < 0)));
        Assert.Equal(name.StartsWith("guarded"), cases.Any(drawn => drawn.Scenario.Meals.Any(meal => meal.Carbs > 60)));
        Assert.Equal(name is not ("adult" or "plain"), cases.Any(drawn => drawn.Scenario.Outages.Knots.Count > 0));
        Assert.Equal(
            name.EndsWith("adult"), cases.Any(drawn => drawn.Scenario.Changes.Any(at => at.Patient.LiverShift < 0)));
        foreach (var scenario in cases.Take(12).Select(drawn => drawn.Scenario))
        {
            var saved = new Counterexample(loop.Study, null, scenario, Limit.GlucoseLow, 0, 1).ToJson();

            Assert.Equal(loop.Run(scenario).Glucose, loop.Run(Counterexample.Parse(saved).Scenario).Glucose);
            Assert.Equal(name.EndsWith("adult"), !saved.Contains("\"s_g\""));
            Assert.NotEmpty(Generators.Shrink(loop, scenario).Take(1));
        }
    }

    [Theory]
    [InlineData(Subject)]
    [InlineData(Adult)]
    public void A_guard_is_taken_to_its_limit_on_any_number_of_threads(string name)
    {
        var study = EditedExample.Load(name, ("guard = true", "guard = true\ndose_step = 0.05"));
        var (alone, shared) =
            (PropertyTest.Run(study, Brief with { Threads = 1 }), PropertyTest.Run(study, Brief with { Threads = 3 }));

        Assert.Empty(alone.Counterexamples);
        Assert.InRange(alone.Searched.Lowest.Glucose, 70, 70.5);
        Assert.Equal((alone.Lowest.Glucose, alone.Highest.Glucose), (shared.Lowest.Glucose, shared.Highest.Glucose));
    }

    [Fact]
    public void A_guard_is_asked_for_more_than_the_gains_of_its_study_would()
    {
        var study = EditedExample.Load("subject-1", ("[device]", "[device]\nguard = true"), ("[70, 270]", "[70, inf]"));
        var lowest = WorstCase.Search(study, Quick).Lowest;

        Assert.InRange(lowest.Glucose, 70, 70.5);
        Assert.InRange(Simulator.Run(study, lowest.Scenario with { Requests = Signal.Zero }).Glucose.Min, 72, 120);
    }

    [Fact]
    public void A_named_controller_runs_behind_the_guard_and_its_steps_and_no_script_replaces_it()
    {
        var study = EditedExample.Load(Subject, ("guard = true", "guard = true\ndose_step = 0.05"));
        var (wild, timid) = (ClosedLoop.Of(study, (_, _) => 1e6), ClosedLoop.Of(study, (_, _) => 19));

        Assert.InRange(PropertyAssert.Holds(wild, Brief).Lowest.Glucose, 70, 70.5);
        PropertyAssert.ForAll(timid, run => run.Rate.Max == 10, new() { Cases = 8 });
        Assert.Empty(WorstCase.Search(timid, Quick).Lowest.Scenario.Requests.Knots);
    }

    [Theory]
    [InlineData(
        Subject, "v_g = 253", "v_g = 253\nuptake = 1.2", "Uptake changes glucose by -1.2 mg/dL/min throughout.")]
    [InlineData(Subject, "[70, inf]", "[116, inf]", "Glucose is 114 mg/dL at minute 0, below the limit of 116.")]
    [InlineData(Subject, "guard = true", "guard = true\npump_error = 40", "The pump is off by +40 mU/min throughout.")]
    [InlineData(Adult, "[meals]", "uptake = 2\n[meals]", "Uptake changes glucose by -2 mg/dL/min throughout.")]
    [InlineData(Adult, "[70, inf]", "[150, inf]", "The patient is UVA/Padova's \"adult#average\".")]
    [InlineData(Adult, "guard = true", "guard = true\npump_error = 60", "The pump is off by +60 mU/min throughout.")]
    public void A_study_that_no_guard_can_hold_is_refuted_by_a_fast(
        string name, string old, string edit, string sentence)
    {
        var found = WorstCase.Search(EditedExample.Load(name, (old, edit)), Quick).For(Claim.Glucose);

        Assert.Contains(sentence, found.Story);
        Assert.Contains("The patient eats nothing.", found.Story);
        Assert.True(Counterexample.Parse(found.ToJson()).Replay().StillBreaks);
    }

    [Fact]
    public void GSTC_alone_is_refuted_on_a_UVA_Padova_patient_in_that_models_words()
    {
        var study = Unguarded(("[70, inf]", "[100, inf]"));
        var result = PropertyTest.Run(study, Brief with { Cases = 100 });
        var found = Counterexample.Parse(result.Failure.ToJson());

        Assert.NotNull(result.Generated.For(Claim.Glucose));
        Assert.NotNull(result.Searched.For(Claim.Glucose));
        Assert.True(found.Replay().StillBreaks);
        Assert.DoesNotMatch("S_G|P2|P3|G_b|I_b|nominal", found.ToString());
        Assert.Equal("population.model", Assert.Throws<InputException>(() => found.Replay(Loops["plain"])).Key);
    }

    [Fact]
    public void Cutting_a_script_short_never_hands_the_run_to_the_controller()
    {
        var loop = ClosedLoop.Of(Loops["guarded"]);
        var day =
            new Scenario(loop.Study.Population.Nominal, 300) { Requests = Signal.Steps([new(100, 144), new(200, 0)]) };

        Assert.All([ScenarioEdits.Until(day, 50), ScenarioEdits.From(day, 250)], part =>
            Assert.Equal(0, loop.Run(part).Rate.Max));
        Assert.Contains(
            "The guard is asked for 144 mU/min from minute 100 to 200.", new Narrator(loop.Study).Tell(day));
    }

    [Fact]
    public void Missed_readings_are_searched_and_told()
    {
        var found = WorstCase.Search(Loops["patchy"], Quick);

        Assert.InRange(found.Highest.Glucose, 297, 372);
        Assert.Contains(found.For(Claim.Glucose).Story, sentence => sentence.StartsWith("Readings are missing"));
    }

    [Fact]
    public void Lanes_follow_the_simulator_through_outages_and_steps()
    {
        foreach (var each in new ClosedLoop[] { Dosing(missedReadings: true, doseStep: 0.05), Loops["patchy"] })
        {
            Scenario[] days = [.. Drawn(each, 24).Select(drawn => drawn.Scenario)];
            var reaches = ScenarioBatch.For(each, Generators.ClockOf(each, null)).Run(days, default);

            Assert.All(days.Zip(reaches), pair =>
                Assert.Equal(each.Run(pair.First).Glucose.Max, pair.Second.Highest, 0.05));
        }
    }

    [Fact]
    public void Stress_puts_faults_between_the_guard_and_the_patient()
    {
        var study = EditedExample.Load(Subject, ("sample_time = 5", "sample_time = 15"));
        var faults = StressTest.Run(study, new() { Effort = SearchEffort.Quick }).Faults;

        Assert.Equal([Fault.StuckSensor, Fault.SensorDelay, Fault.PumpSteps], faults.Select(each => each.Fault));
        Assert.All(faults, each => Assert.InRange(each.Glucose.Value, 0, 70));
    }

    [Fact]
    public void The_filter_is_measured_only_where_its_states_are_the_patients()
    {
        var study = Loops["adult"].With(estimator: new EkfEstimator());

        Assert.Null(PropertyTest.Run(study, Brief with { Search = false }).Ekf);
        Assert.Equal("population.model", Assert.Throws<InputException>(() => EkfCalibration.Measure(study)).Key);
    }

    private static Study Dosing(bool missedReadings, Exact doseStep = default)
    {
        var study = Example("subject-1");
        return study.With(device: study.Device.WithDosing(doseStep: doseStep, missedReadings: missedReadings));
    }

    private static Study Unguarded(params (string Old, string New)[] edits)
    {
        var study = EditedExample.Load(Adult, edits);
        return study.With(device: study.Device with { Guard = false }, gains: Example("subject-1").Gains);
    }
}
