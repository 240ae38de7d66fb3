using System.Runtime.CompilerServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Properties;

/// <summary>
/// The world of a batch, which keeps each lane's <see cref="Reach"/>. A stretch is a sample. In a continuous loop it is a tick of
/// one minute, and estimation errors run straight from one tick to the next.
/// </summary>
internal struct TickWorld<T, TBody> : ISampledWorld<T, TBody>, IContinuousWorld<T>
    where T : struct, ILanes<T>
    where TBody : struct, IPatientBody<T>
{
    public ReachLanes<T> Reach;

    private readonly InputLanes<T> inputs;
    private readonly Nodes<T>[]? food;
    private readonly double step;
    private TickInputs<T> now;
    private Gut<T> gut;
    private int tick, stepsTaken;

    /// <summary>Seats the patients of <paramref name="inputs"/> in <paramref name="body"/>.</summary>
    public TickWorld(InputLanes<T> inputs, long steps, double step, ref TBody body)
    {
        (this.inputs, this.step, Steps) = (inputs, step, steps);
        Stride = new(step);
        gut = new(step);
        food = inputs.Meals?.Food;
        for (var lane = 0; lane < T.Count; lane++)
        {
            var scenario = inputs.ScenarioIn(lane);
            body.Seat(lane, scenario.Patient, scenario.StartOrRest);
            gut.Seat(lane, inputs.AbsorptionIn(lane));
        }

        Reach = new(body.Glucose);
    }

    public long Steps { get; set; }

    public Stride<T> Stride { get; }

    public readonly T SensorError => now.FirstError;

    public readonly T RelativeSensorError => now.RelativeError;

    public readonly T PumpError => now.SecondError;

    public readonly Nodes<T>? PumpDrift => null;

    [MethodImpl(AggressiveInlining)]
    public void Begin(int tick, ref TBody body)
    {
        if (tick >= inputs.NextChange)
        {
            inputs.ChangePatients(tick, ref body);
        }

        this.tick = tick;
        now = inputs[tick];
        gut.Eat(now.Grams);
        inputs.Meals?.Begin(tick, now.Disturbance, 1 - now.HeldBack);
        stepsTaken = 0;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Moment<T> MomentAt(double steps)
    {
        ref readonly var next = ref inputs[tick + 1];
        var part = steps * step;
        return new(tick + part, now.FirstError + (part * (next.FirstError - now.FirstError)), now.SecondError + (part * (next.SecondError - now.SecondError)));
    }

    [MethodImpl(AggressiveInlining)]
    public Nodes<T> NextFood() => food is null ? gut.Step(now.Disturbance) : food[stepsTaken++];

    [MethodImpl(AggressiveInlining)]
    public void Stepped(T glucose, T delivered) => Reach.Glucose(glucose);

    [MethodImpl(AggressiveInlining)]
    public void Decided(in Stages<T> stages) => Reach.Decision(stages);

    [MethodImpl(AggressiveInlining)]
    public void Decided(in Moment<T> moment, in Stages<T> stages) => Reach.Decision(stages);

    public readonly bool NextStretch(ref TBody body) => false;
}
