using System.Globalization;

namespace Gstc.Verify.Tests.Guarding;

/// <summary>Guarded studies of both bodies, with every key. Some of them cannot be proved.</summary>
internal sealed class RandomGuards(SeededRandom random)
{
    public Study Bergman()
    {
        var (p2, n) = (Number(0.008, 0.04), Number(0.015, 0.1));
        var population = new Population(
            Spread(Pick<Exact>(0.002, 0.011, 0.028)),
            Spread(p2),
            Spread(p2 * Number(1e-4, 9e-4)),
            Spread(n),
            Spread(Number(105, 140)),
            Spread(Number(8, 30)),
            Rounded(random.Uniform(0.8, 2) / n.ToDouble()))
        {
            InsulinLag = Pick<Bounds>(0, 0.5, 1.5, 47, 90, new(0, 0.8), new(0, 40), new(0.3, 5), new(20, 70)),
            Uptake = Pick<Exact>(0, 0, 0.05, 0.3),
        };
        var device = Device(Pick<Exact>(1, Exact.Parse("7/3"), 5, 5, 7.7, 15, 30));
        return Guarded(population, device with { SensorLag = Pick<Exact>(0, 2, 10, 10, 25, 120) });
    }

    /// <summary>The average adult with other rates, which also starts them away from rest.</summary>
    public Study Padova()
    {
        string[] fixedColumns = ["BW", "b", "d", "f", "Vg", "Vi", "Ib", "kp1", "Fsnc"];
        var patient = Adult(column => fixedColumns.Contains(column) ? 1
            : column is "ksc" or "ki" or "p2u" or "Vmx" ? Math.Exp(random.Uniform(-0.9, 0.9))
            : random.Uniform(0.85, 1.15));
        var population = Population.UvaPadova(Pick<Exact>(0, 0.1, 0.3), uptake: Pick<Exact>(0, 0, 0.15));
        return Guarded(population.With(patient), Device(Pick<Exact>(2, 3, 5, 7, 15)));
    }

    /// <summary>
    /// The average adult, with each parameter multiplied by the <paramref name="factor"/> of its column.
    /// </summary>
    public static PadovaSubject Adult(Func<string, double> factor)
    {
        var usual = AverageAdult.Subject.Model.Columns.ToDictionary();
        var model = new PadovaModel((column, _) => Rounded(usual[column] * factor(column)).ToDouble());
        return AverageAdult.Subject with { Model = model };
    }

    private static Exact Rounded(double value) => Exact.Parse(value.ToString("G4", CultureInfo.InvariantCulture));

    private Study Guarded(Population population, Device device) =>
        Study.Guarded("drawn", Pick<Exact>(54, 70, 70, 85), population, device);

    private Device Device(Exact sampleTime) =>
        new(sampleTime, Pick<Exact>(60, 144, 1000), Pick<Exact>(0, 5, 25), Pick<Exact>(0, 0, 0.5, 3))
        {
            RelativeSensorError = Pick<Exact>(0, 0, 0.2),
            DoseStep = Pick<Exact>(0, 0, 0.01, 0.05),
        };

    private T Pick<T>(params T[] values) => values[random.Next(values.Length)];

    private Exact Number(double low, double high) => Rounded(random.Uniform(low, high));

    private Bounds Spread(Exact nominal) => Bounds.Around(nominal, Pick<Exact>(0, 0.05, 0.2));
}
