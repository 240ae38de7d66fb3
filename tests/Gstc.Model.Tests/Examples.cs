namespace Gstc.Model.Tests;

internal static class Examples
{
    public const string Plain = """
        format = 1
        name = "Café study"

        [safety]
        glucose = [70, 180]

        [population]
        s_g = { nominal = 0.028, spread = 0.1 }
        p2 = [0.02, 0.03]
        p3 = 1.3e-5
        n = "5/54"
        g_b = 80
        i_b = 15
        v = 12

        [meals]
        max_carbs = 70

        [device]
        sample_time = 5
        sensor_error = 0
        pump_max = 144

        [estimator]
        kind = "observer"

        [controller]
        ramp = [125, 180]
        kappa1 = 0.0137
        kappa2 = 125
        funnel_x = 0.0096
        funnel_i = 65

        """;

    /// <summary>The plain study with one piece of its text replaced.</summary>
    public static string Edited(string old, string replacement)
    {
        Assert.Contains(old, Plain);
        return Plain.Replace(old, replacement);
    }

    public static string FrozenPath(string kind) => Repository.PathOf("tests", "Gstc.Model.Tests", "Frozen", kind + "-format-1.toml");

    public static Study Load(string name) => Study.Load(Repository.ExamplePath(name));

    /// <summary>Every part of a study, in a form that compares by value.</summary>
    public static object Parts(Study study) => (
        study.Name, study.SafeRange, study.HasUpperLimit, study.Population, study.Meals, study.Device,
        study.Estimator, study.GivenGains, study.GlucoseUnit,
        string.Join(",", study.Required),
        study.Evidence with { Hazards = null },
        string.Join("|", study.Evidence.Hazards.Select(hazard => $"{hazard.Id}:{hazard.Description}:{string.Join(",", hazard.Claims)}")));
}
