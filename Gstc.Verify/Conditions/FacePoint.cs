using Gstc.Model;

namespace Gstc.Verify;

/// <summary>An instant, inside a study's assumptions, at which the continuous loop's flow does not point inward on a face.</summary>
public sealed class FacePoint
{
    private readonly Cascade<Exact> loop;
    private readonly Instant<Exact> at;

    private FacePoint(Cascade<Exact> loop, Instant<Exact> at, double? minute) => (this.loop, this.at, Minute) = (loop, at, minute);

    /// <summary>
    /// When the funnels have this point's widths: 0 wherever the face fails from the start. Null if it fails only for a
    /// pair of widths that the two funnels never have together.
    /// </summary>
    public double? Minute { get; }

    /// <summary>The patient.</summary>
    public Patient Patient => at.Patient(loop.Volume);

    /// <summary>g, X and I.</summary>
    public PatientState State => StateAt(at);

    /// <summary>e_X.</summary>
    public double ActionError => at.EX.ToDouble();

    /// <summary>e_I.</summary>
    public double InsulinError => at.EI.ToDouble();

    /// <summary>ρ_X, 1/min.</summary>
    public double ActionWidth => at.RhoX.ToDouble();

    /// <summary>ρ_I, mU/L.</summary>
    public double InsulinWidth => at.RhoI.ToDouble();

    /// <summary>D, mg/dL/min.</summary>
    public double Disturbance => at.Meal.ToDouble();

    /// <summary>X − X̂, 1/min.</summary>
    public double ActionEstimateError => at.DX.ToDouble();

    /// <summary>I − Î, mU/L.</summary>
    public double InsulinEstimateError => at.DI.ToDouble();

    /// <summary>The rate of X − X̂, 1/min².</summary>
    public double ActionEstimateErrorRate => at.DXRate.ToDouble();

    /// <summary>The rate of I − Î, mU/L/min.</summary>
    public double InsulinEstimateErrorRate => at.DIRate.ToDouble();

    /// <summary>
    /// A run of <paramref name="duration"/> minutes, inside the study's assumptions, that starts at minute 0 with this point's
    /// g, e_X and e_I and holds its patient and disturbance. Only running it shows whether a claim breaks.
    /// </summary>
    public Scenario ToScenario(double duration)
    {
        var (x, i) = (Drift(at.DX, at.DXRate, loop.X.Error), Drift(at.DI, at.DIRate, loop.I.Error));

        // Just inside, so that rounding to doubles cannot put the start outside the set.
        Exact inward = 0.999999999;
        var middle = (loop.Low + loop.High) / 2;
        return new(Patient, duration)
        {
            Start = StateAt(at with
            {
                G = middle + ((at.G - middle) * inward),
                EX = at.EX * inward,
                EI = at.EI * inward,
                RhoX = loop.X.P,
                RhoI = loop.I.P,
                DX = x.Start,
                DI = i.Start,
            }),
            Disturbance = Signal.Steps([new(0, Disturbance)]),
            ActionEstimateError = x.Signal,
            InsulinEstimateError = i.Signal,
        };
    }

    /// <summary>The first of a series of minutes at which <paramref name="face"/> fails, or else <paramref name="worst"/>, where it does.</summary>
    internal static FacePoint Earliest(Study study, Face face, Instant<Exact> worst)
    {
        var (loop, law) = (Cascade.Of(study), new ControlLaw(study));
        var inside = Instants.Inside(study, loop);
        for (var minute = 0.0; minute < 1e6; minute = Math.Max(1, minute * 2))
        {
            var then = inside with { RhoX = Decimals.Inside(inside.RhoX, law.WidthX(minute)), RhoI = Decimals.Inside(inside.RhoI, law.WidthI(minute)) };
            var at = then.On(face).Zip(new FaceSearch(loop, then).Worst(face).At, (range, value) => Decimals.Inside(range, value.Value));
            if (loop.Slack(face, at) <= 0)
            {
                return new(loop, at, minute);
            }
        }

        return new(loop, worst, null);
    }

    /// <summary>An error that moves at <paramref name="rate"/> to its bound. One at that bound already starts a minute short of it.</summary>
    private static (Exact Start, Signal Signal) Drift(Exact error, Exact rate, Exact bound)
    {
        if (rate == 0 || bound == 0)
        {
            return (error, Signal.Lines([new(0, error.ToDouble())]));
        }

        var end = rate > 0 ? bound : -bound;
        var start = error == end ? Exact.Min(bound, Exact.Max(-bound, end - rate)) : error;
        return (start, Signal.Lines([new(0, start.ToDouble()), new(((end - start) / rate).RoundUp(), end.ToDouble())]));
    }

    private PatientState StateAt(Instant<Exact> instant) => new(instant.G.ToDouble(), loop.Action(instant).ToDouble(), loop.Insulin(instant).ToDouble());
}
