using Gstc.Model;

namespace Gstc.Properties;

/// <summary>A population as a box over each <see cref="PatientAxis"/>. Bit k of a corner's number picks an end of axis k.</summary>
/// <remarks>
/// On the UVA/Padova model the first two axes are the shifts of insulin's effects, and the rest are 0.
/// </remarks>
internal sealed class PatientBox
{
    public const int Axes = Patient.Axes;

    /// <summary>The first so many axes may move in time.</summary>
    public const int MovableAxes = Patient.MovableAxes;

    public const int LagAxis = (int)PatientAxis.InsulinLag;

    private readonly Extent[] axes;

    public PatientBox(Population population)
    {
        HasShifts = population.Padova is not null;
        var shifts = Extent.Within(population.SensitivitySpread);
        axes = HasShifts
            ? [shifts, shifts, .. new Extent[Axes - 2]]
            : Array.ConvertAll(population.Intervals, Extent.Of);
        Nominal = population.Nominal;
        for (var axis = 0; axis < Axes; axis++)
        {
            Free |= axes[axis].Width > 0 ? 1 << axis : 0;
        }

        Movable = population.Varies == Variation.OverTime ? Free & ((1 << MovableAxes) - 1) : 0;
    }

    public Patient Nominal { get; }

    /// <summary>Whether patients differ in their shifts, and their Bergman parameters mean nothing.</summary>
    public bool HasShifts { get; }

    /// <summary>The upper end of every rate, with the shorter of the lag's ends that is above 0.</summary>
    public Patient QuickestCorner => Corner(axes[LagAxis].Low > 0 ? Free & ~(1 << LagAxis) : Free);

    /// <summary>No corner, no drawn patient and not the nominal one needs shorter steps than this one.</summary>
    public Patient Quickest => QuickestCorner with { InsulinLag = Math.Min(ShortestLag, Nominal.InsulinLag) };

    /// <summary>The least lag above 0 that is drawn. An interval that starts at 0 holds lags too stiff to simulate.</summary>
    public double ShortestLag => axes[LagAxis].Low > 0 ? axes[LagAxis].Low : Math.Min(1, axes[LagAxis].High);

    /// <summary>A bit for each axis that has a width.</summary>
    public int Free { get; }

    /// <summary>A bit for each axis along which a patient may move in time.</summary>
    public int Movable { get; }

    /// <summary>The numbers of the distinct corners.</summary>
    public IEnumerable<int> Corners => Enumerable.Range(0, 1 << Axes).Where(corner => (corner & ~Free) == 0);

    public Extent this[int axis] => axes[axis];

    public double ValueOf(in Patient patient, int axis) =>
        !HasShifts ? patient[axis] : axis switch { 0 => patient.UptakeShift, 1 => patient.LiverShift, _ => 0 };

    /// <summary>The name of an axis in sentences.</summary>
    public string NameOf(int axis) =>
        !HasShifts ? Parameter.All[axis].Symbol
            : axis == 0 ? "insulin's effect on uptake"
            : "insulin's effect on the liver";

    public Patient From(Func<int, double> value) =>
        HasShifts ? Nominal with { UptakeShift = value(0), LiverShift = value(1) } : Nominal.With(value);

    public Patient With(Patient patient, int axis, double value) => From(k => k == axis ? value : ValueOf(patient, k));

    public Patient Corner(int corner)
    {
        Span<double> values = stackalloc double[Axes];
        for (var axis = 0; axis < Axes; axis++)
        {
            values[axis] = axes[axis].End((corner & (1 << axis)) != 0);
        }

        return With(Nominal, values);
    }

    /// <summary>The patient whose movable parameters are a <paramref name="fraction"/> of the way from one patient to another.</summary>
    public Patient Between(in Patient start, in Patient end, double fraction)
    {
        Span<double> values = stackalloc double[Axes];
        for (var axis = 0; axis < Axes; axis++)
        {
            var from = ValueOf(start, axis);
            var change = ValueOf(end, axis) - from;
            values[axis] = axis < MovableAxes ? axes[axis].Clamp(from + (fraction * change)) : from;
        }

        return With(start, values);
    }

    /// <summary>The symbol of a parameter that lies outside the population, or null.</summary>
    public string? Outside(in Patient patient)
    {
        for (var axis = 0; axis < Axes; axis++)
        {
            if (!axes[axis].Contains(ValueOf(patient, axis)))
            {
                return NameOf(axis);
            }
        }

        return HasShifts ? null
            : patient is not { UptakeShift: 0, LiverShift: 0 } ? "shift of insulin's effect"
            : patient.V == Nominal.V ? null : "V";
    }

    private Patient With(in Patient patient, ReadOnlySpan<double> values) =>
        HasShifts ? patient with { UptakeShift = values[0], LiverShift = values[1] } : patient.With(values);
}
