using Gstc.Model;

namespace Gstc.Properties;

/// <summary>
/// The adversary's choices. A move holds every input at one of its ends for one slot of time: its low bits are a corner
/// of the <see cref="PatientBox"/>, and five more choose a high disturbance, a high reading, a generous pump, no
/// reading at all, and no request of a guard. Where meals keep a spacing, the highest bits count the twentieths of
/// their rate that are held back. A schedule is a move a slot.
/// </summary>
internal sealed class Moves
{
    public const int CornerBits = (1 << PatientBox.Axes) - 1;
    public const int Disturbance = CornerBits + 1;
    public const int Sensor = Disturbance << 1;
    public const int Pump = Sensor << 1;
    public const int Outage = Pump << 1;
    public const int NoRequest = Outage << 1;
    public const int Twentieth = NoRequest << 1;
    public const int Pause = 20 * Twentieth;
    public const int HeldBackBits = 31 * Twentieth;

    private readonly Assumptions allowed;

    public Moves(Assumptions allowed, SearchPlan plan, long stepsPerSample)
    {
        this.allowed = allowed;
        SamplesPerSlot = (int)Math.Clamp(Math.Round(plan.SlotMinutes / allowed.SampleTime), 1, 1e6);
        var sensorErrs = allowed.SensorError.Width > 0 || allowed.RelativeSensorError.Width > 0;
        Inputs = (allowed.Disturbance.Width > 0 ? Disturbance : 0) | (sensorErrs ? Sensor : 0) | (allowed.PumpError.Width > 0 ? Pump : 0);
        Inputs |= allowed.MayMissReadings ? Outage : 0;

        // A reading that is missing has no error.
        var choices =
            Enumerable.Range(0, 16).Select(k => k * Disturbance).Where(inputs => (~inputs & (Outage | Sensor)) != 0);
        Held = [.. choices.Where(inputs => (inputs & ~Inputs) == 0)];
        if (allowed is { SpacedMeals: { MaxCarbs: > 0 } rule, IsGuarded: false })
        {
            Meals = new(rule, allowed.Absorption, SamplesPerSlot * allowed.SampleTime, SamplesPerSlot * stepsPerSample);
            MayPause = !plan.WholeMeals && !allowed.HasGut;
        }
    }

    public int SamplesPerSlot { get; }

    /// <summary>Null unless meals keep a spacing.</summary>
    public SlotMeals? Meals { get; }

    public bool MayPause { get; }

    /// <summary>Each distinct choice of the disturbance and the errors.</summary>
    public int[] Held { get; }

    /// <summary>The bits of the disturbance and the errors that make a difference in this study.</summary>
    public int Inputs { get; }

    /// <summary>The bits that may differ from one slot to the next.</summary>
    public int Switchable => Inputs | allowed.Patients.Movable;

    /// <summary>The bits that make a difference at all.</summary>
    public int Free => Inputs | allowed.Patients.Free;

    /// <summary>At least one, and short of the longest run that can be simulated.</summary>
    public int SlotsIn(double minutes) => (int)Math.Max(1, Math.Ceiling(Math.Min(minutes, Magnitude.LongestRun / 4) / (SamplesPerSlot * allowed.SampleTime)));

    /// <summary>Each bit of a <paramref name="mask"/>, lowest first.</summary>
    public static int[] BitsOf(int mask) => [.. Enumerable.Range(0, 31).Select(place => mask & (1 << place)).Where(bit => bit != 0)];

    /// <summary>The share of the meals' rate that a <paramref name="move"/> holds back.</summary>
    public static double HeldBack(int move) => (double)(move & HeldBackBits) / Pause;

    public Scenario ToScenario(Push push)
    {
        var schedule = push.Schedule;
        var duration = Math.Min(MinuteOf(schedule.Length), Magnitude.LongestRun);
        Meal[] meals = [.. allowed.Served(push.Meals).Where(meal => meal.At < duration)];

        // A pause before the first meal changes nothing, and would only be more to tell.
        int[] pauses = [.. schedule.Select((move, slot) => meals is [var first, ..] && first.At < MinuteOf(slot + 1) ? move : 0)];
        var changes = new List<PatientChange>();
        for (var slot = 1; slot < schedule.Length; slot++)
        {
            if (((schedule[slot] ^ schedule[slot - 1]) & CornerBits) != 0)
            {
                changes.Add(new(MinuteOf(slot), allowed.Patients.Corner(schedule[slot])));
            }
        }

        return new(allowed.Patients.Corner(schedule[0]), duration)
        {
            Changes = changes,
            Meals = meals,
            MealsHeldBack = ToSignal(pauses, HeldBack),
            Disturbance = ToSignal(schedule, Disturbance, allowed.Disturbance),
            SensorError = ToSignal(schedule, Sensor, allowed.SensorError),
            RelativeSensorError = ToSignal(schedule, Sensor, allowed.RelativeSensorError),
            PumpError = ToSignal(schedule, Pump, allowed.PumpError),
            Outages = ToSignal(schedule, Outage, new(0, 1)),
        };
    }

    /// <summary>What a <paramref name="schedule"/> asks of a guard: this <paramref name="rate"/>, or nothing.</summary>
    public Signal Requests(int[] schedule, double rate) =>
        ScenarioEdits.AsScript(ToSignal(schedule, move => (move & NoRequest) == 0 ? rate : 0));

    private double MinuteOf(int slot) => allowed.MinuteOf((long)slot * SamplesPerSlot);

    private Signal ToSignal(int[] schedule, int bit, Extent ends) => ToSignal(schedule, move => ends.End((move & bit) != 0));

    private Signal ToSignal(int[] schedule, Func<int, double> valueOf)
    {
        var (knots, held) = (new List<Knot>(), 0.0);
        for (var slot = 0; slot < schedule.Length; slot++)
        {
            if (valueOf(schedule[slot]) is var value && value != held)
            {
                knots.Add(new(MinuteOf(slot), held = value));
            }
        }

        return Signal.Steps(knots);
    }
}
