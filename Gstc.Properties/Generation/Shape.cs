using System.Text.Json;

namespace Gstc.Properties;

/// <summary>The kinds of each input that the generators draw. A test reports how many cases had each.</summary>
internal enum Shape
{
    NominalPatient,
    InnerPatient,
    CornerPatient,
    SwitchingPatient,
    DriftingPatient,
    Fasting,
    SustainedMeal,
    SquareMeals,
    PulsedMeals,
    CloseMeals,
    StoppedMeals,
    PausedMeals,
    MealDay,
    NoBackground,
    BiasedBackground,
    AlternatingBackground,
    SwitchingBackground,
    NoisyBackground,
    ExactSensor,
    BiasedSensor,
    AlternatingSensor,
    SwitchingSensor,
    NoisySensor,
    ExactPump,
    BiasedPump,
    AlternatingPump,
    SwitchingPump,
    NoisyPump,
    ExactEstimates,
    BiasedEstimates,
    SwingingEstimates,
    InnerStart,
    StartOnRange,
    StartOnFunnel,
    EveryReading,
    LongOutages,
    ScatteredOutages,
    OwnRequests,
    FullRequests,
    SwitchingRequests,
    WildRequests,
}

/// <summary>How many generated cases had one kind of input.</summary>
public sealed class Coverage
{
    private static readonly string[] Errors = ["none", "biased", "alternating", "switching", "noisy"];

    /// <summary>In the order of <see cref="Shape"/>.</summary>
    private static readonly (string Group, string[] Labels)[] Groups =
    [
        ("patient", ["nominal", "inside", "corner", "switching", "drifting"]),
        ("meals", ["fasting", "sustained", "square wave", "pulses", "back to back", "cut short", "paused", "meal day"]),
        ("background", Errors),
        ("sensor error", Errors),
        ("pump error", Errors),
        ("estimation error", ["none", "biased", "swinging"]),
        ("start", ["inside", "on the range's end", "on a funnel's wall"]),
        ("readings", ["all there", "outages", "often missed"]),
        ("requests", ["the controller's", "the pump's limit", "on and off", "wild"]),
    ];

    private static readonly (string Group, string Label)[] Names = [.. Groups.SelectMany(group => group.Labels.Select(label => (group.Group, label)))];

    internal Coverage(Shape shape, long cases) => ((Group, Label), Cases) = (Names[(int)shape], cases);

    /// <summary>The input, such as <c>meals</c> or <c>sensor error</c>.</summary>
    public string Group { get; }

    /// <summary>Its kind, such as <c>square wave</c> or <c>noisy</c>.</summary>
    public string Label { get; }

    /// <summary>The number of cases.</summary>
    public long Cases { get; }

    internal static int Shapes => Names.Length;

    internal static string Describe(Shape shape) => $"{Names[(int)shape].Group}: {Names[(int)shape].Label}";

    internal void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("group", Group);
        json.WriteString("label", Label);
        json.WriteNumber("cases", Cases);
    }
}
