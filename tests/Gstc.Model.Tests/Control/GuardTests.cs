namespace Gstc.Model.Tests;

/// <summary>
/// The guard as a controller. The soundness property, in the tests of Gstc.Verify, attacks its theorem.
/// </summary>
public class GuardTests
{
    private static readonly Study Subject = Examples.Load("guarded-subject-1");
    private static readonly Study Adult = Examples.Load("guarded-uva-padova");
    private static readonly Meal[] Meals = [new(420, 42), new(720, 60), new(1080, 51)];

    public static TheoryData<string> Both => ["guarded-subject-1", "guarded-uva-padova"];

    [Theory]
    [MemberData(nameof(Both))]
    public void A_safe_request_passes_unchanged(string name)
    {
        var study = Examples.Load(name);
        var basal = study.AssumedPatient.BasalRate;
        var run = Simulator.Run(study, Day(study), new Asking(basal));

        Assert.Equal((basal, basal, new GuardCuts(0, 289)), (run.Rate.Min, run.Rate.Max, run.Cuts));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void The_greedy_controller_keeps_a_day_in_range_and_the_shadow_stays_below_it(string name)
    {
        var study = Examples.Load(name);
        var run = Simulator.Run(study, Day(study));

        Assert.InRange(run.Glucose.Min, 70, 95);
        Assert.InRange(run.Glucose.Max, 120, 180);
        Assert.InRange(run.Cuts.Percent, 80, 100);
        Assert.All(
            run.Rows.Where(row => row.Minute % 5 == 0),
            row => Assert.InRange(row.Guard.Value.Shadow, 70, row.State.Glucose));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 3)]
    [InlineData(50, 50)]
    [InlineData(-1, 20)]
    [InlineData(double.NaN, 20)]
    public void The_shadow_counts_the_rate_that_it_is_told_was_given(double given, double counted)
    {
        var (guard, other) = (Guard.Around(Subject, new Asking(20)), Guard.Around(Subject, new Asking(counted)));
        var (decision, passed) = (guard.Step(guard.Initial, 0, 200), other.Step(other.Initial, 0, 200));

        var next = guard.Given(guard.Initial, 200, decision, given);

        Assert.Equal((20, counted), (decision.Rate, passed.Rate));
        Assert.Equal(Numbers(passed.Next.Memory), Numbers(next.Memory));

        static double[] Numbers(GuardMemory memory) =>
            [memory.Doubt, .. Enumerable.Range(0, 5).Select(k => Coordinates.AsShadow(memory.Shadow)[k].Value)];
    }

    [Fact]
    public void The_worst_patient_is_taken_to_the_limit_and_no_further()
    {
        var p = Subject.Population;
        var worst = p.Nominal.With(
            [.. new[] { p.SG.Low, p.P2.Low, p.P3.High, p.N.Low, p.GB.Low, p.IB.Low, 47 }
                .Select(end => end.ToDouble())]);
        var run = Simulator.Run(Subject, new(worst, 1440) { SensorError = Signal.Steps([new(0, 10)]) });

        Assert.InRange(run.Glucose.Min, 70, 70.3);
    }

    [Theory]
    [InlineData(double.NaN, 0)]
    [InlineData(-5, 0)]
    [InlineData(double.NegativeInfinity, 0)]
    [InlineData(double.PositiveInfinity, 144)]
    [InlineData(1e300, 144)]
    public void Any_request_gives_a_rate_that_the_pump_has(double request, double rate)
    {
        var guard = Guard.Around(Subject, new Asking(request));

        Assert.Equal(rate, guard.Step(guard.Initial, 0, 120).Rate);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(65535)]
    public void A_reading_that_is_no_glucose_lifts_nothing(double reading)
    {
        var guard = Guard.Around(Subject, new Asking(0));

        Assert.Equal(114, guard.Step(guard.Initial, 0, reading).Guard.Value.Shadow, 1e-9);
        Assert.InRange(guard.Step(guard.Initial, 0, 224).Guard.Value.Shadow, 170, 200);
    }

