namespace MarkovPolytope.Checker;

/// <summary>An action, as a question sees it. It goes to each target with the chance weight / total, and else stops.</summary>
internal sealed record Move(Ratio Cost, Ratio Time, int[] Targets, BigInteger[] Weights, BigInteger Total, bool CanStop)
{
    public static Move Stop(Ratio cost) => new(cost, 1, [], [], 1, CanStop: true);

    /// <summary>The move that takes each of some moves with a chance in proportion to its share.</summary>
    public static Move Mix(Move[] moves, BigInteger[] shares)
    {
        BigInteger sum = shares.Aggregate(Work.Plus),
            product = moves.Select(move => move.Total).Aggregate(Work.Times);
        Ratio Mean(Func<Move, Ratio> of) =>
            moves.Zip(shares, (move, share) => of(move) * share).Aggregate((a, b) => a + b) / sum;
        IEnumerable<BigInteger> Scaled(Move move, BigInteger share)
        {
            BigInteger factor = Work.Times(share, new Ratio(product, move.Total).Floor());
            Work.Spend(move.Weights.Length * Work.OfKeeping(factor.GetBitLength()));
            return move.Weights.Select(weight => Work.Times(weight, factor));
        }

        return new Move(
            Mean(move => move.Cost),
            Mean(move => move.Time),
            [.. moves.SelectMany(move => move.Targets)],
            [.. moves.Zip(shares, Scaled).SelectMany(weights => weights)],
            Work.Times(sum, product),
            moves.Any(move => move.CanStop)
        );
    }

    public Move Negated() => this with { Cost = -Cost };

    /// <summary>The total times the mean of a vector over the next state. A stop counts as 0.</summary>
    public BigInteger Weigh(BigInteger[] vector)
    {
        BigInteger sum = 0;
        for (int i = 0; i < Targets.Length; i++)
        {
            var (weight, value) = (Weights[i], vector[Targets[i]]);
            Work.Spend(Work.OfProduct(weight.GetBitLength(), value.GetBitLength()) + (sum.GetBitLength() / 128));
            sum += weight * value;
        }

        return sum;
    }

    /// <summary>cost + mean of the next value − value, for values in units of 1 / scale.</summary>
    public Ratio Slack(int state, BigInteger[] values, BigInteger scale) =>
        Cost + new Ratio(Weigh(values) - Work.Times(Total, values[state]), Work.Times(Total, scale));
}
