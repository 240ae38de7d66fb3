namespace Gstc.Trials.Tests;

public class PadovaFileTests
{
    private static readonly string Clean = PadovaTable.Of("child#1", "Ann");

    [Fact]
    public void Patients_have_their_group_and_basal_rate_and_start_at_rest()
    {
        var patients = PadovaPatient.Parse(Clean);
        Assert.Equal([("child", 10.0), ("other", 20.0)], patients.Select(patient => (patient.Group, patient.BasalRate)));
        Assert.Equal(125, Alone.Run(patients[1], new(600, []), 1, new Timetable(_ => 20)).Glucose[^1], 1e-9);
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
        var fine = Alone.Run(fast, Simulation.ThreeMeals, 1, new Timetable(_ => 10), refinement: 3).Glucose;
        Assert.InRange(Alone.Run(fast, Simulation.ThreeMeals, 1, new Timetable(_ => 10)).Glucose.Zip(fine, (a, b) => Math.Abs(a - b)).Max(), 0, 0.01);
    }

    [Theory]
    [InlineData("ksc,", "lag,", "ksc", 1, "missing")]
    [InlineData("BW", "BW (lb)", "BW", 1, "not converted")]
    [InlineData("Ann,96", "Ann,96000", "BW", 3, "between 1 and 500")]
    [InlineData("Ann,96", "Ann,NaN", "BW", 3, "NaN")]
    [InlineData("Ann,96", "Ann,", "BW", 3, "empty")]
    [InlineData("Ann", "child#1", "Name", 3, "already used")]
    [InlineData("Ann", "", "Name", 3, "no id")]
    [InlineData("0.007,0.8", "0.007,1", "b", 2, "between")]
    public void Bad_input_names_its_place(string good, string bad, string column, int line, string problem)
    {
        var error = Assert.Throws<InputException>(() => PadovaPatient.Parse(Clean.Replace(good, bad), "patients.csv"));
        Assert.Equal(("patients.csv", line, column), (error.File, error.Line, error.Key));
        Assert.Contains(problem, error.Problem);
    }

    [Theory]
    [InlineData("Gb", "125")]
    [InlineData("Gpb", "250")]
    [InlineData("Gtb", "100")]
    [InlineData("Ipb", "5")]
    [InlineData("Ilb", "2.5")]
    [InlineData("isc1ss", "62.5")]
    [InlineData("isc2ss", "62.5")]
    [InlineData("EGPb", "2.5")]
    [InlineData("Rdb", "2.5")]
    [InlineData("PCRb", "0.02")]
    [InlineData("HEb", "0.6")]
    [InlineData("CL", "0.6")]
    public void An_edit_to_a_column_that_is_not_read_is_warned_of(string column, string value)
    {
        string With(string cell) => PadovaTable.Of("Ann").Replace("Name", $"Name,{column}").Replace("Ann", $"Ann,{cell}");
        Assert.Empty(Warnings(With(value)));
        Assert.StartsWith($"Line 2: {column} of \"Ann\" is 300, but that column is not read.", Assert.Single(Warnings(With("300"))));
        Assert.Single(Warnings(With("high")));
    }

    [Fact]
    public void Every_line_is_a_patient_a_warning_or_an_error()
    {
        var lines = PadovaTable.Of("child#1", "adult#average", "Mean").Split('\n');
        var mean = lines[3].Replace("Mean,144", "Mean,72");
        var annotated = string.Join('\n', "Our patients", lines[0], lines[1], "Adults", lines[2]);
        Assert.Equal(["child#1", "adult#average"], PadovaPatient.Parse(annotated).Select(patient => patient.Name));
        Assert.Equal(["Line 1 ", "Line 4 "], Warnings(annotated).Select(warning => warning[..7]));
        Assert.Equal(6, Assert.Throws<InputException>(() => PadovaPatient.Parse($"{annotated}\n{mean}")).Line);
        Assert.Equal(1, Assert.Throws<InputException>(() => PadovaPatient.Parse(string.Join('\n', lines[2], lines[0], lines[1]))).Line);
    }

    [Fact]
    public void A_copy_saved_by_R_gives_the_same_run()
    {
        var saved = string.Join('\n', Clean.Replace("x0_ ", "x0_.").TrimEnd().Split('\n').Select((line, k) => $"\"{(k > 0 ? k : null)}\",{line}"));
        Assert.Equal(Glucose(Clean), Glucose(saved));
    }

    private static IEnumerable<string> Warnings(string text) =>
        Simulation.Run(Study.Load(Repository.ExamplePath("paper/uva-padova")), new() { Patients = PadovaPatient.Parse(text), Protocol = new(5, []) })
            .Warnings.Where(warning => warning.StartsWith("Line"));

    private static double[] Glucose(string text) => Alone.Run(PadovaPatient.Parse(text)[1], Simulation.ThreeMeals, 1, new Timetable(_ => 25)).Glucose;
}
