namespace Gstc.Trials.Tests;

public class PadovaFileTests
{
    private static readonly string Clean = PadovaTable.Of("child#1", "Ann");

    [Fact]
    public void Patients_have_their_group_and_basal_rate_and_start_at_rest()
    {
        var patients = PadovaPatient.Parse(Clean);
        Assert.Equal([("child", 10.0), ("other", 20.0)], patients.Select(patient => (patient.Group, patient.BasalRate)));
        Assert.Equal(125, PadovaLoop.Run(patients[1], new(600, []), 1, new Timetable(_ => 20)).Glucose[^1], 1e-9);
    }

    [Fact]
    public void A_spreadsheets_copy_gives_the_same_run()
    {
        var saved = "\uFEFFOur patients\r\n\r\n" + Clean.Replace(",", " ; ").Replace('.', ',').Replace("\n", "\r\n\r\n").Replace("x0_ ", "X0_").Replace("BW", "bw (kg)");
        Assert.Equal(Glucose(Clean), Glucose(saved));
    }

    [Fact]
    public void A_patient_with_fast_rates_gets_finer_steps()
    {
        var fast = PadovaPatient.Parse(Clean.Replace(",250,0.2,", ",250,15,"))[0];
        var fine = PadovaLoop.Run(fast, Simulation.ThreeMeals, 1, new Timetable(_ => 10), refinement: 3).Glucose;
        Assert.InRange(PadovaLoop.Run(fast, Simulation.ThreeMeals, 1, new Timetable(_ => 10)).Glucose.Zip(fine, (a, b) => Math.Abs(a - b)).Max(), 0, 0.01);
    }

    [Theory]
    [InlineData("ksc,", "lag,", "ksc", 1, "missing")]
    [InlineData("BW", "BW (lb)", "BW", 1, "not converted")]
    [InlineData("Ann,96", "Ann,96000", "BW", 3, "between 1 and 500")]
    [InlineData("Ann,96", "Ann,NaN", "BW", 3, "NaN")]
    [InlineData("Ann,96", "Ann,", "BW", 3, "empty")]
    [InlineData("Ann", "child#1", "Name", 3, "twice")]
    [InlineData("Ann", "", "Name", 3, "no name")]
    [InlineData("0.007,0.8", "0.007,1", "b", 2, "between")]
    public void Bad_input_names_its_place(string good, string bad, string column, int line, string problem)
    {
        var error = Assert.Throws<InputException>(() => PadovaPatient.Parse(Clean.Replace(good, bad), "patients.csv"));
        Assert.Equal(("patients.csv", line, column), (error.File, error.Line, error.Key));
        Assert.Contains(problem, error.Problem);
    }

    private static double[] Glucose(string text) => PadovaLoop.Run(PadovaPatient.Parse(text)[1], Simulation.ThreeMeals, 1, new Timetable(_ => 25)).Glucose;
}
