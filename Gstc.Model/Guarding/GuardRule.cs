using System.Runtime.CompilerServices;
using static Gstc.Model.GuardFormulas<Gstc.Model.Real>;

namespace Gstc.Model;

/// <summary>What a guard remembers between samples.</summary>
internal struct GuardMemory
{
    public Coordinates Shadow;

    /// <summary>
    /// How far the latest reading was from the shadow, mg/dL. Until another comes, the guard is that much more wary.
    /// </summary>
    public double Doubt;

    /// <summary>
    /// False once a step has failed, after which no insulin is given again. So is a memory that was never started.
    /// </summary>
    public bool HasShadow;
}

/// <summary>
/// The guard's rule, for any body: a dose is allowed if the shadow, given it for one sample and nothing ever after,
/// stays at or above the limit. proofs/guard.md shows that the patient then does too.
/// </summary>
internal sealed class GuardRule
{
    /// <summary>
    /// A reading that is further from 0 is a sensor's code for a fault, and counts as missing, mg/dL.
    /// </summary>
    public const double HighestReading = 1000;

    /// <summary>More than the rounding of the least glucose that such a reading allows.</summary>
    public const double ReadingSlack = 1e-9;

    /// <summary>
    /// The search for a dose aims at this margin, and ends within twice that or a twentieth of what there was, mg/dL.
    /// </summary>
    public const double Aim = 0.05;

    public const int MostGuesses = 4;

    private readonly ShadowStepper stepper;
    private readonly DoseSteps steps;

    public GuardRule(Study study)
        : this(study, ShadowBody.Of(study).Stepper(study.Device.SampleTime))
    {
    }

    public GuardRule(Study study, ShadowStepper stepper)
    {
        var device = study.Device;
        (this.stepper, steps) = (stepper, DoseSteps.Of(device));
        (PumpMax, PumpError) = (device.PumpMax.RoundDown(), device.PumpError.RoundUp());
        (SensorError, SensorShare) = (device.SensorError.RoundUp(), (1 / (1 + device.RelativeSensorError)).RoundDown());
    }

    public double PumpMax { get; }

    public double PumpError { get; }

    public double SensorError { get; }

    /// <summary>1/(1 + r), for the sensor's relative error r.</summary>
    public double SensorShare { get; }

    public GuardMemory Start => new() { Shadow = stepper.Start, HasShadow = true };

    /// <summary>The look-ahead from the start with the pump off. The theorem needs it not to be negative.</summary>
    public double StartMargin => stepper.LookAhead(stepper.Start, PumpError, PumpError);

    /// <summary>
    /// One sample: lifts the shadow by the <paramref name="reading"/>, passes what it can of the request, and moves on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Rate, GuardStages Stages) Pass(ref GuardMemory memory, double reading, double request)
    {
        var asked = request > 0 ? steps.Down(WithinPump(request, PumpMax).Value) : 0;
        if (!memory.HasShadow)
        {
            return (0, new(request, double.NaN, asked > 0));
        }

        // A real sensor passes its bound at times, and one such reading would stay in the shadow for long.
        var lowering = Lift(ref memory, reading);
        var wary = stepper.Lowered(memory.Shadow, lowering);
        var stages = new GuardStages(request, stepper.GlucoseOf(memory.Shadow), WasCut: false);
        var rate = asked > 0 ? steps.Down(Allowed(wary, asked)) : 0;
        memory.HasShadow = stepper.Advance(ref memory.Shadow, rate + PumpError);
        return (rate, stages with { WasCut = rate < asked });
    }

    /// <summary>One sample in which the pump was told to give this <paramref name="rate"/>, allowed or not.</summary>
    public void Follow(ref GuardMemory memory, double reading, double rate)
    {
        if (memory.HasShadow)
        {
            Lift(ref memory, reading);
            memory.HasShadow = stepper.Advance(ref memory.Shadow, rate + PumpError);
        }
    }

    /// <summary>
    /// Lifts the sensor's coordinate, which changes no other of the cone. Gives how far to lower the wary copy.
    /// </summary>
    private double Lift(ref GuardMemory memory, double reading)
    {
        if (!(Math.Abs(reading) <= HighestReading))
        {
            return memory.Doubt;
        }

        var (sure, sensed) = (LeastSensed(reading, SensorError, SensorShare, ReadingSlack).Value, memory.Shadow.Sensed);
        (memory.Shadow, memory.Doubt) = (memory.Shadow.WithSensed(Math.Max(sensed, sure)), Math.Abs(sensed - sure));
        return Math.Max(0, sensed - sure);
    }

    /// <summary>
    /// The rate <paramref name="asked"/> for if it is allowed, else the largest that is found to be, else 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Allowed(in Coordinates shadow, double asked)
    {
        var (high, highMargin) = (asked, MarginOf(shadow, asked));
        if (highMargin >= 0)
        {
            return asked;
        }

        var (low, lowMargin) = (0.0, MarginOf(shadow, 0));
        var enough = SmallMargin(lowMargin, Aim).Value;
        for (var guess = 0; guess < MostGuesses && lowMargin > enough; guess++)
        {
            var dose = Guess(low, lowMargin, high, highMargin, Aim).Value;
            var margin = MarginOf(shadow, dose);
            (low, lowMargin, high, highMargin) =
                margin >= 0 ? (dose, margin, high, highMargin / 2) : (low, lowMargin / 2, dose, margin);
        }

        return low;
    }

    private double MarginOf(in Coordinates shadow, double rate) =>
        stepper.LookAhead(shadow, rate + PumpError, PumpError);
}
