using System.Globalization;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>How large one fault can get before glucose leaves the safe range. It comes from testing, so the true limit may be lower.</summary>
public sealed class FaultTolerance
{
    private readonly GlucoseUnit glucoseUnit;

    internal FaultTolerance(GlucoseUnit glucoseUnit, Fault fault, double? tolerated, double? breaksAt, double? glucose) =>
        (this.glucoseUnit, Fault, Tolerated, BreaksAt, Glucose) = (glucoseUnit, fault, tolerated, breaksAt, glucose);

    /// <summary>The fault.</summary>
    public Fault Fault { get; }

    /// <summary>The unit of its size: <c>min</c>, <c>U/h</c> or <c>g</c>.</summary>
    public string Unit => Fault switch { Fault.PumpSteps => "U/h", Fault.LargeMeal => "g", _ => "min" };

    /// <summary>The size up to which all that were tried kept the range, or null if the smallest broke it.</summary>
    public double? Tolerated { get; }

    /// <summary>The smallest size tried that broke the range, or null if none did. A larger one may hold again.</summary>
    public double? BreaksAt { get; }

    /// <summary>The glucose reached at that size, mg/dL.</summary>
    public double? Glucose { get; }

    /// <summary>The fault in words, such as <c>sensor outage</c>.</summary>
    public string Name => NameOf(Fault);

    /// <summary>The sizes in words, in the study's glucose unit.</summary>
    public string Summary => (Tolerated, BreaksAt, Glucose) switch
    {
        ({ } held, { } broke, { } glucose) => $"holds at {Size(held)}, breaks at {Size(broke)} ({Level(glucose)})",
        (null, { } broke, { } glucose) => $"breaks at {Size(broke)}, the least tried ({Level(glucose)})",
        _ => $"holds at {Size(Tolerated ?? 0)}, the most tried",
    };

    internal static string NameOf(Fault fault) => fault switch
    {
        Fault.SensorOutage => "sensor outage",
        Fault.StuckSensor => "stuck sensor",
        Fault.SensorDelay => "sensor delay",
        Fault.PumpSteps => "pump steps",
        Fault.Occlusion => "occlusion",
        _ => "one large meal",
    };

    private string Size(double size) => string.Create(CultureInfo.InvariantCulture, $"{size:0.###} {Unit}");

    private string Level(double glucose) => string.Create(CultureInfo.InvariantCulture, $"{glucoseUnit.FromMgPerDl(glucose):0.0#} {glucoseUnit.Symbol()}");
}

/// <summary>How a loop copes beyond its study's assumptions. None of it bears on a verdict.</summary>
public sealed class StressResult
{
    internal StressResult(bool breaksWithoutFault, IReadOnlyList<FaultTolerance> faults) => (BreaksWithoutFault, Faults) = (breaksWithoutFault, faults);

    /// <summary>Whether the range already breaks inside the assumptions. No fault is tried then.</summary>
    public bool BreaksWithoutFault { get; }

    /// <summary>Each fault, tried alone. A continuous loop has no sensor or pump to fail, so it has the meal only.</summary>
    /// <remarks>
    /// A fault that the study's own claim covers is left out: an outage where readings may be missed, and behind a
    /// guard an occlusion and a meal too.
    /// </remarks>
    public IReadOnlyList<FaultTolerance> Faults { get; }
}
