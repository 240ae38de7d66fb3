using Gstc.Properties;
using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;
using Interval = Gstc.Verify.Checking.Interval;

namespace Gstc.Verify.Tests.Invariants;

/// <summary>The whole proof against real trajectories, on studies drawn from a seed. GSTC_SOUNDNESS_STUDIES asks for more of them.</summary>
public class SoundnessTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("GSTC_SOUNDNESS_STUDIES"), out var count) ? count : 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_state_lies_in_its_cell_and_no_proved_study_is_refuted(int seed)
    {
        var random = new SeededRandom(1000 + seed);
        var (study, invariant) = DrawClosed(random, banded: seed % 5 == 0);

        var check = Checker.Check(study, invariant);

        Assert.True(check.Proved.HasValue, check.Fault);
        var (proved, premises) = (check.Proved.Value, new Premises(study, study.Population, 1, 1));
        var worst = WorstCase.Search(study, new() { Effort = SearchEffort.Quick, Shrink = false });
        Assert.All(worst.Counterexamples, counterexample => Assert.DoesNotContain(counterexample.Claim, check.Claims));
        var drawn = Enumerable.Range(0, 9).Select(k => RandomLoops.DrawScenario(study, random, 900, Math.Pow(10, k % 3)));
        foreach (var run in drawn.Append(worst.Lowest.Scenario).Append(worst.Highest.Scenario).Select(scenario => Simulator.Run(study, scenario)))
        {
            Assert.True(proved.Glucose.Contains(new(run.Glucose.Min, run.Glucose.Max)));
            Assert.True(proved.Command.Contains(new(run.Rate.Min, run.Rate.Max)));
            Assert.True(proved.ActionError.Contains(new(run.ActionError.Value.Min, run.ActionError.Value.Max)));
            Assert.True(proved.InsulinError.Contains(new(run.InsulinError.Value.Min, run.InsulinError.Value.Max)));
            foreach (var row in run.Rows.Where(row => row.Minute % study.Device.SampleTime.ToDouble() == 0))
            {
                var table = invariant.Phases.Last(phase => phase.FirstSample * study.Device.SampleTime.ToDouble() <= row.Minute).Table;
                Assert.True(InItsCell(table, StepTests.BoxOf(premises, row.State, row.Stages.Value.Estimate)), $"minute {row.Minute}");
            }
        }
    }

    /// <summary>Draws until a coarse search closes: some gains run away, and they leave nothing to test.</summary>
    private static (Study, Invariant) DrawClosed(SeededRandom random, bool banded)
    {
        for (var draw = 0; draw < 20; draw++)
        {
            var study = RandomLoops.DrawStudy(random);
            var level = study.Device.SampleTime < 5 || banded ? 0 : 1;
            if (Closure.Search(study, study.Population, new(level, banded && study.Device.SampleTime >= 5), new(), default).Invariant is { } invariant)
            {
                return (study, invariant);
            }
        }

        throw new InvalidOperationException("No search closed.");
    }

    private static bool InItsCell(Table table, Box<Interval> state)
    {
        var (grid, quantum) = (table.Grid, table.Grid.Quantum);
        return table.Runs.Any(run => Touches(grid.Columns, run.Column, quantum.Drift, state.Drift) && Touches(grid.Bands, run.Band, quantum.ActionError, state.ActionError)
            && run.Boxes.Where((_, k) => Touches(grid.Rows, run.FirstRow + k, quantum.Insulin, state.Insulin)).Any(box => StepTests.Holds(grid.Values(box), state)));

        static bool Touches(int[] cuts, int cell, double unit, Interval value) => cuts[cell] * unit <= value.Hi && value.Lo <= cuts[cell + 1] * unit;
    }
}
