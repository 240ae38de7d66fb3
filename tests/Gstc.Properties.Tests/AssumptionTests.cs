namespace Gstc.Properties.Tests;

public class AssumptionTests
{
    private static readonly ClosedLoop Sampled = Awkward(), Ideal = Example("funnels-40g");
    private static readonly Patient Nominal = Sampled.Study.Population.Nominal;
    private static readonly Scenario Quiet = new(Nominal, 600);
    private static readonly Tube Tube = new(Ideal.Study);
    private static readonly Scenario Centred = new(Ideal.Study.Population.Nominal, 600) { Start = Tube.StateAt(0, 120, 0, 0, default) };

    private static readonly ClosedLoop Spaced = Everything(), Unspaced = Everything(spaced: false);
    private static readonly Scenario Lagged = new(Spaced.Study.Population.Nominal, 3000);

    private static readonly Dictionary<string, (ClosedLoop Loop, Scenario Scenario, string Complaint)> Outside = new()
    {
        ["one ulp above P3"] = (Sampled, Quiet with { Patient = Nominal with { P3 = Math.BitIncrement(1.43e-5) } }, "P3"),
        ["one ulp below S_G"] = (Sampled, Quiet with { Patient = Nominal with { SG = Math.BitDecrement(0.0252) } }, "S_G"),
        ["NaN parameter"] = (Sampled, Quiet with { Patient = Nominal with { N = double.NaN } }, "n lies"),
        ["other volume"] = (Sampled, Quiet with { Patient = Nominal with { V = 11 } }, "V"),
        ["later patient"] = (Sampled, Quiet with { Changes = [new(5, Nominal with { P2 = 1 })] }, "P2"),
        ["G_b moves"] = (Sampled, Quiet with { Changes = [new(5, Nominal with { GB = 101 })] }, "G_b or I_b"),
        ["changes out of order"] = (Sampled, Quiet with { Changes = [new(9, Nominal), new(5, Nominal)] }, "order"),
        ["fixed patient moves"] = (
            Sampled.Study.With(Sampled.Study.Population.With(varies: Variation.BetweenPatients)), Quiet with { Changes = [new(5, Nominal with { P2 = 0.026 })] }, "changes in time"),
        ["one ulp above the meal bound"] = (Sampled, Quiet with { Disturbance = Held(Math.BitIncrement(3.066)) }, "disturbance"),
        ["negative disturbance"] = (Sampled, Quiet with { Disturbance = Held(-1e-9) }, "disturbance"),
        ["negative meal"] = (Sampled, Quiet with { Meals = [new(0, -5)] }, "negative"),
        ["meal just too large"] = (Sampled, Quiet with { Meals = [new(0.37, 50.01)] }, "add up"),
        ["allowed meals overlap"] = (Sampled, Quiet with { Meals = [new(0, 50), new(240, 50)] }, "add up"),
        ["brief pulse on a meal"] = (Sampled, Quiet with { Meals = [new(0, 30)], Disturbance = Signal.Steps([new(40.2, 2), new(40.21, 0)]) }, "add up"),
        ["ramp on a meal"] = (Sampled, Quiet with { Meals = [new(0, 30)], Disturbance = Signal.Lines([new(0, 0), new(200, 3), new(201, 0)]) }, "add up"),
        ["sensor"] = (Sampled, Quiet with { SensorError = Held(Math.BitIncrement(20.0 / 3)) }, "sensor"),
        ["pump"] = (Sampled, Quiet with { PumpError = Held(-1.5001) }, "pump"),
        ["not at rest"] = (Sampled, Quiet with { Start = new(101, 0, 0) }, "at rest"),
        ["estimate error in a device"] = (Sampled, Quiet with { ActionEstimateError = Held(1e-9) }, "X estimate"),
        ["negative duration"] = (Sampled, Quiet with { Duration = -1 }, "duration"),
        ["start above the range"] = (Ideal, Centred with { Start = Tube.StateAt(0, Math.BitIncrement(180), 0, 0, default) }, "safe range"),
        ["start outside the I funnel"] = (Ideal, Centred with { Start = Centred.Start.Value with { Insulin = 0.336 + 1e-12 } }, "funnel"),
        ["start outside the X funnel"] = (Ideal, Centred with { Start = Centred.Start.Value with { Action = 1 } }, "funnel"),
        ["rest outside the funnels"] = (Ideal, Centred with { Start = null }, "funnel"),
        ["estimate too wrong"] = (Ideal, Centred with { InsulinEstimateError = Held(0.1001) }, "I estimate"),
        ["estimate jumps"] = (Ideal, Centred with { InsulinEstimateError = Signal.Steps([new(5, 0.01)]) }, "I estimate"),
        ["estimate too fast"] = (Ideal, Centred with { InsulinEstimateError = Signal.Lines([new(0, 0), new(9.8, 0.1)]) }, "I estimate"),
        ["sensor error in continuous time"] = (Ideal, Centred with { SensorError = Held(1) }, "sensor"),
        ["relative error that the study lacks"] = (Sampled, Quiet with { RelativeSensorError = Held(0.01) }, "relative"),
        ["lag that the study lacks"] = (Sampled, Quiet with { Patient = Nominal with { InsulinLag = 1 } }, "τ"),
        ["quick meal above the rate"] = (Sampled, Quiet with { Meals = [new(0, 50) { PeakTime = 39 }] }, "add up"),
        ["meal that peaks after days"] = (Sampled, Quiet with { Duration = 2890, Meals = [new(-2000, 6100) { PeakTime = 4800 }] }, "add up"),
        ["meal stopped too late"] = (Sampled, Quiet with { Meals = [new(0.5, 100) { StopsAt = 10 }] }, "add up"),
        ["stop that is no number"] = (Spaced, Lagged with { Meals = [new(0, 5) { StopsAt = double.NaN }] }, "stop"),
        ["one ulp above the largest meal"] = (Spaced, Lagged with { Meals = [new(0, Math.BitIncrement(60))] }, "max_carbs"),
        ["small meals too close"] = (Spaced, Lagged with { Meals = [new(199.999, 1), new(900, 1), new(0, 1)] }, "spacing"),
        ["too soon after a stopped meal"] = (Spaced, Lagged with { Meals = [new(0, 60) { StopsAt = 1 }, new(100, 60)] }, "spacing"),
        ["meal before the run"] = (Spaced, Lagged with { Meals = [new(-1, 1)] }, "before"),
        ["meal too quick"] = (Spaced, Lagged with { Meals = [new(0, 1) { PeakTime = 29.99 }] }, "peak_time"),
        ["meal too slow"] = (Spaced, Lagged with { Meals = [new(0, 1) { PeakTime = 60.01 }] }, "peak_time"),
        ["above the grazing"] = (Spaced, Lagged with { Disturbance = Held(Math.BitIncrement(50.0 / 253)) }, "grazing"),
        ["beyond the uptake"] = (Spaced, Lagged with { Disturbance = Held(Math.BitDecrement(-0.1)) }, "uptake"),
        ["beyond the uptake without a spacing"] = (Unspaced, Lagged with { Disturbance = Held(-0.11) }, "uptake"),
        ["relative error"] = (Spaced, Lagged with { RelativeSensorError = Held(-0.0801) }, "relative"),
        ["lag too long"] = (Spaced, Lagged with { Patient = Lagged.Patient with { InsulinLag = 50.1 } }, "τ"),
        ["lag moves"] = (Spaced, Lagged with { Changes = [new(5, Lagged.Patient with { InsulinLag = 30 })] }, "lag changes"),
    };

