namespace Gstc.Model.Tests;

internal static class Examples
{
    public static Study Load(string name) => Study.Load(Repository.ExamplePath(name));

    /// <summary>Every part of a study, in a form that compares by value.</summary>
    public static object Parts(Study study) => (
        study.Name, study.SafeRange, study.Population, study.Meals, study.Device, study.Estimator, study.Gains, study.GlucoseUnit,
        string.Join(",", study.Required),
        study.Evidence with { Hazards = null },
        string.Join("|", study.Evidence.Hazards.Select(hazard => $"{hazard.Id}:{hazard.Description}:{string.Join(",", hazard.Claims)}")));
}
