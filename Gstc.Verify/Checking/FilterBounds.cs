using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>
/// Bounds the Kalman filter, which is an Euler observer that each reading nudges by a gain times the innovation. Given ranges that
/// hold of the loop, it finds ranges of the filter's covariance and glucose error that one sample cannot leave.
/// </summary>
internal static class FilterBounds
{
    private const int MostRounds = 2000;

    /// <summary>These each get their own ranges, so that the small variances of the start never meet the large covariances that come later.</summary>
    private const int EarlySamples = 100;

    /// <summary>What a round adds to a range that grew, as a share of its size, so that growth comes to an end.</summary>
    private const double Widening = 1e-3;

    /// <summary>
    /// g⁺ − g − T·(Ŝ_G·(Ĝ_b − g) − X̂·g). With m = g(t) − g, the difference of the two rates is
    /// S_G·(G_b − g) − Ŝ_G·(Ĝ_b − g) − (A − X̂)·g − (S_G + A)·m + D, and |m| grows no faster than t times the largest rate.
    /// </summary>
    public static Interval Surprise(Premises premises, Interval glucose, Interval glucoseWithin, Interval xHat, Interval actionWithin, Interval meal)
    {
        var plant = premises.Plant;
        var model = premises.Model;
        var meanMove = (plant.GlucoseRate(glucoseWithin, actionWithin, meal) * premises.SampleTime * 0.5).Hull(0);
        var mismatch = ((plant.SG - model.SG) * (plant.GB - glucose)) + (model.SG * (plant.GB - model.GB));
        return premises.SampleTime * (mismatch - ((actionWithin - xHat) * glucose) - ((plant.SG + actionWithin) * meanMove) + meal);
    }

    /// <summary>The nudges of a filter in a loop that keeps to <paramref name="loop"/>; null if they cannot be bounded, or it might start again.</summary>
    public static Nudges? NudgesOf(Study study, Interval basalGlucose, in Enclosure loop)
    {
        var start = new EkfController(study).Initial;
        var ranges = new FilterRanges(basalGlucose - start.Mean.Glucose, start.GG, 0, 0, start.XX, 0, start.II);
        Nudges all = default;
        for (var round = 0; round < MostRounds; round++)
        {
            var (updated, nudges) = Update(ranges, start.GG, loop);
            all = all.Hull(nudges);

            // The first update has no gain on X or I, and so leaves their entries exactly as they are.
            updated = WithZeros(round == 0 ? ranges with { Error = updated.Error, GG = updated.GG } : updated, start);

            // A missed reading leaves the filter as it is, and nudges by the 0 that is already counted.
            if (study.Device.MissedReadings)
            {
                updated = FilterRanges.Of([.. updated.Parts.Zip(ranges.Parts, (read, unread) => read.Hull(unread))]);
            }

            var predicted = WithZeros(Predict(updated, study, start, loop), start);
            if (!updated.IsUsable || !predicted.IsUsable)
            {
                return null;
            }

            if (ranges.Parts.Zip(predicted.Parts).All(pair => pair.First.Contains(pair.Second)))
            {
                return all;
            }

            ranges = round < EarlySamples ? predicted : FilterRanges.Of([.. ranges.Parts.Zip(predicted.Parts, Widen)]);
        }

        return null;
    }

    /// <summary>Without process noise on I, its entries are sums of products with 0, and stay exactly 0. So do those of X, without noise on either.</summary>
    private static FilterRanges WithZeros(FilterRanges ranges, EkfState start) =>
        start.II != 0 ? ranges
        : start.XX != 0 ? ranges with { GI = 0, XI = 0, II = 0 }
        : new(ranges.Error, ranges.GG, 0, 0, 0, 0, 0);

    private static Interval Widen(Interval kept, Interval found) => kept.Hull(new(
        found.Lo < kept.Lo ? found.Lo - (Widening * Math.Abs(found.Lo)) : kept.Lo,
        found.Hi > kept.Hi ? found.Hi + (Widening * Math.Abs(found.Hi)) : kept.Hi)).Hull(found);

