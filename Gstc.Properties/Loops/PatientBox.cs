using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A population as a box over S_G, P2, P3, n, G_b and I_b, in that order. Bit k of a corner's number picks an end of axis k.</summary>
internal sealed class PatientBox
{
    public const int Axes = 6;

    /// <summary>The axes before G_b and I_b, which never move.</summary>
    public const int MovableAxes = 4;

    private readonly Extent[] axes;
    private readonly double volume;

    public PatientBox(Population population)
    {
        var p = population;
        axes = [Extent.Of(p.SG), Extent.Of(p.P2), Extent.Of(p.P3), Extent.Of(p.N), Extent.Of(p.GB), Extent.Of(p.IB)];
        (volume, Nominal) = (p.V.ToDouble(), p.Nominal);
        for (var axis = 0; axis < Axes; axis++)
        {
            Free |= axes[axis].Width > 0 ? 1 << axis : 0;
        }

        Movable = p.Varies == Variation.OverTime ? Free & ((1 << MovableAxes) - 1) : 0;
    }

    public static IReadOnlyList<string> Symbols { get; } = ["S_G", "P2", "P3", "n", "G_b", "I_b"];

    public Patient Nominal { get; }

    /// <summary>A bit for each axis that has a width.</summary>
    public int Free { get; }

    /// <summary>A bit for each axis along which a patient may move in time.</summary>
    public int Movable { get; }

    /// <summary>The numbers of the distinct corners.</summary>
    public IEnumerable<int> Corners => Enumerable.Range(0, 1 << Axes).Where(corner => (corner & ~Free) == 0);

    public Extent this[int axis] => axes[axis];

    public static double Get(in Patient patient, int axis) =>
        axis switch { 0 => patient.SG, 1 => patient.P2, 2 => patient.P3, 3 => patient.N, 4 => patient.GB, _ => patient.IB };

    public Patient From(Func<int, double> value) => new(value(0), value(1), value(2), value(3), value(4), value(5), volume);

    public Patient With(Patient patient, int axis, double value) => From(k => k == axis ? value : Get(patient, k));

    public Patient Corner(int corner) => new(
        axes[0].End((corner & 1) != 0), axes[1].End((corner & 2) != 0), axes[2].End((corner & 4) != 0),
        axes[3].End((corner & 8) != 0), axes[4].End((corner & 16) != 0), axes[5].End((corner & 32) != 0), volume);

    /// <summary>The patient whose movable parameters are a <paramref name="fraction"/> of the way from one patient to another.</summary>
    public Patient Between(in Patient start, in Patient end, double fraction)
    {
        return start with { SG = Mix(0, start.SG, end.SG), P2 = Mix(1, start.P2, end.P2), P3 = Mix(2, start.P3, end.P3), N = Mix(3, start.N, end.N) };

        double Mix(int axis, double a, double b) => axes[axis].Clamp(a + (fraction * (b - a)));
    }

    /// <summary>The symbol of a parameter that lies outside the population, or null.</summary>
    public string? Outside(in Patient patient)
    {
        for (var axis = 0; axis < Axes; axis++)
        {
            if (!axes[axis].Contains(Get(patient, axis)))
            {
                return Symbols[axis];
            }
        }

        return patient.V == volume ? null : "V";
    }
}
