using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Gstc.Model;

/// <summary>
/// The Bergman model's shadow. Its coordinates are s, −I, −X, −A and, where the sensor lags, w = g − α·s.
/// </summary>
internal sealed record BergmanShadow : ShadowBody
{
    /// <summary>
    /// The A, in 1/min, that the cone leaves room for if it can. It caps the insulin that may act at once.
    /// </summary>
    private const double UsualAction = 0.018;

    /// <summary>
    /// λ in 2·ΔA·Δg ≤ λ·ΔA² + Δg²/λ. Any positive number is sound, and this is about the ratio of Δg to ΔA.
    /// </summary>
    private const int Balance = 8000;

    public required Population Patients { get; init; }

    /// <summary>τ_s.</summary>
    public required Exact SensorLag { get; init; }

    /// <summary>α: the share of a lift of the sensor that glucose gets.</summary>
    public required Exact Gain { get; init; }

    /// <summary>The most X and A in the last box.</summary>
    public required Exact LastAction { get; init; }

    /// <summary>The most I in it.</summary>
    public required Exact LastInsulin { get; init; }

    /// <summary>
    /// Whether insulin's lag may be under a minute. The shadow's A then bounds the patient's X too, and has no fast
    /// rate.
    /// </summary>
    public bool IsPrompt => Patients.InsulinLag.Low < 1;

    public override Exact[] Start => [Patients.GB.Low, 0, 0, 0, (1 - Gain) * Patients.GB.Low];

    public override double[] Largest => [2e4, 1e6, 1, 1, 2e4];

    public override Anchor<double> LargestAnchor => new(1, 4e4, 0, 0);

    public override double[] Lowering => [1, 0, 0, 0, (1 - Gain).ToDouble()];

    public override double LongestStep
    {
        get
        {
            Exact[] rates = [Patients.SG.High + 0.03, Patients.P2.High, Patients.N.Low, QuickestLag, SensorRate];
            return Math.Min(5, 0.6 / rates.Max().ToDouble());
        }
    }

    private Exact SensorRate => SensorLag > 0 ? 1 / SensorLag : 0;

    /// <summary>1/τ at its least. If A <see cref="IsPrompt"/>, any lesser rate is sound too.</summary>
    private Exact SlowestLag =>
        Patients.InsulinLag.High == 0 ? 0 : 1 / Exact.Max(Patients.InsulinLag.High, IsPrompt ? 2 : 0);

    private Exact QuickestLag => IsPrompt ? SlowestLag : 1 / Patients.InsulinLag.Low;

    public static new BergmanShadow Of(Study study)
    {
        var (p, lag, limit) = (study.Population, study.Device.SensorLag, study.SafeRange.Low);

        // The cone needs α ≤ 1 − τ_s·(S_G + A).
        var most = Exact.Max(0, 1 - (lag * p.SG.High));
        var gain = Exact.Min(0.8 * most, Exact.Max(most - (lag * UsualAction), most / 2));

        // The action at which glucose can just stay at the limit, and the insulin that just keeps that up.
        var recovery = Exact.Min(p.SG.Low * (p.GB.Low - limit), p.SG.High * (p.GB.Low - limit));
        var action = (recovery - p.Uptake) / limit;

        // A shadow in the box is not looked after, so it must have room all over it.
        action = gain > 0 && lag > 0 ? Exact.Min(action, 0.95 * (most - gain) / lag) : action;
        return new()
        {
            Limit = limit,
            Patients = p,
            SensorLag = lag,
            Gain = lag > 0 ? gain : 1,
            LastAction = action,
            LastInsulin = action >= 0 ? p.P2.Low * action / p.P3.High : p.P2.High * action / p.P3.Low,
        };
    }

    public override IShadowField<T> Field<T>(Func<Exact, T> number) => new BergmanField<T>(this, number);

    public override ShadowStepper Stepper(Exact sampleTime) =>
        new ShadowStepper<BergmanField<Real>>(this, new(this, number => number.ToDouble()), sampleTime);

