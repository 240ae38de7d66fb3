using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tests.Invariants;

public class CheckerTests
{
    private static readonly Study Study = Study.Load(Repository.ExamplePath("population-50g"));
    private static readonly Invariant Sound = Search(Study, 1.5);

    private static readonly Dictionary<string, Func<Study, Study>> HarderStudies = new()
    {
        ["larger meals"] = s => s.With(meals: MealBound.Carbs(51)),
        ["a worse sensor"] = s => s.With(device: new(5, 144, 11)),
        ["a pump error"] = s => s.With(device: new(5, 144, 10, 0.5)),
        ["a dose step"] = s => s.With(device: s.Device with { DoseStep = 0.05 }),
        ["missed readings"] = s => s.With(device: s.Device with { MissedReadings = true }),
        ["a longer sample time"] = s => s.With(device: new(5.5, 144, 10)),
        ["a wider P3"] = s => s.With(s.Population.With(p3: Bounds.Around(1.3e-5, 0.12))),
        ["a wider S_G"] = s => s.With(s.Population.With(sG: Bounds.Around(0.028, 0.12))),
        ["another observer"] = s => s.With(estimator: new ObserverEstimator(new(p3: 1.2e-5))),
        ["the filter"] = s => s.With(estimator: new EkfEstimator()),
        ["a higher gain"] = s => s.With(gains: new(0.018, 127, s.Gains.FunnelX, s.Gains.FunnelI, s.Ramp)),
        ["a funnel that starts wide"] = s => s.With(gains: new(0.0167, 127, new(0.02, 0.0102, 0.01), s.Gains.FunnelI, s.Ramp)),
    };

    public static TheoryData<string> HarderStudyNames => [.. HarderStudies.Keys];

    public static TheoryData<int> Places => [.. Enumerable.Range(0, Sound.Shape.Size)];

    private static Table Table => Sound.Phases[0].Table;

    [Fact]
    public void The_table_as_found_is_accepted()
    {
        var result = Checker.Check(Study, Sound);
        Assert.True(result.Accepted, result.Fault);
        Assert.Equal([Claim.Glucose, Claim.Pump], result.Claims);
    }

    [Theory]
    [MemberData(nameof(Places))]
    public void One_shrunk_bound_is_rejected(int place)
    {
        var size = Sound.Shape.Size;
        var (outermost, at) = Table.Runs.SelectMany(run => Enumerable.Range(0, Table.LengthOf(run)).Select(k => (run, at: (k * size) + place))).MinBy(each => each.run.Bounds[each.at]);
        int[] bounds = [.. outermost.Bounds];
        bounds[at] += 2;

        AssertRejected(Table.Runs.Select(run => run == outermost ? run with { Bounds = bounds } : run));
    }

    [Fact]
    public void One_dropped_cell_is_rejected()
    {
        var run = Table.Runs[Table.Runs.Count / 2];
        var cut = Table.LengthOf(run) / 2;
        var before = run with { Bounds = run.Bounds[..(cut * Sound.Shape.Size)] };
        var after = run with { FirstRow = run.FirstRow + cut + 1, Bounds = run.Bounds[((cut + 1) * Sound.Shape.Size)..] };
        AssertRejected([.. Table.Runs.Except([run]), before, after]);
    }

    [Theory]
    [InlineData(-1, 1000)]
    [InlineData(double.NaN, 1000)]
    [InlineData(1e10, 1000)]
    [InlineData(1, -1000)]
    [InlineData(1, 3000)]
    public void A_slope_out_of_range_is_refused(double ahead, double behind) =>
        Assert.Throws<InvalidDataException>(() => new BoxShape(false, null, [new(1, 0, ahead)], [new(1, 0, 1)], [behind, 3000]));

    [Fact]
    public void A_dropped_last_column_is_rejected() => AssertRejected(Table.Runs.Where(run => run.Column != Table.Runs[^1].Column));

    [Fact]
    public void Both_boxes_of_a_cell_that_has_two_are_stepped()
    {
        var wide = Table.Runs[0] with { Bounds = [.. Table.Runs[0].Bounds.Select(bound => bound - 500)] };
        AssertRejected([wide, .. Table.Runs]);
        AssertRejected([.. Table.Runs, wide]);
    }

    [Fact]
    public void A_split_too_fine_to_write_is_the_certificate_s_fault()
    {
        var study = Study.With(Study.Population.With(gB: new Bounds(100, 100 + Exact.Parse("1e-86"))));
        var splits = Enumerable.Range(0, 64).Aggregate((Certificate)Sound, (inner, _) => new Split(SplitParameter.GB, inner, Sound));
        Assert.Contains("too finely", Checker.Check(study, splits).Fault);
    }

    [Fact]
    public void An_empty_table_is_closed_but_rejected() => Assert.Contains("starting state", Checker.Check(Study, WithRuns([])).Fault);

    [Theory]
    [MemberData(nameof(HarderStudyNames))]
    public void A_table_proves_nothing_of_a_harder_study(string change) => Assert.Null(Checker.Check(HarderStudies[change](Study), Sound).Proved);

    [Theory]
    [InlineData(75, 180, Claim.Glucose)]
    [InlineData(70, 175, Claim.Glucose)]
    [InlineData(70, 180, Claim.Funnels)]
    public void A_closed_table_that_is_too_wide_proves_no_claim(int low, int high, Claim claim)
    {
        var result = Checker.Check(new("narrow", new(low, high), Study.Population, Study.Meals, Study.Device, Study.Estimator, Study.Gains, [claim]), Sound);
        Assert.False(result.Accepted);
        Assert.NotNull(result.Proved);
        Assert.DoesNotContain(claim, result.Claims);
    }

    [Fact]
    public void A_parameter_may_be_split_only_if_it_stays_fixed()
    {
        var fixedPatients = Study.With(Study.Population.With(varies: Variation.BetweenPatients));
        var (lower, upper) = Split.Halve(fixedPatients.Population, SplitParameter.P3).Value;
        var split = new Split(SplitParameter.P3, Search(Study, 1.5, lower), Search(Study, 1.5, upper));

        Assert.True(Checker.Check(fixedPatients, split).Accepted);
        Assert.Contains("may move in time", Checker.Check(Study, split).Fault);
        Assert.Null(Checker.Check(fixedPatients, split with { Upper = split.Lower }).Proved);
    }

    [Fact]
    public void Every_phase_of_a_shrinking_funnel_is_needed()
    {
        var study = Study.With(gains: new(0.0167, 127, new(0.02, 0.0102, 0.02), Study.Gains.FunnelI, Study.Ramp));
        var invariant = Search(study, 1);
        var phases = invariant.Phases;

        Assert.True(phases.Count > 2);
        Assert.NotNull(Checker.Check(study, invariant).Proved);
        Assert.Null(Checker.Check(study, invariant with { Phases = [.. phases.SkipLast(1)] }).Proved);
        Assert.Null(Checker.Check(study, invariant with { Phases = [phases[^1]] }).Proved);
        Assert.Null(Checker.Check(study, invariant with { Phases = [phases[0], phases[2], phases[1], .. phases.Skip(3)] }).Proved);
    }

    private static Invariant Search(Study study, double level, Population patients = null) =>
        Closure.Search(study, patients ?? study.Population, level, new(), default).Invariant;

    private static Invariant WithRuns(IEnumerable<Run> runs) => Sound with { Phases = [new(0, new(Table.Grid, [.. runs]))] };

    private static void AssertRejected(IEnumerable<Run> runs) => Assert.Contains("leaves the table", Checker.Check(Study, WithRuns(runs)).Fault);
}
