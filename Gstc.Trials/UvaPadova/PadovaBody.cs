using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Gstc.Model;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Trials;

/// <summary>
/// A UVA/Padova patient in each lane. A step is one minute, and its food is the grams served in it. Each lane divides the minute
/// as its own patient needs, so nobody's result depends on who is in the other lanes. It is a class, as it is too large to copy.
/// </summary>
internal sealed class PadovaBody<T> : IBody<T>
    where T : struct, ILanes<T>
{
    private const double EatingRate = 5000, MgPerGram = 1000;

    /// <summary>Less than this many mg in the gut is nothing. Emptying it saves the exponentials and keeps subnormal numbers out.</summary>
    private const double Crumb = 1e-6;
    private const double MostParts = 1000;

    private readonly T leastParts, refinement;
    private PadovaEquations<T> equations;
    private PadovaInsulin<T> hormone;
    private PadovaGlucose<T> sugar;
    private T uneaten, meal, eating;

    /// <summary>Spare lanes repeat the last patient.</summary>
    public PadovaBody(ReadOnlySpan<PadovaPatient> patients, int refinement)
    {
        this.refinement = refinement;
        for (var lane = 0; lane < T.Count; lane++)
        {
            var patient = patients[Math.Min(lane, patients.Length - 1)];
            Lanewise.SetEach(ref equations, lane, new PadovaEquations<Real>(patient.Model));
            var s = patient.Start;
            Lanewise.SetEach(ref hormone, lane, new PadovaInsulin<Real>(s.Ip, s.X, s.I1, s.Id, s.Il, s.S1, s.S2));
            Lanewise.SetEach(ref sugar, lane, new PadovaGlucose<Real>(s.Q1, s.Q2, s.Q3, s.Gp, s.Gt, s.Gs));

            // Two parts a minute keep the published patients within 0.02 mg/dL; one does not. Faster patients get more.
            Lanewise.Set(ref leastParts, lane, Math.Max(2, patient.Model.FastestRate));
        }

        meal = sugar.Q1 + sugar.Q2;
    }

    public T Glucose => sugar.Gp / equations.Vg;

    /// <summary>Glucose under the skin.</summary>
    public T Sensed => sugar.Gs / equations.Vg;

    /// <summary>A lane whose plasma glucose reaches zero is left there, and its run must end: the equations mean nothing beyond.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Step(in Nodes<T> food, in Nodes<T> insulin, in Stride<T> stride)
    {
        Eat(food.Start);
        equations.Infusion = insulin.Start * PadovaPatient.PmolPerMilliunit / equations.BW;
        var needed = T.Min(T.Max(leastParts, equations.TissueRate(hormone)), MostParts);
        var parts = refinement * -T.Floor(-needed);
        var part = new Stride<T>(stride.Whole / parts);
        for (var done = 0.0; ; done++)
        {
            var moving = T.And(T.LessThan(done, parts), T.GreaterThan(sugar.Gp, 0.0));
            if (!T.Any(moving))
            {
                break;
            }

            StepHalf(ref equations, ref hormone, moving, part);
            StepHalf(ref equations, ref sugar, moving, part);
        }

        var alive = T.GreaterThan(sugar.Gp, 0.0);
        if (!T.All(alive))
        {
            sugar = sugar with { Gp = T.And(alive, sugar.Gp) };
        }
    }

    /// <summary>Advances the <paramref name="moving"/> lanes of insulin's states or of glucose's.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void StepHalf<TState, TFlow>(ref TFlow flow, ref TState present, in T moving, in Stride<T> part)
        where TState : struct, IState<T, TState>
        where TFlow : struct, IFlow<TState>
    {
        var next = RungeKutta.Step(ref flow, present, part);
        if (T.All(moving))
        {
            present = next;
            return;
        }

        // Through a copy, since a span over the result itself would keep it out of registers.
        var copy = next;
        var kept = MemoryMarshal.Cast<TState, T>(new Span<TState>(ref present));
        var moved = MemoryMarshal.Cast<TState, T>(new Span<TState>(ref copy));
        for (var k = 0; k < kept.Length; k++)
        {
            kept[k] = T.Select(moving, moved[k], kept[k]);
        }
    }

    /// <summary>Food is eaten at 5 g/min. The meal's size starts from what the stomach holds at the first mouthful and grows with each one.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Eat(T grams)
    {
        uneaten += grams * MgPerGram;
        var eaten = T.MinNative(uneaten, EatingRate);
        uneaten -= eaten;
        var stomach = sugar.Q1 + sugar.Q2;
        var before = T.Select(eating, meal, stomach);
        eating = T.GreaterThan(eaten, 0.0);
        meal = T.Select(eating, before + eaten, meal);

        var gut = stomach + sugar.Q3;
        var crumbs = T.And(T.Equal(eaten, 0.0), T.And(T.GreaterThan(gut, 0.0), T.LessThan(gut, Crumb)));
        if (T.Any(crumbs))
        {
            sugar = sugar with { Q1 = T.Select(crumbs, 0.0, sugar.Q1), Q2 = T.Select(crumbs, 0.0, sugar.Q2), Q3 = T.Select(crumbs, 0.0, sugar.Q3) };
        }

        equations.Eaten = eaten;
        equations.InverseMeal = T.Select(T.GreaterThan(meal, Crumb), 1.0 / meal, 0.0);
    }
}
