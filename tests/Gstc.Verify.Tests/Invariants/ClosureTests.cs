using Gstc.Verify.Invariants;

namespace Gstc.Verify.Tests;

/// <summary>Work is counted in the bytes that it allocates, of which each meal ceiling takes many.</summary>
public sealed class ClosureTests
{
    private const long Megabyte = 1 << 20;

    /// <summary>Each of its 960 samples of a meal has a ceiling that adds up 320 earlier meals.</summary>
    private static Study SlowMeals =>
        EditedExample.Load("subject-1", ("spacing = 240", "spacing = 15"), ("peak_time = 40", "peak_time = 600"));

    [Fact]
    public void A_search_that_was_cancelled_prepares_nothing()
    {
        var study = SlowMeals;
        var bytes = BytesOf(() => Assert.ThrowsAny<OperationCanceledException>(() => Search(study, new(true))));
        Assert.InRange(bytes, 0, Megabyte);
    }

    [Fact]
    public void A_search_prepares_only_the_samples_of_a_meal_that_it_reaches()
    {
        var study = SlowMeals.With(meals: SlowMeals.Meals.WithSize(5000));
        Assert.InRange(BytesOf(() => Assert.Null(Search(study, default).Invariant)), 0, 200 * Megabyte);
    }

    private static Attempt Search(Study study, CancellationToken cancellation) =>
        Closure.Search(study, study.Population, -1, new() { Threads = 1 }, cancellation);

    private static long BytesOf(Action work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
