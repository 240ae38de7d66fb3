using System.Globalization;
using System.Numerics;

namespace Gstc.Model.Tests;

public class ExactTests
{
    [Fact]
    public void ArithmeticAgreesWithCrossMultiplication()
    {
        var random = new SeededRandom(2);
        for (var k = 0; k < 3000; k++)
        {
            var (a, b, c, d) = (Integer(), BigInteger.Abs(Integer()) + 1, Integer(), BigInteger.Abs(Integer()) + 1);
            (c, d) = k % 5 == 0 ? ((a * d) + random.Next(3) - 1, b * d) : (c, d);
            var (x, y) = (Quotient(a, b), Quotient(c, d));
            Same((a * d) + (c * b), b * d, x + y);
            Same((a * d) - (c * b), b * d, x - y);
            Same(a * c, b * d, x * y);
            Same(-a, b, -x);
            Same(a, b, Exact.Parse(x.ToString()));
            if (!c.IsZero)
            {
                Same(a * d, b * c, x / y);
            }

            var order = ((a * d) - (c * b)).Sign;
            Assert.Equal((order < 0, order <= 0, order == 0, order != 0, order >= 0, order > 0), (x < y, x <= y, x == y, x != y, x >= y, x > y));
            Assert.True(order != 0 || x.GetHashCode() == y.GetHashCode());
        }

        BigInteger Integer() => (new BigInteger((long)random.NextUInt64()) * random.NextUInt64()) >> random.Next(128);

        static Exact Quotient(BigInteger top, BigInteger bottom) => Exact.Parse(FormattableString.Invariant($"{top}/{bottom}"));

        static void Same(BigInteger top, BigInteger bottom, Exact actual)
        {
            Assert.Equal(top * actual.Value.Denominator, actual.Value.Numerator * bottom);
            Assert.Equal(1, actual.Value.Denominator.Sign * BigInteger.GreatestCommonDivisor(actual.Value.Numerator, actual.Value.Denominator));
        }
    }

    [Fact]
    public void TheDefaultIsZero()
    {
        Exact zero = default;
        Assert.Equal((0, "0", 0.0, 0.0, ((Exact)0).GetHashCode()), (zero, zero.ToString(), zero.RoundDown(), zero.RoundUp(), zero.GetHashCode()));
        Assert.Equal<Exact>([3, 0, 0, -3], [zero + 3, zero * 3, -zero, zero - 3]);
        Assert.Throws<DivideByZeroException>(() => 1 / zero);
        Assert.Throws<DivideByZeroException>(() => zero / zero);
    }

    [Fact]
    public void ToDoubleRoundsAsTheRuntimeParsesAndTheDirectedRoundingsEncloseTightly()
    {
        var random = new SeededRandom(3);
        var texts = Enumerable.Range(0, 4000).Select(k => FormattableString.Invariant($"{(long)random.NextUInt64() >> random.Next(60)}e{random.Next(600) - 343}"));
        foreach (var text in texts.Concat(["9007199254740993", "9007199254740995", "9007199254740993.0000001", "0.5", "2.4703282292062328e-324", "1e-400"]))
        {
            var exact = Exact.Parse(text);
            var (down, up) = (exact.RoundDown(), exact.RoundUp());
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), exact.ToDouble());
            Assert.True(Exact.FromBinary(down) <= exact && exact <= Exact.FromBinary(up), text);
            Assert.Equal(Exact.FromBinary(down) == exact ? down : Math.BitIncrement(down), up);
        }
    }

    [Fact]
    public void RoundingBeyondTheDoublesStaysOnItsSide()
    {
        var huge = Exact.Parse("1e400");
        Assert.Equal([double.MaxValue, double.PositiveInfinity, double.NegativeInfinity, double.MinValue], [huge.RoundDown(), huge.RoundUp(), (-huge).RoundDown(), (-huge).RoundUp()]);
    }

    [Fact]
    public void ALiteralMeansItsDecimalAndFromBinaryItsBits()
    {
        Assert.Equal("0.1", ((Exact)0.1).ToString());
        Assert.Equal("0.1000000000000000055511151231257827021181583404541015625", Exact.FromBinary(0.1).ToString());
        Assert.Throws<InputException>(() => (Exact)double.NaN);
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("1,5")]
    [InlineData("1/0")]
    [InlineData("1/2/3")]
    [InlineData("1e401")]
    [InlineData("١٢")]
    public void OtherTextIsNoNumber(string text) => Assert.Throws<InputException>(() => Exact.Parse(text));
}
