using System.Text.Json;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>Reads counterexample files, and refuses one whose scenario its study does not allow.</summary>
internal static class CounterexampleReader
{
    private const string Remedy = "Use a counterexample file as gstc wrote it.";

    /// <summary>A hundred times what a search writes, and few enough to check and replay at once.</summary>
    private const int MaxItems = 100_000, MaxMeals = 5_000;

    public static Counterexample Read(string text, string? file)
    {
        try
        {
            using var document = JsonDocument.Parse(text.TrimStart('\uFEFF'), new() { MaxDepth = 16, AllowDuplicateProperties = false });
            return Read(new Field(document.RootElement, null), file);
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            // The last two are how System.Text.Json refuses half of a surrogate pair.
            throw new InputException(null, "this is not a counterexample: it is not valid JSON with each key once", Remedy, file, (int?)(error as JsonException)?.LineNumber + 1);
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException(error.Key, error.Problem, error.Remedy, file);
        }
    }

    /// <summary>
    /// Reads what <see cref="CounterexampleWriter.WriteScenario"/> wrote. It does not check the study's assumptions.
    /// </summary>
    public static Scenario ReadScenario(JsonElement element, string key, Study study) =>
        ReadScenario(new Field(element, key), study);

    private static Counterexample Read(Field root, string? file)
    {
        var format = root["format"].Number();
        InputException.Unless(format <= CounterexampleWriter.Format, "format", "the file is of a newer format than this release reads", "Use a newer gstc.");
        InputException.Unless(format == CounterexampleWriter.Format, "format", "there is no such format", Remedy);
        root.Only("format", "claim", "limit", "minute", "value", "story", "controller", "scenario", "study");
        var name = root["limit"].Text();
        var limit = Limits.All.Where(limit => CounterexampleWriter.NameOf(limit) == name).Cast<Limit?>().FirstOrDefault()
            ?? throw root["limit"].Wrong($"it is none of {string.Join(", ", Limits.All.Select(CounterexampleWriter.NameOf))}");
        InputException.Unless(root["claim"].Text() == CounterexampleWriter.NameOf(Limits.ClaimOf(limit)), "claim", "it is not the claim that the limit belongs to", Remedy);
        var study = Study.Parse(root["study"].Text(), $"the study in {file ?? "the counterexample"}");
        var (controller, scenario) = (root.Optional("controller")?.Text(), ReadScenario(root["scenario"], study));
        Counterexample.RequireInside(new(study, study.IsContinuous && controller is null), scenario);
        var (minute, value) = (root["minute"].Number(), root["value"].Element.ValueKind == JsonValueKind.String ? ReadNonFinite(root["value"]) : root["value"].Number());
        InputException.Unless(minute >= 0 && minute <= scenario.Duration + 1e-6, "minute", "it lies outside the run", Remedy);
        InputException.Unless(new Limits(study).Excess(limit, value) > 0, "value", "it does not break the limit", Remedy);
        return new(study, controller, scenario, limit, minute, value);
    }

    private static double ReadNonFinite(Field value) => value.Text() switch
    {
        "NaN" => double.NaN,
        "Infinity" => double.PositiveInfinity,
        "-Infinity" => double.NegativeInfinity,
        _ => throw value.Wrong("it is not a number"),
    };

    private static Scenario ReadScenario(Field scenario, Study study)
    {
        scenario.Only(
            "duration", "patient", "start", "changes", "meals", "meals_held_back", "disturbance",
            "sensor_error", "sensor_error_relative", "pump_error", "outages", "requests", "error_x", "error_i");
        return new(ReadPatient(scenario["patient"], study), scenario["duration"].Number())
        {
            Start = scenario.Optional("start")?.Only("glucose", "action", "insulin") is { } start
                ? new(start["glucose"].Number(), start["action"].Number(), start["insulin"].Number())
                : null,
            Changes = Timeline(
                scenario.Optional("changes"),
                ["patient"],
                MaxItems,
                (at, change) => new PatientChange(at, ReadPatient(change["patient"], study))),
            Meals = Timeline(scenario.Optional("meals"), ["carbs", "peak_time", "stops_at"], MaxMeals, ReadMeal),
            MealsHeldBack = ReadSignal(scenario.Optional("meals_held_back")),
            Disturbance = ReadSignal(scenario.Optional("disturbance")),
            SensorError = ReadSignal(scenario.Optional("sensor_error")),
            RelativeSensorError = ReadSignal(scenario.Optional("sensor_error_relative")),
            PumpError = ReadSignal(scenario.Optional("pump_error")),
            Outages = ReadSignal(scenario.Optional("outages")),
            Requests = ReadSignal(scenario.Optional("requests")),
            ActionEstimateError = ReadSignal(scenario.Optional("error_x")),
            InsulinEstimateError = ReadSignal(scenario.Optional("error_i")),
        };
    }

