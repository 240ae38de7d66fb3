using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// A beam over readings instead of inputs. It finds the runs that need D or the sensor's error between their extremes, such as
/// glucose parked just where the controller starts to answer, and then a burst.
/// </summary>
internal sealed class BandBeam<TState, TBody>
    where TBody : struct, IPatientBody<Real>
{
    private const int ReadingsTried = 6, KeptPerCell = 4, Axes = 3;
    private const double GoldenRatio = 0.6180339887498949;

    private readonly BandStepper<TState, TBody> stepper;
    private readonly Extent sensorError;
    private readonly double deadband, insulinWeight, actionWeight;
    private readonly int[] cells, kept;
    private readonly double[] merits;
    private readonly RunBand<TState, TBody>[] parents, children;
    private readonly Descent[] links;

    /// <summary>For each sample, how each band that was kept after it came about.</summary>
    private readonly List<Descent[]> lineage = [];
    private double jitter;

    public BandBeam(ClosedLoop loop, BandStepper<TState, TBody> stepper, int cellsX)
    {
        (this.stepper, sensorError) = (stepper, loop.Assumptions.SensorError);

        // The observer's state depends on a reading only through X_ref, which is 0 for every reading below the ramp.
        deadband = loop is { Controller: null, Study.Estimator: ObserverEstimator } ? loop.Study.Ramp.Low.ToDouble() : double.NegativeInfinity;

        // I adds about P3·I/n to X as it clears, and X takes about X·G_b/(S_G + P2) off glucose.
        var patient = stepper.Patient;
        (insulinWeight, actionWeight) = (patient.P3 / patient.N, patient.GB / (patient.SG + patient.P2));

        // Without potency X − X̂ needs no axis, and the work that this saves goes into the other two.
        cells = stepper.HasPotency ? [cellsX, cellsX / 2, Math.Max(2, cellsX / 4)] : [2 * cellsX, cellsX, 1];
        (kept, merits) = (new int[KeptPerCell * cells[0] * cells[1] * cells[2]], new double[KeptPerCell * cells[0] * cells[1] * cells[2]]);
        (parents, children, links) = (new RunBand<TState, TBody>[kept.Length], new RunBand<TState, TBody>[kept.Length * ReadingsTried * 2], new Descent[kept.Length * ReadingsTried * 2]);
    }

    /// <summary>The runs to the lowest and to the highest glucose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Scenario[] Run(int samples, CancellationToken cancellation)
    {
        parents[0] = stepper.Start();
        (double Glucose, int Sample, Descent Descent) low = (double.MaxValue, 0, default), high = (double.MinValue, 0, default);
        for (var (sample, alive) = (0, 1); sample < samples; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = 0;
            for (var parent = 0; parent < alive; parent++)
            {
                count = Branch(sample, parent, count);
            }

            for (var k = 0; k < count; k++)
            {
                if (children[k].Lowest < low.Glucose - Push.Gain)
                {
                    low = (children[k].Lowest, sample, links[k]);
                }

                if (children[k].Highest > high.Glucose + Push.Gain)
                {
                    high = (children[k].Highest, sample, links[k]);
                }
            }

            alive = Prune(count);
        }

        return [stepper.ToScenario(Trace(low.Sample, low.Descent), false), stepper.ToScenario(Trace(high.Sample, high.Descent), true)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Branch(int sample, int parent, int count)
    {
        ref readonly var band = ref parents[parent];
        var possible = new Extent(band.Glucose.Low + sensorError.Low, band.Glucose.High + sensorError.High);
        var heard = possible with { Low = possible.Clamp(deadband) };
        for (var k = 0; k < (heard.Width > 0 ? ReadingsTried : 1); k++)
        {
            // The lowest readings, the highest, the lowest that hides the band's top, and a few between that differ from band to band.
            jitter += GoldenRatio - Math.Floor(jitter + GoldenRatio);
            var reading = k switch
            {
                0 => heard.Low,
                1 => heard.High,
                2 => heard.Clamp(band.Glucose.High + sensorError.Low),
                _ => heard.At((k - 3 + jitter) / (ReadingsTried - 3)),
            };
            if (k == 2 && (reading == heard.Low || reading == heard.High))
            {
                continue;
            }

            var decision = stepper.Decide(band, sample, reading);
            for (var potency = stepper.HasPotency ? 1 : 0; potency >= 0; potency--, count++)
            {
                links[count] = new(parent, new(new(k == 0 ? possible.Low : reading, reading), potency == 1));
                stepper.Advance(band, links[count].Move, decision, out children[count]);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Prune(int count)
    {
        Span<Extent> spans = stackalloc Extent[Axes];
        spans.Fill(new(double.MaxValue, double.MinValue));
        for (var k = 0; k < count; k++)
        {
            ref readonly var band = ref children[k];
            (spans[0], spans[1], spans[2]) = (spans[0].Including(band.Action), spans[1].Including(band.Insulin), spans[2].Including(band.Surprise));
        }

        Array.Fill(kept, -1);
        for (var k = 0; k < count; k++)
        {
            ref readonly var band = ref children[k];
            var cell = (((spans[0].Part(band.Action, cells[0]) * cells[1]) + spans[1].Part(band.Insulin, cells[1])) * cells[2]) + spans[2].Part(band.Surprise, cells[2]);
            var pull = actionWeight * (band.Action + (insulinWeight * band.Insulin));

            // The bands heading lowest and highest, the one most ready to provoke a burst, and the one with most insulin at work.
            Offer(KeptPerCell * cell, k, pull - band.Glucose.Low);
            Offer((KeptPerCell * cell) + 1, k, band.Glucose.High - pull);
            Offer((KeptPerCell * cell) + 2, k, band.Glucose.High - (2 * pull) + (2 * actionWeight * band.Surprise));
            Offer((KeptPerCell * cell) + 3, k, pull);
        }

        var alive = 0;
        for (var k = 0; k < kept.Length; k++)
        {
            var first = Math.Max(0, alive - KeptPerCell);
            if (kept[k] >= 0 && !kept.AsSpan(first, alive - first).Contains(kept[k]))
            {
                parents[alive] = children[kept[k]];
                kept[alive++] = kept[k];
            }
        }

        lineage.Add(Array.ConvertAll(kept[..alive], child => links[child]));
        return alive;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int place, int child, double merit)
    {
        if (kept[place] < 0 || merit > merits[place])
        {
            (kept[place], merits[place]) = (child, merit);
        }
    }

    private BandMove[] Trace(int sample, Descent link)
    {
        var history = new BandMove[sample + 1];
        for (; sample >= 0; sample--)
        {
            history[sample] = link.Move;
            link = sample > 0 ? lineage[sample - 1][link.Parent] : link;
        }

        return history;
    }

    private readonly record struct Descent(int Parent, BandMove Move);
}
