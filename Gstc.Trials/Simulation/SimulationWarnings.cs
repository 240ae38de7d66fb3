using Gstc.Model;
using static System.FormattableString;

namespace Gstc.Trials;

/// <summary>What a simulation passes over, and where it lies outside what a verdict on its study covers.</summary>
internal static class SimulationWarnings
{
    /// <summary>
    /// What any run passes over in its inputs. It is on the UVA/Padova plant if it has <paramref name="patients"/>.
    /// </summary>
    public static IEnumerable<string> OfInputs(
        Study study, IReadOnlyList<PadovaPatient> patients, Protocol? protocol, SensorKind sensor)
    {
        foreach (var warning in PadovaPatient.WarningsOf(patients))
        {
            yield return warning;
        }

        if (patients.Count > 0 && DescribesBergmanBody(study, protocol))
        {
            yield return "The UVA/Padova plant has lags and a gut of its own, "
                + "so the study's lags, v_g, peak_time and bioavailability are not used.";
        }

        if (sensor == SensorKind.Bounded && study.Device.SensorError == 0 && study.Device.RelativeSensorError == 0)
        {
            yield return "The study's sensor_error is 0, so the bounded sensor is a perfect one.";
        }
    }

    /// <summary>The <paramref name="options"/> have their plant, protocol and patients filled in.</summary>
    public static IEnumerable<string> Of(
        Study study, SimulationOptions options, ControllerKind? kind, PatientRun[] runs)
    {
        var uncovered = options.Plant == PlantKind.UvaPadova ? Uncovered.OnPadova(study) : null;
        var starved = runs.Count(run => run.BasalRate > study.Device.PumpMax.ToDouble());
        string?[] warnings =
        [
            .. OfInputs(study, options.Patients ?? [], options.Protocol, options.Sensor),
            kind is { } known ? Controllers.Warning(study, known) : null,
            uncovered ?? Meals(study, options.Protocol!, runs[0]),
            StartsOutsideFunnels(study, runs[0])
                ? "The patient starts at rest, which is outside this study's funnels; "
                    + "a continuous proof covers only starts inside them."
                : null,
            uncovered is null && options.Sensor == SensorKind.Cgm ? Noise(study, runs) : null,
            starved > 0
                ? Invariant($"The pump limit is below the basal rate of {starved} of {runs.Length} patients.")
                : null,
        ];
        return warnings.OfType<string>();
    }

    /// <summary>A guard's proof holds for any eating.</summary>
    private static string? Meals(Study study, Protocol protocol, PatientRun run) =>
        study.Device.Guard || new MealRule(study).Warning(protocol, run.Trajectory!) is not { } beyond ? null
        : study.Meals.Spacing is not null ? beyond
        : "These meals raise glucose faster than the study's bound on meals, so its verdict does not cover this run.";

    private static string? Noise(Study study, PatientRun[] runs)
    {
        var beyond = runs.Sum(run => (long)run.ReadingsBeyondBound);
        var readings = runs.Sum(run => (long)run.Readings.Count);
        return !study.Device.Guard ? "This sensor's noise has no bound, so the study's verdict does not cover this run."
            : beyond == 0 ? null
            : Invariant($"This sensor's noise passed the study's sensor_error in {beyond:N0} of {readings:N0} ")
                + "readings, so the guard's proof does not cover this run.";
    }

    private static bool StartsOutsideFunnels(Study study, PatientRun run) =>
        study.IsContinuous
        && run.Trajectory?.Rows[0].Stages is { } start
        && Math.Max(Math.Abs(start.ActionError), Math.Abs(start.InsulinError)) > 1;

    /// <summary>
    /// Whether the study or the protocol says how insulin, the sensor or a meal lags. UVA/Padova decides that itself.
    /// </summary>
    private static bool DescribesBergmanBody(Study study, Protocol? protocol) =>
        (study.Population.Padova is null && (study.HasLags || study.Absorption != Absorption.Usual))
        || protocol?.Meals.Any(meal => meal.HasOwnCourse) == true;
}
