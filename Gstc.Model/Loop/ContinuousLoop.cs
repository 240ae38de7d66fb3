using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>
/// The theorem's loop, over any number type: the law acts at every instant, on true glucose and on estimates that are off by the world's
/// errors. The theorem is about the Bergman body alone. This is the loop's only statement outside the proof.
/// </summary>
internal sealed class ContinuousLoop<T>(ControlLaw funnels)
    where T : struct, ILanes<T>
{
    private readonly Law<T> law = funnels.Law.InLanes<T>();

    /// <summary>Runs the world's present stretch.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Stretch<TWorld>(ref BergmanBody<T> body, ref TWorld world)
        where TWorld : IContinuousWorld<T>
    {
        var flow = new Feedback(this, in body.Plant) { End = ViewAt(world.MomentAt(0)) };
        var stages = Decide(flow.End, body.State);
        world.Decided(flow.End.Moment, stages);
        var stride = world.Stride;
        for (var step = 0L; step < world.Steps; step++)
        {
            flow.Food = world.NextFood();
            flow.FirstCommand = stages.Rate;
            flow.Middle = ViewAt(world.MomentAt(step + 0.5));
            flow.End = ViewAt(world.MomentAt(step + 1));
            body.State = RungeKutta.Step(ref flow, body.State, stride);
            stages = Decide(flow.End, body.State);
            world.Stepped(body.Glucose, (flow.FirstCommand + stages.Rate) * 0.5);
            world.Decided(flow.End.Moment, stages);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private View ViewAt(in Moment<T> moment) => new(moment, funnels.WidthX(moment.Minute), funnels.WidthI(moment.Minute));

    // Inlined at each of its uses, this would exceed the compiler's budget and leave the arithmetic as calls.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private Stages<T> Decide(in View view, in State<T> state) =>
        law.Evaluate(state.G, state.X - view.Moment.ErrorX, state.I - view.Moment.ErrorI, view.WidthX, view.WidthI);

    /// <summary>What the law needs beside the state.</summary>
    private readonly record struct View(Moment<T> Moment, double WidthX, double WidthI);

    private ref struct Feedback(ContinuousLoop<T> loop, ref readonly Bergman<T> plant) : IFlow<State<T>>
    {
        public Nodes<T> Food;
        public T FirstCommand;
        public View Middle, End;

        private readonly ref readonly Bergman<T> plant = ref plant;

        [MethodImpl(AggressiveInlining)]
        public readonly State<T> Rate(int stage, in State<T> state) =>
            plant.Rate(state, Food[stage], stage == 0 ? FirstCommand : loop.Decide(stage == 3 ? End : Middle, state).Rate);
    }
}
