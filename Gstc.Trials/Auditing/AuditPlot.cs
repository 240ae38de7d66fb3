using Gstc.Model;
using OxyPlot;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>A log's readings over the shadow: all of them, and then one day that can be read closely.</summary>
internal sealed class AuditPlot(LogAudit audit)
{
    private const double Day = 1440;

    private readonly GlucoseUnit unit = audit.Study.GlucoseUnit;

    public string ToSvg() => Svg.Of($"Audit: {audit.Study.Name}", Panels());

    public Panel[] Panels()
    {
        var (first, last) = (audit.Readings[0].Minute, audit.Readings[^1].Minute);
        var worst = audit.Episodes.MaxBy(episode => (episode.IsLow, episode.Excess));
        var middle = worst?.Start ?? audit.Readings.MinBy(reading => reading.Glucose).Minute;
        var start = Math.Max(first, Math.Min(middle - (Day / 2), last - Day));
        var near = Invariant($"Readings from day {start / Day:F2}");
        return [Draw("Readings of the whole log", 0, last), Draw(near, start, Math.Min(Day, last - start))];
    }

    private Panel Draw(string label, double start, double minutes)
    {
        var shown = Array.FindAll(audit.Readings, each => each.Minute >= start && each.Minute <= start + minutes);
        double[] times = [.. shown.Select(each => each.Minute - start)];
        var readings = Curve.Between(label, times, [.. shown.Select(each => each.Glucose)], minutes);

        // After a gap the shadow may be anywhere, and would squeeze the readings into a line.
        var (limit, top) = (audit.Study.SafeRange.Low.ToDouble(), shown.Max(each => each.Glucose) + 50);
        double[] least = [.. shown.Select(each => Math.Clamp(each.Shadow, 0, top))];
        var panel = new TimePanel(
            $"{label}, over the least that the study allows",
            280,
            minutes,
            $"Glucose ({unit.Symbol()})",
            unit.InMgPerDl().ToDouble(),
            [.. shown.Select(each => each.Glucose), .. least, limit]);
        panel.Limit(limit, "", VerticalAlignment.Top);
        panel.Draw(Curve.Between("The shadow", times, least, minutes), OxyColor.FromAColor(0xA0, Panel.Colour(0)), 1);
        panel.Draw(readings, Panel.Ink, 1);
        panel.Dots("Contradicts the study", [.. shown.Where(each => each.Excess > 0).Select(each =>
            (each.Minute - start, each.Glucose))]);
        return panel.Panel;
    }
}
