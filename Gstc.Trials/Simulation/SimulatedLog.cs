using System.Globalization;
using System.Text.Json;
using Gstc.Model;

namespace Gstc.Trials;

/// <summary>Ordinary pump therapy in place of the closed loop, kept as a log that <see cref="PumpLog"/> reads. This is what <c>gstc simulate --log</c> does.</summary>
public sealed class SimulatedLog
{
    /// <summary>Made up, and the same for every log.</summary>
    private static readonly DateTime Start = new(2026, 1, 5);

    private SimulatedLog(Study study, TherapyOptions options, CancellationToken cancellation)
    {
        var sampled = study.With(device: study.Device.With(sampleTime: TherapyCourse.RowMinutes), estimator: new ObserverEstimator());
        var patient = options.Patient is null ? TherapyPatient.Nominal(sampled) : TherapyPatient.Of(sampled, options.Patient);

        // The sensor draws from the patient's stream itself.
        var streams = SimulatedSensor.StreamOf(options.Seed, patient.Name).Split(-1);
        var plan = options.Protocol is null
            ? TherapyPlan.OfDays(options.Days ?? TherapyOptions.UsualDays, patient.Appetite, streams)
            : TherapyPlan.Of(options.Protocol, streams);
        var sensor = new SimulatedSensor(options.Sensor, sampled, plan.Rows * TherapyCourse.RowMinutes, options.Seed, patient.Name, cancellation);
        CarbRatio = patient.FindCarbRatio(cancellation);
        var user = new PumpUser(patient, plan, CarbRatio);
        var glucose = patient.Run(new(plan.Rows, user.Decide, sensor, cancellation));

        Study = study;
        Options = options;
        Patient = patient;
        Rows = user.Rows;
        FailedAt = glucose[^1] > 0 ? null : glucose.Length - 1;
        PadovaPatient[] ofTable = options.Patient is null ? [] : [options.Patient];
        Warnings = [.. SimulationWarnings.OfInputs(study, ofTable, options.Protocol, options.Sensor)];
        if (FailedAt is null)
        {
            var rates = Rows.Select(row => row.Basal!.Value + (row.Bolus / TherapyCourse.RowMinutes)).ToList();
            Metrics = new(glucose, 1, rates.Max(), rates.Sum() * TherapyCourse.RowMinutes, study.GlucoseUnit);
        }
    }

    /// <summary>The grams of carbohydrate for which the patient takes one unit.</summary>
    public double CarbRatio { get; }

    /// <summary>The minute by which plasma glucose reached zero and the run ended, or null if it did not.</summary>
    public int? FailedAt { get; }

    /// <summary>The figures of true glucose; null if the patient failed.</summary>
    public GlycaemicMetrics? Metrics { get; }

    /// <summary>What was passed over in the patient's file or in the study.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Study Study { get; }

    internal TherapyOptions Options { get; }

    internal TherapyPatient Patient { get; }

    internal IReadOnlyList<LogRow> Rows { get; }

    /// <summary>
    /// Simulates it. The study's controller, guard, sample time, pump and bound on meals play no part.
    /// </summary>
    /// <exception cref="InputException">The options do not fit each other.</exception>
    public static SimulatedLog Run(Study study, TherapyOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        options ??= new();
        InputException.Unless(Enum.IsDefined(options.Sensor), "sensor", "it is no known sensor", "Use a value of SensorKind.");
        InputException.Unless(options.Days is null or (>= 1 and <= TherapyOptions.MaxDays), "days", "it is not from 1 to 366", "Give a day to a year.");
        InputException.Unless(options.Days is null || options.Protocol is null, "days", "the protocol has a duration of its own", "Leave out one of the two.");
        var own = study.Population.Padova is null ? null : PadovaPatient.Of(study);
        return new(study, options with { Patient = options.Patient ?? own }, cancellation);
    }

    /// <summary>The text of the log, with a row every 5 minutes and glucose in the study's unit.</summary>
    /// <exception cref="InvalidOperationException">The patient failed, so there is no log.</exception>
    public string ToCsv()
    {
        if (FailedAt is not null)
        {
            throw new InvalidOperationException("Glucose reached zero, so there is no log.");
        }

        var unit = Study.GlucoseUnit;
        var perUnit = unit.InMgPerDl().ToDouble();
        var decimals = unit == GlucoseUnit.MmolPerL ? 1 : 0;
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        var csv = new CsvWriter(text);
        csv.Row("time", $"glucose ({unit.Symbol()})", "basal (U/h)", "bolus (U)", "carbs (g)");
        foreach (var row in Rows)
        {
            csv.Row(
                Start.AddMinutes(row.Minute).ToString("yyyy-MM-dd'T'HH:mm", CultureInfo.InvariantCulture),
                row.Glucose is { } reading ? Math.Round(reading / perUnit, decimals) : default(CsvCell),
                Math.Round(row.Basal!.Value / PumpUser.UnitAnHour, 3),
                row.Bolus / 1000,
                Math.Round(row.Carbs, 6));
        }

        return text.ToString();
    }

    /// <summary>The document of <c>gstc simulate --log FILE --json</c>.</summary>
    public string ToJson() => JsonText.Of(WriteJson);

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        json.WriteString("study", Study.Name);
        json.WriteString("plant", (Options.Patient is null ? PlantKind.Bergman : PlantKind.UvaPadova).Id());
        json.WriteString("sensor", Options.Sensor.Id());
        json.WriteNumber("seed", Options.Seed);
        json.WriteString("patient", Patient.Name);
        json.WriteNumber("basal_rate", Patient.BasalRate);
        json.WriteNumber("carb_ratio", CarbRatio);
        json.WriteNumber("rows", Rows.Count);
        json.WriteBoolean("failed", FailedAt is not null);
        json.WriteNumberOrNull("failed_at", FailedAt);
        json.WriteObjectOrNull("metrics", Metrics, metrics => metrics.WriteFields(json));
        json.WriteStrings("warnings", Warnings);
        json.WriteEndObject();
    }
}
