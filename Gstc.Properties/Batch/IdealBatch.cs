using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Eight continuous loops. A tick is a minute, and estimation errors run straight from one to the next.</summary>
internal sealed class IdealBatch(ClosedLoop loop, Timetable clock) : Batch(loop, clock)
{
    private readonly ControlLaw law = new(loop.Study);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override ReachLanes Run(CancellationToken cancellation)
    {
        var (body, meals) = (Inputs.Start, new MealLanes(Step));
        var reach = new ReachLanes(body.G);
        var flow = new Flow { Law = ObserverLanes.InLanes(law) };
        for (var tick = 0; tick < Clock.Ticks; tick++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (tick >= Inputs.NextChange)
            {
                Inputs.ChangePatients(tick);
            }

            meals.Begin(Inputs[tick]);
            flow.Plant = Inputs.Plant;
            flow.End = At(tick, 0, meals.Now);
            reach.Decision(flow.Decide(flow.End, body));
            for (var k = 0; k < Steps; k++)
            {
                flow.Start = flow.End;
                flow.Middle = At(tick, (k + 0.5) * Step, meals.Advance());
                flow.End = At(tick, (k + 1) * Step, meals.Advance());
                body = RungeKutta.Step(ref flow, body, (Lanes)Step);
                reach.Glucose(body.G);
                reach.Decision(flow.Decide(flow.End, body));
            }
        }

        return reach;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Instant At(int tick, double part, Lanes meal)
    {
        ref readonly TickLanes from = ref Inputs[tick], to = ref Inputs[tick + 1];
        return new(
            meal,
            from.FirstError + (part * (to.FirstError - from.FirstError)),
            from.SecondError + (part * (to.SecondError - from.SecondError)),
            law.WidthX(tick + part),
            law.WidthI(tick + part));
    }

    private readonly record struct Instant(Lanes Meal, Lanes ErrorX, Lanes ErrorI, double WidthX, double WidthI);

    private struct Flow : IFlow<Lanes>
    {
        public Law<Lanes> Law;
        public Bergman<Lanes> Plant;
        public Instant Start, Middle, End;

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public readonly State<Lanes> Rate(int node, in State<Lanes> state)
        {
            ref readonly var now = ref node == 0 ? ref Start : ref node == 1 ? ref Middle : ref End;
            return Plant.Rate(state, now.Meal, Decide(now, state).Rate);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Stages<Lanes> Decide(in Instant now, in State<Lanes> state) =>
            Law.Evaluate(state.G, state.X - now.ErrorX, state.I - now.ErrorI, now.WidthX, now.WidthI);
    }
}
