using System.Globalization;

namespace Gstc.Trials.Tests;

/// <summary>Tests on simglucose's patients and traces, which are not part of this repository.</summary>
public class PadovaReferenceTests
{
    [SkippableFact]
    public void Basal_insulin_and_three_meals_match_trace_a()
    {
        var options = new SimulationOptions { Patients = Patients(), Controller = ControllerKind.Basal };
        var runs = Simulation.Run(Study.Load(Repository.ExamplePath("nominal-70g")), options).Runs.ToDictionary(run => run.Name);
        Assert.InRange(LargestError("open-loop-a.csv", patient => (runs[patient.Name].Glucose, runs[patient.Name].SubcutaneousGlucose!)), 0, 0.05);
    }

    [SkippableFact]
    public void A_bolus_a_suspension_and_close_meals_match_trace_b()
    {
        Assert.InRange(LargestError("open-loop-b.csv", patient => TraceB(patient, 2000)), 0, 0.05);
        Assert.True(LargestError("open-loop-b.csv", patient => TraceB(patient, 1990)) > 0.05, "The comparison must notice a bolus that is 0.5% short.");
    }

    [SkippableFact]
    public void The_usual_step_is_as_accurate_under_violent_dosing_and_in_hypoglycaemia()
    {
        var study = Study.Load(Repository.ExamplePath("too-aggressive"));
        var lowest = double.PositiveInfinity;
        foreach (var patient in Patients())
        {
            // The same doses are given again, because these gains chatter and would magnify any difference in their readings.
            var usual = Alone.Run(patient, Simulation.ThreeMeals, 5, new ObserverController(patient.Fit(study)));
            var doses = new Timetable(minute => usual.Insulin.ElementAtOrDefault((int)minute));
            var fine = Alone.Run(patient, Simulation.ThreeMeals, 5, doses, refinement: 5);
            Assert.InRange(usual.Glucose.Zip(fine.Glucose, (a, b) => Math.Abs(a - b)).Max(), 0, 0.05);
            lowest = Math.Min(lowest, fine.Glucose.Min());
        }

        Assert.InRange(lowest, 0, 54);
    }

    [SkippableFact]
    public void The_average_adult_has_the_means_of_the_ten_adults()
    {
        var adults = Patients().Where(patient => patient.Group == "adult").ToList();
        Assert.Equal(10, adults.Count);
        foreach (var field in typeof(PadovaModel).GetFields().Where(field => field.Name is not ("Vm0" or "Kp1" or "U2ss")))
        {
            var mean = adults.Average(adult => (double)field.GetValue(adult.Model)!);
            Assert.Equal(double.Parse(mean.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), (double)field.GetValue(PadovaPatient.AverageAdult.Model)!);
        }
    }

    [SkippableFact]
    public void The_recorded_gains_keep_every_patient_above_70_on_both_days()
    {
        var evaluation = PadovaEvaluation.Run(Study.Load(Repository.ExamplePath("paper/uva-padova")), new() { Patients = Patients(), Sensor = SensorKind.Cgm });
        Assert.Equal(["adolescent", "adult", "child"], evaluation.ThreeMeals.Groups.Select(group => group.Name));
        Assert.All(evaluation.Fasting.Runs.Concat(evaluation.ThreeMeals.Runs), run => Assert.True(run.Glucose.Min() >= 70, run.Name));
    }

    private static (IReadOnlyList<double>, IReadOnlyList<double>) TraceB(PadovaPatient patient, double bolus)
    {
        var pump = new Timetable(minute => minute is >= 900 and < 1020 ? 0 : patient.BasalRate + (minute == 60 ? bolus : 0));
        var trace = Alone.Run(patient, new(1440, [new(60, 75), new(130, 20), new(700, 55)]), 1, pump);
        return (trace.Glucose, trace.Subcutaneous);
    }

    private static double LargestError(string file, Func<PadovaPatient, (IReadOnlyList<double> Plasma, IReadOnlyList<double> Subcutaneous)> run)
    {
        var traces = File.ReadLines(ReferenceData.PathOf(file)).Skip(1).Select(line => line.Split(','))
            .ToLookup(cells => cells[0], cells => cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray());
        var patients = Patients();
        Assert.Equal(30, patients.Count);
        return patients.Max(patient =>
        {
            var (plasma, subcutaneous) = run(patient);
            Assert.Equal(97, traces[patient.Name].Count());
            return traces[patient.Name].Max(row => Math.Max(Math.Abs(plasma[(int)row[0]] - row[1]), Math.Abs(subcutaneous[(int)row[0]] - row[2])));
        });
    }

    private static IReadOnlyList<PadovaPatient> Patients() => PadovaPatient.Load(ReferenceData.PathOf("simglucose", "vpatient_params.csv"));
}
