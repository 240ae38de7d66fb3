using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Something that no study's assumptions allow.</summary>
public enum Fault
{
    /// <summary>The sensor gives no reading for some minutes.</summary>
    SensorOutage,

    /// <summary>The sensor repeats one reading for some minutes.</summary>
    StuckSensor,

    /// <summary>Every reading is some minutes old.</summary>
    SensorDelay,

    /// <summary>The pump delivers the nearest multiple of a step, in U/h, and the controller is not told.</summary>
    PumpSteps,

    /// <summary>The pump delivers nothing for some minutes, and the controller is not told.</summary>
    Occlusion,

    /// <summary>One meal of so many grams, on an empty stomach.</summary>
    LargeMeal,
}

/// <summary>Past readings, newest first. States that branch share their past.</summary>
internal sealed record PastReading(double Minute, double Value, PastReading? Earlier);

internal readonly record struct FaultyState<TState>(TState Inner, PastReading? Past);

/// <summary>Makes the same loop with a fault of this <paramref name="size"/> between the controller and the patient.</summary>
internal sealed class FaultyLoop(ClosedLoop loop, Fault fault, double size) : IControllerUse<DeviceLoop>
{
    public DeviceLoop With<TState>(IController<TState> controller) =>
        new DeviceLoop<FaultyState<TState>>(loop.Study, new FaultyController<TState>(loop, controller, fault, size), loop.Controller);
}

/// <summary>Puts a fault between a controller and the patient, so that the ordinary search can arrange the worst around it.</summary>
internal sealed class FaultyController<TState>(ClosedLoop loop, IController<TState> inner, Fault fault, double size)
    : IController<FaultyState<TState>>, IOnDevice
{
    private const double MilliunitsPerMinutePerUnitPerHour = 1000.0 / 60;

    /// <summary>Sample times differ from their sums by rounding.</summary>
    private const double Instant = 1e-6;

    private readonly double onset = StressTest.Onset(loop);

    public Study Study => loop.Study;

    public FaultyState<TState> Initial => new(inner.Initial, null);

    public Decision<FaultyState<TState>> Step(FaultyState<TState> state, double minute, double reading)
    {
        var (active, past) = (minute > onset - Instant && minute < onset + size - Instant, state.Past);
        switch (fault)
        {
            case Fault.SensorOutage when active:
                reading = double.NaN;
                break;
            case Fault.StuckSensor when active && past is not null:
                reading = past.Value;
                break;
            case Fault.StuckSensor when minute < onset:
                past = new(minute, reading, null);
                break;
            case Fault.SensorDelay:
                past = new(minute, reading, past);
                reading = Delayed(past, minute - size);
                break;
        }

        var decision = inner.Step(state.Inner, minute, reading);
        var rate = fault == Fault.Occlusion && active ? 0 : fault == Fault.PumpSteps ? Stepped(decision.Rate) : decision.Rate;
        return new(rate, new(decision.Next, past)) { Guard = decision.Guard };
    }

    /// <summary>The newest reading that is old enough, or the first of the run.</summary>
    private static double Delayed(PastReading past, double minute)
    {
        while (past.Minute > minute + Instant && past.Earlier is not null)
        {
            past = past.Earlier;
        }

        return past.Value;
    }

    private double Stepped(double rate)
    {
        var step = size * MilliunitsPerMinutePerUnitPerHour;
        return step * Math.Min(Math.Round(rate / step), Math.Floor((loop.Limits.PumpMax / step) + 1e-9));
    }
}
