using static Gstc.Model.UploadLog;

namespace Gstc.Model;

/// <summary>A sensor's reading, mg/dL, at a time in ms since 1970, and the key of what uploaded it.</summary>
internal readonly record struct UploadReading(long Time, double Value, ulong Source)
{
    /// <summary>Half the usual time between readings.</summary>
    private const long HalfStep = 5 * Minute / 2;

    /// <summary>Two hours of readings that are too far from their neighbours for one person's sensors.</summary>
    private const int MostDisputes = 24;

    /// <summary>Of two uploaders or sensors, it follows one for as long as that lasts.</summary>
    public static List<UploadReading> Distinct(List<UploadReading> readings, UploadLog log, string? path)
    {
        readings.Sort((one, two) => (one.Time, one.Value, one.Source).CompareTo((two.Time, two.Value, two.Source)));
        List<UploadReading> kept = new(readings.Count) { readings[0] };
        List<long> disputes = [];
        foreach (var (before, reading) in readings.Zip(readings.Skip(1)))
        {
            if (reading.Time - before.Time <= HalfStep
                && Math.Abs(reading.Value - before.Value) > Math.Max(20, 0.2 * Math.Min(reading.Value, before.Value)))
            {
                disputes.Add(reading.Time);
            }

            if (disputes.Count > MostDisputes && disputes[^1] - disputes[^(MostDisputes + 1)] < 6 * Hour)
            {
                throw new InputException(
                    null,
                    $"two series of readings differ over the hours before {UploadPlace.Show(reading.Time)}",
                    "Keep to one person and one sensor, or export other days.",
                    path);
            }

            if (reading.Time - kept[^1].Time > (reading.Source == kept[^1].Source ? Minute / 2 : HalfStep))
            {
                kept.Add(reading);
            }
            else
            {
                log.Warn(reading.Time, "there is another reading for this time, and only one counts");
            }
        }

        return kept;
    }
}
