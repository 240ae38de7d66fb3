using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The adversary's choices. A move holds every input at one of its ends for one slot of time: its low bits are a corner of
/// the <see cref="PatientBox"/>, and three more choose a high disturbance, a high reading and a generous pump. Where meals keep a
/// spacing, the last three stop all meals so far, make a new one slow, and start the largest. A schedule is a move a slot.
/// </summary>
internal sealed class Moves
{
    public const int CornerBits = (1 << PatientBox.Axes) - 1;
    public const int Disturbance = CornerBits + 1;
    public const int Sensor = Disturbance << 1;
    public const int Pump = Sensor << 1;
    public const int Stop = Pump << 1;
    public const int Slow = Stop << 1;
    public const int Eat = Slow << 1;

    private readonly Assumptions allowed;

    public Moves(Assumptions allowed, SearchPlan plan)
    {
        this.allowed = allowed;
        SamplesPerSlot = (int)Math.Clamp(Math.Round(plan.SlotMinutes / allowed.SampleTime), 1, 1e6);
        var sensorErrs = allowed.SensorError.Width > 0 || allowed.RelativeSensorError.Width > 0;
        Inputs = (allowed.Disturbance.Width > 0 ? Disturbance : 0) | (sensorErrs ? Sensor : 0) | (allowed.PumpError.Width > 0 ? Pump : 0);
        Held = [.. Enumerable.Range(0, 8).Select(k => k * Disturbance).Where(inputs => (inputs & ~Inputs) == 0)];
        if (allowed.SpacedMeals is { MaxCarbs: > 0 } rule)
        {
            Meals = new(rule, allowed.Absorption, allowed.SampleTime, SamplesPerSlot);
            Inputs |= (plan.WholeMeals ? 0 : Stop) | (rule.PeakTime.Width > 0 ? Slow : 0);
        }
    }

    public int SamplesPerSlot { get; }

    /// <summary>Null unless meals keep a spacing.</summary>
    public SlotMeals? Meals { get; }

    /// <summary>Each distinct choice of the disturbance and the errors.</summary>
    public int[] Held { get; }

    /// <summary>The bits beside the corner and <see cref="Eat"/> that make a difference in this study.</summary>
    public int Inputs { get; }

    /// <summary>The bits that may differ from one slot to the next.</summary>
    public int Switchable => Inputs | allowed.Patients.Movable;

    /// <summary>The bits that make a difference at all.</summary>
    public int Free => Inputs | allowed.Patients.Free | (Meals is null ? 0 : Eat);

    /// <summary>At least one, and short of the longest run that can be simulated.</summary>
    public int SlotsIn(double minutes) => (int)Math.Max(1, Math.Ceiling(Math.Min(minutes, Magnitude.LongestRun / 4) / (SamplesPerSlot * allowed.SampleTime)));

    public Scenario ToScenario(int[] schedule)
    {
        var changes = new List<PatientChange>();
        for (var slot = 1; slot < schedule.Length; slot++)
        {
            if (((schedule[slot] ^ schedule[slot - 1]) & CornerBits) != 0)
            {
                changes.Add(new(MinuteOf(slot), allowed.Patients.Corner(schedule[slot])));
            }
        }

        return new(allowed.Patients.Corner(schedule[0]), Math.Min(MinuteOf(schedule.Length), Magnitude.LongestRun))
        {
            Changes = changes,
            Meals = Meals?.ToMeals(schedule, MinuteOf) ?? [],
            Disturbance = ToSignal(schedule, Disturbance, allowed.Disturbance),
            SensorError = ToSignal(schedule, Sensor, allowed.SensorError),
            RelativeSensorError = ToSignal(schedule, Sensor, allowed.RelativeSensorError),
            PumpError = ToSignal(schedule, Pump, allowed.PumpError),
        };
    }

    private double MinuteOf(int slot) => allowed.MinuteOf((long)slot * SamplesPerSlot);

    private Signal ToSignal(int[] schedule, int bit, Extent ends)
    {
        var (knots, held) = (new List<Knot>(), 0.0);
        for (var slot = 0; slot < schedule.Length; slot++)
        {
            if (ends.End((schedule[slot] & bit) != 0) is var value && value != held)
            {
                knots.Add(new(MinuteOf(slot), held = value));
            }
        }

        return Signal.Steps(knots);
    }
}
