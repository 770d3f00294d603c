using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Compression.Coding;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Compression.Container;

/// <summary>Proposes codes for a block.</summary>
internal static class CodeDesigner
{
    // Where Huffman's code is closer to the ideal than this, two trees get most of the rest, and decode faster than three.
    private const double WasteForThreeTrees = 1.02;

    // A search takes as long as coding some hundred kilobytes. It is started only where quick trees waste these bytes more.
    private const double WasteForSearch = 500;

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

        var (byRank, falling) = Rank(counts.Counts);
        if (effort.IsQuick)
        {
            ProposeQuickly();
            return candidates;
        }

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
        bool Design(int treeCount) => Add(ShapesFor(falling, counts.Total, treeCount, effort.Search, cancellation));

        bool Add(TreeShape[] shapes)
        {
            var code = BlockCode.FromShapes(counts.Width, counts.Symbols, byRank, shapes);
            double size = code.Table.Length + code.ExpectedSize(counts);
            candidates.Add(new Candidate(code, BlockKind.NewCode, size, effort.Surcharge(code, size)));
            sizeToBeat = Math.Min(sizeToBeat, candidates[^1].Cost);
            return candidates[^1].Cost == sizeToBeat;
        }

        void ProposeQuickly()
        {
            TreeShape huffman = Huffman.ShapeOf<int>(falling);
            if (huffman.Slots[^1].Level > DecodeTable.WindowBits)
            {
                TreeShape shortened = QuickTrees.Shortened(huffman, falling, DecodeTable.WindowBits);
                huffman =
                    BitsOf(shortened, falling) <= (1 + effort.LongWordSurcharge) * BitsOf(huffman, falling)
                        ? shortened
                        : huffman;
            }

            Add([huffman]);
            double waste = (BitsOf(huffman, falling) / 8.0) - counts.IdealSize;
            int treeCount = waste > (WasteForThreeTrees - 1) * counts.IdealSize ? 3 : 2;

            // More trees need a larger table, and take back about three quarters of the waste.
            double hope = counts.IdealSize + (waste / 4) + (1.5 * counts.TableSize);
            if (effort.TreeCounts.Length > 1 && hope + effort.TreeSurcharge(hope) < sizeToBeat)
            {
                Add(QuickTrees.Of(falling, counts.Total, treeCount));
                if (
                    candidates[^1].ExpectedSize - candidates[^1].Code.Table.Length
                    > WasteForSearch + (WasteForThreeTrees * counts.IdealSize)
                )
                {
                    Design(treeCount);
                }
            }
        }
    }

    /// <summary>A quick code for a context. It has at most four trees, as even equal counts could be too deep in more.</summary>
    /// <remarks>A search would gain about a thousandth here, and double the time of the smallest level.</remarks>
    public static BlockCode ForContext(SymbolCounts counts, int treeCount)
    {
        const int Limit = ContainerFormat.MaxContextCodewordLength;
        var (byRank, falling) = Rank(counts.Counts);
        TreeShape[] shapes =
            treeCount == 1 ? [Huffman.ShapeOf<int>(falling)] : QuickTrees.Of(falling, counts.Total, treeCount);
        if (shapes is [{ Slots: [.., { Level: > Limit }] } huffman])
        {
            shapes = [QuickTrees.Shortened(huffman, falling, Limit)];
        }

        // Several trees are made shallower by taking the rarest symbols to be ever more common.
        for (
            int least = (counts.Total >> Limit) + 1;
            Array.Exists(shapes, shape => shape.Slots[^1].Level > Limit);
            least += (least + 1) / 2
        )
        {
            falling.AsSpan(falling.AsSpan().LastIndexOfAnyInRange(least, int.MaxValue) + 1).Fill(least);
            shapes = QuickTrees.Of(falling, falling.Sum(), treeCount);
        }

        return BlockCode.FromShapes(1, counts.Symbols, byRank, shapes);
    }

    private static long BitsOf(TreeShape shape, ReadOnlySpan<int> falling)
    {
        long bits = 0;
        foreach (Slot slot in shape.Slots)
        {
            foreach (int count in falling[..slot.Count])
            {
                bits += count * slot.Level;
            }

            falling = falling[slot.Count..];
        }

        return bits;
    }

    /// <summary>Sorts by falling count, a few bits at a time, which has no branch to mispredict. Ties keep their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] ByRank, int[] Falling) Rank(int[] counts)
    {
        const int DigitBits = 6,
            LastDigit = (1 << DigitBits) - 1;
        int[] order = new int[counts.Length],
            other = new int[counts.Length];
        int allBits = 0;
        for (int index = 0; index < counts.Length; index++)
        {
            order[index] = index;
            allBits |= counts[index];
        }

        Span<int> starts = stackalloc int[LastDigit + 1];
        for (int shift = 0; allBits >> shift > 0; shift += DigitBits, (order, other) = (other, order))
        {
            starts.Clear();
            foreach (int count in counts)
            {
                starts[(count >> shift) & LastDigit]++;
            }

            for (int digit = LastDigit, start = 0; digit >= 0; digit--)
            {
                (starts[digit], start) = (start, start + starts[digit]);
            }

            foreach (int index in order)
            {
                other[starts[(counts[index] >> shift) & LastDigit]++] = index;
            }
        }

        for (int rank = 0; rank < order.Length; rank++)
        {
            other[rank] = counts[order[rank]];
        }

        return (order, other);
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

/// <summary>A way to code a block, the bytes that it is expected to take, and those that it is charged for being slow.</summary>
internal sealed record Candidate(BlockCode Code, BlockKind Kind, double ExpectedSize, double Surcharge)
{
    public double Cost => ExpectedSize + Surcharge;
}
