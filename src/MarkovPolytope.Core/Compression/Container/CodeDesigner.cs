using MarkovPolytope.Aifv;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Compression.Container;

/// <summary>Proposes codes for a block.</summary>
internal static class CodeDesigner
{
    // Where Huffman's code is closer to the ideal than this, two trees get most of the rest, and decode faster than three.
    private const double WasteForThreeTrees = 1.02;

    // More trees stop helping at some point, but seldom just at the first count that gains nothing.
    private const int MostMisses = 2;

    /// <summary>Codes that might be smaller, with their tables, than <paramref name="sizeToBeat"/>.</summary>
    public static List<Candidate> Propose(
        SymbolCounts counts,
        double sizeToBeat,
        Effort effort,
        CancellationToken cancellation
    )
    {
        List<Candidate> candidates = [];
        if (counts.IdealSize >= sizeToBeat)
        {
            return candidates;
        }

        var (byRank, falling) = Rank(counts);
        int misses = Design(effort.TreeCounts[0]) ? 0 : 1;
        bool isFarFromIdeal = sizeToBeat - counts.TableSize > WasteForThreeTrees * counts.IdealSize;
        foreach (int treeCount in effort.SearchesOnce ? [isFarFromIdeal ? 3 : 2] : effort.TreeCounts[1..])
        {
            // A search is worth starting only if an ideal code, with a table for more trees, would win.
            if (misses == MostMisses || counts.IdealSize + (2 * counts.TableSize) >= sizeToBeat)
            {
                break;
            }

            misses += Design(treeCount) ? 0 : 1;
        }

        return candidates;

        // Says whether the new code is the best so far.
        bool Design(int treeCount)
        {
            TreeShape[] shapes = ShapesFor(falling, counts.Total, treeCount, effort.Search, cancellation);
            var code = BlockCode.FromShapes(counts.Width, counts.Symbols, byRank, shapes);
            double size = code.Table.Length + code.ExpectedSize(counts);
            candidates.Add(new Candidate(code, BlockKind.NewCode, size));
            sizeToBeat = Math.Min(sizeToBeat, size);
            return size == sizeToBeat;
        }
    }

    private static (int[] ByRank, int[] Falling) Rank(SymbolCounts counts)
    {
        // The index breaks ties, so the order does not depend on how the runtime sorts.
        var keys = new long[counts.Counts.Length];
        for (int index = 0; index < keys.Length; index++)
        {
            keys[index] = ((long)-counts.Counts[index] << 32) | (uint)index;
        }

        Array.Sort(keys);
        return (Array.ConvertAll(keys, key => (int)key), Array.ConvertAll(keys, key => -(int)(key >> 32)));
    }

    private static TreeShape[] ShapesFor(
        int[] falling,
        int total,
        int treeCount,
        SolveOptions search,
        CancellationToken cancellation
    ) =>
        treeCount == 1
            ? [Huffman.ShapeOf<int>(falling)]
            :
            [
                .. ChainSolver
                    .Solve(
                        new TreeProblem(Array.ConvertAll(falling, count => (double)count / total), treeCount),
                        search,
                        cancellation
                    )
                    .States.Select(state => ((TreeState)state).Shape),
            ];
}

/// <summary>A way to code a block, and the bytes that it is expected to take.</summary>
internal sealed record Candidate(BlockCode Code, BlockKind Kind, double ExpectedSize);
