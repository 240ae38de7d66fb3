using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>The continuous loop in lanes: the law acts at every instant, on estimates that are off by a constant.</summary>
internal sealed class ContinuousLanes(Study study, TrialDesign design) : LaneBatch(design, CheckedSteps(study, design))
{
    private const double MostSteps = 2e8;

    private readonly ControlLaw funnels = new(study);
    private Flow flow = new() { Law = Law<Lanes>.Of(study, number => number.ToDouble()) with { PumpMax = study.Device.PumpMax.RoundDown() } };
    private Lanes command;

    /// <summary>The fourth-order method is stable while a step is under 2.78 times the loop's shortest time constant; this takes 2.</summary>
    public static double StepsPerMinute(Study study, Patient highest) =>
        SampledLanes.StepsPerMinute(study, highest) + Math.Ceiling(ContinuousLoop.FeedbackRate(new ControlLaw(study), highest) / 2);

    protected override void Act(int minute, in State<Lanes> state)
    {
        if (minute == 0)
        {
            (flow.ErrorX, flow.ErrorI) = (Gather(each => each.EstimateError.Action), Gather(each => each.EstimateError.Insulin));
            flow.End = NodeAt(0, 0.0);
            Commanded(command = flow.Command(flow.End, state));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Lanes Advance(in Bergman<Lanes> plant, int minute, ref State<Lanes> state)
    {
        flow.Plant = plant;
        Lanes sum = 0.0;
        for (var k = 0; k < Steps; k++)
        {
            var (_, middle, end) = Absorb();
            (flow.Start, flow.Middle, flow.End) = (flow.End, NodeAt(minute + ((k + 0.5) * StepLength), middle), NodeAt(minute + ((k + 1) * StepLength), end));
            state = RungeKutta.Step<Lanes, Flow>(ref flow, state, StepLength);
            sum += command;
            Commanded(command = flow.Command(flow.End, state));
            sum += command;
        }

        return sum * (StepLength / 2);
    }

    private static int CheckedSteps(Study study, TrialDesign design) => StepsPerMinute(study, design.Highest) is var steps && steps * design.Protocol.Duration < MostSteps
        ? (int)steps
        : throw new InputException("duration", "the loop is too stiff to simulate for this long", "Shorten the protocol, or widen controller.funnel_i.");

    private Node NodeAt(double minute, Lanes meal) => new(meal, funnels.WidthX(minute), funnels.WidthI(minute));

    private readonly record struct Node(Lanes Meal, double WidthX, double WidthI);

    private struct Flow : IFlow<Lanes>
    {
        public Law<Lanes> Law;
        public Bergman<Lanes> Plant;
        public Lanes ErrorX, ErrorI;
        public Node Start, Middle, End;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Lanes Command(in Node node, in State<Lanes> state) => Law.Evaluate(state.G, state.X - ErrorX, state.I - ErrorI, node.WidthX, node.WidthI).Rate;

        // Four inlined copies would exceed the compiler's inlining budget and leave the arithmetic as calls.
        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public readonly State<Lanes> Rate(int node, in State<Lanes> state)
        {
            ref readonly var at = ref node == 0 ? ref Start : ref node == 1 ? ref Middle : ref End;
            return Plant.Rate(state, at.Meal, Command(at, state));
        }
    }
}
