using System.Text.Json;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>One controller on one patient.</summary>
public sealed class ComparedRun
{
    private readonly bool inPaper;

    internal ComparedRun(int patient, ControllerKind controller, string id, string label, Trajectory trajectory, bool inPaper) =>
        (PatientNumber, Controller, Id, Label, Trajectory, Metrics, this.inPaper) = (patient, controller, id, label, trajectory, GlycaemicMetrics.Of(trajectory), inPaper);

    /// <summary>1 for the nominal patient, 2 for the one who is more sensitive to insulin.</summary>
    public int PatientNumber { get; }

    /// <summary>The controller.</summary>
    public ControllerKind Controller { get; }

    /// <summary>The controller's name; a sampled GSTC is <c>gstc-ekf</c> or <c>gstc-observer</c>.</summary>
    public string Id { get; }

    /// <summary>The run.</summary>
    public Trajectory Trajectory { get; }

    /// <summary>Its figures.</summary>
    public GlycaemicMetrics Metrics { get; }

    /// <summary>
    /// The mean time of a step on this machine, estimator and guard included; null if not measured, or if the law is
    /// continuous.
    /// </summary>
    public double? StepMicroseconds { get; internal set; }

    internal string Label { get; }

    internal double? PaperStepMicroseconds => inPaper ? PaperFigures.StepTime(PatientNumber, Controller) : null;

    /// <summary>The paper's figure for this run; null if it prints none or the setting is not the paper's.</summary>
    public double? PaperFigure(Metric metric) => inPaper ? PaperFigures.Benchmark(metric, PatientNumber, Controller) : null;
}

/// <summary>What a comparison of the controllers found.</summary>
public sealed class ComparisonResult
{
    internal const string BeyondGuard =
        "Patient 2 is outside the study's population, so the guard's proof does not cover them.";

    internal ComparisonResult(Study study, Protocol protocol, ComparisonOptions options, IReadOnlyList<ComparedRun> runs, bool isPaperSetting)
    {
        (Study, Protocol, Seed, Runs, IsPaperSetting) = (study, protocol, options.Seed, runs, isPaperSetting);
        List<string> warnings = [.. PadovaPatient.WarningsOf(options.Patient is { } patient ? [patient] : [])];
        if (study.IsBergmanLaw && new MealRule(study).Warning(protocol, runs[0].Trajectory) is { } beyond)
        {
            warnings.Add(beyond);
        }

        if (options.Tuning is null && !Paper.IsSetting(study, Paper.ThreeDayProtocol))
        {
            warnings.Add("The baselines keep the tuning for the paper's patient and pump. Retune them on this study (--retune) for a fair comparison.");
        }

        if (study.HasLags)
        {
            warnings.Add("The baselines' model has no lags, like GSTC's estimators. A predictive controller that knew of them could do better than it does here.");
        }

        if (study is { IsContinuous: false, HasGains: true }
            && EkfController.OvershootWarning(ControllerComparison.WithFilter(study)) is { } overshoot)
        {
            warnings.Add(overshoot);
        }

        if ((study.Device.Guard ? BeyondGuard : Uncovered.OnOwnPlant(study)) is { } uncovered)
        {
            warnings.Add(uncovered);
        }

        Warnings = warnings;
    }

    /// <summary>The study.</summary>
    public Study Study { get; }

    /// <summary>The meals.</summary>
    public Protocol Protocol { get; }

    /// <summary>The seed of the device's errors.</summary>
    public ulong Seed { get; }

    /// <summary>Every controller on Patient 1, then every controller on Patient 2.</summary>
    public IReadOnlyList<ComparedRun> Runs { get; }

    /// <summary>What to know before drawing conclusions.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal bool IsPaperSetting { get; }

    /// <summary>The document that <c>gstc compare --json</c> writes.</summary>
    public string ToJson() => JsonText.Of(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteString("study", Study.Name);
        json.WritePlant(Study);
        json.WriteNumber("seed", Seed);
        json.WriteProtocol(Protocol);
        json.WriteConsensusBands(Study);
        json.WriteObjects("runs", Runs, run => Write(json, run));
        json.WriteStrings("warnings", Warnings);
        json.WriteEndObject();
    });

    /// <summary>Glucose and insulin under every controller, for both patients.</summary>
    public string ToSvg() => Svg.Of(Study.Name, Runs.GroupBy(run => run.PatientNumber).SelectMany(Panels));

    private IEnumerable<Panel> Panels(IGrouping<int, ComparedRun> runs)
    {
        var glucose = Plots.Glucose(Study, Curves(row => row.State.Glucose), Protocol.Meals);
        glucose.Model.Title = Study.Population.Padova is { } own
            ? Svg.Literal(runs.Key == 1 ? $"Patient 1 ({own.Name})" : "Patient 2 (twice as sensitive)")
            : runs.Key == 1 ? "Patient 1 (nominal)" : "Patient 2 (P3 × 3)";
        glucose.Model.TitleFontSize = 13;
        var shadows = Plots.Shadows(Study, Curves(row => row.State.Glucose));
        return [glucose, .. shadows, .. Plots.InsulinStack(Study, Curves(row => row.Rate))];

        Curve[] Curves(Func<TrajectoryRow, double> value) =>
            [.. runs.Select(run => Curve.Of(run.Label, run.Trajectory.Rows, value))];
    }

    private static void Write(Utf8JsonWriter json, ComparedRun run)
    {
        json.WriteNumber("patient", run.PatientNumber);
        json.WriteString("controller", run.Id);
        json.WriteMetrics(run.Metrics);
        json.WriteGuard(GuardFigures.Of(run.Trajectory));
        json.WriteNumberOrNull("step_microseconds", run.StepMicroseconds);
        json.WriteObjectOrNull("paper", run.PaperStepMicroseconds is null ? null : run, _ =>
        {
            foreach (var metric in MetricNames.All)
            {
                if (run.PaperFigure(metric) is { } figure)
                {
                    json.WriteStartObject(metric.Id());
                    json.WriteNumber("value", figure);
                    json.WriteBoolean("reproduced", PaperFigures.Reproduces(metric, run.Metrics[metric], figure));
                    json.WriteEndObject();
                }
            }

            json.WriteNumberOrNull("step_microseconds", run.PaperStepMicroseconds);
        });
    }
}
