using Gstc.Model;
using static Gstc.Model.Coordinates;

namespace Gstc.Trials;

/// <summary>A reading that counts in an audit. Glucose is in mg/dL.</summary>
/// <param name="Minute">From the log's first row.</param>
/// <param name="Glucose">The reading.</param>
/// <param name="Shadow">The least that the study lets the sensor see, from all that came before.</param>
/// <param name="Excess">How far that is above the most that the reading allows; 0 if it is not.</param>
internal readonly record struct AuditedReading(double Minute, double Glucose, double Shadow, double Excess);

/// <summary>
/// Runs the guard's shadow on a log's insulin, and lifts it at each reading. proofs/guard.md shows that no patient of
/// the study is ever below it.
/// </summary>
/// <remarks>
/// A log's boluses may be larger than a guard's cone has room for. So the shadow keeps s and g apart, and the cone's α
/// is a state of its own. Bundles hold audits, so a change here must keep every figure.
/// </remarks>
internal sealed class LoggedShadow
{
    /// <summary>The places of the coordinates. The shadow's own keep insulin's states negated.</summary>
    private const int Sensed = 0, Insulin = 1, Upstream = 2, Action = 3, Glucose = 4, Gain = 5;

    /// <summary>A log rounds a reading by up to 0.05 mmol/L. This covers that, and the error of the steps.</summary>
    private const double Grain = 1;

    /// <summary>Sensors show nothing beyond some range, which reaches these at the least, mg/dL.</summary>
    private const double Floor = 41, LowestCeiling = 399;

    /// <summary>With the pump off and no readings, glucose may grow without end.</summary>
    private const double Highest = 1e4;

    private const double ShortestStep = 0.01;

    private readonly IShadowField<Real> field;
    private readonly double error, share, pumpError, sensorRate, effectiveness, actionGain, volume, longestStep;

    /// <summary>The <paramref name="uptake"/>, in mg/dL/min, takes the place of the study's.</summary>
    public LoggedShadow(Study study, Exact uptake)
    {
        var (patients, device) = (study.Population with { Uptake = uptake }, study.Device);
        var body = BergmanShadow.Of(study) with { Patients = patients, Gain = 0 };
        (field, longestStep) = (body.Field<Real>(number => number.ToDouble()), body.LongestStep);
        (error, share) = (device.SensorError.ToDouble(), device.RelativeSensorError.ToDouble());
        (pumpError, sensorRate, volume) = (device.PumpError.ToDouble(), device.SensorRate, patients.V.ToDouble());
        (effectiveness, actionGain) = (patients.SG.High.ToDouble(), patients.P3.High.ToDouble());
    }

    /// <summary>The readings after each stretch's warm-up, in order.</summary>
    /// <exception cref="InputException">The study is too stiff for these doses.</exception>
    public IEnumerable<AuditedReading> Run(IReadOnlyList<List<LogRow>> stretches, CancellationToken cancellation)
    {
        var ceiling = Math.Max(LowestCeiling, stretches.SelectMany(rows => rows).Max(row => row.Glucose) ?? 0);
        foreach (var rows in stretches)
        {
            // Nothing is known of glucose yet, and the warm-up is for the insulin that came before.
            var (y, last) = (Coordinates.Of([0, 0, 0, 0, 0, 0.5]), rows[0] with { Bolus = 0 });
            foreach (var row in rows)
            {
                cancellation.ThrowIfCancellationRequested();
                y = After(Moved(y, Insulin, -last.Bolus / volume), row.Minute - last.Minute, last.Basal!.Value);
                var (sensed, least, most) = (y.Sensed, double.NegativeInfinity, Highest);
                if (row.Glucose is { } reading)
                {
                    var sure = GuardFormulas<Real>.LeastSensed(reading, error, 1 / (1 + share), Grain).Value;
                    least = reading > Floor ? sure : least;
                    most = reading >= ceiling ? Highest : Math.Max(reading + error, reading / (1 - share)) + Grain;
                    if (row.Minute >= rows[0].Minute + LogStretches.WarmUp)
                    {
                        yield return new(row.Minute, reading, sensed, most < Highest ? Math.Max(0, sensed - most) : 0);
                    }
                }

                var lift = Math.Clamp(sensed, least, most) - sensed;
                (y, last) = (Moved(Moved(y, Sensed, lift), Glucose, At(y, Gain) * lift), row);
            }
        }
    }

    private static double At(in Coordinates y, int place) => AsShadow(y)[place].Value;

    private static Coordinates Moved(Coordinates y, int place, double by)
    {
        AsShadow(y)[place] += by;
        return y;
    }

    private Coordinates After(Coordinates y, double minutes, double basal)
    {
        var flow = new Drift(this, basal + pumpError);
        while (minutes > 0)
        {
            var action = Math.Abs(At(y, Action)) + Math.Abs(At(y, Upstream))
                + (longestStep * actionGain * Math.Abs(At(y, Insulin)));
            var longest = Math.Min(longestStep / 2, 0.3 / (effectiveness + action));
            InputException.Unless(
                longest >= ShortestStep,
                "population",
                "with the log's doses, insulin acts too fast in this study to be followed",
                "Check p3, p2, n and v, and the unit of the log's doses.");
            var step = minutes / Math.Ceiling(minutes / longest);
            y = RungeKutta.Step<Real, Point, Drift>(ref flow, new(y), new(step)).Y;
            minutes -= step;
        }

        return y;
    }

    private readonly record struct Point(Coordinates Y) : IState<Real, Point>
    {
        public Point After(Real minutes, in Point rate) => new(Y + (minutes.Value * rate.Y));
    }

    private readonly struct Drift(LoggedShadow shadow, double dose) : IFlow<Point>
    {
        public Point Rate(int stage, in Point state)
        {
            var (y, rate) = (state.Y, default(Coordinates));
            shadow.field.Floor(shadow.field.Near(AsShadow(y)), AsShadow(y), dose, ref AsShadow(rate));

            // The fastest that α may grow, or the slowest that it may shrink, if the cone is to stay invariant.
            var gain = At(y, Gain);
            var growth = ((1 - gain) * shadow.sensorRate) - shadow.effectiveness + At(y, Action);
            return new(Moved(rate, Gain, shadow.sensorRate > 0 ? gain * growth : 0));
        }
    }
}
