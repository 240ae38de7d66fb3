using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The instants at which generated inputs may change: samples, but about a minute apart at the least. Lanes can then share one clock.</summary>
internal sealed class Timetable
{
    private readonly Assumptions allowed;
    private readonly long samplesPerTick;

    public Timetable(Assumptions allowed, double? duration)
    {
        InputException.Unless(duration is null or (>= 1 and <= Simulator.MaxDuration), "duration", "it is not between a minute and a year", "Give the length of a case in minutes.");
        this.allowed = allowed;
        samplesPerTick = (long)Math.Max(1, Math.Round(1 / allowed.SampleTime));
        Tick = samplesPerTick * allowed.SampleTime;
        Ticks = (int)Math.Min(Math.Ceiling(((duration ?? (allowed.IsIdeal ? 360 : 1440)) / Tick) - 1e-9), Math.Floor(Simulator.MaxDuration / Tick));
    }

    /// <summary>Minutes from one tick to the next.</summary>
    public double Tick { get; }

    public int Ticks { get; }

    public long SamplesPerTick => samplesPerTick;

    public double Duration => MinuteOf(Ticks);

    public double MinuteOf(int tick) => allowed.MinuteOf(tick * samplesPerTick);

    /// <summary>The nearest tick.</summary>
    public int TickAt(double minute) => (int)((minute / Tick) + 0.5);

    /// <summary>At least one.</summary>
    public int TicksIn(double minutes) => Math.Max(1, TickAt(minutes));
}
