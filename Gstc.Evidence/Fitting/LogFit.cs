using Gstc.Model;
using Gstc.Trials;
using static System.FormattableString;

namespace Gstc.Evidence;

/// <summary>The model fitted to one person's log, and the study that follows if it explains the log. This is what <c>gstc fit</c> does.</summary>
public sealed class LogFit
{
    private LogFit(PumpLog log, CancellationToken cancellation)
    {
        Log = log;
        Grid = new(log);
        Refusal = FitObstacle.Before(Grid);
        Calibration = Refusal is null ? new(log, Grid, cancellation) : null;
        Refusal ??= FitObstacle.After(Calibration!);
        if (Refusal is not null)
        {
            return;
        }

        try
        {
            var widening = new Widening(Calibration!, log.GlucoseUnit, cancellation);
            if (!widening.IsWideEnough)
            {
                Refusal = FitObstacle.Misfit(Invariant($"Glucose falls further than the model can follow, even with an uptake of {Wording.GlucoseRate(Widening.MostUptake, log.GlucoseUnit)}."));
                return;
            }

            Text = FittedStudy.Write(Name, log, Calibration!, widening);
            Widening = widening;
        }
        catch (InputException error)
        {
            Refusal = FitObstacle.Misfit($"The best fit is no patient that a study can hold: {(error.Key is null ? "" : $"in {error.Key}, ")}{error.Problem}.");
        }
    }

    /// <summary>A commented study with no <c>[controller]</c> and no top to its range, for <see cref="Tuner.TuneText"/>; null if there is an <see cref="Obstacle"/>.</summary>
    public string? Text { get; }

    /// <summary>Why the log gives no study; null if it gives one.</summary>
    public string? Obstacle => Refusal?.Reason;

    /// <summary>100 times the root mean square of the logarithm of model over reading, which is about the error in per cent; null if no fit was tried.</summary>
    public double? Error => 100 * Calibration?.Error;

    /// <summary>The same with each third of the days predicted by a model that was fitted to the others.</summary>
    public double? HeldOutError => 100 * Calibration?.HeldOutError;

    /// <summary>The same for a constant in the model's place.</summary>
    public double? ConstantError => 100 * Calibration?.ConstantError;

    /// <summary>The log's own warnings, and those of the fit.</summary>
    public IReadOnlyList<string> Warnings => [.. Log.Warnings, .. FitText.Warnings(this)];

    internal PumpLog Log { get; }

    internal LogGrid Grid { get; }

    internal Calibration? Calibration { get; }

    /// <summary>Null unless there is a study.</summary>
    internal Widening? Widening { get; }

    internal FitObstacle? Refusal { get; }

    internal string Name => Log.Content.Name;

    /// <summary>Fits the model. It uses no random numbers.</summary>
    /// <exception cref="InputException">The log lacks carbs or basal rates, or its carbs cannot be read.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was cancelled.</exception>
    public static LogFit Of(PumpLog log, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(log);
        return log.Content.FitError is { } error ? throw error : new(log, cancellation);
    }

    /// <summary>Writes <see cref="Text"/> whole or not at all.</summary>
    /// <exception cref="InvalidOperationException">There is no study.</exception>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Save(string path) => AtomicFile.Write(path, Text ?? throw new InvalidOperationException("The model does not explain the log, so there is no study to save."));

    /// <summary>The plot of the fit and of the held-out days; null if no fit was tried.</summary>
    public string? ToSvg() => Calibration is null ? null : new FitPlot(Calibration, Log.GlucoseUnit).ToSvg(Name, Widening?.Lowest);

    /// <summary>What <c>gstc fit --json</c> prints.</summary>
    public string ToJson() => ResultJson.Document(json =>
    {
        json.WriteNumber("format", 1);
        json.WriteBoolean("explained", Text is not null);
        json.WriteString("obstacle", Refusal?.Id);
        json.WriteString("reason", Obstacle);
        json.WriteNumber("days", Grid.Minutes / Calibration.Day);
        json.WriteNumber("readings", Grid.Readings.Count);
        json.WriteNumberOrNull("error", Error);
        json.WriteNumberOrNull("held_out_error", HeldOutError);
        json.WriteNumberOrNull("constant_error", ConstantError);
        json.WriteNumberOrNull("assumed_meals", Calibration?.Log.AssumedMeals.Count);
        json.WriteNumberOrNull("bolus_effect_error", 100 * Calibration?.EffectError);
        json.WriteObjectOrNull("widening", Widening, widening =>
        {
            json.WriteNumber("spread", widening.Spread.ToDouble());
            json.WriteNumber("p3_excess", widening.GainExcess.ToDouble());
            json.WriteNumber("sensor_error", widening.SensorError.ToDouble());
            json.WriteNumber("uptake", widening.Population.Uptake.ToDouble());
            json.WriteNumber("covered", widening.Covered);
            json.WriteNumber("missed_lows", widening.MissedLows.Count);
        });
        json.WriteString("study", Text);
        json.WriteStrings("warnings", Warnings);
    });

    /// <summary>What <c>gstc fit</c> prints.</summary>
    public override string ToString() => Paragraph.Join([.. FitText.Paragraphs(this), "", Summary.NotForTherapy]);
}
