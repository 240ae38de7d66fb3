namespace Gstc.Model.Tests;

public class LagTests
{
    private static readonly Study Subject = Examples.Load("subject-1");

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void LanesGiveTheBitsOfOnePatientAtATime(int sensorLag)
    {
        var study = Subject.With(device: Subject.Device with { SensorLag = sensorLag });
        Patient[] patients = [.. Enumerable.Range(0, 8).Select(k => study.Population.Nominal with { InsulinLag = 9 * (k % 5), GB = 110 + k })];
        var alone = patients.Select(patient => Bodies.Run(study, new Drive([patient]), 1)[0]).ToArray();

        Assert.Equal(8, alone.Distinct().Count());
        Assert.All([2, 4, 8], lanes => Assert.Equal(alone, patients.Chunk(lanes).SelectMany(group => Bodies.Run(study, new Drive(group), lanes))));
    }

    [Fact]
    public void TheShortestLagsAreStableAndNearlyNone()
    {
        var none = Subject.With(Subject.Population with { InsulinLag = 0 }, device: Subject.Device with { SensorLag = 0 });
        Study[] shortest = [none.With(none.Population with { InsulinLag = 0.1 }), none.With(device: none.Device with { SensorLag = 0.1 })];

        Assert.All(shortest, study => Assert.InRange(Math.Abs(Last(study) - Last(none)), 1e-6, 0.2));

        static double Last(Study study) => Simulator.Run(study, new(study.Population.Nominal, 500) { Meals = [new(300, 30)] }).Rows[^1].State.Glucose;
    }

    [Theory]
    [InlineData(10, 0.05, 130)]
    [InlineData(10, -0.25, 90)]
    [InlineData(-40, 0.25, 80)]
    public void OfASensorsTwoErrorsTheLargerCounts(double error, double share, double reading) => Assert.Equal(reading, Sensor.Read<Real>(120, error, share).Value);

    [Fact]
    public void APatientsLagCountsWhateverTheStudysAndNeverChanges()
    {
        var study = Examples.Load("nominal-70g");
        var prompt = new Scenario(study.Population.Nominal, 200) { Meals = [new(10, 60)] };
        var slow = prompt with { Patient = prompt.Patient with { InsulinLag = 47 } };

        Assert.True(Simulator.Run(study, slow).Glucose.Max > Simulator.Run(study, prompt).Glucose.Max + 3);
        Assert.Equal("changes", Assert.Throws<InputException>(() => Simulator.Run(study, slow with { Changes = [new(50, prompt.Patient)] })).Key);
        Assert.Equal("patient.insulin_lag", Assert.Throws<InputException>(() => Simulator.Run(Examples.Load("funnels-40g"), slow)).Key);
    }

    /// <summary>Two hours of food and insulin, with a patient in each lane.</summary>
    private sealed class Drive(Patient[] patients) : IBodyLaneWork<PatientState[]>
    {
        public PatientState[] Run<T, TBody>(TBody vacant)
            where T : struct, ILanes<T>
            where TBody : struct, IPatientBody<T>
        {
            foreach (var (lane, patient) in patients.Index())
            {
                vacant.Seat(lane, patient, patient.Rest);
            }

            for (var minute = 0; minute < 120; minute++)
            {
                vacant.Step(new(1.5), new(0.4 * vacant.Sensed), new(1.0));
            }

            return [.. Enumerable.Range(0, patients.Length).Select(lane => vacant.StateOf(lane))];
        }
    }
}
