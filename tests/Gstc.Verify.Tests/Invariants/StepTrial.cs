using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>A drawn study, a few states of it, and where the shipped controller and an integrator take each in one sample.</summary>
internal sealed class StepTrial
{
    private readonly Study study;
    private readonly Premises premises;
    private readonly Grid grid;
    private readonly Ceiling[] ceilings;
    private readonly List<Move> moves = [];
    private readonly int sample, slabs;

    public StepTrial(int seed)
    {
        var random = new SeededRandom(seed);
        study = RandomLoops.WithDrawnDosing(RandomLoops.DrawStudy(random, narrow: seed % 2 == 0), new(-1 - seed));
        sample = random.Next(3) * random.Next(30);
        slabs = random.Next(2) == 0 ? 1 : 8 + random.Next(100);
        var sampleTime = study.Device.SampleTime.ToDouble();
        var layout = new Layout(study, study.Population, 3, default);
        grid = seed % 5 == 0 ? WithAnySlopes(layout.Grid, random) : layout.Grid;

        // With a spacing, the sample is one of a meal's first, whose ceiling changes fastest.
        var mealSample = random.Next(8);

        // A below −S_G makes glucose unstable, which the step must cope with.
        var estimate = new Estimate(random.Uniform(-0.008, 0.02), random.Uniform(-6, 50));
        var glucose = random.Uniform(60, 220);
        var width = random.Next(2) * random.Uniform(0, 1);
        for (var count = 1 + random.Next(3); count > 0; count--)
        {
            var own = new Estimate(estimate.Action + (width * random.Uniform(0, 0.002)), estimate.Insulin + (width * random.Uniform(0, 5)));
            var g = glucose + random.Uniform(-10, 10);
            var x = own.Action + random.Uniform(-0.003, 0.003);
            var s = study.Device.SensorLag == 0 ? g : g + random.Uniform(-10, 10);
            var a = study.Population.InsulinLag.Low == 0 ? x : x + random.Uniform(-0.004, 0.004);
            var state = new LoopState(g, s, a, x, own.Insulin + random.Uniform(-5, 5), own);
            for (var run = 0; run < 4; run++)
            {
                var inputs = RandomLoops.DrawScenario(study, random, sampleTime, run == 0 ? 1 : 1000);
                moves.Add(Run(state, inputs with { Meals = MealsUpTo(-sampleTime * (mealSample - random.Next(2))) }, random));
            }
        }

        var nudges = moves.Select(move => move.Nudges).Aggregate((all, one) => all.Hull(one));
        premises = new(study, study.Population, (int)Math.Ceiling(sampleTime / random.Uniform(0.5, 3)), nudges);
        var clock = new MealClock(study, study.Population, premises);
        ceilings = clock.Runs ? clock.During(mealSample) : clock.AtAnyTime();

        Meal[] MealsUpTo(double last) => study.Meals is { Spacing: { } spacing, MaxCarbs: { } carbs, PeakTime: var peak }
            ? [.. Enumerable.Range(0, 6).Select(k => new Meal(last - (k * spacing.ToDouble()), carbs.RoundDown()) { PeakTime = (random.Next(2) == 0 ? peak.Low : peak.High).ToDouble() })]
            : [];
    }

    /// <summary>Whether a step has declined the box, which is always sound.</summary>
    public bool WasRefused { get; private set; }

    /// <summary>Whether a run leaves what the step encloses, with this fault in its premises or its ceilings.</summary>
    public bool Escapes(Func<Premises, Premises> fault, Func<Ceiling, Ceiling> ofCeiling = null)
    {
        var shape = grid.Shape;
        var parts = new Collector();
        var step = new Step<Real>(fault(premises), shape, slabs, premises.Controller.WidthsOver(sample, sample), parts);
        var box = LoopState.Around(moves.Select(move => move.From), premises, shape);
        if (!step.From(box, [.. ceilings.Select(ofCeiling ?? (ceiling => ceiling))], new(grid)))
        {
            WasRefused = true;
            return false;
        }

        var seen = step.Seen.Hull(step.Errors(box));
        return !moves.All(move => parts.Boxes.Any(part => move.To.IsIn(part, premises, shape))
            && (seen.Glucose + new Interval(-1e-6, 1e-6)).Contains(move.Glucose)
            && seen.Command.Contains(move.Rate)
            && seen.ActionError.Contains(move.Stages.ActionError)
            && seen.InsulinError.Contains(move.Stages.InsulinError)
            && (!premises.HasFilter || (seen.Surprise.Contains(move.Surprise) && (seen.ReadingError + new Interval(-1e-9, 1e-9)).Contains(move.ReadingError))));
    }

