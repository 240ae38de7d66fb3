using System.Diagnostics;
using System.Globalization;
using Gstc.Evidence;
using Gstc.Model;
using Gstc.Properties;

namespace Gstc.Benchmarks;

/// <summary>
/// How near the boundary <c>certify</c> decides. It draws populations, devices and gains, finds the range that real trajectories
/// reach, and puts each limit of the safe range just 4 to 5 mg/dL outside it. A gap is the distance from that range to the invariant's.
/// </summary>
internal static class Tightness
{
    public static void Run(TimeSpan timeout, IEnumerable<int> seeds)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var (decided, total) = (0, 0);
        Console.WriteLine("seed  spread  varies           T  witnessed       margins   gaps        seconds  verdict");
        foreach (var seed in seeds)
        {
            var (study, low, high) = Draw(seed);
            var clock = Stopwatch.StartNew();
            var result = Certifier.Certify(study, new() { Timeout = timeout });
            var bound = result.ProvedGlucose ?? result.AttemptedGlucose;
            (decided, total) = (decided + (result.Verdict == Verdict.Unknown ? 0 : 1), total + 1);
            Console.WriteLine(
                $"{seed,4}  {(study.Population.P3.High / study.Population.P3.Nominal).ToDouble() - 1,6:F2}  {study.Population.Varies,-15} {study.Device.SampleTime,2}"
                + $"  {low,5:F1} to {high,5:F1}  {low - study.SafeRange.Low.ToDouble(),3:F1}  {study.SafeRange.High.ToDouble() - high,3:F1}"
                + $"  {low - bound?.Low,4:F1}  {bound?.High - high,4:F1}  {clock.Elapsed.TotalSeconds,7:F1}  {result.Verdict}");
        }

        Console.WriteLine($"{decided} of {total} decided");
    }

    /// <summary>Draws until real trajectories come within 15 mg/dL of 70 or of 180, and pass neither by more.</summary>
    private static (Study Study, double Low, double High) Draw(int seed)
    {
        for (var random = new SeededRandom(seed); ;)
        {
            var spread = Number(0, 0.3, 2);
            var patients = new Population(
                Bounds.Around(0.028, spread), Bounds.Around(0.025, spread), Bounds.Around(1.3e-5, spread), Bounds.Around(Exact.Parse("5/54"), Number(0, 0.05, 2)),
                Bounds.Around(Number(80, 115, 0), Number(0, 0.05, 2)), Bounds.Around(15, Number(0, 0.05, 2)), 12, (Variation)random.Next(2));
            var gains = new Gains(
                Number(0.01, 0.026, 4), Number(75, 130, 0), Funnel.Constant(Number(0.005, 0.014, 4)), Funnel.Constant(Number(45, 95, 0)), new Bounds(Number(105, 125, 0), Number(170, 190, 0)));
            var device = new Device(random.Next(4) == 0 ? 10 : 5, 144, Number(0, 10, 0));
            var study = new Study("drawn", new(70, 180), patients, MealBound.Carbs(Number(30, 70, 0)), device, new ObserverEstimator(), gains);
            if (Witnessed(study, SearchEffort.Quick) is ( > 55, < 195) and (( < 85, _) or (_, > 165)))
            {
                var (low, high) = Witnessed(study, SearchEffort.Standard);
                var limits = new Bounds(Math.Floor(10 * (low - random.Uniform(4, 4.9))) / 10, Math.Ceiling(10 * (high + random.Uniform(4, 4.9))) / 10);
                return (new(study.Name, limits, patients, study.Meals, device, study.Estimator, gains), low, high);
            }

            Exact Number(double least, double most, int decimals) => Math.Round(random.Uniform(least, most), decimals);
        }
    }

    private static (double Low, double High) Witnessed(Study study, SearchEffort effort)
    {
        var found = WorstCase.Search(study, new() { Effort = effort, Claims = [] });
        return (found.Lowest.Glucose, found.Highest.Glucose);
    }
}
