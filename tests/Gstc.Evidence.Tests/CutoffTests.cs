using System.Text.Json;
using Gstc.Properties;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Evidence.Tests;

/// <summary>Work that runs out of time or memory is unknown, says which, and blames nothing on the study.</summary>
public sealed class CutoffTests
{
    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    private static readonly Dictionary<string, Func<Exception>> Shortages = new()
    {
        ["plain"] = () => new InsufficientMemoryException(),
        ["in a loop"] = () => new AggregateException(new InsufficientMemoryException()),
        ["beside a stopped worker"] = () => new AggregateException(
            new OperationCanceledException(), new AggregateException(new InsufficientMemoryException())),
        ["wrapped"] = () => new TypeInitializationException("Table", new InsufficientMemoryException()),
    };

    public static TheoryData<string> Kinds => [.. Shortages.Keys];

    private static Study Easy => EditedExample.Load("nominal-70g");

    private static string WithoutGains => Easy.Source[..Easy.Source.IndexOf("[controller]")];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_proof_without_memory_is_unknown_with_a_remedy(string kind)
    {
        var tested = Results.Of("nominal-70g").Findings.With((InvariantResult)null);
        using var proof = new Job<InvariantResult>(_ => throw Shortages[kind](), default);
        var result = new Certification(Certifier.Settle(tested, proof, TimeSpan.Zero, new(true)), new());
        Assert.Equal(Verdict.Unknown, result.Verdict);
        Assert.Equal(["Lack of memory ended the work."], result.Obstacles);
        Assert.Contains("more memory", Assert.Single(result.Suggestions));
    }

    [Fact]
    public void A_proof_without_memory_still_leaves_the_search_to_refute()
    {
        using var proof = new Job<InvariantResult>(_ => throw new InsufficientMemoryException(), default);
        var study = EditedExample.Load("nominal-70g", ("max_carbs = 70", "max_carbs = 90"));
        Assert.Equal(Verdict.Refuted, Certifier.Settle(new(study), proof, TimeSpan.Zero, default).Verdict);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Margins_without_memory_say_so(string kind)
    {
        var report = Margins.Measure(Easy, new() { Progress = new Thrower(Shortages[kind]) });
        Assert.Contains("more memory", Assert.Single(report.Warnings));
        AssertOutOfMemory(report.ToJson());
    }

    [Fact]
    public void Tuning_without_memory_says_so_and_names_no_assumption()
    {
        var options = new TuneOptions { Effort = SearchEffort.Quick, Progress = new Thrower(Shortages["in a loop"]) };
        var result = Tuner.TuneText(WithoutGains, options);
        Assert.Equal((Verdict.Unknown, null), (result.Verdict, result.Binding));
        Assert.Matches("(?s)^NOT FINISHED.*Lack of memory.*more memory", result.ToString());
        Assert.Contains("more memory", CohortTuningText.Reason(new("a") { Result = result }));
        AssertOutOfMemory(result.ToJson());
        AssertOutOfMemory(Tuner.ChartMeals(Study.ParseForTuning(WithoutGains), options, default).ToJson());
    }

    [Fact]
    public void A_cohort_without_memory_keeps_its_verdicts_and_its_bundle_stands()
    {
        var cohort = Cohort.Parse("id,g_b\na,80\nb,81", Easy);
        var result = cohort.Certify(new() { Progress = new Thrower(Shortages["in a loop"]) });
        Assert.Equal((Cutoff.Memory, false), (result.Cutoff, result.TimedOut));
        Assert.Contains(result.Warnings, warning => warning.StartsWith("Lack of memory"));

        var untried = new CohortCertification(cohort, [], [null, null], Cutoff.Memory);
        Assert.Matches("(?s)^UNKNOWN.*Memory ran out with 2 patients.*more memory", untried.ToString());
        using var temporary = new TemporaryDirectory();
        Bundle.Save(untried, temporary.Root, null, default);
        Assert.Empty(Bundle.Check(temporary.Root).Problems);
    }

    [Fact]
    public void The_gate_calls_lack_of_memory_unknown_even_while_it_writes()
    {
        var entry = new GateEntry("a.toml") { Result = Results.Of("nominal-70g"), Error = Shortages["wrapped"]() };
        Assert.Equal(GateOutcome.Unknown, entry.Outcome);
        Assert.Contains("more memory", entry.Reasons.First());
    }

    [Fact]
    public void Lack_of_memory_hides_no_other_fault()
    {
        var both = new AggregateException(new InsufficientMemoryException(), new ContradictionException("both"));
        Assert.Throws<AggregateException>(() => Margins.Measure(Easy, new() { Progress = new Thrower(() => both) }));
    }

    [Fact]
    public void Nothing_is_proved_or_simulated_once_the_grace_is_over()
    {
        var options = new TuneOptions { Timeout = Instant, Grace = 2 * Instant };
        var result = Tuner.Tune(Easy, options);
        Assert.Equal((Verdict.Unknown, true), (result.Verdict, result.TimedOut));
        Assert.Empty(Tuner.ChartMeals(Easy, options).Points);
        Assert.ThrowsAny<OperationCanceledException>(() => new RangeFinder(Easy, true, new()).MeritOf(Easy, new(true)));
    }

    [Fact]
    public void An_unfinished_proof_is_not_called_a_failure()
    {
        var proof = new InvariantResult(Obstacle.Timeout, new Interval(60, 175), 0);
        var result = new Certification(Results.Of("nominal-70g").Findings.With(proof), new());
        Assert.Collection(
            result.Obstacles,
            first => Assert.StartsWith("The time-out", first),
            second => Assert.StartsWith("The unfinished proof still missed the low end by 10.0", second));
        Assert.Equal([Advice.Wait, $"If that does not help: {Advice.Tune}"], result.Suggestions);
    }

    [Fact]
    public void Margins_that_were_not_reached_blame_no_filter()
    {
        var study = EditedExample.Load("kalman-filter").With(estimator: new EkfEstimator(processX: 2e-3));
        var report = Margins.Measure(study, new() { Timeout = Instant });
        Assert.DoesNotContain(report.Notes, note => note.Contains("Kalman"));
        Assert.All(report.Rows.Skip(1), row => Assert.Equal(["not reached", "not reached"], row[2..]));
    }

    [Fact]
    public void A_study_that_was_refuted_before_the_cut_off_still_fails()
    {
        var reports = 0;
        var second = new Thrower(() => ++reports == 2 ? new InsufficientMemoryException() : null);
        var options = new MarginOptions { Effort = SearchEffort.Quick, Progress = second };
        Assert.True(Margins.Measure(EditedExample.Load("too-weak"), options).FailsAsItStands);
    }

    [Fact]
    public void Tuning_says_what_it_left_undone()
    {
        var certified = new TuneFindings(Easy) { Certification = Results.Of("nominal-70g"), Cutoff = Cutoff.Time };
        Assert.Contains("The work ended before time in range was simulated.", TuneText.Caveats(new(certified)));

        var none = new TuneResult(new(Easy) { GivenCutoff = Cutoff.Time });
        Assert.Contains("ended the proof of the gains given", none.ToString());
        Assert.Contains(Advice.Wait, TuneText.Remedies(none));
    }

    private static void AssertOutOfMemory(string json)
    {
        var root = JsonElement.Parse(json);
        Assert.True(root.GetProperty("out_of_memory").GetBoolean());
        Assert.False(root.GetProperty("timed_out").GetBoolean());
    }

    private sealed class Thrower(Func<Exception> next) : IProgress<string>
    {
        public void Report(string value)
        {
            if (next() is { } error)
            {
                throw error;
            }
        }
    }
}
