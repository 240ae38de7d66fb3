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
    private const int Days = 7, WeekCount = 20;

    /// <summary>A study without a guard must have gains, though another controller runs.</summary>
    private static readonly Gains Unused = new(0.01, 100, Funnel.Constant(0.01), Funnel.Constant(60));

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

    /// <summary>
    /// The same for <c>init --log</c>, with the guard alone deciding each dose. The study takes insulin to be so many
    /// times <paramref name="weaker"/> than the rule says.
    /// </summary>
    public static void RunGuarded(string patientsFile, double weaker, string[] logs, TextWriter output)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var patients = PadovaPatient.Load(patientsFile).ToDictionary(patient => patient.Name.Replace('#', '-'));
        output.WriteLine("| Log | Contradicted, % | Verdict | In range, % | Basal alone | Lowest | Lowest in 20 weeks |");
        output.WriteLine("|---|--:|---|--:|--:|--:|--:|");
        foreach (var path in logs)
        {
            var (log, patient) = (PumpLog.Load(path), patients[Path.GetFileNameWithoutExtension(path)]);
            double? isf = weaker == 1 ? null : InsulinRecord.Rule / LoggedDoses.Of(log.Rows).Daily / weaker;
            var audit = new DoseStudy(log.Rows, log.GlucoseUnit, isf, default).Audit;
            var study = audit.Study;

            // A guarded study would be fitted to the patient, and its guard must know no more than the log told.
            var bare = study.With(device: study.Device with { Guard = false }, gains: Unused);
            var guarded = Guard.Around(study, new GreedyController(study));
            var weeks = Weeks(bare, patient, options => Simulation.Run(bare, _ => guarded, options));
            output.WriteLine(
                $"| {patient.Name} | {audit.Contradicted:F2} | {Certifier.Certify(study).Verdict.Id()} | {weeks} |");
        }
    }

    private static string Outcome(Certification tuned, PadovaPatient patient) =>
        $"{Down(tuned.ProvedGlucose!.Value.Low)} | "
        + Weeks(tuned.Study, patient, options => Simulation.Run(tuned.Study, options));

    /// <summary>The first week's time in range, that of basal insulin, its lowest glucose and that of all weeks.</summary>
    private static string Weeks(Study study, PadovaPatient patient, Func<SimulationOptions, SimulationResult> run)
    {
        var options = new SimulationOptions { Patients = [patient], Protocol = Week, Sensor = SensorKind.Cgm };
        var weeks = Enumerable.Range(1, WeekCount).Select(seed => run(options with { Seed = (ulong)seed }).Runs[0]).ToList();
        var basal = Simulation.Run(study, options with { Controller = ControllerKind.Basal }).Runs[0];
        return $"{weeks[0].Metrics?[Metric.TimeInRange]:F1} | {basal.Metrics?[Metric.TimeInRange]:F1} | "
            + $"{Down(weeks[0].Glucose.Min())} | {Down(weeks.Min(week => week.Glucose.Min()))}";
    }

    private static string Down(double glucose) => $"{Math.Floor(10 * glucose) / 10:F1}";
}
