using System.Runtime.CompilerServices;
using Gstc.Model;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Invariants;

/// <summary>
/// The search's fast step: the enclosures of proofs/sampled.md with rounding to nearest, several slabs at a time. It pads
/// each result by more than the checker's outward rounding, so that a table closed under it passes the check.
/// One instance serves one thread.
/// </summary>
internal sealed class Stepper<T>
    where T : struct, ILanes<T>
{
    /// <summary>In quanta.</summary>
    private const double Padding = 1.0 / 64;

    /// <summary>In mg/dL.</summary>
    private const double GlucosePadding = 1e-6;

    /// <summary>1.5 · 2^52. A whole number added to it becomes the sum's low bits, which spares a conversion that AVX2 lacks.</summary>
    private const double WholeShift = 3L << 51;

    private readonly Premises premises;
    private readonly (Rough X, Rough I) widths;
    private readonly Law<T> law;
    private readonly Box<double> quantum;
    private readonly Constants k;
    private readonly double[] cuts, references, least, most, lows, highs;
    private readonly double[][] bounds;
    private readonly Cell[] slabs, rows;

    public Stepper(Premises premises, (Interval X, Interval I) widths, Grid grid)
    {
        (this.premises, this.widths, quantum, k) = (premises, (widths.X, widths.I), grid.Quantum, new(premises));
        var given = premises.Law;
        law = new(Of(given.Kappa1.Hi), Of(given.Kappa2.Hi), Of(given.RampStart.Lo), Of(given.RampWidth.Lo), Of(given.PumpMax.Hi));
        cuts = Padded(premises.Cuts);
        references = Padded([.. premises.References.Select(reference => reference.Hi)]);
        (least, most, lows, highs) = (new double[cuts.Length], new double[cuts.Length], new double[cuts.Length], new double[cuts.Length]);
        bounds = [.. Enumerable.Range(0, Cell.Used).Select(_ => new double[cuts.Length])];
        (slabs, rows) = (new Cell[cuts.Length], new Cell[grid.Rows.Length]);
        Array.Fill(slabs, Cell.Everything);

        static double[] Padded(double[] values) => [.. values, .. Enumerable.Repeat(values[^1], LaneWidth.Most)];
    }

    /// <summary>The glucose met so far, between samples too.</summary>
    public Interval Seen { get; private set; } = Enclosure.Empty.Glucose;

    /// <summary>Joins the successors of <paramref name="box"/> into <paramref name="target"/>; false if they cannot be bounded on its grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(in Box<Quanta> box, Store target)
    {
        var (drift, iHat, glucose) = (Rough.Of(box.Drift, quantum.Drift), Rough.Of(box.Insulin, quantum.Insulin), Rough.Of(box.Glucose, quantum.Glucose));
        var (dX, dI) = (Rough.Of(box.ActionError, quantum.ActionError), Rough.Of(box.InsulinError, quantum.InsulinError));
        var xHat = drift + (k.Shear * iHat);
        var (x, i) = (xHat + dX, iHat + dI);
        var (first, count) = Commands(glucose, xHat, iHat);

        var eta = ((k.P3 * ((k.WithinII * i) + k.WithinInsulin)) - (k.P2 * ((k.WithinXX * x) + (k.WithinXI * i) + k.WithinAction))).Magnitude * k.Substep * k.Substep / 8;
        var wobble = eta + (eta * eta);
        var seen = Glucose(first, count, x, i, wobble).Hull(glucose);
        Seen = Seen.Hull(new((seen.Lo * (1 - wobble)) - GlucosePadding, (seen.Hi * (1 + wobble)) + GlucosePadding));

        var actionError = new Rough(
            (k.XX * dX.Lo) + (k.XI * dI.Lo) + ((k.ExtraXX * (xHat + dX.Lo)) + (k.ExtraXI * (iHat + dI.Lo))).Lo,
            (k.XX * dX.Hi) + (k.XI * dI.Hi) + ((k.ExtraXX * (xHat + dX.Hi)) + (k.ExtraXI * (iHat + dI.Hi))).Hi) + k.ActionErrorOffset;
        var insulinError = new Rough(
            (k.II * dI.Lo) + (k.ExtraII * (iHat + k.IB + dI.Lo)).Lo,
            (k.II * dI.Hi) + (k.ExtraII * (iHat + k.IB + dI.Hi)).Hi) + k.InsulinErrorOffset;
        Round(first, count, k.II * iHat, actionError, insulinError);

        var next = (1 / quantum.Drift) * ((k.XX * drift) + (k.DriftOfInsulin * iHat));
        return eta <= 0.5 && Join(first, count, new((int)Math.Floor(next.Lo - Padding), -(int)Math.Floor(-next.Hi - Padding)), target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Of(double value) => T.Broadcast(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load(double[] values, int index) => T.Load(values.AsSpan(index, T.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Save(T value, double[] values, int index) => T.Store(value, values.AsSpan(index, T.Count));

    /// <summary>Saves the floors of values within <see cref="Grid.Reach"/>, for <see cref="Whole"/> to read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SaveFloor(T value, double[] values, int index) => Save(T.Floor(value) + Of(WholeShift), values, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(double shifted) => (int)BitConverter.DoubleToInt64Bits(shifted);

    /// <summary>The lower and upper end of an interval times the lanes' intervals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Lo, T Hi) Times(Rough factor, T lo, T hi)
    {
        var (a, b, c, d) = (Of(factor.Lo) * lo, Of(factor.Lo) * hi, Of(factor.Hi) * lo, Of(factor.Hi) * hi);
        return (T.MinNative(T.MinNative(a, b), T.MinNative(c, d)), T.MaxNative(T.MaxNative(a, b), T.MaxNative(c, d)));
    }

    /// <summary>The first index from 0 at which <paramref name="values"/> exceeds <paramref name="bound"/>, or <paramref name="end"/>.</summary>
    private static int FirstAbove(double[] values, int end, double bound)
    {
        var start = 0;
        for (; end > 1; end -= end / 2)
        {
            start = values[start + (end / 2) - 1] <= bound ? start + (end / 2) : start;
        }

        return values[start] <= bound ? start + 1 : start;
    }

    /// <summary>Fills the range of u and of g for each slab that can be read, joining the slabs at either end in which u is the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int Count) Commands(Rough glucose, Rough xHat, Rough iHat)
    {
        var (total, error) = (premises.Cuts.Length, premises.SensorError.Hi);
        var lowest = Math.Max(0, FirstAbove(cuts, total, glucose.Lo - error - GlucosePadding) - 1);
        var highest = Math.Max(lowest, FirstAbove(cuts, total - 1, glucose.Hi + error + GlucosePadding) - 1);
        var first = Math.Clamp(FirstAbove(references, total, xHat.Lo) - 2, lowest, highest);
        var last = Math.Clamp(FirstAbove(references, total, xHat.Hi + widths.X.Hi), first, highest);
        var (rounding, limit, zero) = (Of(premises.CommandRounding.Hi * 2), law.PumpMax, Of(0));
        for (var s = first; s <= last; s += T.Count)
        {
            var lo = law.Track(Load(references, s), Of(xHat.Hi), Of(iHat.Hi), Of(widths.X.Hi), Of(widths.I.Hi)).Rate;
            var hi = law.Track(Load(references, s + 1), Of(xHat.Lo), Of(iHat.Lo), Of(widths.X.Lo), Of(widths.I.Lo)).Rate;
            Save(T.MaxNative(lo - rounding, zero), least, s);
            Save(T.MinNative(hi + rounding, limit), most, s);
            Save(T.MinNative(T.MaxNative(Load(cuts, s) - Of(error), Of(glucose.Lo)), Of(glucose.Hi)), lows, s);
            Save(T.MaxNative(T.MinNative(Load(cuts, s + 1) + Of(error), Of(glucose.Hi)), Of(glucose.Lo)), highs, s);
        }

        for (; first < last && least[first + 1] == least[first] && most[first + 1] == most[first]; first++)
        {
        }

        for (; first < last && least[last - 1] == least[last] && most[last - 1] == most[last]; last--)
        {
        }

        (lows[first], highs[last]) = (glucose.Lo, glucose.Hi);

        // Spare lanes repeat the last slab, so that they add nothing to a minimum or a maximum.
        for (var s = last + 1; s < last + T.Count; s++)
        {
            (least[s], most[s], lows[s], highs[s]) = (least[last], most[last], lows[last], highs[last]);
        }

        return (first, last - first + 1);
    }

    /// <summary>Advances each slab's glucose in place, and returns the range of all its substeps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Rough Glucose(int first, int count, Rough x, Rough i, double wobble)
    {
        var (mealLo, mealHi) = (Of(-wobble * k.Supply), Of(k.Meal + (wobble * k.Supply)));
        var (sLo, sHi, h, half, third) = (Of(k.SG.Lo), Of(k.SG.Hi), Of(k.Substep), Of(k.Substep / 2), Of(0.334 * k.Substep));
        var (lowest, highest) = (Load(lows, first), Load(highs, first));
        foreach (var mean in premises.Means)
        {
            var free = ((Rough)mean.OfAction * x) + ((Rough)mean.OfInsulin * i);
            for (var s = first; s < first + count; s += T.Count)
            {
                var driven = Times(
                    mean.OfInflow, (Load(least, s) * Of(k.InverseVolume)) + Of(k.InflowOffset.Lo), (Load(most, s) * Of(k.InverseVolume)) + Of(k.InflowOffset.Hi));
                var (lo, hi) = (Load(lows, s), Load(highs, s));
                var (weak, strong) = (Of(free.Lo) + driven.Lo, Of(free.Hi) + driven.Hi);

                var (pull, zLo, zHi) = (Of(k.GB.Lo) - lo, (sLo + strong) * h, (sHi + strong) * h);
                var rate = T.MinNative(sLo * pull, sHi * pull) - (strong * lo) + mealLo;
                lo += T.MinNative(rate * (h - (zHi * half)), rate * (h - (zLo * half) + (third * T.MaxNative(zLo * zLo, zHi * zHi))));

                (pull, zLo, zHi) = (Of(k.GB.Hi) - hi, (sLo + weak) * h, (sHi + weak) * h);
                rate = T.MaxNative(sLo * pull, sHi * pull) - (weak * hi) + mealHi;
                hi += T.MaxNative(rate * (h - (zHi * half)), rate * (h - (zLo * half) + (third * T.MaxNative(zLo * zLo, zHi * zHi))));

                Save(lo, lows, s);
                Save(hi, highs, s);
                (lowest, highest) = (T.MinNative(lowest, lo), T.MaxNative(highest, hi));
            }
        }

        return new(T.Least(lowest), -T.Least(-highest));
    }

    /// <summary>Finishes Î and the two errors for each slab, and rounds all four coordinates outward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Round(int first, int count, Rough insulin, Rough actionError, Rough insulinError)
    {
        for (var s = first; s < first + count; s += T.Count)
        {
            var (lo, hi) = (Load(least, s) * Of(k.InverseVolume), Load(most, s) * Of(k.InverseVolume));
            Round(Cell.Insulin, s, quantum.Insulin, insulin + (-k.IW * k.BasalOutflow), (Of(k.IW) * lo, Of(k.IW) * hi));
            Round(Cell.ActionError, s, quantum.ActionError, actionError, Times(k.ExtraXW, lo + Of(k.InflowOffset.Lo), hi + Of(k.InflowOffset.Hi)));
            Round(Cell.InsulinError, s, quantum.InsulinError, insulinError, Times(k.ExtraIW, lo + Of(k.PumpError.Lo), hi + Of(k.PumpError.Hi)));
            Round(Cell.Glucose, s, quantum.Glucose, default, (Load(lows, s), Load(highs, s)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Round(int coordinate, int slab, double unit, Rough offset, (T Lo, T Hi) range)
    {
        var (scale, padding, reach) = (Of(1 / unit), Of(Padding), Of(Grid.Reach - 1));
        SaveFloor(T.MinNative(T.MaxNative(((range.Lo + Of(offset.Lo)) * scale) - padding, -reach), reach), bounds[coordinate], slab);
        SaveFloor(T.MinNative(T.MaxNative(-((range.Hi + Of(offset.Hi)) * scale) - padding, -reach), reach), bounds[coordinate + 1], slab);
    }

    /// <summary>Gathers the slabs into one box a row, which is fewer joins than one for each slab and row, and joins those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Join(int first, int count, Quanta drift, Store target)
    {
        var cells = slabs.AsSpan(0, count);
        for (var coordinate = Cell.Insulin; coordinate < Cell.Used; coordinate += 2)
        {
            ReadOnlySpan<double> lower = bounds[coordinate].AsSpan(first, cells.Length), upper = bounds[coordinate + 1].AsSpan(first, cells.Length);
            for (var s = 0; s < cells.Length; s++)
            {
                (cells[s][coordinate], cells[s][coordinate + 1]) = (Whole(lower[s]), Whole(upper[s]));
            }
        }

        var (all, everything) = (Cell.Empty, Cell.Everything);
        foreach (ref var cell in cells)
        {
            Cell.Gather<T>(ref all, cell, everything);
        }

        if (!target.TryRows(all.Range(Cell.Insulin), out var firstRow, out var lastRow))
        {
            return false;
        }

        var gathered = rows.AsSpan(firstRow..(lastRow + 1));
        gathered.Fill(Cell.Empty);
        var clips = target.RowClips.AsSpan(firstRow, gathered.Length);
        foreach (ref var slab in cells)
        {
            // A copy stays in a register while the rows are written.
            var cell = slab;
            target.TryRows(slab.Range(Cell.Insulin), out var from, out var to);
            for (var row = from - firstRow; row <= to - firstRow; row++)
            {
                Cell.Gather<T>(ref gathered[row], cell, clips[row]);
            }
        }

        return target.Join<T>(drift, all.Range(Cell.ActionError), firstRow, gathered);
    }

    /// <summary>What does not change from box to box. "Extra" is the patient's transition minus the observer's.</summary>
    private sealed class Constants
    {
        public readonly double II, IW, XX, XI, Shear, DriftOfInsulin, InverseVolume, BasalOutflow, Substep, Meal, Supply;
        public readonly Rough SG, P2, P3, GB, IB, ExtraII, ExtraIW, ExtraXX, ExtraXI, ExtraXW, PumpError, InflowOffset, ActionErrorOffset, InsulinErrorOffset;
        public readonly Rough WithinII, WithinXX, WithinXI, WithinInsulin, WithinAction;

        public Constants(Premises premises)
        {
            var (plant, real, model) = (premises.Plant, premises.Sample, premises.Observer.Transition);
            (II, IW, XX, XI, Shear) = (model.II.Lo, model.IW.Lo, model.XX.Lo, model.XI.Lo, premises.Shear);
            DriftOfInsulin = (XX * Shear) + XI - (Shear * II);
            (InverseVolume, BasalOutflow, Substep, Meal) = (premises.Observer.InverseVolume.Lo, premises.Observer.BasalOutflow.Lo, premises.Substep.Hi, premises.Meal.Hi);
            Supply = ((plant.SG * plant.GB) + premises.Meal).Hi;
            (SG, P2, P3, GB, IB) = (plant.SG, plant.P2, plant.P3, plant.GB, plant.IB);
            (ExtraII, ExtraIW, ExtraXX, ExtraXI, ExtraXW) = (real.II - model.II, real.IW - model.IW, real.XX - model.XX, real.XI - model.XI, real.XW - model.XW);

            var pumpError = premises.PumpError / plant.V;
            var inflowOffset = pumpError - (plant.N * plant.IB);
            (PumpError, InflowOffset) = (pumpError, inflowOffset);
            ActionErrorOffset = model.XW * (inflowOffset + BasalOutflow);
            InsulinErrorOffset = ((model.II - 1) * plant.IB) + (model.IW * (pumpError + BasalOutflow));

            var anyInflow = inflowOffset + new Interval(0, premises.Law.PumpMax.Hi * InverseVolume);
            (WithinII, WithinXX, WithinXI) = (real.II.Hull(1), real.XX.Hull(1), (plant.P3 * premises.SampleTime).Hull(0));
            (WithinInsulin, WithinAction) = (real.IW.Hull(0) * anyInflow, real.XW.Hull(0) * anyInflow);
        }
    }
}
