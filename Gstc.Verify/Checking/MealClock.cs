using Gstc.Model;

namespace Gstc.Verify.Checking;

/// <summary>Ceilings on D, sample by sample since the last meal began. That was at some time within sample 0.</summary>
internal sealed class MealClock
{
    /// <summary>Over a substep the ceiling is this many level stretches.</summary>
    private const int Stretches = 8;

    /// <summary>Meals older than this many of the longest peak time are bounded together.</summary>
    private const int Memory = 8;

    private readonly Interval sampleTime, substep, peakTime, spacing, rise, steady;
    private readonly int substeps;

    public MealClock(Study study, Population patients, Premises premises)
    {
        sampleTime = premises.SampleTime;
        substep = premises.Substep;
        substeps = premises.Means.Length;

        var meals = study.Meals with { GlucoseVolume = patients.GlucoseVolume };
        peakTime = Interval.Of(meals.PeakTime);
        rise = Interval.Of(meals.RiseOfMeal);
        steady = Interval.Of(meals.Spacing is null ? meals.MaxRate : meals.GrazingRate).Hi;
        if (meals.Spacing is { } minutes)
        {
            Runs = true;
            spacing = Interval.Of(minutes);
            FirstReady = Math.Max(1, (int)(minutes / study.Device.SampleTime).RoundDown());
        }
    }

    /// <summary>Whether meals keep a distance. If not, the ceiling is the same for ever.</summary>
    public bool Runs { get; }

    /// <summary>The first sample in which the next meal may begin.</summary>
    public int FirstReady { get; }

    /// <summary>For the sample that is <paramref name="sample"/> samples after the meal's.</summary>
    public Ceiling[] During(int sample) => [.. Enumerable.Range(0, substeps).Select(k => Over((sampleTime * sample) + (substep * k)))];

    /// <summary>For any sample at all.</summary>
    public Ceiling[] AtAnyTime() => From(0);

    /// <summary>For that sample and all later ones.</summary>
    public Ceiling[] From(int sample)
    {
        var youngest = (sampleTime * (sample - 1)).Lo;
        var most = (steady + (Runs ? Highest(youngest, double.PositiveInfinity) + Earlier(youngest) : 0)).Hi;
        return [.. Enumerable.Repeat(new Ceiling(most, most, 0), substeps)];
    }

    private Ceiling Over(Interval start)
    {
        var length = substep / Stretches;
        var earlier = steady + Earlier((start - sampleTime).Lo);
        var levels = new double[Stretches];
        for (var k = 0; k < Stretches; k++)
        {
            var youngest = (start + (length * k) - sampleTime).Lo;
            var oldest = (start + (length * (k + 1))).Hi;
            levels[k] = (Highest(youngest, oldest) + earlier).Hi;
        }

        var mean = levels.Aggregate((Interval)0, (sum, level) => sum + level) / Stretches;
        Interval ahead = 0, surge = 0;
        foreach (var level in levels)
        {
            ahead += (level - mean) * length;
            surge = surge.Hull(ahead);
        }

        return new(mean.Hi, levels.Max(), surge.Magnitude);
    }

    /// <summary>All meals before one that is at least <paramref name="youngest"/> minutes old. Each is at least the spacing older than the next.</summary>
    private Interval Earlier(double youngest)
    {
        Interval sum = 0;
        var age = youngest;
        do
        {
            age = (age + spacing).Lo;
            sum += Highest(age, double.PositiveInfinity);
        }
        while (age < Memory * peakTime.Hi);

        // From here on the slowest meal is the highest and falls, so the rest is at most its integral over the spacing.
        Interval slowest = peakTime.Hi;
        return sum + (rise * (1 + (age / slowest)) * Flow.Decay(1 / slowest, age) / spacing);
    }

    /// <summary>The most that one meal gives at an age in this range. Its rate has no peak inside the rectangle of ages and peak times, so the highest is on an edge.</summary>
    private Interval Highest(double youngest, double oldest)
    {
        if (oldest <= 0)
        {
            return 0;
        }

        youngest = Math.Max(youngest, 0);
        oldest = Math.Min(oldest, Math.Max(youngest, peakTime.Hi));
        return AtPeakTime(peakTime.Lo).Hull(AtPeakTime(peakTime.Hi)).Hull(AtAge(youngest)).Hull(AtAge(oldest));

        Interval AtPeakTime(double peak) => Rate(Math.Clamp(peak, youngest, oldest), peak);

        Interval AtAge(double age) => Rate(age, Math.Clamp(age / 2, peakTime.Lo, peakTime.Hi));
    }

    private Interval Rate(Interval age, Interval peak) => rise * age * Flow.Decay(1 / peak, age) / (peak * peak);
}
