using Gstc.Model;

namespace Gstc.Trials;

/// <summary>One patient's part of a simulation. Glucose is in mg/dL.</summary>
public sealed class PatientRun
{
    /// <summary>
    /// A run on the Bergman plant. A continuous loop has no <paramref name="sensor"/>, and reads true glucose.
    /// </summary>
    internal PatientRun(string name, Patient patient, Trajectory trajectory, double sampleTime, SimulatedSensor? sensor)
    {
        (Name, Group, BasalRate, Trajectory, SampleTime) = (name, name, patient.BasalRate, trajectory, sampleTime);
        (Glucose, Rate) = ([.. trajectory.Rows.Select(row => row.State.Glucose)], [.. trajectory.Rows.Select(row => row.Rate)]);
        (Readings, Metrics) = (sensor?.Readings ?? Glucose, GlycaemicMetrics.Of(trajectory));
        ReadingsBeyondBound = sensor?.BeyondBound ?? 0;
        Guard = GuardFigures.EachMinute(trajectory.Rows);
        Cuts = trajectory.Cuts;
        SubcutaneousGlucose = trajectory.Rows[0].State.Sensed is null ? null : [.. trajectory.Rows.Select(row => row.State.Sensed!.Value)];
    }

    internal PatientRun(
        PadovaPatient patient, PadovaTrace trace, double sampleTime, SimulatedSensor sensor, GlucoseUnit unit)
    {
        (Name, Group, BasalRate, SampleTime) = (patient.Name, patient.Group, patient.BasalRate, sampleTime);
        (Glucose, SubcutaneousGlucose, Rate, Readings) =
            (trace.Glucose, trace.Subcutaneous, trace.Insulin, sensor.Readings);
        ReadingsBeyondBound = sensor.BeyondBound;
        if (sensor.Guarded is [_, ..] decisions)
        {
            Guard = [.. Enumerable.Range(0, Glucose.Count).Select(minute => decisions[SampleAt(minute)])];
            Cuts = new(decisions.Count(decision => decision.WasCut), decisions.Count);
        }

        FailedAt = trace.ReachedZero ? trace.Glucose.Length - 1 : null;
        Metrics = trace.ReachedZero ? null : new(trace.Glucose, 1, trace.Insulin.Max(), trace.Insulin.Sum() - trace.Insulin[^1], unit);
    }

    /// <summary>The patient's name; <c>nominal</c> on the Bergman plant.</summary>
    public string Name { get; }

    /// <summary>The patient's age group, as in <see cref="PadovaPatient.Group"/>; <c>nominal</c> on the Bergman plant.</summary>
    public string Group { get; }

    /// <summary>The rate that holds the patient at rest, mU/min.</summary>
    public double BasalRate { get; }

    /// <summary>True plasma glucose at each whole minute from 0.</summary>
    public IReadOnlyList<double> Glucose { get; }

    /// <summary>Glucose under the skin at each whole minute; null on the Bergman plant unless the study has a sensor lag.</summary>
    public IReadOnlyList<double>? SubcutaneousGlucose { get; }

    /// <summary>The insulin rate from each whole minute on, mU/min.</summary>
    public IReadOnlyList<double> Rate { get; }

    /// <summary>What the controller read at each sample from minute 0; each minute in a continuous study.</summary>
    public IReadOnlyList<double> Readings { get; }

    /// <summary>What the guard made of the latest request, at each whole minute; null without a guard.</summary>
    public IReadOnlyList<GuardStages>? Guard { get; }

    /// <summary>How often the guard cut a request; none of none without a guard.</summary>
    public GuardCuts Cuts { get; }

    /// <summary>Every state and stage of a run on the Bergman plant; otherwise null.</summary>
    public Trajectory? Trajectory { get; }

    /// <summary>The minute by which plasma glucose reached zero and the run ended, or null if it did not.</summary>
    public int? FailedAt { get; }

    /// <summary>The figures of true glucose. Null if the patient failed, since those of part of a run would flatter it.</summary>
    public GlycaemicMetrics? Metrics { get; }

    /// <summary>The figures of the sensor's readings, which is what a clinical study sees. Null if the patient failed.</summary>
    public GlycaemicMetrics? ReadingMetrics => Metrics is null
        ? null
        : field ??= new([.. Readings], SampleTime, Metrics[Metric.PeakInsulin], 1000 * Metrics[Metric.TotalInsulin], Metrics.BandUnit);

    internal GuardFigures? Guarding => Guard is null ? null : new(Cuts, Guard.Min(stages => stages.Shadow));

    /// <summary>The readings that were further off than the study allows.</summary>
    internal int ReadingsBeyondBound { get; }

    private double SampleTime { get; }

    /// <summary>The latest reading at a whole minute.</summary>
    internal double ReadingAt(int minute) => Readings[SampleAt(minute)];

    /// <summary>The first whole minute at which glucose is outside the safe range of <paramref name="study"/>.</summary>
    internal int? FirstOutside(Study study)
    {
        var (low, high) = (study.SafeRange.Low.ToDouble(), study.UpperLimit);
        var minute = Glucose.TakeWhile(glucose => glucose >= low && glucose <= high).Count();
        return minute < Glucose.Count ? minute : null;
    }

    private int SampleAt(int minute) => Math.Min((int)((minute + 1e-9) / SampleTime), Readings.Count - 1);
}

/// <summary>Some of a simulation's patients, such as an age group.</summary>
public sealed class PatientGroup
{
    internal PatientGroup(string name, IEnumerable<PatientRun> runs) => (Name, Runs) = (name, [.. runs]);

    /// <summary>The group's name.</summary>
    public string Name { get; }

    /// <summary>Its patients.</summary>
    public IReadOnlyList<PatientRun> Runs { get; }

    /// <summary>How many of them reached zero glucose.</summary>
    public int Failures => Runs.Count(run => run.FailedAt is not null);

    internal GuardFigures? Guarding => GuardFigures.Of(Runs.Select(run => run.Guarding));

    /// <summary>The mean of a figure of true glucose over the patients who did not fail; null if all did.</summary>
    public double? Mean(Metric metric) => Runs.Average(run => run.Metrics?[metric]);

    /// <summary>As <see cref="Mean"/>, for the sensor's readings.</summary>
    public double? ReadingMean(Metric metric) => Runs.Average(run => run.ReadingMetrics?[metric]);
}