    private static Patient ReadPatient(Field patient, Study study)
    {
        if (study.Population.Padova is not null)
        {
            patient.Only("uptake_shift", "liver_shift");
            var (uptake, liver) = (patient["uptake_shift"].Number(), patient["liver_shift"].Number());
            return study.Population.Nominal with { UptakeShift = uptake, LiverShift = liver };
        }

        patient.Only([.. Parameter.WithVolume.Select(parameter => parameter.Key)]);
        double[] values = [.. Parameter.WithVolume.Select(parameter => parameter.IsOptional ? patient.Optional(parameter.Key)?.Number() ?? 0 : patient[parameter.Key].Number())];
        return new Patient { V = values[^1] }.With(values);
    }

    private static Meal ReadMeal(double at, Field meal) =>
        new(at, meal["carbs"].Number()) { PeakTime = meal.Optional("peak_time")?.Number(), StopsAt = meal.Optional("stops_at")?.Number() };

    private static Signal ReadSignal(Field? field)
    {
        if (field is not { } signal)
        {
            return Signal.Zero;
        }

        var shape = signal.Optional("lines") is null ? "steps" : "lines";
        var knots = Timeline(signal.Only(shape)[shape], ["value"], MaxItems, (at, knot) => new Knot(at, knot["value"].Number()));
        return knots.Zip(knots.Skip(1)).Any(pair => pair.First.Minute >= pair.Second.Minute) ? throw signal.Wrong("its minutes do not increase")
            : shape == "lines" ? Signal.Lines(knots)
            : Signal.Steps(knots);
    }

    private static T[] Timeline<T>(Field? field, string[] keys, int most, Func<double, Field, T> read) => field switch
    {
        null => [],
        { Element.ValueKind: not JsonValueKind.Array } other => throw other.Wrong("it is not a list"),
        { } list when list.Element.GetArrayLength() > most => throw list.Wrong(FormattableString.Invariant($"it has more than {most} entries")),
        { } list => [.. list.Element.EnumerateArray().Select(element => new Field(element, list.Key).Only(["at", .. keys])).Select(item => read(item["at"].Number(), item))],
    };

    /// <summary>A JSON value that knows its key, for messages.</summary>
    private readonly record struct Field(JsonElement Element, string? Key)
    {
        public Field this[string name] => Optional(name) ?? throw new InputException(Child(name), "it is missing", Remedy);

        public Field? Optional(string name) =>
            Object().TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? new(value, Child(name)) : null;

        /// <summary>A misspelt key would otherwise drop an input and change the run in silence.</summary>
        public Field Only(params string[] names) => Object().EnumerateObject().Select(property => property.Name).Except(names).FirstOrDefault() is { } unknown
            ? throw new InputException(Child(unknown), "there is no such key", Remedy)
            : this;

        public double Number() =>
            Element.ValueKind == JsonValueKind.Number && Element.TryGetDouble(out var value) && double.IsFinite(value) ? value : throw Wrong("it is not a finite number");

        public string Text() => Element.ValueKind == JsonValueKind.String ? Element.GetString()! : throw Wrong("it is not text");

        public InputException Wrong(string problem) => new(Key, problem, Remedy);

        private JsonElement Object() => Element.ValueKind == JsonValueKind.Object ? Element : throw Wrong("it is not a JSON object");

        private string Child(string name) => Key is null ? name : $"{Key}.{name}";
    }
}
