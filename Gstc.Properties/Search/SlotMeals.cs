using System.Runtime.CompilerServices;
using Gstc.Model;

namespace Gstc.Properties;

/// <summary>What is left of a run's spaced meals, for each end of the peak time.</summary>
internal struct Stomach
{
    public MealTail<Real> Quick, Slow;

    /// <summary>The first slot in which the next meal may start.</summary>
    public int ReadyAt;

    public readonly bool IsEmpty => Quick.Slope.Value == 0 && Slow.Slope.Value == 0;
}

/// <summary>Reads the meal bits of <see cref="Moves"/>. A wish to eat too soon comes to nothing, so every schedule keeps the spacing.</summary>
internal sealed class SlotMeals(MealRule rule, Absorption absorption, double sampleTime, int samplesPerSlot)
{
    private readonly Course quick = new(absorption with { PeakMinute = rule.PeakTime.Low }, rule.MaxCarbs, sampleTime);
    private readonly Course slow = new(absorption with { PeakMinute = rule.PeakTime.High }, rule.MaxCarbs, sampleTime);

    /// <summary>In slots.</summary>
    public int Spacing { get; } = rule.SpacingIn(sampleTime * samplesPerSlot);

    /// <summary>Makes a slot's <paramref name="move"/>. True if a meal starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Begin(ref Stomach stomach, int slot, int move)
    {
        if ((move & Moves.Stop) != 0)
        {
            stomach = new() { ReadyAt = stomach.ReadyAt };
        }

        if ((move & Moves.Eat) == 0 || slot < stomach.ReadyAt)
        {
            return false;
        }

        stomach.ReadyAt = slot + Spacing;
        if ((move & Moves.Slow) != 0)
        {
            slow.Eat(ref stomach.Slow);
        }
        else
        {
            quick.Eat(ref stomach.Quick);
        }

        return true;
    }

    /// <summary>Advances by a sample, and gives the meals' mean rate during it, which is near enough to guide a search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Absorb(ref Stomach stomach) => quick.Absorb(ref stomach.Quick) + slow.Absorb(ref stomach.Slow);

    /// <summary>What the meals will still add to glucose, mg/dL.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Left(in Stomach stomach) => quick.Left(stomach.Quick) + slow.Left(stomach.Slow);

    public List<Meal> ToMeals(int[] schedule, Func<int, double> minuteOf)
    {
        var meals = new List<Meal>();
        var (stomach, stopped) = (default(Stomach), 0);
        for (var slot = 0; slot < schedule.Length; slot++)
        {
            var move = schedule[slot];
            for (; (move & Moves.Stop) != 0 && stopped < meals.Count; stopped++)
            {
                meals[stopped] = meals[stopped] with { StopsAt = minuteOf(slot) };
            }

            if (Begin(ref stomach, slot, move))
            {
                meals.Add(new(minuteOf(slot), rule.MaxCarbs) { PeakTime = rule.PeakTime.Width > 0 ? rule.PeakTime.End((move & Moves.Slow) != 0) : null });
            }
        }

        return meals;
    }

    /// <summary>The largest meal at one peak time τ.</summary>
    private readonly struct Course(Absorption absorption, double grams, double sampleTime)
    {
        private readonly double peakTime = absorption.PeakMinute, slope = grams * absorption.SlopePerGram, decay = absorption.Decay(sampleTime);

        public void Eat(ref MealTail<Real> tail) => tail = tail with { Slope = tail.Slope + slope };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Left(in MealTail<Real> tail) => peakTime * (tail.Rate.Value + (peakTime * tail.Slope.Value));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Absorb(ref MealTail<Real> tail)
        {
            var before = Left(tail);
            tail = tail.After(sampleTime, decay);
            return (before - Left(tail)) / sampleTime;
        }
    }
}
