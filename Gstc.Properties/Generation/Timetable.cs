using Gstc.Model;

namespace Gstc.Properties;

/// <summary>The instants at which generated inputs may change: samples, but about a minute apart at the least. Lanes can then share one clock.</summary>
internal sealed class Timetable
{
    private readonly Assumptions allowed;

    public Timetable(Assumptions allowed, double duration)
    {
        InputException.Unless(duration is >= 1 and <= Magnitude.LongestRun, "duration", "it is not between a minute and a year", "Give the length of a case in minutes.");
        this.allowed = allowed;
        SamplesPerTick = (long)Math.Max(1, Math.Round(1 / allowed.SampleTime));
        Tick = SamplesPerTick * allowed.SampleTime;
        Ticks = (int)Math.Min(Math.Ceiling((duration / Tick) - 1e-9), Math.Floor(Magnitude.LongestRun / Tick));
    }

    /// <summary>Minutes from one tick to the next.</summary>
    public double Tick { get; }

    public int Ticks { get; }

    public long SamplesPerTick { get; }

    public double Duration => MinuteOf(Ticks);

    public double MinuteOf(int tick) => allowed.MinuteOf(tick * SamplesPerTick);

    /// <summary>The nearest tick.</summary>
    public int TickAt(double minute) => (int)((minute / Tick) + 0.5);

    /// <summary>The first tick that is not before <paramref name="minute"/>, but for rounding.</summary>
    public int FirstTickFrom(double minute) => (int)Math.Ceiling((minute - 1e-9) / Tick);

    /// <summary>Whether <paramref name="minute"/> is that of a tick, but for rounding.</summary>
    public bool IsOnTick(double minute) => Math.Abs(MinuteOf(TickAt(minute)) - minute) <= 1e-9;

    /// <summary>At least one.</summary>
    public int TicksIn(double minutes) => Math.Max(1, TickAt(minutes));
}