    /// <summary>An exact value, widened by what doubles can make of it when its terms add up to <paramref name="size"/>.</summary>
    private static Interval Rounded(Interval exact, double size) => exact + Interval.PlusOrMinus(Premises.Slack * size);

    /// <summary>Joseph's form with the optimal gain is Σ − Σ·Hᵀ·H·Σ/(GG + R), in which each entry appears once.</summary>
    private static (FilterRanges Updated, Nudges Nudges) Update(FilterRanges s, Interval noise, in Enclosure loop)
    {
        var total = s.GG + noise;
        var kept = noise / total;
        var gainX = s.GX / total;
        var gainI = s.GI / total;
        var size = loop.Glucose.Magnitude + loop.ReadingError.Magnitude + s.Error.Magnitude;
        var innovation = Rounded(s.Error + loop.ReadingError, size);

        // The error is linear in the gain, so it lies between its values at the gain's two ends.
        var error = ErrorAt(kept.Lo, loop.ReadingError).Hull(ErrorAt(kept.Hi, loop.ReadingError));
        var updated = new FilterRanges(
            Rounded(error, size),
            Rounded(noise * (1 - kept), total.Magnitude),
            Rounded(kept * s.GX, s.GX.Magnitude),
            Rounded(kept * s.GI, s.GI.Magnitude),
            Corrected(s.XX, gainX * s.GX),
            Corrected(s.XI, gainX * s.GI),
            Corrected(s.II, gainI * s.GI));
        var rounding = Rounded(1, 1);
        return (updated, new(gainX * innovation * rounding, gainI * innovation * rounding));

        Interval ErrorAt(Interval share, Interval readingError) => (share * s.Error) - ((1 - share) * readingError);

        static Interval Corrected(Interval entry, Interval correction) => Rounded(entry - correction, entry.Magnitude + correction.Magnitude);
    }

    /// <summary>Σ ← F·Σ·Fᵀ + Q with F = [a b 0; 0 c d; 0 0 e], in the filter's own order of operations, which encloses its rounding.</summary>
    private static FilterRanges Predict(FilterRanges s, Study study, EkfState start, in Enclosure loop)
    {
        var model = study.AssumedPatient;
        Interval minutes = study.Device.SampleTime.ToDouble();
        var believed = loop.Glucose - s.Error;
        var a = 1 - (minutes * (model.SG + loop.Estimate));
        var b = -minutes * believed;
        var c = 1 - (minutes * model.P2);
        var d = minutes * model.P3;
        var e = 1 - (minutes * model.N);
        var gg = (a * s.GG) + (b * s.GX);
        var gx = (a * s.GX) + (b * s.XX);
        var gi = (a * s.GI) + (b * s.XI);
        var xx = (c * s.XX) + (d * s.XI);
        var xi = (c * s.XI) + (d * s.II);
        var processG = Interval.Of(((EkfEstimator)study.Estimator).ProcessG);
        var noiseG = Rounded(processG * processG * minutes, (processG * processG * minutes).Magnitude);
        var size = (believed.Magnitude + model.GB) * (2 + (minutes * (model.SG + (Interval)loop.Estimate.Magnitude)).Magnitude);
        return new(
            Rounded(loop.Surprise + (a * s.Error), size),
            (a * gg) + (b * gx) + noiseG,
            (c * gx) + (d * gi),
            e * gi,
            (c * xx) + (d * xi) + start.XX,
            e * xi,
            (e * e * s.II) + start.II);
    }

    /// <summary>g minus the filter's glucose, and the entries of its covariance.</summary>
    private readonly record struct FilterRanges(Interval Error, Interval GG, Interval GX, Interval GI, Interval XX, Interval XI, Interval II)
    {
        public Interval[] Parts => [Error, GG, GX, GI, XX, XI, II];

        /// <summary>Whether the filter keeps every such state, and neither skips an update nor starts again.</summary>
        public bool IsUsable => Parts.All(part => part.Magnitude < 1e100) && GG.Lo >= 0 && XX.Lo >= 0 && II.Lo >= 0;

        public static FilterRanges Of(Interval[] parts) => new(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], parts[6]);
    }
}
