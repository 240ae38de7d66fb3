namespace Gstc.Evidence;

/// <summary>Something a study takes for granted that can stand between it and a certificate.</summary>
public enum Assumption
{
    /// <summary>The bound on meals.</summary>
    Meals,

    /// <summary>The bound on the sensor's error.</summary>
    SensorError,

    /// <summary>The width of the population's intervals, or on UVA/Padova the spread of its sensitivities.</summary>
    Spread,

    /// <summary>The pump's largest rate.</summary>
    PumpLimit,

    /// <summary>The bound on the pump's error.</summary>
    PumpError,

    /// <summary>The time between readings.</summary>
    SampleTime,

    /// <summary>The bounds on a continuous study's estimates.</summary>
    EstimationError,

    /// <summary>Glucose at rest, where a sampled loop starts.</summary>
    BasalGlucose,

    /// <summary>The lag of insulin under the skin.</summary>
    InsulinLag,

    /// <summary>The bound on the unexplained fall of glucose.</summary>
    Uptake,

    /// <summary>The pump's smallest dose.</summary>
    DoseStep,

    /// <summary>That any reading may be missing.</summary>
    MissedReadings,
}

/// <summary>What assumptions are called.</summary>
internal static class AssumptionNames
{
    public static string Label(this Assumption assumption) => assumption switch
    {
        Assumption.Meals => "meal size",
        Assumption.Spread => "population spread",
        _ => assumption.Id().Replace('-', ' '),
    };

    public static string Id(this Assumption assumption) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(assumption.ToString());
}