    private readonly struct BergmanField<T>(BergmanShadow body, Func<Exact, T> number) : IShadowField<T>
        where T : IOrdered<T>
    {
        private readonly bool sensorLags = body.SensorLag > 0, isPrompt = body.IsPrompt;
        private readonly bool insulinLags = body.SlowestLag > 0;
        private readonly T sgLow = number(body.Patients.SG.Low), sgHigh = number(body.Patients.SG.High);
        private readonly T p2Low = number(body.Patients.P2.Low), p2High = number(body.Patients.P2.High);
        private readonly T p3Low = number(body.Patients.P3.Low), p3High = number(body.Patients.P3.High);
        private readonly T n = number(body.Patients.N.Low), gb = number(body.Patients.GB.Low);
        private readonly T ib = number(body.Patients.IB.Low);
        private readonly T inverseVolume = number(1 / body.Patients.V), uptake = number(body.Patients.Uptake);
        private readonly T slowestLag = number(body.SlowestLag), quickestLag = number(body.QuickestLag);
        private readonly T sensorRate = number(body.SensorRate), gain = number(body.Gain), limit = number(body.Limit);
        private readonly T mostAction = number(((1 - body.Gain) * body.SensorRate) - body.Patients.SG.High);
        private readonly T lastAction = number(body.LastAction), lastInsulin = number(body.LastInsulin);
        private readonly T ofAction = number((Exact)Balance / 2), ofGlucose = number((Exact)1 / (2 * Balance));

        /// <summary>With no lag or no gain the cone is an orthant, and has no condition.</summary>
        private readonly bool hasCondition = body.SensorLag > 0 && body.Gain > 0;

        [MethodImpl(AggressiveOptimization | NoInlining)]
        public void Floor(in Anchor<T> anchor, in Shadow<T> y, T dose, ref Shadow<T> rate)
        {
            var (s, g) = (y[0], Glucose(y));
            var (i, x, a) = ((-y[1]).Named("i"), (-y[2]).Named("x"), (-y[3]).Named("a"));

            var drive = T.MaxNative(p3Low * i, p3High * i).Named("drive");
            rate[1] = (n * (i + ib)) - (dose * inverseVolume);
            rate[2] = T.MinNative(p2Low * x, p2High * x) - drive;
            rate[3] = T.MinNative(slowestLag * (a - x), quickestLag * (a - x));
            if (isPrompt)
            {
                var asUpstream = (T.MinNative(p2Low * a, p2High * a) - drive).Named("as_upstream");
                rate[3] = insulinLags ? T.MinNative(rate[3], asUpstream) : asUpstream;
            }

            // A·g = A₀·g + ΔA·g₀ + ΔA·Δg, and the last term is at most a sum of squares.
            var (da, dg) = ((a - anchor.Action).Named("da"), (g - anchor.Glucose).Named("dg"));
            var taken =
                (anchor.Action * g) + (da * anchor.Glucose) + ((ofAction * (da * da)) + (ofGlucose * (dg * dg)));
            var recovery = T.MinNative(sgLow * (gb - g), sgHigh * (gb - g)).Named("recovery");
            var glucoseRate = (recovery - uptake - taken.Named("taken")).Named("glucose_rate");
            rate[0] = sensorLags ? sensorRate * (g - s) : glucoseRate;
            rate[4] = sensorLags ? glucoseRate - (gain * rate[0]) : T.FromInteger(0);
        }

        [MethodImpl(AggressiveInlining)]
        public T Room(in Anchor<T> anchor, in Shadow<T> y) => hasCondition ? mostAction + y[3] : T.FromInteger(1);

        [MethodImpl(AggressiveInlining)]
        public T Margin(in Shadow<T> y) => Glucose(y) - limit;

        [MethodImpl(AggressiveInlining)]
        public T Depth(in Shadow<T> y) => T.MinNative(lastInsulin + y[1], lastAction + T.MinNative(y[2], y[3]));

        [MethodImpl(AggressiveInlining)]
        public Anchor<T> Near(in Shadow<T> y) => new(-y[3], Glucose(y), T.FromInteger(0), T.FromInteger(0));

        [MethodImpl(AggressiveInlining)]
        private T Glucose(in Shadow<T> y) => sensorLags ? (y[4] + (gain * y[0])).Named("g") : y[0];
    }
}
