using System.Globalization;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Trials;

namespace Gstc.Benchmarks;

/// <summary>
/// The whole way from a log to a closed loop: a study, and then weeks of 40, 60 and 40 g a day on the UVA/Padova
/// patient who made the log, with CGM noise. Nothing that makes the study sees that plant. Each method prints a
/// Markdown row for each log, where <c>adult-001.csv</c> is that of <c>adult#001</c> in the file of patients.
/// </summary>
internal static class FromLogs
{
    private const int Days = 7, Weeks = 20;
    private const string Outcomes = "In range, % | Basal alone | Lowest | Lowest in 20 weeks | Weeks below 70 |";

    private static readonly Protocol Week = new(
        Days * 1440, Enumerable.Range(0, Days).SelectMany(day => Simulation.ThreeMeals.Meals.Select(meal => meal with { At = (day * 1440) + meal.At })));

    /// <summary>By <c>fit</c> and <c>tune</c>.</summary>
    public static void Run(string patientsFile, string[] logs, TextWriter output)
    {
        output.WriteLine($"| Log | Held-out error, % | A constant's | Proved low | {Outcomes}");
        output.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var (log, patient) in Load(patientsFile, logs))
        {
            var fit = LogFit.Of(log);
            var tuned = fit.Text is null ? null : Tuner.TuneText(fit.Text).Certification;
            var outcome = tuned is not null
                ? $"{Down(tuned.ProvedGlucose!.Value.Low)} | {Outcome(tuned.Study, patient)}"
                : fit.Text is null ? "not explained | | | | |" : "no gains | | | | |";
            output.WriteLine($"| {patient.Name} | {fit.HeldOutError:F1} | {fit.ConstantError:F1} | {outcome} |");
        }
    }

    /// <summary>
    /// By <c>init --log</c>, with the guard alone deciding each dose. The study takes insulin to be so many times
    /// <paramref name="weaker"/> than the rule says.
    /// </summary>
    public static void RunGuarded(string patientsFile, double weaker, string[] logs, TextWriter output)
    {
        output.WriteLine($"| Log | Uptake | Contradicted, % | Verdict | {Outcomes}");
        output.WriteLine("|---|--:|--:|---|--:|--:|--:|--:|--:|");
        foreach (var (log, patient) in Load(patientsFile, logs))
        {
            double? isf = weaker == 1 ? null : InsulinRecord.Rule / LoggedDoses.Of(log.Rows).Daily / weaker;
            var audit = new DoseStudy(log.Rows, log.GlucoseUnit, isf, default).Audit;
            output.WriteLine(
                $"| {patient.Name} | {audit.Uptake} | {audit.Contradicted:F2} "
                + $"| {Certifier.Certify(audit.Study).Verdict.Id()} | {Outcome(audit.Study, patient)} |");
        }
    }

    private static IEnumerable<(PumpLog Log, PadovaPatient Patient)> Load(string patientsFile, string[] logs)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var patients = PadovaPatient.Load(patientsFile).ToDictionary(patient => patient.Name.Replace('#', '-'));
        return logs.Select(log => (PumpLog.Load(log), patients[Path.GetFileNameWithoutExtension(log)]));
    }

    private static string Outcome(Study study, PadovaPatient patient)
    {
        var weeks = Enumerable.Range(1, Weeks).Select(seed => Simulate(ControllerKind.Gstc, seed)).ToList();
        var (basal, lowest) = (Simulate(ControllerKind.Basal, 1), weeks.ConvertAll(week => week.Glucose.Min()));
        return $"{weeks[0].Metrics?[Metric.TimeInRange]:F1} | {basal.Metrics?[Metric.TimeInRange]:F1} | "
            + $"{Down(lowest[0])} | {Down(lowest.Min())} | {lowest.Count(glucose => glucose < 70)}";

        PatientRun Simulate(ControllerKind controller, int seed) => Simulation.Run(study, new()
        {
            Patients = [patient],
            Protocol = Week,
            Sensor = SensorKind.Cgm,
            Controller = controller,
            Seed = (ulong)seed,
        }).Runs[0];
    }

    private static string Down(double glucose) => $"{Math.Floor(10 * glucose) / 10:F1}";
}
