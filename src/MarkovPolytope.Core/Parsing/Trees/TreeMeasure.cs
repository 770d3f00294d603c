using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Parsing.Trees;

/// <summary>
/// Finds a tree's mean parse and where it leads, by passing probability down from the root. A shared node is
/// visited once, with the probability of all its places.
/// </summary>
internal sealed class TreeMeasure(AifvSource source, int typeCount)
{
    // Keeps a word that is possible from seeming impossible by underflow.
    private const double LeastProbability = 1e-300;

    /// <summary>For each rank, the probability of that symbol or a rarer one; and last 0.</summary>
    public double[] Tails { get; } =
        Array.ConvertAll(source.WeightsBefore, before =>
            Fraction.Quotient(source.WeightsBefore[^1] - before, source.WeightsBefore[^1])
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ParsingState StateOf(ParseRoot tree)
    {
        double[] tails = Tails,
            next = new double[typeCount],
            rented = ArrayPool<double>.Shared.Rent(tree.Index + 1);
        Span<double> reach = rented.AsSpan(0, tree.Index + 1);
        reach.Clear();
        reach[tree.Index] = 1 / tails[tree.Node.First];
        double length = 0;
        for (int at = tree.Index; at >= 0; at--)
        {
            double probability = reach[at];
            if (probability == 0)
            {
                continue;
            }

            ParseNode node = tree.Forest[at];
            int rank = node.First;
            foreach (Run run in node.Runs)
            {
                double share = probability * (tails[rank] - tails[rank += run.Count]);
                reach[run.Node] += share > LeastProbability ? share : LeastProbability;
            }

            length += probability * (tails[node.First] - tails[node.End]);
            next[node.NextTree] +=
                node.End < source.Count ? Math.Max(probability * tails[node.End], LeastProbability) : 0;
        }

        ArrayPool<double>.Shared.Return(rented);
        int[] targets = [.. Enumerable.Range(0, typeCount).Where(type => next[type] > 0)];
        double total = next.Sum();
        double[] probabilities = Array.ConvertAll(targets, type => next[type] / total);
        return new ParsingState(tree, typeCount, length, targets, probabilities, () => ExactRowOf(tree, targets));
    }

    /// <summary>The same in integers over one denominator, which spares a greatest common divisor at each node.</summary>
    public (BigInteger Length, BigInteger[] Next, BigInteger Denominator) InIntegers(ParseRoot tree)
    {
        BigInteger[] before = source.WeightsBefore;
        BigInteger total = before[^1],
            unit = BigInteger.Pow(total, tree.Node.Height),
            length = 0;

        // What a node passes to a child of weight 1. A path divides it by the total once for each symbol.
        var (reach, next) = (new BigInteger[tree.Index + 1], new BigInteger[typeCount]);
        reach[tree.Index] = unit * total;
        for (int at = tree.Index; at >= 0; reach[at--] = 0)
        {
            if (!reach[at].IsZero)
            {
                ParseNode node = tree.Forest[at];
                BigInteger perWeight = reach[at] / total;
                int rank = node.First;
                foreach (Run run in node.Runs)
                {
                    reach[run.Node] += perWeight * (before[rank + run.Count] - before[rank]);
                    rank += run.Count;
                }

                length += perWeight * (before[node.End] - before[node.First]);
                next[node.NextTree] += perWeight * (total - before[node.End]);
            }
        }

        return (length, next, unit * (total - before[tree.Node.First]));
    }

    private ExactRow ExactRowOf(ParseRoot tree, int[] targets)
    {
        var (length, next, denominator) = InIntegers(tree);
        return new ExactRow(
            new Fraction(-length, denominator),
            Array.ConvertAll(targets, type => new Fraction(next[type], denominator))
        );
    }
}
