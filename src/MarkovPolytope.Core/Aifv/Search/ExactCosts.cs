using System.Numerics;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search;

/// <summary>The costs of placements at a rational point x, as integers over one denominator.</summary>
internal sealed class ExactCosts
{
    private readonly BigInteger[] weightsBefore;
    private readonly BigInteger levelCost = BigInteger.One;
    private readonly BigInteger[] surcharges;
    private readonly BigInteger denominator;

    /// <param name="weightsBefore">For each rank, and for the count, the sum of the integer weights before it.</param>
    /// <param name="x">The point.</param>
    public ExactCosts(BigInteger[] weightsBefore, Fraction[] x)
    {
        this.weightsBefore = weightsBefore;
        foreach (Fraction coordinate in x)
        {
            levelCost *= coordinate.Denominator / BigInteger.GreatestCommonDivisor(levelCost, coordinate.Denominator);
        }

        surcharges = Array.ConvertAll(x, coordinate => coordinate.Numerator * (levelCost / coordinate.Denominator));
        denominator = levelCost * weightsBefore[^1];
        Grain = ToDouble(weightsBefore.Aggregate(BigInteger.GreatestCommonDivisor));
    }

    /// <summary>Every cost is a multiple of this.</summary>
    public double Grain { get; }

    /// <summary>About how many units of <see cref="WorkMeter"/> one exact product takes.</summary>
    public long WorkFactor => 4 + (weightsBefore[^1].GetBitLength() * levelCost.GetBitLength() / 50_000);

    public BigInteger Of(Slot slot, int firstRank) =>
        ((slot.Level * levelCost) + surcharges[slot.Degree])
        * (weightsBefore[firstRank + slot.Count] - weightsBefore[firstRank]);

    /// <summary>What it adds to move one rank from a slot to a dearer one, and a lighter rank the other way.</summary>
    public BigInteger OfExchange(Slot cheaper, Slot dearer, int heavier, int lighter) =>
        Of(dearer, heavier) - Of(cheaper, heavier) + Of(cheaper, lighter) - Of(dearer, lighter);

    public BigInteger Of(TreeShape shape)
    {
        BigInteger cost = BigInteger.Zero;
        int rank = 0;
        foreach (Slot slot in shape.Slots)
        {
            cost += Of(slot, rank);
            rank += slot.Count;
        }

        return cost;
    }

    public double ToDouble(BigInteger cost) => cost.Sign * Fraction.Quotient(BigInteger.Abs(cost), denominator);
}
