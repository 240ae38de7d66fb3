using Gstc.Model;

namespace Gstc.Evidence;

/// <summary>
/// One study at rising values of one assumption. Each rung allows all that those below it allow, so a proof holds for the rungs
/// below and a counterexample for those above. The values are round, and the study's own is among them.
/// </summary>
internal sealed class Ladder
{
    /// <summary>The spread of the paper's Monte Carlo population.</summary>
    public const int PaperPercent = 30;

    private readonly Exact[] values;
    private readonly Func<Exact, Study> build;

    private Ladder(Assumption assumption, string unit, Exact own, Exact step, Exact most, Func<Exact, Study> build)
    {
        (Assumption, Unit, this.build) = (assumption, unit, build);
        values = [.. Counts().Select(count => step * count).TakeWhile(value => value <= most).Append(own).Distinct().Order()];
        Own = Array.IndexOf(values, own);

        static IEnumerable<int> Counts()
        {
            for (var count = 0; ; count += count < 200 ? 1 : count < 1000 ? 5 : 50)
            {
                yield return count;
            }
        }
    }

    public Assumption Assumption { get; }

    /// <summary>The unit of the values: g, mg/dL/min, mg/dL, mU/min or %.</summary>
    public string Unit { get; }

    /// <summary>The rung of the study as it was given.</summary>
    public int Own { get; }

    public int Top => values.Length - 1;

    public Study this[int rung] => build(values[rung]);

    /// <summary>In grams or as a rate, as the study gives its meals. Grazing stays on top of each rung.</summary>
    public static Ladder OfMeals(Study study) => study.Meals.MaxCarbs is { } grams
        ? new(Assumption.Meals, "g", grams, 1, 500, value => study.With(meals: study.Meals.WithSize(value)))
        : new(Assumption.Meals, "mg/dL/min", study.Meals.GivenRate!.Value, Step(study, 0.01, 0.0005), 30, value => study.With(meals: study.Meals.WithSize(value)));

    public static Ladder OfSensorError(Study study) => new(
        Assumption.SensorError, "mg/dL", study.Device.SensorError, Step(study, 0.5, 0.025), 100,
        value => study.With(device: study.Device.With(sensorError: value)));

    public static Ladder OfUptake(Study study) => new(
        Assumption.Uptake, "mg/dL/min", study.Population.Uptake, Step(study, 0.01, 0.0005), 5,
        value => study.With(study.Population with { Uptake = value }));

    public static Ladder OfPumpError(Study study) => new(
        Assumption.PumpError, "mU/min", study.Device.PumpError, 0.1, study.Device.PumpMax,
        value => study.With(device: study.Device.With(pumpError: value)));

    /// <summary>
    /// The value is the widest interval's spread, and all intervals keep their proportions and midpoints. A single patient is
    /// spread in S_G, P2 and P3. On UVA/Padova it is the spread of the two sensitivities.
    /// </summary>
    public static Ladder OfSpread(Study study)
    {
        var p = study.Population;
        if (p.Padova is { } patient)
        {
            return new(
                Assumption.Spread, "%", p.SensitivitySpread * 100, 0.5, Quantity.SensitivitySpread.Max * 100,
                percent => study.With(Population.UvaPadova(percent / 100, p.Uptake).With(patient)));
        }

        Exact[] spreads = [.. p.Intervals.Select(bounds => bounds.IsPoint ? 0 : (bounds.High - bounds.Nominal) / bounds.Nominal)];
        var widest = spreads.Max();
        Exact[] ofOnePatient = [.. Parameter.All.Select(parameter => parameter.Key is "s_g" or "p2" or "p3" ? 1 : 0)];
        Exact[] shares = widest == 0 ? ofOnePatient : [.. spreads.Select(spread => spread / widest)];
        var most = Enumerable.Range(0, shares.Length).Where(k => shares[k] > 0 && p.Intervals[k].Nominal > 0).Select(Room).Append(0.995).Min();
        return new(Assumption.Spread, "%", widest * 100, 0.5, most * 100, percent =>
        {
            Bounds[] b = [.. p.Intervals.Zip(shares, (bounds, share) => Around(bounds.Nominal, bounds.Nominal * share * percent / 100))];
            return study.With(p.WithIntervals(b));
        });

        Exact Room(int k) => (p.Intervals[k].Nominal, Parameter.All[k].Quantity) is var (nominal, limits)
            ? Exact.Min(nominal - limits.Min, limits.Max - nominal) / nominal / shares[k]
            : default;

        static Bounds Around(Exact middle, Exact reach) => new(middle - reach, middle + reach);
    }

    /// <summary>A value in <paramref name="unit"/> as people read it.</summary>
    public static string Text(double value, string unit, GlucoseUnit glucose) => unit.StartsWith("mg/dL", StringComparison.Ordinal)
        ? $"{Wording.Glucose(value, glucose)} {unit.Replace("mg/dL", glucose.Symbol(), StringComparison.Ordinal)}"
        : Wording.Number(value) + (unit == "%" ? "" : " ") + unit;

    public double Value(int rung) => values[rung].ToDouble();

    public string Text(int rung) => Text(Value(rung), Unit, this[Own].GlucoseUnit);

    /// <summary>
    /// The highest rung up to <paramref name="top"/> on which <paramref name="holds"/>, or −1. Strides double away from
    /// <paramref name="start"/>, but never pass the middle of the rungs that are still in question.
    /// </summary>
    public static int Last(int start, int top, int stride, Func<int, bool> holds)
    {
        var (good, bad) = (-1, top + 1);
        for (var next = Math.Min(start, top); bad - good > 1; stride *= 2)
        {
            (good, bad) = holds(next) ? (next, bad) : (good, next);
            var middle = (good + bad) / 2;
            next = good < 0 ? Math.Max(middle, bad - stride) : bad > top ? Math.Min(middle, good + stride) : middle;
            stride = Math.Min(stride, top + 1);
        }

        return good;
    }

    private static Exact Step(Study study, Exact mgPerDl, Exact mmolPerL) => study.GlucoseUnit == GlucoseUnit.MmolPerL ? mmolPerL * study.GlucoseUnit.InMgPerDl() : mgPerDl;
}
