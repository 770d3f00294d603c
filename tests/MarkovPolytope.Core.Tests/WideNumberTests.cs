using System.Numerics;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Tests;

/// <summary>The wider kinds of number, against fractions.</summary>
public class WideNumberTests
{
    [Fact]
    public void Extended_keeps_30_digits_at_any_size() => CheckArithmetic<Extended>(1e-30);

    [Theory]
    [InlineData(128, 1e-36)]
    [InlineData(900, 1e-268)]
    public void WideFloat_keeps_the_bits_that_were_asked_for(int bits, double error)
    {
        WideFloat.Bits = bits;
        CheckArithmetic<WideFloat>(error);
    }

    [Fact]
    public void A_pair_of_doubles_holds_what_one_loses()
    {
        Assert.Equal(new DoubleDouble(1e16, 1), DoubleDouble.Sum(1e16, 1));
        Assert.Equal(new DoubleDouble(1.0 / 3, 1.0 / 3 / (1L << 54)), Scalar.Split(new Fraction(1, 3)));
        Total<double> total = default;
        Array.ForEach([1e16, 1, 1, 1, -1e16], term => total.Add(term));
        Assert.Equal(3, total.Value);
    }

    private static void CheckArithmetic<T>(double error)
        where T : struct, IComparable<T>
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int exponent = random.Next(-900, 900);
            Fraction Next() =>
                Fraction.FromDecimalDigits(
                    (BigInteger)random.NextInt64(long.MinValue, long.MaxValue) * random.NextInt64(),
                    exponent + random.Next(-40, 40)
                ) / random.Next(1, 999);
            var (a, b) = (Next(), Next());
            var (x, y, size) = (Scalar.FromFraction<T>(a), Scalar.FromFraction<T>(b), Scalar.Abs(a) + Scalar.Abs(b));
            foreach (
                var (exact, rounded, terms) in new[]
                {
                    (a + b, x + y, size),
                    (a - b, x - y, size),
                    (a * b, x * y, a * b),
                    (a / b, x / y, a / b),
                }
            )
            {
                Assert.InRange(
                    Scalar.ToDouble((rounded - Scalar.FromFraction<T>(exact)) / Scalar.FromFraction<T>(terms)),
                    -error,
                    error
                );
            }

            Assert.Equal(a < b, x < y);
            Assert.Equal(1, Scalar.ToDouble(x / y) / (a / b).ToDouble(), 3e-16);
        }
    }
}
