using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// A controller that imitates a program, and that beams can branch from. Its rate is a weighted sum of recent readings
/// and doses, within the pump's range. It only suggests runs: the program itself decides what happens in them.
/// </summary>
internal sealed class StandIn : IController<StandIn.Terms>
{
    /// <summary>The places of the terms. There is a fading mean for each of the <see cref="Memories"/>.</summary>
    private const int One = 0, Missed = 1, Bends = 2, Readings = 5, MeanReadings = 8, MeanDoses = 12, Count = 16;

    /// <summary>Keeps the weights small where the runs say little about them.</summary>
    private const double Ridge = 1e-3;

    /// <summary>In minutes.</summary>
    private static readonly double[] Memories = [2, 15, 50, 200];

    private readonly ProgramStart start;
    private readonly double[] shares;
    private double[] weights = new double[Count];

    /// <summary>Fits it to some <paramref name="runs"/> of the program, each with its weight.</summary>
    public StandIn(Study study, IEnumerable<(List<Exchange> Steps, double Weight)> runs)
    {
        start = ProgramStart.Of(study);
        shares = Array.ConvertAll(Memories, minutes => 1 - Math.Exp(-start.SampleTime / minutes));
        List<(Terms Terms, double Share, double Weight)> samples = [];
        foreach (var (steps, weight) in runs)
        {
            var terms = Initial;
            foreach (var step in steps)
            {
                terms = Read(terms, step.Reading);
                var share = Math.Clamp(step.Rate / start.PumpMax, 0, 1);
                samples.Add((terms, share, weight));
                terms = Dosed(terms, share);
            }
        }

        // A sum beyond an end of the pump's range is no error where the program was at that end.
        for (var pass = 0; pass < 8; pass++)
        {
            weights = LeastSquares(samples.Where(each =>
                pass == 0 || each.Share is > 0 and < 1 || Math.Clamp(Sum(each.Terms), 0, 1) != each.Share));
        }
    }

    public Terms Initial => default;

    public Decision<Terms> Step(Terms state, double minute, double reading)
    {
        var terms = Read(state, reading);
        var share = Math.Clamp(Sum(terms), 0, 1);
        return new(share * start.PumpMax, Dosed(terms, share));
    }

    /// <summary>Solves the normal equations, which the ridge makes positive definite, so no pivot is sought.</summary>
    private static double[] LeastSquares(IEnumerable<(Terms Terms, double Share, double Weight)> samples)
    {
        double[][] rows = [.. Enumerable.Range(0, Count).Select(_ => new double[Count + 1])];
        foreach (var (terms, share, weight) in samples)
        {
            for (var row = 0; row < Count; row++)
            {
                for (var column = 0; column <= Count; column++)
                {
                    rows[row][column] += weight * terms[row] * (column < Count ? terms[column] : share);
                }
            }
        }

        for (var pivot = 0; pivot < Count; pivot++)
        {
            rows[pivot][pivot] += Ridge;
            foreach (var row in rows.Where(row => row != rows[pivot]))
            {
                var factor = row[pivot] / rows[pivot][pivot];
                for (var column = pivot; column <= Count; column++)
                {
                    row[column] -= factor * rows[pivot][column];
                }
            }
        }

        return [.. rows.Select((row, k) => row[Count] / row[k])];
    }

    private double Sum(in Terms terms)
    {
        var sum = 0.0;
        for (var k = 0; k < Count; k++)
        {
            sum += weights[k] * terms[k];
        }

        return sum;
    }

    /// <summary>A reading counts in 50s of mg/dL from 120, and a missed one as the last.</summary>
    private Terms Read(Terms terms, double reading)
    {
        var isMissed = !double.IsFinite(reading);
        var level = isMissed ? terms[Readings] : Math.Clamp((reading - 120) / 50, -3, 20);
        if (terms[One] == 0)
        {
            terms[Readings..MeanDoses].Fill(level);
        }

        (terms[One], terms[Missed]) = (1, isMissed ? 1 : 0);
        (terms[Readings + 2], terms[Readings + 1], terms[Readings]) = (terms[Readings + 1], terms[Readings], level);
        for (var k = 0; k < Readings - Bends; k++)
        {
            terms[Bends + k] = Math.Max(0, level - (0.6 * (k - 0.5)));
        }

        Fade(terms[MeanReadings..MeanDoses], level);
        return terms;
    }

    private Terms Dosed(Terms terms, double share)
    {
        Fade(terms[MeanDoses..], share - (start.Basal / start.PumpMax));
        return terms;
    }

    private void Fade(Span<double> means, double value)
    {
        for (var k = 0; k < means.Length; k++)
        {
            means[k] += shares[k] * (value - means[k]);
        }
    }

    /// <summary>What the weights multiply, which is all that it remembers.</summary>
    [InlineArray(Count)]
    internal struct Terms
    {
        private double first;
    }
}