    [Fact]
    public void One_low_reading_withholds_insulin_and_is_then_forgotten()
    {
        var guard = Guard.Around(Subject, new Asking(20));
        var alarmed = guard.Step(guard.Initial, 0, 60);

        Assert.Equal((0, true), (alarmed.Rate, alarmed.Guard.Value.WasCut));
        Assert.Equal(20, guard.Step(alarmed.Next, 5, 125).Rate);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void A_false_high_before_an_outage_is_not_trusted_through_it(string name)
    {
        var study = Examples.Load(name);
        var run = Simulator.Run(study, new(study.Population.Nominal, 1200)
        {
            SensorError = Signal.Steps([new(0, 10), new(600, 320), new(605, 10)]),
            Outages = Signal.Steps([new(605, 1), new(635, 0)]),
        });

        Assert.InRange(run.Rows.Take(605..635).Max(row => row.Rate), 0, study.AssumedPatient.BasalRate);
        Assert.InRange(run.Glucose.Min, 68, 90);
    }

    [Fact]
    public void A_state_that_was_never_started_gives_nothing() =>
        Assert.Equal(0, Guard.Around(Subject, new Asking(20)).Step(default, 0, 200).Rate);

    [Fact]
    public void A_study_without_a_guard_wraps_nothing() =>
        Assert.Equal(
            "device.guard",
            Assert.Throws<InputException>(() => Guard.Around(Examples.Load("subject-1"), new Asking(20))).Key);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Doses_are_whole_steps_and_the_controller_is_told_what_was_given(bool guarded)
    {
        var study = Examples.Load("subject-1").WithoutUpperLimit();
        study = study.With(device: study.Device.WithDosing(guarded, doseStep: 0.05));
        var counter = new Asking(57);
        var run = Simulator.Run(study, Day(study) with { Duration = 1435 }, counter);

        Assert.All(run.Rows, row => Assert.Contains(row.Rate, new[] { 0.0, 10, 20, 30, 40, 50 }));
        Assert.Equal(run.TotalInsulin + (5 * run.Rows[^1].Rate), 5 * counter.Counted, 1e-6);
        Assert.Equal(guarded, run.Cuts.Cut > 0);
    }

    [Theory]
    [InlineData("observer")]
    [InlineData("ekf")]
    public void GSTC_behind_the_guard_estimates_the_insulin_that_was_given(string kind)
    {
        var study = EditedExample.Load(
            "subject-1-overdosed",
            ("[70, 270]", "[70, inf]"),
            ("[device]", "[device]\nguard = true"),
            ("observer", kind));
        var run = Simulator.Run(study, Day(study));

        Assert.True(run.Cuts.Cut > 5 && run.Glucose.Min >= 70);
        Assert.All(
            run.Rows.Where(row => row.Minute % 5 == 0),
            row => Assert.Equal(row.State.Insulin, row.Stages.Value.Estimate.Insulin, kind == "ekf" ? 2 : 1e-6));
    }

    [Fact]
    public void Rounding_to_a_step_never_gives_more_and_is_monotone()
    {
        var steps = DoseSteps.Of(new Device(Exact.Parse("7/3"), 144) { DoseStep = 0.025 });
        double[] rates = [.. from k in Enumerable.Range(1, 40)
            from off in new[] { -1e-7, -1e-12, 0, 1e-12, 0.3 }
            select steps.Rate * (k + off)];
        double[] given = [.. rates.Select(steps.Down)];

        Assert.All(rates.Zip(given), pair => Assert.InRange(pair.Second, pair.First - steps.Rate, pair.First));
        Assert.Equal(given.Order(), given);
        Assert.Equal(given, given.Select(steps.Down));
        Assert.Equal(3 * steps.Rate, steps.Down(3 * steps.Rate));
    }

    [Fact]
    public void A_shadow_outlasts_weeks_with_the_pump_off()
    {
        var study = Subject.With(Subject.Population.With(sG: 0.001));
        var guard = Guard.Around(study, new Asking(0));
        var last = Enumerable.Range(0, 6000).Aggregate(
            guard.Step(guard.Initial, 0, 120), (step, k) => guard.Step(step.Next, 5 * k, double.NaN));

        Assert.InRange(last.Guard.Value.Shadow, 1000, 20_000);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void A_decision_allocates_nothing(string name)
    {
        var guard = Guard.Around(Examples.Load(name), new GreedyController(Subject));
        var state = guard.Step(guard.Initial, 0, 150).Next;
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var k = 1; k < 50; k++)
        {
            state = guard.Step(state, 5 * k, 150).Next;
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [Trait("Category", "Determinism")]
    [InlineData("guarded-subject-1", "C516A5016CC4F871")]
    [InlineData("guarded-uva-padova", "C2C8D0E1605102EA")]
    public void Its_doses_do_not_depend_on_the_processor(string name, string expected)
    {
        var guard = Guard.Around(Examples.Load(name), new GreedyController(Subject));
        var (state, rates) = (guard.Initial, new List<double>());
        for (var k = 0; k < 300; k++)
        {
            var decision = guard.Step(state, 5 * k, k % 17 == 0 ? double.NaN : 100 + Math.Abs((k * 3 % 200) - 100));
            state = decision.Next;
            rates.Add(decision.Rate);
        }

        Assert.Equal(expected, Fingerprint.Of(rates));
    }

    [Fact]
    public void The_bound_on_rounding_holds_the_exact_result()
    {
        var random = new SeededRandom(3);
        for (var trial = 0; trial < 300; trial++)
        {
            var (a, b, c) = (random.Uniform(-1e4, 1e4), random.Uniform(-1, 1), (Exact)1 / (3 + trial));
            var bound = Formula(Rounding.UpTo(1e4), Rounding.UpTo(1), Rounding.Of(c));
            var error = Exact.FromBinary(Formula<Real>(a, b, c.ToDouble()).Value) - Formula(
                Exact.FromBinary(a), Exact.FromBinary(b), c);

            Assert.InRange(Math.Abs(error.ToDouble()), 0, bound.Error);
            Assert.InRange(bound.Error, 0, 1e-14 * bound.Size);
        }

        static T Formula<T>(T a, T b, T c)
            where T : IReal<T> => (((a * b) - c) * (a + c) * c) + T.ClampToUnit(b - c);
    }

    [Fact]
    public void The_shifts_and_the_uptake_move_a_UVA_Padova_patient()
    {
        var basal = AverageAdult.Subject.BasalRate;
        var day = new Scenario(Adult.Population.Nominal, 600);

        Assert.Equal(
            143, Lowest(day with { Patient = day.Patient with { UptakeShift = 0.1, LiverShift = 0.1 } }, basal), 1e-6);
        Assert.True(Lowest(day with { Disturbance = Signal.Steps([new(0, -0.1)]) }, basal) < 135);
        Assert.True(Lowest(day with { Patient = day.Patient with { UptakeShift = 0.1 } }, 1.2 * basal)
            < Lowest(day, 1.2 * basal) - 1);
        Assert.True(Lowest(day with { Patient = day.Patient with { LiverShift = 0.1 } }, 1.2 * basal)
            < Lowest(day, 1.2 * basal) - 0.3);
        Assert.Equal(
            "scenario",
            Assert.Throws<InputException>(() => Lowest(day with { Meals = [new(0, 9) { PeakTime = 20 }] }, basal)).Key);

        static double Lowest(Scenario scenario, double rate) =>
            Simulator.Run(Adult, scenario, new Asking(rate)).Glucose.Min;
    }

    private static Scenario Day(Study study) => new(study.Population.Nominal, 1440) { Meals = Meals };

    /// <summary>Asks for one rate, and adds up the rates that it believes were given.</summary>
    private sealed class Asking(double rate) : IController<double>
    {
        public double Counted { get; private set; }

        public double Initial => 0;

        public Decision<double> Step(double state, double minute, double reading) => new(rate, Counted = state + rate);

        public double Given(double state, double reading, Decision<double> decision, double given) =>
            Counted = state + given;
    }
}
