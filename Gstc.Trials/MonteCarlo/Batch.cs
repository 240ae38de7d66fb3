using Gstc.Model;

namespace Gstc.Trials;

/// <summary>What a trial keeps of one run: glucose at each whole minute, the highest rate and D, and the insulin delivered in mU.</summary>
internal readonly record struct Trace(double[] Glucose, double PeakRate, double PeakMeal, double TotalInsulin);

/// <summary>Simulates up to eight patients. An instance serves one thread, and its traces last until its next run.</summary>
internal abstract class Batch
{
    /// <summary>Lanes where samples and meals fall on whole minutes, and the general simulator elsewhere.</summary>
    public static Batch For(Study study, TrialOptions options, TrialDesign design)
    {
        var protocol = design.Protocol;
        var onMinutes = protocol.Meals.Select(meal => meal.At).Append(protocol.Duration).Append(Controllers.SampleTime(study)).All(double.IsInteger);
        if (onMinutes && study.IsContinuous && options.Controller == ControllerKind.Gstc)
        {
            return new ContinuousLanes(study, design);
        }

        // A pump far larger than any controller would use makes the lanes' fixed step needlessly short.
        return onMinutes && SampledLanes.StepsPerMinute(study, design.Highest) <= 16
            ? Controllers.Use(study, options.Controller, options.Tuning, new SampledLanes(study, design))
            : new ScalarBatch(study, options, protocol.Duration);
    }

    public abstract Trace[] Run(VirtualPatient[] patients, CancellationToken cancellation);
}

/// <summary>One patient after another in the general simulator.</summary>
internal sealed class ScalarBatch(Study study, TrialOptions options, double duration) : Batch
{
    public override Trace[] Run(VirtualPatient[] patients, CancellationToken cancellation) => Array.ConvertAll(patients, patient =>
    {
        var run = Controllers.Run(study, patient.ToScenario(duration, Controllers.SampleTime(study)), options.Controller, options.Tuning, cancellation);
        return new Trace([.. run.Rows.Select(row => row.State.Glucose)], run.Rate.Max, run.Rows.Max(row => row.Disturbance), run.TotalInsulin);
    });
}
