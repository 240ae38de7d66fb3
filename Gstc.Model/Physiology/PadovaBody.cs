using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>
/// A UVA/Padova patient in each lane. Meals are served to their gut, and D goes straight into plasma. No step may pass
/// a whole minute. Each lane divides a step as its own patient needs, so nobody's result depends on who is in the other
/// lanes.
/// </summary>
internal struct PadovaBody<T> : IPatientBody<T>
    where T : struct, ILanes<T>
{
    private const double EatingRate = 5000, MgPerGram = 1000;

    /// <summary>
    /// Less than this many mg in the gut is nothing. Emptying it saves the exponentials and keeps subnormal numbers
    /// out.
    /// </summary>
    private const double Crumb = 1e-6;
    private const double MostParts = 1000;

    private readonly Constants own = new();
    private PadovaInsulin<T> hormone;
    private PadovaGlucose<T> sugar;
    private T uneaten, meal, eaten, uptakeShift, liverShift;

    /// <summary>How much of the present minute has passed.</summary>
    private double clock;

    /// <summary>
    /// Seats the <paramref name="patients"/> in their own starting states. Spare lanes repeat the last.
    /// </summary>
    public PadovaBody(ReadOnlySpan<PadovaSubject> patients, int refinement = 1)
    {
        own.Refinement = refinement;
        for (var lane = 0; lane < T.Count; lane++)
        {
            var (_, model, s) = patients[Math.Min(lane, patients.Length - 1)];
            Lanewise.SetEach(ref own.Equations, lane, model.InDoubles);
            Lanewise.SetEach(ref own.Gut, lane, new PadovaGut<Real>(model));
            Lanewise.SetEach(ref hormone, lane, new PadovaInsulin<Real>(s.Ip, s.X, s.I1, s.Id, s.Il, s.S1, s.S2));
            Lanewise.SetEach(ref sugar, lane, new PadovaGlucose<Real>(s.Q1, s.Q2, s.Q3, s.Gp, s.Gt, s.Gs));

            // Two parts a minute keep the published patients within 0.02 mg/dL; one does not. Faster patients get more.
            Lanewise.Set(ref own.LeastParts, lane, Math.Max(2, model.FastestRate));
        }

        meal = sugar.Q1 + sugar.Q2;
    }

    public static bool HasGut => true;

    public readonly T Glucose => sugar.Gp / own.Equations.Vg;

    /// <summary>Glucose under the skin.</summary>
    public readonly T Sensed => sugar.Gs / own.Equations.Vg;

    public readonly PadovaInsulin<T> Insulin => hormone;

    public readonly PadovaGlucose<T> Sugar => sugar;

    /// <summary>They start as they were seated by the constructor, so only the patient's shifts count.</summary>
    public void Seat(int lane, in Patient patient, in PatientState start) => Become(lane, patient);

    public void Become(int lane, in Patient patient)
    {
        Lanewise.Set(ref uptakeShift, lane, patient.UptakeShift);
        Lanewise.Set(ref liverShift, lane, patient.LiverShift);
    }

    public void Serve(T grams) => uneaten += grams * MgPerGram;

    public readonly void MoveGlucose(T glucose) =>
        throw new NotSupportedException("Plasma glucose cannot move without the tissue's.");

    /// <summary>
    /// In Bergman's terms: the share of tissue glucose that insulin above basal takes in a minute, and that insulin.
    /// </summary>
    public readonly PatientState StateOf(int lane)
    {
        ref readonly var model = ref own.Equations;
        var action = model.Vmx * hormone.X / (model.Km0 + sugar.Gt);
        var insulin = ((hormone.Ip * model.InverseVi) - model.Ib) / PadovaSubject.PmolPerMilliunit;
        return new(Glucose[lane], action[lane], insulin[lane]) { Sensed = Sensed[lane] };
    }

    /// <summary>
    /// A lane whose plasma glucose reaches zero is left there, and its run must end: the equations mean nothing beyond.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Step(in Nodes<T> food, in Nodes<T> insulin, in Stride<T> stride)
    {
        if (clock == 0)
        {
            Eat();
        }

        clock = clock + stride.Whole[0] < 1 - 1e-9 ? clock + stride.Whole[0] : 0;
        ref readonly var model = ref own.Equations;
        var equations = new PadovaFlow
        {
            Own = own,
            Eaten = eaten,
            InverseMeal = T.Select(T.GreaterThan(meal, Crumb), 1.0 / meal, 0.0),
            Infusion = insulin.Middle * PadovaSubject.PmolPerMilliunit / model.BW,
            Disturbance = food.Middle * model.Vg,
            UptakeShift = uptakeShift,
            LiverShift = liverShift,
        };

        // Tissue glucose relaxes faster with more insulin action.
        var tissueRate = model.K1 + model.K2 + (T.Abs(model.MostUptake(hormone.X, uptakeShift)) / model.Km0);
        var needed = T.Min(T.Max(own.LeastParts, tissueRate), MostParts) * stride.Whole;
        var parts = own.Refinement * -T.Floor(-needed);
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

    /// <summary>
    /// Food is eaten at 5 g/min. The meal's size starts from what the stomach holds at the first mouthful and grows
    /// with each one.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void Eat()
    {
        var stomach = sugar.Q1 + sugar.Q2;
        var before = T.Select(T.GreaterThan(eaten, 0.0), meal, stomach);
        eaten = T.MinNative(uneaten, EatingRate);
        uneaten -= eaten;
        meal = T.Select(T.GreaterThan(eaten, 0.0), before + eaten, meal);

        var gut = stomach + sugar.Q3;
        var crumbs = T.And(T.Equal(eaten, 0.0), T.And(T.GreaterThan(gut, 0.0), T.LessThan(gut, Crumb)));
        if (T.Any(crumbs))
        {
            sugar = sugar with
            {
                Q1 = T.Select(crumbs, 0.0, sugar.Q1),
                Q2 = T.Select(crumbs, 0.0, sugar.Q2),
                Q3 = T.Select(crumbs, 0.0, sugar.Q3),
            };
        }
    }

    /// <summary>Too large to be copied with the body, and never changed once it is seated.</summary>
    private sealed class Constants
    {
        public PadovaEquations<T> Equations;
        public PadovaGut<T> Gut;
        public T LeastParts, Refinement;
    }

    /// <summary>
    /// Glucose does not act on insulin. So insulin takes its step first and leaves its effects at each stage for
    /// glucose, which is the same arithmetic as one step of all 13 states, in halves that fit the processor's
    /// registers.
    /// </summary>
    private struct PadovaFlow : IFlow<PadovaInsulin<T>>, IFlow<PadovaGlucose<T>>
    {
        public Constants Own;

        /// <summary>
        /// Carbohydrate in mg/min, 1 over the size in mg of the meal that sets the stomach's pace, and insulin in
        /// pmol/kg/min.
        /// </summary>
        public T Eaten, InverseMeal, Infusion;
        public T Disturbance, UptakeShift, LiverShift;

        private EachStage mostUptake, liverBrake;

        [MethodImpl(AggressiveInlining)]
        public PadovaInsulin<T> Rate(int stage, in PadovaInsulin<T> s)
        {
            ref readonly var model = ref Own.Equations;
            mostUptake[stage] = model.MostUptake(s.X, UptakeShift);
            liverBrake[stage] = model.LiverBrake(s.Id, LiverShift);
            return model.InsulinRate(s, Infusion);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly PadovaGlucose<T> Rate(int stage, in PadovaGlucose<T> s)
        {
            ref readonly var model = ref Own.Equations;
            ref readonly var gut = ref Own.Gut;
            var zero = default(T);
            var liquid = T.MaxNative(s.Q2, zero);
            var emptied =
                T.Any(T.GreaterThan(liquid, zero)) ? gut.Emptying((s.Q1 + liquid) * InverseMeal) * liquid : zero;
            var ground = gut.Kmax * s.Q1;
            var inflow = model.Production(s.Gp, liverBrake[stage]) + ((gut.Appearance * s.Q3) + Disturbance);
            return new(
                Q1: Eaten - ground,
                Q2: ground - emptied,
                Q3: emptied - (gut.Kabs * s.Q3),
                Gp: model.PlasmaRate(s.Gp, s.Gt, inflow),
                Gt: model.TissueRate(s.Gp, s.Gt, model.Uptake(s.Gt, mostUptake[stage])),
                Gs: model.SensorRate(s.Gp, s.Gs));
        }
    }

    [InlineArray(4)]
    private struct EachStage
    {
        private T first;
    }
}
