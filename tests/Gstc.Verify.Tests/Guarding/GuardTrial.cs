using Gstc.Properties;

namespace Gstc.Verify.Tests.Guarding;

/// <summary>The parts of the theorem that a trial can see broken.</summary>
public enum Hole
{
    /// <summary>In a run, a patient came below the shadow in some coordinate.</summary>
    Order,

    /// <summary>A patient who started on faces of the cone was outside it after one step.</summary>
    Face,

    /// <summary>With the pump off, a patient left the last box from its corner.</summary>
    Box,

    /// <summary>Glucose fell below the limit.</summary>
    Limit,

    /// <summary>The guard lost its shadow.</summary>
    Lost,
}

/// <summary>Holds a guard, which may be faulty, against the patients of a study. It asks nothing of Z3.</summary>
/// <remarks>
/// A fault is in its <c>body</c>, in its <c>stepperFor</c> a sample time, or in the study that it has <c>believed</c>.
/// </remarks>
internal sealed class GuardTrial(
    Study study, ShadowBody body, Func<Exact, ShadowStepper> stepperFor = null, Study believed = null)
{
    public const int FaceSteps = 600;

    /// <summary>The simulator's error is below this share of a coordinate's size.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>
    /// A step of so many minutes shows a field that points outward before the other coordinates have made up for it.
    /// </summary>
    private const double Moment = 0.125;

    private const int Days = 8;

    private readonly ShadowStepper stepper = (stepperFor ?? body.Stepper)(study.Device.SampleTime);
    private readonly ShadowStepper brief = (stepperFor ?? body.Stepper)(Moment);
    private readonly Cone cone = Cone.Of(study, body);
    private readonly ClosedLoop loop = study;
    private readonly List<Coordinates> shadows = [];
    private readonly Dictionary<Hole, string> holes = [];

    /// <summary>The lowest glucose of any run, mg/dL.</summary>
    public double Lowest { get; private set; } = double.PositiveInfinity;

    /// <summary>How many steps from the cone's faces were compared.</summary>
    public int FacesTried { get; private set; }

    /// <summary>
    /// The first sign of each hole: in generated days, the search's worst, steps from their shadows, and the last box.
    /// </summary>
    public Dictionary<Hole, string> Attack(SeededRandom random)
    {
        var days = Generators.Sample(
            Generators.Cases(loop, Generators.ClockOf(loop, 900)), random.NextUInt64(), block: 0, Days);
        var worst =
            WorstCase.Search(loop, new() { Effort = SearchEffort.Quick, Claims = [], Threads = 1 }).Lowest.Scenario;
        foreach (var scenario in days.Select(day => day.Scenario).Append(worst with { Duration = 1440 }))
        {
            Follow(scenario);
        }

        // A step may refuse a dose for which the cone has no room.
        for (var tries = 0; FacesTried < FaceSteps && tries < 10 * FaceSteps; tries++)
        {
            StepFromFaces(shadows[random.Next(shadows.Count)], isBrief: tries % 2 == 0, random);
        }

        StepFromLastBox();
        return holes;
    }

    private static double At(in Coordinates shadow, int k) => Coordinates.AsShadow(shadow)[k].Value;

    private void Follow(Scenario scenario)
    {
        var watch = new Watch(body, stepper);
        var rule = new GuardRule(believed ?? study, watch);
        var memory = rule.Start;
        var run = cone.Run(scenario, start: null, (minute, reading, patient) =>
        {
            var request = scenario.Requests.Knots.Count > 0 ? scenario.Requests.At(minute) : loop.Limits.PumpMax;
            var (rate, _) = rule.Pass(ref memory, reading, request);
            if (memory.HasShadow)
            {
                shadows.Add(watch.Lifted);
                Compare(Hole.Order, patient, watch.Lifted, scenario, minute);
            }
            else
            {
                Note(Hole.Lost, "the shadow is lost", scenario, minute);
            }

            return rate;
        });
        var lowest = loop.Limits.Measure(Limit.GlucoseLow, run.Trajectory);
        Lowest = Math.Min(Lowest, lowest.Value);
        if (lowest.Breaks)
        {
            Note(Hole.Limit, $"glucose is {lowest.Value}", scenario, lowest.Minute);
        }
    }

    /// <summary>
    /// The patient equals the shadow in most coordinates and is above it in the rest, gets the whole dose, and eats
    /// nothing.
    /// </summary>
    private void StepFromFaces(Coordinates shadow, bool isBrief, SeededRandom random)
    {
        var (allowed, dose) = (loop.Assumptions, loop.Limits.PumpMax * Math.Clamp(random.Uniform(-0.5, 1.5), 0, 1));
        double[] start =
            [.. cone.Scale.Select((size, k) => At(shadow, k) + (random.Next(4) > 0 ? 0 : size * random.NextDouble()))];
        var scenario = Fast(random.Next(1 << PatientBox.Axes), isBrief ? Moment : allowed.MinuteOf(1));
        if ((isBrief ? brief : stepper).Advance(ref shadow, dose))
        {
            Compare(Hole.Face, cone.Run(scenario, start, (_, _, _) => dose).End, shadow, scenario, scenario.Duration);
            FacesTried++;
        }
    }

    /// <summary>
    /// The corner is found from the guard's own tests, by lowering each coordinate for as long as it passes them.
    /// </summary>
    private void StepFromLastBox()
    {
        var field = body.Field<Real>(number => number.ToDouble());
        double[] corner = [loop.Limits.Glucose.Low, .. cone.Scale.Skip(1).Select(size => 100 * size)];
        for (var k = 1; k < corner.Length; k++)
        {
            for (var stride = corner[k]; stride > 1e-9 * cone.Scale[k]; stride /= 2)
            {
                double[] lower = [.. corner];
                lower[k] -= stride;
                corner = Inside(lower) >= 0 ? lower : corner;
            }
        }

        foreach (var scenario in loop.Assumptions.Patients.Corners.Select(patient => Fast(patient, Moment)))
        {
            var end = cone.Run(scenario, corner, (_, _, _) => loop.Assumptions.PumpError.High).End;
            if (Inside(end) < -1e-10)
            {
                Note(Hole.Box, $"the patient is outside by {-Inside(end)}", scenario, Moment);
            }
        }

        double Inside(double[] point)
        {
            var y = Coordinates.AsShadow(Coordinates.Of(point));
            return Math.Min(field.Margin(y).Value, field.Depth(y).Value);
        }
    }

    private Scenario Fast(int corner, double minutes) => new(loop.Assumptions.Patients.Corner(corner), minutes)
    {
        Disturbance = Signal.Steps([new(0, loop.Assumptions.Disturbance.Low)]),
    };

    private void Compare(Hole hole, double[] patient, in Coordinates shadow, Scenario scenario, double minute)
    {
        for (var k = 0; k < patient.Length; k++)
        {
            if (!(patient[k] >= At(shadow, k) - (Tolerance * Math.Max(cone.Scale[k], Math.Abs(patient[k])))))
            {
                Note(hole, $"coordinate {k} is {patient[k]} and the shadow's is {At(shadow, k)}", scenario, minute);
            }
        }
    }

    private void Note(Hole hole, string what, Scenario scenario, double minute)
    {
        if (!holes.ContainsKey(hole))
        {
            holes[hole] = $"{hole}: {what} at minute {minute}\n{scenario}";
        }
    }

    /// <summary>
    /// Keeps the shadow as it is after a reading has lifted it, which is where it is nearest to the patient.
    /// </summary>
    private sealed class Watch(ShadowBody body, ShadowStepper inner) : ShadowStepper(body)
    {
        public Coordinates Lifted { get; private set; }

        public override double GlucoseOf(in Coordinates y) => inner.GlucoseOf(y);

        public override double LookAhead(Coordinates y, double dose, double leak) => inner.LookAhead(y, dose, leak);

        public override bool Advance(ref Coordinates y, double dose)
        {
            Lifted = y;
            return inner.Advance(ref y, dose);
        }
    }
}