    /// <summary>The slopes are the certificate's to choose, and any must be sound.</summary>
    private static Grid WithAnySlopes(Grid grid, SeededRandom random)
    {
        var old = grid.Shape;
        var weight = old.SensorLags ? random.Uniform(0.5, 3) : (double?)null;
        double[] behind = [.. Enumerable.Range(0, 3).Select(k => Math.Pow(10, k + random.Uniform(2, 2.9)))];
        var shape = new BoxShape(old.InsulinLags, weight, Slopes(), Slopes(), behind);
        return new(shape, [.. grid.Exponents[..old.Behind], .. new int[shape.Size - shape.Behind]], grid.Columns.Quanta, grid.Rows.Quanta, grid.Bands.Quanta);

        Slope[] Slopes() => [.. Enumerable.Range(0, 5).Select(_ => new Slope(Part(2), Part(5000), Part(5000)))];

        double Part(double most) => random.Next(2) * random.Uniform(0, most);
    }

    private Move Run(LoopState from, Scenario inputs, SeededRandom random)
    {
        var minute = sample * inputs.Duration;
        var sensed = from.S
            + Math.MaxMagnitude(inputs.SensorError.At(0), from.S * inputs.RelativeSensorError.At(0) * (1 - 1e-12));
        var reading = inputs.Outages.At(0) > 0 ? double.NaN : sensed;
        var sensorLag = study.Device.SensorLag.ToDouble();
        if (study.Estimator is ObserverEstimator)
        {
            var observed = new ObserverController(study).Step(from.Estimate, minute, reading);
            var (reached, range) = from.After(inputs, study.Absorption, observed.Rate, sensorLag);
            return new(from, reached with { Estimate = observed.Next }, range, observed.Stages.Value, observed.Rate);
        }

        // With no variance in g, this reading moves nothing, and the filter predicts from the true glucose.
        var filter = new EkfController(study);
        var belief = new EkfState { Mean = new(from.G, from.Estimate.Action, from.Estimate.Insulin), XX = 1e-7, XI = 1e-4, II = 1 };
        var decision = filter.Step(belief, minute, reading);
        var (next, glucose) = from.After(inputs, study.Absorption, decision.Rate, sensorLag);
        var predicted = decision.Next.Mean;
        var updated = filter.Update(decision.Next, next.S + random.Uniform(-10, 10)).Mean;
        var to = next with { Estimate = new(updated.Action, updated.Insulin) };
        return new(from, to, glucose, decision.Stages.Value, decision.Rate)
        {
            Nudges = new(updated.Action - (Interval)predicted.Action, updated.Insulin - (Interval)predicted.Insulin),
            Surprise = next.G - predicted.Glucose,
            ReadingError = sensed - from.G,
        };
    }

    /// <summary>Keeps each part that a step would land in an empty table.</summary>
    internal sealed class Collector : IGrowth<Real>
    {
        public List<Box> Boxes { get; } = [];

        public void Grow(int column, int firstRow, Boxes<Real> parts, Real live, int misses) => Boxes.Add(new([.. parts.Bounds.Select(bound => bound.Value)]));
    }

    private sealed record Move(LoopState From, LoopState To, Interval Glucose, ControlStages Stages, double Rate)
    {
        public Nudges Nudges { get; init; }

        public double Surprise { get; init; }

        public double ReadingError { get; init; }
    }
}