    public static TheoryData<string> Names => [.. Outside.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void RefusesAScenarioOutsideTheStudy(string name)
    {
        var (loop, scenario, complaint) = Outside[name];

        Assert.Contains(complaint, loop.Assumptions.Breach(scenario));
    }

    [Fact]
    public void AcceptsScenariosOnTheBounds()
    {
        var edge = Quiet with { Patient = Nominal with { P3 = 1.43e-5, SG = 0.0252 }, SensorError = Held(20.0 / 3), PumpError = Held(-1.5) };

        Assert.Null(Sampled.Assumptions.Breach(edge with { Disturbance = Held(3.066), Start = new(100, 0, 0) }));
        Assert.Null(Sampled.Assumptions.Breach(edge with { Meals = [new(0.37, 50)] }));
        Assert.Null(Ideal.Assumptions.Breach(Centred with { InsulinEstimateError = Signal.Lines([new(0, 0), new(9.9, 0.1)]) }));
        Assert.Null(Ideal.Assumptions.Breach(Centred with { Start = Tube.StateAt(0, 180, 1, -1, default) }));
    }

    [Fact]
    public void AcceptsSpacedMealsAndUptakeOnTheirBounds()
    {
        var edge = Lagged with { Patient = Lagged.Patient with { InsulinLag = 0 }, SensorError = Held(10), RelativeSensorError = Held(-0.08) };
        Meal[] meals = [new(200, 60) { PeakTime = 30 }, new(0, 60) { PeakTime = 60, StopsAt = 90 }, new(400, 60)];

        Assert.Null(Spaced.Assumptions.Breach(edge with { Meals = meals, Disturbance = Signal.Steps([new(0, -0.1), new(9, 50.0 / 253)]) }));
        Assert.Null(Unspaced.Assumptions.Breach(edge with { Meals = [new(0, 60) { PeakTime = 30 }], Disturbance = Held(-0.1) }));
        Assert.Null(Sampled.Assumptions.Breach(Quiet with { Meals = [new(0, 100) { StopsAt = 5 }], Disturbance = Signal.Steps([new(5, 3.066)]) }));
    }

    [Fact]
    public void ARangeWithNoTopIsNeverBrokenAboveAndKeepsItsScaleBelow()
    {
        var limits = Spaced.Limits;

        Assert.True(limits.Excess(Limit.GlucoseHigh, 1e9) < 0);
        Assert.True(limits.Excess(Limit.GlucoseHigh, 301) > limits.Excess(Limit.GlucoseHigh, 300));
        Assert.Equal(0.01, limits.Excess(Limit.GlucoseLow, 68.2), 1e-12);
    }

    [Fact]
    public void AViolationOutsideTheAssumptionsIsNoCounterexample()
    {
        var feast = Quiet with { Disturbance = Held(9) };

        Assert.True(Sampled.Run(feast).Glucose.Max > 200);
        Assert.Null(Counterexample.Confirm(Sampled, feast, Limit.GlucoseHigh, shrink: true, default));
    }

    [Fact]
    public void TouchingALimitIsNoCounterexample()
    {
        // With basal insulin, glucose tends to G_b + D̄/S_G = 180 exactly, and rounding may put it on either side.
        var study = Example("nominal-70g").With(meals: MealBound.Rate(2.8));
        var basal = ClosedLoop.Of(study, (_, _) => study.Population.Nominal.BasalRate);
        var result = WorstCase.Search(basal);

        Assert.Equal(180, result.Highest.Glucose, 0.05);
        Assert.Null(Counterexample.Confirm(basal, new(study.Population.Nominal, 5000) { Disturbance = Held(2.8) }, Limit.GlucoseHigh, shrink: false, default));
        Assert.Empty(result.Counterexamples);
        Assert.NotNull(WorstCase.Search(ClosedLoop.Of(study.With(meals: MealBound.Rate(2.81)), (_, _) => study.Population.Nominal.BasalRate)).For(Claim.Glucose));
    }

    [Fact]
    public void AViolationThatAFinerStepDoesNotShowIsNoCounterexample()
    {
        // This controller misbehaves on exactly the reading that the usual step gives at minute 30, and on no other.
        var (study, scenario) = (Example("nominal-70g"), new Scenario(Example("nominal-70g").Population.Nominal, 60) { Disturbance = Held(4) });
        var reading = ClosedLoop.Of(study, (_, _) => 16).Run(scenario).Rows[30].State.Glucose;
        var fickle = ClosedLoop.Of(study, (_, y) => y == reading ? 500 : 16);

        Assert.Equal(500, fickle.Run(scenario).Rate.Max);
        Assert.Null(Counterexample.Confirm(fickle, scenario, Limit.Pump, shrink: false, default));
    }
}
