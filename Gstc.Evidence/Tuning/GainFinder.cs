using Gstc.Model;
using Gstc.Properties;
using Gstc.Verify.Tuning;

namespace Gstc.Evidence;

/// <summary>Joins the search for gains, which only estimates, to the proofs that decide.</summary>
internal sealed class GainFinder : IProgress<string>
{
    /// <summary>An estimated shortfall beyond this is not worth polishing, mg/dL.</summary>
    private const double Hopeless = 12;

    /// <summary>One below this is worth some more generations at any effort.</summary>
    private const double NearMiss = 4;

    private readonly TuneOptions options;
    private readonly CancellationToken cancellation;
    private readonly GainSearch search;
    private readonly Judge judge;
    private string stage = "";
    private int? lastMeal;

    /// <summary><paramref name="given"/> is the user's study, if it came with gains. Every study that follows has those gains.</summary>
    public GainFinder(Study? given, TuneOptions options, CancellationToken cancellation)
    {
        (this.options, this.cancellation) = (options, cancellation);
        (search, judge) = (new(options.Seed, Environment.ProcessorCount, this, cancellation), new(options.Effort, cancellation) { Given = given });
    }

    /// <summary>The estimated margins of the best gains for the study that <see cref="Run"/> was given.</summary>
    public Outlook? Best { get; private set; }

    /// <summary>What each report of progress begins with.</summary>
    public string Heading { get; set; } = "";

    private bool HasGains => judge.Given is not null;

    private bool IsQuick => options.Effort == SearchEffort.Quick;

    private int FirstGenerations => IsQuick ? 8 : 20;

    public void Report(string value) => options.Progress?.Report($"{Heading}{stage}: {value}");

    /// <summary>The study with gains whose proof was accepted, or null.</summary>
    public Study? Run(Study study)
    {
        stage = "tuning";
        search.Explore(study, HasGains, FirstGenerations);
        var outlook = search.Follow(study, IsQuick ? 4 : 10, 0);
        if (outlook.Least > -Hopeless && !IsQuick)
        {
            outlook = search.Polish(study, 5, outlook.Least > 0 ? 0 : judge.Beyond);
        }

        for (var retry = 0; retry < 3 && outlook.Least is < 0 and > -NearMiss; retry++)
        {
            outlook = search.Polish(study, 4, judge.Beyond);
        }

        Best = outlook.IsKnown ? outlook : null;
        Report("proving the best gains");
        return new[] { search.Best(study), study }.Take(HasGains ? 2 : 1).FirstOrDefault(judge.Certifies);
    }

    /// <summary>How much margin each eased assumption would give, after tuning again, the most first. Call it after <see cref="Run"/>.</summary>
    public IReadOnlyList<Relaxation> Relax(Study study)
    {
        stage = "looking for the assumption that binds";
        var generations = IsQuick ? 3 : 6;
        if (Best is not { } now || search.Try(study, study, generations) is not { IsKnown: true } unchanged)
        {
            return [];
        }

        return [.. Relaxation.Variants(study).Select(Measure).OrderByDescending(relaxation => relaxation.Gain)];

        Relaxation Measure((Assumption Assumption, string Change, Study Study) variant)
        {
            Report(variant.Change);
            var gain = Math.Max(0, search.Try(study, variant.Study, generations).Least - unchanged.Least);
            return new(variant.Assumption, variant.Change, gain, now.Least < 0 && now.Least + gain > 0);
        }
    }

    /// <summary>The study with the largest meal up to the rung <paramref name="top"/> for which gains were found and proved, and with those gains.</summary>
    /// <remarks>It goes on from the gains and the meal of the call before.</remarks>
    public Study? LargestMeal(Study study, int top)
    {
        var meals = Ladder.OfMeals(study);
        stage = "looking for the largest meal";
        if (top < 0)
        {
            return null;
        }

        var rung = (Best is { Least: > -Hopeless } ? meals.Own : lastMeal) is { } known ? Math.Min(top, known) : Begin(meals, top);
        for (var (round, settled) = (0, false); round < 8; round++)
        {
            var outlook = settled && !IsQuick ? search.Polish(meals[rung], 3, judge.Beyond) : search.Follow(meals[rung], IsQuick ? 4 : 6, judge.Beyond);

            // A rate of meals moves the top of the range by itself over S_G + X, and tuning shares that out between both ends.
            var rate = meals[rung].Meals.MaxRate.ToDouble();
            var clearance = study.Population.SG.Low.ToDouble() + (rate / study.AimedRange.High.ToDouble()) + 0.002;
            var spare = outlook.Least < 0 ? outlook.Least : Math.Min(outlook.Funnels, outlook.HasTop ? (outlook.Low + outlook.High) / 2 : outlook.Low);
            var aim = Math.Max(rate / 2, rate + (2 * clearance * spare));
            var (before, wasSettled) = (rung, settled);
            rung = Math.Max(0, Ladder.Last(rung, top, 1, next => meals[next].Meals.MaxRate.ToDouble() <= aim));
            settled = Math.Abs(rung - before) <= 1 + (before / 25);
            if (wasSettled && settled)
            {
                break;
            }
        }

        var gains = search.Best(meals[rung]).Gains;
        Study? largest = null;
        var last = Ladder.Last(rung, top, 1, next =>
        {
            // A smaller meal alone may not mend the bottom of the range, so the gains follow it down.
            if (largest is null && next < rung - 1)
            {
                search.Follow(meals[next], 4, judge.Beyond);
                gains = search.Best(meals[next]).Gains;
            }

            Report($"proving {meals.Text(next)}");
            var candidate = meals[next].With(gains: gains);
            var proved = judge.Certifies(candidate) ? candidate : null;
            largest = proved ?? largest;
            return proved is not null;
        });
        lastMeal = last < 0 ? null : last;
        return LargestWithGivenGains(meals, last + 1, top) ?? largest;
    }

    /// <summary>The search is local, so the gains given may hold a larger meal than those that it found. Null if they fail at the rung <paramref name="first"/>.</summary>
    internal Study? LargestWithGivenGains(Ladder meals, int first, int top)
    {
        var above = HasGains ? Ladder.Last(0, top - first, 1, IsProved) : -1;
        return above < 0 ? null : meals[first + above];

        bool IsProved(int offset)
        {
            Report($"proving {meals.Text(first + offset)} with the gains given");
            return judge.Certifies(meals[first + offset]);
        }
    }

    /// <summary>Starts the search afresh at a meal well within the pump's reach, and at smaller ones while every bound runs away.</summary>
    private int Begin(Ladder meals, int top)
    {
        var rung = 2 * top / 3;
        while (!search.Explore(meals[rung], ownGains: false, FirstGenerations).IsKnown && rung > 0)
        {
            rung /= 3;
        }

        return rung;
    }
}
