namespace Gstc.Model.Tests;

public class SampledLoopTests
{
    [Fact]
    public void ASampleReadsTheSensorsSiteAndHoldsWhatThePumpDelivers()
    {
        var loop = new SampledLoop(Study.Load(Repository.ExamplePath("population-50g")));
        var (body, script) = (new Tank(), new Script());

        loop.Sample<Real, Tank, Script, Script>(3, ref body, ref script, ref script);

        // The second stretch's error takes the command of 4 below zero.
        Assert.Equal(["read -43 at 15", "decided 4", "5 gives 5", "5 gives 10", "0 gives 10", "0 gives 10"], script.Log);
    }

    [Fact]
    public void AGutGivesTheRatesOfTheClosedForm()
    {
        Meal[] meals = [new(0, 50), new(30, 20)];
        var gut = new Gut<Real>(0.5);
        gut.Seat(0, Absorption.Usual);
        for (var minute = 0.0; minute < 300; minute += 0.5)
        {
            gut.Eat(meals.Where(meal => meal.At == minute).Sum(meal => meal.Carbs));
            var food = gut.Step(1);
            Assert.All([0, 1, 2, 3], stage => Assert.Equal(1 + meals.Sum(meal => meal.RateAt(minute + ((stage + 1) / 2 * 0.25))), food[stage].Value, 1e-12));
        }
    }

    [Fact]
    public void APatientsAxesAreTheParametersInTheirOrder()
    {
        var patient = new Patient { V = 12 }.With(axis => axis + 1);

        Assert.Equal(Patient.Axes, Parameter.All.Count);
        Assert.Equal(12, patient.V);
        foreach (var (axis, parameter) in Parameter.All.Index())
        {
            Assert.Equal(axis + 1, parameter.Of(patient));
            Assert.Equal(axis + 1, patient[axis]);
            Assert.Equal(axis < Patient.MovableAxes, parameter.Moves);
        }
    }

    /// <summary>A body that the product knows nothing of: it only collects insulin.</summary>
    private struct Tank : IBody<Real>
    {
        public Real Glucose { get; private set; }

        public readonly Real Sensed => Glucose - 50;

        public void Step(in Nodes<Real> food, in Nodes<Real> insulin, in Stride<Real> stride) => Glucose += insulin.Middle * stride.Whole;
    }

    private sealed class Script : ISampledWorld<Real, Tank>, IDoser<Real>
    {
        private int stretch;

        public List<string> Log { get; } = [];

        public long Steps => 2;

        public Stride<Real> Stride => new(1);

        public Real SensorError => 7;

        public Real RelativeSensorError => 0;

        public Real PumpError => stretch == 0 ? 1 : -9;

        public Nodes<Real>? PumpDrift => null;

        public Stages<Real> Decide(double minute, Real reading)
        {
            Log.Add(FormattableString.Invariant($"read {reading.Value} at {minute}"));
            return new() { Rate = 4 };
        }

        public void Decided(in Stages<Real> stages) => Log.Add($"decided {stages.Rate.Value}");

        public Nodes<Real> NextFood() => default;

        public void Stepped(Real glucose, Real delivered) => Log.Add($"{delivered.Value} gives {glucose.Value}");

        public bool NextStretch(ref Tank body) => ++stretch < 2;
    }
}
