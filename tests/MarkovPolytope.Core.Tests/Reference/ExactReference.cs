using System.Numerics;

namespace MarkovPolytope.Reference;

internal sealed record PlainState(Fraction Cost, Fraction[] Transitions);

/// <summary>
/// Long-run costs by another road than the product's: the mean cost under a discount of 1 − 1e-60, by Gaussian elimination on
/// fractions. That needs no theory of classes or periods, and is within 1e-40 of the limit on these small chains.
/// </summary>
internal static class ExactReference
{
    private static readonly Fraction Stop = new(1, BigInteger.Pow(10, 60));

    public static bool Agree(Fraction a, Fraction b) => Math.Abs((a - b).ToDouble()) < 1e-40;

    public static Fraction[] CostFromEachStart(IReadOnlyList<PlainState> chain)
    {
        int m = chain.Count;
        Fraction[][] rows =
        [
            .. chain.Select(
                (state, k) =>
                    (Fraction[])
                        [.. state.Transitions.Select((q, j) => (j == k ? 1 : 0) - ((1 - Stop) * q)), Stop * state.Cost]
            ),
        ];
        for (int pivot = 0; pivot < m; pivot++)
        {
            for (int row = 0; row < m; row++)
            {
                Fraction factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
                rows[row] = factor == 0 ? rows[row] : [.. rows[row].Zip(rows[pivot], (a, b) => a - (factor * b))];
            }
        }

        return [.. rows.Select((row, k) => row[m] / row[k])];
    }

    /// <summary>The least cost from each start, by trying every chain.</summary>
    public static Fraction[] BestByEnumeration(IReadOnlyList<PlainState[]> states) =>
        states
            .Aggregate(
                (IEnumerable<PlainState[]>)
                    [
                        [],
                    ],
                (chains, choices) =>
                    chains.SelectMany(chain => choices.Select(state => (PlainState[])[.. chain, state]))
            )
            .Select(CostFromEachStart)
            .Aggregate((best, costs) => [.. best.Zip(costs, (a, b) => a < b ? a : b)]);

    /// <summary>The least cost from type 0, by improving the discounted chain until no single state helps.</summary>
    public static Fraction BestByImprovement(IReadOnlyList<PlainState[]> states)
    {
        PlainState[] chain = [.. states.Select(choices => choices.MinBy(state => state.Cost)!)];
        while (true)
        {
            Fraction[] values = CostFromEachStart(chain);
            Fraction[] relative = [.. values.Select(value => (value - values[0]) * (1 - Stop) / Stop)];
            double[] rounded = [.. relative.Select(value => value.ToDouble())];
            PlainState[] better =
            [
                .. states.Select(
                    (choices, k) =>
                    {
                        double least = choices.Min(Rough);
                        return choices.Where(state => Rough(state) < least + 1e-9).Prepend(chain[k]).MinBy(Exact)!;
                    }
                ),
            ];
            if (better.SequenceEqual(chain))
            {
                return values[0];
            }

            chain = better;

            double Rough(PlainState state) =>
                state.Cost.ToDouble() + state.Transitions.Select((q, j) => q.ToDouble() * rounded[j]).Sum();
            Fraction Exact(PlainState state) =>
                state.Transitions.Zip(relative).Aggregate(state.Cost, (sum, term) => sum + (term.First * term.Second));
        }
    }
}
