using MarkovPolytope.Chains;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Parsing.Search;

/// <summary>Tunstall's tree: give the likeliest leaf all its children, for as long as the codewords last.</summary>
/// <remarks>Its mean parse is the sum of its inner nodes' probabilities, so no tree of complete nodes has a longer one.</remarks>
internal static class TunstallTree
{
    public static ParseRoot Of<T>(T[] probabilities, int wordCount, CancellationToken cancellation = default)
        where T : struct, IComparable<T>
    {
        int symbolCount = probabilities.Length;
        if (symbolCount == 1)
        {
            return ParseForest.FromSizes(
                1,
                [
                    [new Run(wordCount - 1, 1)],
                ],
                size => [new Run(size - 1, 1)]
            )[0]!;
        }

        // The inner nodes under a child are the tree's own first few, so a count for each child describes the tree.
        int size = (wordCount - 1) / (symbolCount - 1);
        var (inner, firstSymbols, counts) = (new T[size], new int[size], new int[symbolCount]);
        var leaves = new PriorityQueue<int, (T Negated, int Rank)>(
            probabilities.Select((probability, rank) => (rank, (default(T) - probability, rank)))
        );
        inner[0] = Scalar.One<T>();
        for (int at = 1; at < size && leaves.TryDequeue(out int rank, out var leaf); at++)
        {
            cancellation.ThrowIfCancellationRequested();
            (inner[at], firstSymbols[at]) = (default(T) - leaf.Negated, rank);
            leaves.Enqueue(rank, (default(T) - (probabilities[rank] * inner[++counts[rank]]), rank));
        }

        return ParseForest.FromSizes(symbolCount, [ChildrenOf(size)], ChildrenOf)[0]!;

        Run[] ChildrenOf(int innerCount)
        {
            while (size > innerCount)
            {
                counts[firstSymbols[--size]]--;
            }

            var runs = new List<Run>();
            Array.ForEach(counts, count => ParseForest.Append(runs, count));
            return [.. runs];
        }
    }
}
