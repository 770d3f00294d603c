using MarkovPolytope.Aifv;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Compression.Container;

/// <summary>Proposes codes for a block.</summary>
internal static class CodeDesigner
{
    // Where Huffman's code is closer to the ideal than this, two trees get most of the rest, and decode faster than three.
    private const double WasteForThreeTrees = 1.02;

    /// <summary>A code for each tree count, for as long as one might be smaller, with its table, than those before it and than <paramref name="sizeToBeat"/>.</summary>
    public static List<Candidate> Propose(SymbolCounts counts, double sizeToBeat, Effort effort, CancellationToken cancellation)
    {
        List<Candidate> candidates = [];
        var (byRank, falling) = Rank(counts);
        int misses = 0;
        foreach (int treeCount in effort.TreeCounts)
        {
            // Huffman's algorithm is quick, but a search is worth starting only if an ideal code, with a table for more trees, would win.
            bool isOptional = treeCount > effort.TreeCounts[0];
            if (counts.IdealSize + (isOptional ? 2 * counts.TableSize : 0) >= sizeToBeat)
            {
                break;
            }

            if (isOptional && effort.SearchesOnce && treeCount != (sizeToBeat - counts.TableSize > WasteForThreeTrees * counts.IdealSize ? 3 : 2))
            {
                continue;
            }

            var code = BlockCode.FromShapes(counts.Width, counts.Symbols, byRank, ShapesFor(falling, counts.Total, treeCount, effort.Search, cancellation));
            double size = code.Table.Length + code.ExpectedSize(counts);
            candidates.Add(new Candidate(code, BlockKind.NewCode, size));
            sizeToBeat = Math.Min(sizeToBeat, size);

            if ((size > sizeToBeat && ++misses == 2) || (isOptional && effort.SearchesOnce))
            {
                break;
            }
        }

        return candidates;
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

    private static TreeShape[] ShapesFor(int[] falling, int total, int treeCount, SolveOptions search, CancellationToken cancellation) => treeCount == 1
        ? [Huffman.ShapeOf<int>(falling)]
        : [.. ChainSolver.Solve(new TreeProblem(Array.ConvertAll(falling, count => (double)count / total), treeCount), search, cancellation)
            .States.Select(state => ((TreeState)state).Shape)];
}

/// <summary>A way to code a block, and the bytes that it is expected to take.</summary>
internal sealed record Candidate(BlockCode Code, BlockKind Kind, double ExpectedSize);
