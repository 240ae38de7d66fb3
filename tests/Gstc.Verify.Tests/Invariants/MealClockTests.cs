using Gstc.Verify.Checking;
using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tests.Invariants;

public class MealClockTests
{
    private static readonly Study Study = Study.Load(Repository.ExamplePath("subject-1")).WithoutUpperLimit();
    private static readonly Invariant Sound = Closure.Search(Study, Study.Population, -0.5, new(), default).Invariant;

    private static readonly Dictionary<string, Func<Study, Study>> HarderStudies = new()
    {
        ["closer meals"] = s => s.With(meals: s.Meals with { Spacing = 220 }),
        ["meals that last for ever"] = s => s.With(meals: s.Meals with { Spacing = null }),
        ["larger meals"] = s => s.With(meals: s.Meals.WithSize(63)),
        ["quicker meals"] = s => s.With(meals: s.Meals with { PeakTime = new(35, 40) }),
        ["slower meals"] = s => s.With(meals: s.Meals with { PeakTime = new(40, 45) }),
        ["grazing"] = s => s.With(meals: s.Meals with { Grazing = 2 }),
        ["a smaller volume"] = s => s.With(s.Population with { GlucoseVolume = 240 }),
        ["uptake"] = s => s.With(s.Population with { Uptake = 0.1 }),
        ["a longer insulin lag"] = s => s.With(s.Population with { InsulinLag = new(47, 55) }),
        ["no insulin lag"] = s => s.With(s.Population with { InsulinLag = 0 }),
        ["a longer sensor lag"] = s => s.With(device: s.Device with { SensorLag = 12 }),
        ["a relative sensor error"] = s => s.With(device: s.Device with { RelativeSensorError = 0.1 }),
    };

    public static TheoryData<string> HarderStudyNames => [.. HarderStudies.Keys];

    [Fact]
    public void The_tables_as_found_and_read_back_hold_what_real_runs_reach() =>
        Assert.True(Checker.Check(Study, CertificateFile.Read(CertificateFile.Write(Sound))).Proved.Value.Glucose.Contains(new(80.2, 225.4)));

    [Theory]
    [MemberData(nameof(HarderStudyNames))]
    public void The_tables_prove_nothing_of_a_harder_study(string change) => Assert.Null(Checker.Check(HarderStudies[change](Study), Sound).Proved);

    [Fact]
    public void Every_table_of_a_meal_is_needed()
    {
        var fasting = Sound.Phases[0].Table;

        Assert.Null(Checker.Check(Study, Sound with { Meal = [] }).Proved);
        Assert.Null(Checker.Check(Study, Sound with { Meal = [.. Sound.Meal.Take(20)] }).Proved);
        Assert.Null(Checker.Check(Study, Sound with { Meal = [Sound.Meal[0], .. Sound.Meal.Skip(2)] }).Proved);
        Assert.Contains("may start", Checker.Check(Study, Sound with { Meal = [fasting with { Runs = [.. fasting.Runs.Skip(1)] }, .. Sound.Meal.Skip(1)] }).Fault);
    }

    [Theory]
    [InlineData("240", 48)]
    [InlineData("239.999999999", 47)]
    [InlineData("244", 48)]
    public void The_next_meal_may_begin_in_the_sample_in_which_the_spacing_can_end(string spacing, int sample) =>
        Assert.Equal(sample, ClockOf(Study.With(meals: Study.Meals with { Spacing = Exact.Parse(spacing) })).FirstReady);

    [Theory]
    [InlineData(240, 40, 40)]
    [InlineData(15, 20, 90)]
    [InlineData(70, 5, 30)]
    public void The_ceiling_holds_meals_as_close_as_they_may_be(int spacing, int quickest, int slowest)
    {
        var study = Study.With(meals: Study.Meals with { Spacing = spacing, PeakTime = new(quickest, slowest), Grazing = 3 });
        var clock = ClockOf(study);
        var nearest = 0.0;
        foreach (var sample in (int[])[0, 1, 2, 5, 8, 20, 60, 200])
        {
            var ceiling = clock.During(sample)[0].Most;
            foreach (var age in Enumerable.Range(-10, 21).Select(k => (5 * sample) + (k / 2.0)))
            {
                var rate = study.Meals.GrazingRate.ToDouble() + Enumerable.Range(0, 200).Sum(k => Highest(age + (k * spacing)));
                Assert.True(rate <= Math.Min(ceiling, clock.From(sample)[0].Most) && rate <= study.Meals.MaxRate.ToDouble(), $"at age {age}");
                nearest = Math.Max(nearest, rate / ceiling);
            }
        }

        Assert.InRange(nearest, 0.9, 1);

        double Highest(double age) => Enumerable.Range(quickest, slowest - quickest + 1).Max(peak => new Meal(0, 60) { PeakTime = peak }.RateAt(age, study.Absorption));
    }

    private static MealClock ClockOf(Study study) => new(study, study.Population, new(study, study.Population, 1, default));
}
