namespace Gstc.Model.Tests;

public class StudyInCodeTests
{
    private static readonly Study Plain = Study.Parse(Examples.Plain);

    public static TheoryData<string, Func<object>> Slips => new()
    {
        { "population.p2", () => Plain.Population.With(p2: default(Bounds)) },
        { "population.g_b", () => Plain.Population.With(gB: 4.4) },
        { "population.n", () => Plain.Population.With(n: new(0.1, 1e20)) },
        { "population.varies", () => Plain.Population.With(varies: (Variation)7) },
        { "meals.max_carbs", () => MealBound.Carbs(1e90) },
        { "device.sample_time", () => new Device(1e-9, 144) },
        { "device.sensor_error", () => new Device(5, 144, double.Epsilon) },
        { "estimator.p3", () => new EstimatorModel(p3: 0) },
        { "estimator.measurement", () => new EkfEstimator(measurement: 0) },
        { "controller.funnel_i", () => new Gains(0.01, 10, Funnel.Constant(0.01), Funnel.Constant(1e-30)) },
        { "controller.ramp", () => new Gains(0.01, 10, Funnel.Constant(0.01), Funnel.Constant(1), new(100, 100.0000001)) },
        { "estimator.kind", () => Plain.With(estimator: new BoundedEstimator(0, 0)) },
        { "safety.glucose", () => Build(new(3.9, 10)) },
        { "safety.require", () => Build(Plain.SafeRange, [(Claim)9]) },
        { "evidence.hazards", () => Build(Plain.SafeRange, notes: new() { Hazards = [null] }) },
    };

    [Theory]
    [MemberData(nameof(Slips))]
    public void TheLimitsOfFilesHoldInCode(string key, Func<object> build) => Assert.Equal(key, Assert.Throws<InputException>(build).Key);

    [Fact]
    public void ACopyDoesNotClaimTheTextOfItsOriginal()
    {
        var copy = Plain.With(meals: MealBound.Carbs(30));
        Assert.Equal(copy.Meals, Study.Parse(copy.Source).Meals);
    }

    [Fact]
    public void ADeviceKeepsItsModelOnOtherPatients()
    {
        var others = Plain.Population.With(p3: 4e-5);
        Assert.Equal(1.3e-5, Plain.OnPatients(others).AssumedPatient.P3);
        Assert.Equal(4e-5, Plain.With(others).AssumedPatient.P3);
    }

    [Fact]
    public void NoStudyAtTheLimitsOverflowsItsController()
    {
        var random = new SeededRandom(1);
        for (var k = 0; k < 300; k++)
        {
            var p = Parameter.All.Select(parameter => End(parameter.Quantity)).ToArray();
            var study = Plain.With(
                new(p[0], p[1], p[2], p[3], p[4], p[5], End(Quantity.Volume)),
                device: new(End(Quantity.SampleTime), End(Quantity.PumpMax)),
                gains: new(End(Quantity.Action), End(Quantity.Insulin), Funnel.Constant(End(Quantity.Action)), Funnel.Constant(End(Quantity.Insulin))));
            var (controller, state) = (new ObserverController(study), default(Estimate));
            for (var step = 0; step < 50; step++)
            {
                var decision = controller.Step(state, step, random.Uniform(0, 400));
                Assert.InRange(decision.Rate, 0, study.Device.PumpMax.ToDouble());
                Assert.True(double.IsFinite(decision.Stages.Value.ActionError + decision.Stages.Value.InsulinError));
                state = decision.Next;
            }

            Assert.Equal(Examples.Parts(study), Examples.Parts(Study.Parse(study.ToToml())));
        }

        Exact End(Quantity quantity) => random.Next(2) == 0 ? quantity.Min : quantity.Max;
    }

    private static Study Build(Bounds range, Claim[] require = null, EvidenceNotes notes = null) =>
        new("", range, Plain.Population, Plain.Meals, Plain.Device, Plain.Estimator, Plain.Gains, require, evidence: notes);
}
