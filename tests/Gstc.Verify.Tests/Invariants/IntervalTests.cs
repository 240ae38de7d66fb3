using System.Runtime.CompilerServices;
using Gstc.Verify.Checking;

namespace Gstc.Verify.Tests.Invariants;

public class IntervalTests
{
    public static TheoryData<string> Operations => ["+", "-", "*", "/"];

    [Theory]
    [MemberData(nameof(Operations))]
    public void Results_hold_the_exact_fraction_and_little_more(string operation)
    {
        var random = new SeededRandom(operation[0]);
        for (var trial = 0; trial < 1500; trial++)
        {
            var (left, right) = (Draw(random), Draw(random));
            if (operation == "/" && right.Contains(0))
            {
                continue;
            }

            var result = Apply(operation, left, right);
            var corners = (from a in Ends(left) from b in Ends(right) select Apply(operation, a, b)).ToList();
            Assert.True(Exact.FromBinary(result.Lo) <= corners.Min() && corners.Max() <= Exact.FromBinary(result.Hi), $"{left} {operation} {right} = {result}");
            var (lo, hi) = (corners.Min().ToDouble(), corners.Max().ToDouble());
            Assert.True(lo - result.Lo <= (Math.Abs(lo) * 2e-15) + (2e-100 * (1 + left.Magnitude)), $"{left} {operation} {right} = {result}");
            Assert.True(result.Hi - hi <= (Math.Abs(hi) * 2e-15) + (2e-100 * (1 + left.Magnitude)), $"{left} {operation} {right} = {result}");
        }
    }

    [Fact]
    public void Underflow_keeps_both_signs_of_error()
    {
        var product = (Interval)1e-200 * 1e-200;
        Assert.True(product.Lo <= 0 && product.Hi > 0);
    }

    [Fact]
    public void A_study_number_is_enclosed_by_neighbouring_doubles()
    {
        var number = Exact.Parse("5/54");
        var enclosure = Interval.Of(number);
        Assert.True(Exact.FromBinary(enclosure.Lo) < number && number < Exact.FromBinary(enclosure.Hi));
        Assert.Equal(Math.BitIncrement(enclosure.Lo), enclosure.Hi);
    }

    [Fact]
    public void A_failure_spreads_through_every_operation_and_lies_inside_nothing()
    {
        Interval everything = new(double.MinValue, double.MaxValue), one = 1;
        foreach (var failed in new[] { one / new Interval(-1, 1), one / 0, (Interval)1e200 * 1e200 * 0, new Interval(0, double.NaN), new Interval(double.NaN, 1) })
        {
            Interval[] results =
            [
                failed + one, one - failed, failed * 0, one * failed, failed / 2, Interval.ClampToUnit(failed), Interval.PlusOrMinus(failed),
                failed.Hull(one), one.Hull(failed), failed.Intersect(one), one.Intersect(failed),
            ];
            Assert.All(results, result => Assert.False(everything.Contains(result) || result.IsEmpty));
        }
    }

    /// <summary>Each way in which the checker makes a NaN, where the optimiser can see the constant and inline its uses.</summary>
    [Fact]
    [Trait("Category", "Determinism")]
    public void Optimised_code_keeps_a_failure()
    {
        Interval[] results = [.. DividedByZero(new(-1, 1), 1), .. DividedByZero(0, new(-2, 3)), .. Overflowed(8, 1)];

        Assert.All(results, result => Assert.True(double.IsNaN(result.Lo) && double.IsNaN(result.Hi), $"{result}"));

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        static Interval[] DividedByZero(Interval zero, Interval other) =>
        [
            1 / zero, other / zero, other / 0, other.Hull(1 / zero), (1 / zero).Hull(other), other.Intersect(1 / zero),
            (1 / zero).Intersect(new(0, 1)), (1 / zero).Hull(0), Interval.ClampToUnit(other / zero), Interval.PlusOrMinus(1 / zero),
        ];

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        static Interval[] Overflowed(Interval exponent, Interval other)
        {
            var eighth = exponent.Hi < 7 ? 1 / (1 - (exponent * 0.125)) : double.NaN;
            return [eighth * eighth, other * eighth, (1 + other) * eighth];
        }
    }

    [Fact]
    public void Clamping_is_exact()
    {
        Assert.Equal(new Interval(0, 0.25), Interval.ClampToUnit(new(-3, 0.25)));
        Assert.Equal(new Interval(1, 1), Interval.ClampToUnit(new(2, 3)));
        Assert.Equal(new Interval(0, 0), Interval.ClampToUnit(new(-3, -2)));
    }

    private static Exact[] Ends(Interval value) => [Exact.FromBinary(value.Lo), Exact.FromBinary(value.Hi)];

    private static T Apply<T>(string operation, T left, T right)
        where T : IReal<T> => operation switch { "+" => left + right, "-" => left - right, "*" => left * right, _ => left / right };

    private static Interval Draw(SeededRandom random)
    {
        var scale = random.Next(4) == 0 ? 400 : 4;
        var one = Number();
        return ((Interval)one).Hull(random.Next(3) == 0 ? one : Number());

        double Number() => random.Next(8) == 0 ? random.Next(5) - 2 : Math.ScaleB(random.Uniform(-1, 1), random.Next(2 * scale) - scale);
    }
}
