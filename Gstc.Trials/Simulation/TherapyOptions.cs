using Gstc.Model;

namespace Gstc.Trials;

/// <summary>Whose pump therapy to simulate, and for how long. The default is a week of the study's nominal patient, with a noisy sensor.</summary>
public sealed record TherapyOptions
{
    internal const int UsualDays = 7, MaxDays = 366;

    /// <summary>So many days of meals that are drawn from the seed, from 1 to 366. Null is a week, unless there is a <see cref="Protocol"/>.</summary>
    public int? Days { get; init; }

    /// <summary>The meals and duration, in place of <see cref="Days"/>.</summary>
    public Protocol? Protocol { get; init; }

    /// <summary>
    /// A patient of the UVA/Padova plant. Null is the study's nominal patient, on the study's own model.
    /// </summary>
    public PadovaPatient? Patient { get; init; }

    /// <summary>The sensor.</summary>
    public SensorKind Sensor { get; init; } = SensorKind.Cgm;

    /// <summary>With the patient's name, this decides every random choice.</summary>
    public ulong Seed { get; init; } = 1;
}
