using System.Globalization;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Benchmarks;

/// <summary>
/// The whole way from a log to a closed loop: <c>fit</c>, <c>tune</c>, and then weeks of 40, 60 and 40 g a day on the UVA/Padova patient who made
/// the log, with CGM noise. Neither the fit nor the tuner sees that plant.
/// </summary>
internal static class FromLogs
{
    private const int Days = 7, Weeks = 20;

    private static readonly Protocol Week = new(
        Days * 1440, Enumerable.Range(0, Days).SelectMany(day => Simulation.ThreeMeals.Meals.Select(meal => meal with { At = (day * 1440) + meal.At })));

    /// <summary>Prints a Markdown row for each of the <paramref name="logs"/>. <c>adult-001.csv</c> is that of <c>adult#001</c> in the file of patients.</summary>
    public static void Run(string patientsFile, string[] logs, TextWriter output)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var patients = PadovaPatient.Load(patientsFile).ToDictionary(patient => patient.Name.Replace('#', '-'));
        output.WriteLine("| Log | Held-out error, % | A constant's | Proved low | In range, % | Basal alone | Lowest | Lowest in 20 weeks |");
        output.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var log in logs)
        {
            var patient = patients[Path.GetFileNameWithoutExtension(log)];
            var fit = LogFit.Of(PumpLog.Load(log));
            var tuned = fit.Text is null ? null : Tuner.TuneText(fit.Text, options: new() { Timeout = TimeSpan.FromDays(1) }).Certification;
            var outcome = tuned is not null ? Outcome(tuned, patient) : fit.Text is null ? "not explained | | | |" : "no gains | | | |";
            output.WriteLine($"| {patient.Name} | {fit.HeldOutError:F1} | {fit.ConstantError:F1} | {outcome} |");
        }
    }

    private static string Outcome(Certification tuned, PadovaPatient patient)
    {
        var weeks = Enumerable.Range(1, Weeks).Select(seed => Simulate(ControllerKind.Gstc, seed)).ToList();
        var basal = Simulate(ControllerKind.Basal, 1);
        return $"{Down(tuned.ProvedGlucose!.Value.Low)} | {weeks[0].Metrics?[Metric.TimeInRange]:F1} | {basal.Metrics?[Metric.TimeInRange]:F1} | "
            + $"{Down(weeks[0].Glucose.Min())} | {Down(weeks.Min(week => week.Glucose.Min()))}";

        PatientRun Simulate(ControllerKind controller, int seed) =>
            Simulation.Run(tuned.Study, new() { Patients = [patient], Protocol = Week, Sensor = SensorKind.Cgm, Controller = controller, Seed = (ulong)seed }).Runs[0];

        static string Down(double glucose) => $"{Math.Floor(10 * glucose) / 10:F1}";
    }
}
