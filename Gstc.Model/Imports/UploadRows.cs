using static Gstc.Model.UploadLog;

namespace Gstc.Model;

/// <summary>Puts an export's readings, doses and rates on one line of time.</summary>
internal static class UploadRows
{
    private const long RowStep = 5 * Minute;

    /// <summary>A row at every reading, dose and change of rate, and every five minutes in a lull.</summary>
    public static List<LogRow> Of(UploadLog log, List<UploadReading> readings, Steps<double> basal)
    {
        var (boluses, meals, extended) = (log[UploadKind.Bolus], log[UploadKind.Carbs], log[UploadKind.Extended]);
        var perUnitAnHour = Dimension.PumpRate.FactorOf("U/h").ToDouble();
        var rows = new List<LogRow>(readings.Count + boluses.Count + meals.Count + basal.Times.Count);
        List<UploadEvent> running = [];
        var (reading, bolus, meal, begun) = (0, 0, 0, 0);
        for (var time = log.Span.First; time <= log.Span.Last;)
        {
            running.RemoveAll(each => each.End <= time);
            var (units, grams) = (Sum(boluses, ref bolus, time), Sum(meals, ref meal, time));
            for (; TimeOf(extended, begun) == time; begun++)
            {
                units += extended[begun].End > time ? 0 : extended[begun].Amount;
                running.AddRange(extended[begun].End > time ? [extended[begun]] : []);
            }

            var added = running.Sum(each => each.Amount * Hour / (each.End - each.Time));
            var rate = basal[time] + added;
            var isRead = reading < readings.Count && readings[reading].Time == time;
            double? glucose = isRead ? readings[reading++].Value : null;
            var minute = (double)(time - log.Span.First) / Minute;
            rows.Add(new(minute, glucose, double.IsNaN(rate) ? null : rate * perUnitAnHour, 1000 * units, grams)
            {
                Extended = added * perUnitAnHour,
            });

            var next = Math.Min(basal.After(time), reading < readings.Count ? readings[reading].Time : long.MaxValue);
            next = Math.Min(next, Math.Min(TimeOf(boluses, bolus), TimeOf(meals, meal)));
            next = Math.Min(next, TimeOf(extended, begun));
            next = running.Aggregate(next, (least, each) => Math.Min(least, each.End));
            next = time < log.Span.Last ? Math.Min(next, log.Span.Last) : long.MaxValue;
            time = next - time > RowStep + Minute && !double.IsNaN(rate) ? time + RowStep : next;
        }

        return rows;

        static long TimeOf(List<UploadEvent> some, int index) => index < some.Count ? some[index].Time : long.MaxValue;

        static double Sum(List<UploadEvent> some, ref int index, long time)
        {
            var sum = 0.0;
            for (; TimeOf(some, index) == time; index++)
            {
                sum += some[index].Amount;
            }

            return sum;
        }
    }
}
