using Gstc.Properties;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;
using Interval = Gstc.Verify.Checking.Interval;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>The whole proof against real trajectories, on studies drawn from a seed. GSTC_SOUNDNESS_STUDIES asks for more of them.</summary>
public class SoundnessTests
{
    /// <summary>The search is the only independent check of the proof, so plain random runs may not pass it by more mg/dL.</summary>
    private const double MostLead = 2;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("GSTC_SOUNDNESS_STUDIES"), out var count) ? count : 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_state_lies_in_its_cell_and_no_proved_study_is_refuted(int seed)
    {
        var random = new SeededRandom(1000 + seed);
        var (study, invariant) = DrawClosed(random);

        var check = Checker.Check(study, invariant);

        Assert.True(check.Proved.HasValue, check.Fault);
        var (proved, premises) = (check.Proved.Value, new Premises(study, study.Population, 1, default));
        var worst = WorstCase.Search(study, new() { Shrink = false });
        Assert.All(worst.Counterexamples, counterexample => Assert.DoesNotContain(counterexample.Claim, check.Claims));
        var drawn = Drawn(study, random);
        Assert.InRange(LeadOf(drawn, study, worst), double.MinValue, MostLead);
        Scenario[] scenarios = [.. drawn[..9], worst.Lowest.Scenario, worst.Highest.Scenario];
        Assert.True(!premises.HasFilter || invariant.Nudges.Contains(NudgeWatcher.Over(study, scenarios)));
        var sampleTime = study.Device.SampleTime.ToDouble();
        foreach (var scenario in scenarios)
        {
            var run = Simulator.Run(study, scenario);
            Assert.True(proved.Glucose.Contains(new(run.Glucose.Min, run.Glucose.Max)));
            Assert.True(proved.Command.Contains(new(run.Rate.Min, run.Rate.Max)));
            Assert.True(proved.ActionError.Contains(new(run.ActionError.Value.Min, run.ActionError.Value.Max)));
            Assert.True(proved.InsulinError.Contains(new(run.InsulinError.Value.Min, run.InsulinError.Value.Max)));
            foreach (var row in run.Rows.Where(row => row.Minute % sampleTime == 0))
            {
                var sample = (int)(row.Minute / sampleTime);
                var sinceMeal = scenario.Meals.Select(meal => sample - (int)(meal.At / sampleTime)).Where(samples => samples >= 0).DefaultIfEmpty(int.MaxValue).Min();
                var table = invariant.Meal.ElementAtOrDefault(sinceMeal) ?? invariant.Phases.Last(phase => phase.FirstSample <= sample).Table;
                Assert.True(InItsCell(table, premises, LoopState.Of(row)), $"minute {row.Minute}");
            }
        }
    }

    [Theory]
    [InlineData(29, 14, 40, 40)]
    [InlineData(30, 5, 10, 60)]
    [InlineData(15, 20, 20, 45)]
    [InlineData(61, 7, 15, 15)]
    public void No_random_adversary_beats_the_search_where_meals_overlap(int spacing, int sampleTime, int soonest, int latest)
    {
        var study = Study.Load(Repository.ExamplePath("nominal-70g"));
        study = study.With(
            meals: MealBound.Carbs(25) with { Spacing = spacing, PeakTime = new(soonest, latest) },
            device: study.Device.With(sampleTime: sampleTime));
        var drawn = Drawn(study, new(spacing));

        Assert.InRange(LeadOf(drawn, study, WorstCase.Search(study, new() { Claims = [] })), double.MinValue, MostLead);

        // A search that eats less often than it may is found out.
        var timid = study.With(meals: study.Meals with { Spacing = spacing + (2 * sampleTime) });
        Assert.True(LeadOf(drawn, study, WorstCase.Search(timid, new() { Claims = [], Effort = SearchEffort.Quick })) > MostLead);
    }

    private static Scenario[] Drawn(Study study, SeededRandom random) =>
        [.. Enumerable.Range(0, 90).Select(k => RandomLoops.DrawScenario(study, random, 900, Math.Pow(10, k % 3)))];

    /// <summary>How much further than the search some of the <paramref name="scenarios"/> go, mg/dL.</summary>
    private static double LeadOf(Scenario[] scenarios, Study study, SearchResult search) => scenarios
        .Select(scenario => Simulator.Run(study, scenario).Glucose)
        .Max(glucose => Math.Max(search.Lowest.Glucose - glucose.Min, glucose.Max - search.Highest.Glucose));

    /// <summary>Draws until a coarse search closes: some gains run away, and they leave nothing to test.</summary>
    private static (Study, Invariant) DrawClosed(SeededRandom random)
    {
        for (var draw = 0; draw < 20; draw++)
        {
            var study = RandomLoops.WithDrawnDosing(RandomLoops.DrawStudy(random), random);
            var level = (study.Device.SampleTime < 5 ? 0 : 1) - (study.Meals.Spacing is null ? 0 : 1);
            if (Closure.Search(study, study.Population, level, new(), default).Invariant is { } invariant)
            {
                return (study, invariant);
            }
        }

        throw new InvalidOperationException("No search closed.");
    }

    private static bool InItsCell(Table table, Premises premises, LoopState state)
    {
        var grid = table.Grid;
        var insulin = state.Estimate.Insulin;
        Assert.True(grid.Columns.TryLocate(state.Estimate.Action - (premises.Shear * (Interval)insulin), out var first, out var last));
        return table.Runs.Where(run => first <= run.Column && run.Column <= last).Any(run => table.BoxesOf(run).Index().Any(
            each => grid.Rows[run.FirstRow + each.Index].Contains(insulin) && state.IsIn(each.Item, premises, grid.Shape)));
    }
}
