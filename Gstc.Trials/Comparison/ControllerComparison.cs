using Gstc.Model;

namespace Gstc.Trials;

/// <summary>How to compare the controllers.</summary>
public sealed record ComparisonOptions
{
    /// <summary>The meals; null is <see cref="Paper.ThreeDayProtocol"/>.</summary>
    public Protocol? Protocol { get; init; }

    /// <summary>In a UVA/Padova study, the patient to run in place of its own.</summary>
    public PadovaPatient? Patient { get; init; }

    /// <summary>Decides the sensor's and the pump's errors, which are uniform within the study's bounds and the same for every controller.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>The baselines' settings; null is <see cref="BaselineTuning.Default"/>.</summary>
    public BaselineTuning? Tuning { get; init; }

    /// <summary>Whether to time the controllers' steps. Times are the only part of a comparison that differs from run to run.</summary>
    public bool MeasureTime { get; init; } = true;
}

/// <summary>GSTC and the baselines side by side.</summary>
public static class ControllerComparison
{
    /// <summary>The first rounds run code that the runtime has not yet optimised, and later ones improve on them.</summary>
    private const int TimingRounds = 6;

    /// <summary>Runs each controller on the study's nominal patient (Patient 1) and, unchanged, on one with three times the P3 (Patient 2).</summary>
    /// <remarks>Each runs on the study's device. On UVA/Padova, insulin's effects on Patient 2 are doubled.</remarks>
    /// <exception cref="InputException">A loop diverges, or is too stiff to simulate.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static ComparisonResult Run(Study study, ComparisonOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        study = options.Patient?.In(study) ?? study;
        var (protocol, nominal) = (options.Protocol ?? Paper.ThreeDayProtocol, study.Population.Nominal);
        var first = VirtualPatient.WithErrors(nominal, [.. protocol.Meals], ErrorBounds.Of(study, protocol.Duration), new(options.Seed))
            .ToScenario(protocol.Duration, study.ControlInterval);
        var sensitive = study.Population.Padova is null
            ? nominal with { P3 = 3 * nominal.P3 }
            : nominal with { UptakeShift = 1, LiverShift = 1 };
        Scenario[] scenarios = [first, first with { Patient = sensitive }];
        var isPaper = Paper.IsSetting(study, protocol);
        var runs = new List<(ComparedRun Run, Func<double>? Time)>();
        foreach (var (index, scenario) in scenarios.Index())
        {
            foreach (var (id, label, kind, loop) in Entrants(study))
            {
                cancellation.ThrowIfCancellationRequested();
                var (trajectory, time) = kind == ControllerKind.Gstc && study.IsContinuous
                    ? (Simulator.Run(study, scenario, cancellation: cancellation), null)
                    : Controllers.Use(loop, kind, options.Tuning, new StepTimer(loop, scenario, cancellation));
                Divergence.Check(trajectory.Rows[^1].State.Glucose, index + 1, label);

                // The paper's GSTC is the one with the filter.
                var inPaper = isPaper && (kind != ControllerKind.Gstc || loop.Estimator is EkfEstimator);
                runs.Add((new(index + 1, kind, id, label, trajectory, inPaper), time));
            }
        }

        for (var round = 0; options.MeasureTime && round < TimingRounds; round++)
        {
            foreach (var (run, time) in runs)
            {
                cancellation.ThrowIfCancellationRequested();
                run.StepMicroseconds = time?.Invoke();
            }
        }

        return new(study, protocol, options, [.. runs.Select(each => each.Run)], isPaper);
    }

    /// <summary>A sampled study with the Kalman filter for its estimator.</summary>
    internal static Study WithFilter(Study study) => study.With(estimator: study.Estimator as EkfEstimator ?? new(model: study.AssumedModel));

    private static IEnumerable<(string Id, string Label, ControllerKind Kind, Study Loop)> Entrants(Study study)
    {
        if (study.IsContinuous)
        {
            yield return ("gstc", "GSTC", ControllerKind.Gstc, study);
        }
        else if (study.HasGains)
        {
            yield return ("gstc-ekf", "GSTC EKF", ControllerKind.Gstc, WithFilter(study));
            yield return ("gstc-observer", "GSTC obs.", ControllerKind.Gstc, study.With(estimator: new ObserverEstimator(study.AssumedModel)));
        }

        ControllerKind[] greedy = study.Device.Guard ? [ControllerKind.Greedy] : [];
        foreach (var kind in greedy.Concat(BaselineTuning.Kinds).Append(ControllerKind.Basal))
        {
            yield return (kind.Name(), kind.Label(), kind, study);
        }
    }
}
