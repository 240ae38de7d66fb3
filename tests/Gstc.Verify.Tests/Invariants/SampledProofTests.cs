using System.IO.Compression;
using System.Security.Cryptography;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tests.Invariants;

public class SampledProofTests
{
    private static readonly Study Nominal = Example("nominal-70g");

    private static readonly Dictionary<string, Study> EdgeCases = new()
    {
        ["one-minute samples"] = Nominal.With(meals: MealBound.Carbs(40), device: new(1, 144)),
        ["fifteen-minute samples"] = Nominal.With(meals: MealBound.Carbs(42), device: new(15, 144), gains: new(0.008, 50, Funnel.Constant(0.012), Funnel.Constant(120))),
        ["a pump error"] = Nominal.With(meals: MealBound.Carbs(60), device: new(5, 144, 2, 1.5)),
        ["shrinking funnels"] = Nominal.With(meals: MealBound.Carbs(55), gains: new(0.0137, 125, new(0.03, 0.0096, 0.1), new(90, 65, 0.1))),
        ["P2 = n"] = Nominal.With(Nominal.Population.With(p2: Nominal.Population.N, p3: 4.8e-5), MealBound.Carbs(60)),
        ["S_G = 0"] = Nominal.With(Nominal.Population.With(sG: 0, gB: 110), MealBound.Rate(0.1), gains: new(0.004, 30, Funnel.Constant(0.004), Funnel.Constant(40), new Bounds(90, 220))),
        ["an observer with another model"] = Nominal.With(meals: MealBound.Carbs(60), estimator: new ObserverEstimator(new(p2: 0.027, p3: 1.4e-5, n: 0.1, iB: 14))),
    };

    public static TheoryData<string> EdgeCaseNames => [.. EdgeCases.Keys];

    [Theory]
    [InlineData("nominal-70g", 78.99, 173.78)]
    [InlineData("population-50g", 79.62, 172.15)]
    [InlineData("population-15pct", 76.62, 175.88)]
    [InlineData("kalman-filter", 78.6, 161.2)]
    public void Safe_examples_are_proved_around_what_real_trajectories_reach(string name, double low, double high)
    {
        var result = SampledProof.Prove(Example(name));

        Assert.Equal(Obstacle.None, result.Obstacle);
        Assert.InRange(result.Check.Proved.Value.Glucose.Lo, 70, low);
        Assert.InRange(result.Check.Proved.Value.Glucose.Hi, high, 180);
    }

    [Theory]
    [InlineData("too-aggressive", 62.42, 160.06)]
    [InlineData("too-weak", 87.92, 189.65)]
    [InlineData("sensitive-patient", 57.09, 165.54)]
    public void Unsafe_examples_are_not_proved(string name, double low, double high)
    {
        var result = SampledProof.Prove(Example(name), new() { MaxSteps = 40_000 });

        Assert.Equal(Obstacle.Steps, result.Obstacle);
        Assert.Null(result.Certificate);
        Assert.True(result.Reached.Value.Contains(new(low, high)));
    }

    [Theory]
    [MemberData(nameof(EdgeCaseNames))]
    public void Edge_cases_are_proved(string name)
    {
        var result = SampledProof.Prove(EdgeCases[name], new() { MaxSteps = 2_000_000 });
        Assert.True(result.Obstacle == Obstacle.None, $"{result.Obstacle}: {result.Reached}");
    }

    [Fact]
    public void Wide_funnels_are_proved_to_hold()
    {
        var gains = new Gains(0.0137, 125, Funnel.Constant(0.03), Funnel.Constant(130));
        var study = new Study("funnels", Nominal.SafeRange, Nominal.Population, MealBound.Carbs(50), Nominal.Device, Nominal.Estimator, gains, Enum.GetValues<Claim>());
        Assert.Equal(Enum.GetValues<Claim>(), SampledProof.Prove(study).Check.Claims);
    }

    [Fact]
    public void A_wide_population_is_proved_in_parts()
    {
        // A patient whose S_G could jump between these ends would fall lower than any who keeps one value.
        var patients = Nominal.Population.With(sG: new Bounds(0.015, 0.06), varies: Variation.BetweenPatients);
        var study = new Study("wide", new(72, 240), patients, Nominal.Meals, Nominal.Device, Nominal.Estimator, Nominal.Gains);
        var result = SampledProof.Prove(study);

        Assert.Equal(Obstacle.None, result.Obstacle);
        Assert.IsType<Split>(result.Certificate);
    }

    [Theory]
    [Trait("Category", "Determinism")]
    [InlineData("population-50g", 1.5, "62b350eb90643d23582ee5aa2752b0ea")]
    [InlineData("subject-1", -2, "3a3a08e00d5783ed000e1131b16b1110")]
    [InlineData("kalman-filter", 0, "3b78908e685ebaab0b74d9c75dbfb389")]
    public void The_table_is_the_same_on_any_number_of_threads_and_of_lanes(string name, double level, string hash)
    {
        var study = Example(name);
        InvariantOptions[] ways =
        [
            new() { Threads = 1 },
            new() { Threads = 2 },
            new() { Threads = 7 },
            new() { Threads = 1, Lanes = 1 },
            new() { Threads = 1, Lanes = 2 },
            new() { Threads = 1, Lanes = 4 },
            new() { Threads = 1, Lanes = 8 },
        ];
        var files = ways.Select(way => CertificateFile.Write(Closure.Search(study, study.Population, level, way, default).Invariant));
        Assert.All(files, file => Assert.Equal(hash, HashOfContent(file)));

        // The packed bytes depend on the runtime's compressor.
        static string HashOfContent(byte[] file)
        {
            using var content = new ZLibStream(new MemoryStream(file[12..^32]), CompressionMode.Decompress);
            return Convert.ToHexStringLower(SHA256.HashData(content))[..32];
        }
    }

    [Fact]
    public void A_search_stopped_in_one_part_reports_a_range_for_the_whole_population()
    {
        var result = SampledProof.Prove(Example("population-30pct"), new() { MaxSteps = 400_000 });
        Assert.Equal(Obstacle.Steps, result.Obstacle);
        Assert.True(result.Reached.Value.Contains(new(77.71, 164.20)) && result.Reached.Value.Lo < 70, result.Reached.ToString());
    }

    [Fact]
    public void A_time_out_proves_nothing()
    {
        var result = SampledProof.Prove(Example("population-30pct"), new() { Timeout = TimeSpan.FromMilliseconds(50) });
        Assert.Equal(Obstacle.Timeout, result.Obstacle);
        Assert.Null(result.Certificate);
    }

    [Fact]
    public void Cancelling_in_mid_search_stops_it()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => SampledProof.Prove(Example("population-30pct"), new() { Progress = new Canceller(stop) }, stop.Token));
    }

    private static Study Example(string name) => Study.Load(Repository.ExamplePath(name));

    private sealed class Canceller(CancellationTokenSource stop) : IProgress<string>
    {
        public void Report(string value)
        {
            if (value.Contains("so far", StringComparison.Ordinal))
            {
                stop.Cancel();
            }
        }
    }
}
