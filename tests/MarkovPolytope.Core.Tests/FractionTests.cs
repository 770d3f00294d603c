using System.Globalization;
using System.Numerics;

namespace MarkovPolytope.Tests;

public class FractionTests
{
    [Theory]
    [InlineData(0.1, "1/10")]
    [InlineData(-2.5, "-5/2")]
    [InlineData(1e-7, "1/10000000")]
    [InlineData(1.5e20, "150000000000000000000")]
    [InlineData(-0.0, "0")]
    public void A_double_is_read_as_its_shortest_decimal(double number, string expected) =>
        Assert.Equal(expected, Fraction.FromDouble(number).ToString());

    [Fact]
    public void Rounding_matches_the_runtimes_parser_for_terms_of_any_size()
    {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            string digits = string.Concat(Enumerable.Range(0, random.Next(1, 40)).Select(_ => random.Next(10)));
            int exponent = random.Next(-300, 260);
            Assert.Equal(
                double.Parse($"{digits}e{exponent}", CultureInfo.InvariantCulture),
                Fraction.FromDecimalDigits(BigInteger.Parse(digits, CultureInfo.InvariantCulture), exponent).ToDouble()
            );
        }
    }

    [Fact]
    public void The_default_value_is_zero()
    {
        Assert.Equal(new Fraction(0, -5), default);
        Assert.Equal("-3/2", (default(Fraction) + new Fraction(6, -4)).ToString());
        Assert.Throws<DivideByZeroException>(() => Fraction.One / default(Fraction));
    }
}
