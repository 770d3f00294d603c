using MarkovPolytope.Chains;

namespace MarkovPolytope.Parsing.Search;

/// <summary>The least concave bounds on the dynamic program's table, found by merging and without any search.</summary>
/// <remarks>
/// A <i>split</i> gives a node its next child, and so adds one word. Splitting off symbol j at a node of probability P
/// gains P·g[j] in length + q·x. A tree of D words is D − 1 splits, each of which needs the splits that lead to it.
/// If no split gains more than the one before it, the best tree is the D − 1 largest gains. Otherwise a poor split
/// is pooled with the better ones behind it into a <i>block</i> of one mean gain, as in Horn's rule for scheduling.
/// The largest blocks then make a best tree of their size, and a bound for the sizes in between.
/// </remarks>
internal sealed class SlopeTable<T>
    where T : struct, IComparable<T>
{
    // Each round of merging goes down to this share of the last slope.
    private const double FallInRound = 0.75;

    private static readonly Comparer<T> Falling = Comparer<T>.Create((left, right) => right.CompareTo(left));

    private readonly T[] probabilities;
    private readonly int wordCount;
    private readonly SlopeRow<T>[] rows;
    private readonly SlopeRow<T>[] roots;

    public SlopeTable(T[] probabilities, int wordCount, bool hasCompleteRoots)
    {
        (this.probabilities, this.wordCount) = (probabilities, wordCount);
        rows = Rows(areOptional: true);
        roots = hasCompleteRoots ? Rows(areOptional: false) : rows;
    }

    /// <summary>The row of any node but a root.</summary>
    public SlopeRow<T> Subtree => rows[0];

    /// <summary>The row of a tree's root, and the splits that give the tree all its words.</summary>
    public (SlopeRow<T> Row, int Splits) RootOf(int type) =>
        (roots[type], wordCount - (roots == rows ? 1 : rows.Length - type));

    /// <param name="gains">g, for every symbol but the last, whose child comes with the one before.</param>
    /// <param name="limits">Their time limit stops only work in fractions, which has an answer in floating point behind it.</param>
    public void Fill(T[] gains, SearchLimits limits)
    {
        // Blocks and slopes depend on each other, but each only on steeper ones. So a pass settles a block or more.
        T[] blocks = BlockSlopes(gains, []),
            used = [];
        for (int pass = 0; pass <= gains.Length && !blocks.SequenceEqual(used); pass++)
        {
            FillSubtree(gains, used = blocks, limits);
            blocks = BlockSlopes(gains, Subtree.Slopes);
        }

        if (roots != rows)
        {
            Array.ForEach(roots, row => row.Restart(default, default));
        }

        Extend(roots, null, limits);
    }

    /// <summary>Finishes the rows that the bound's own trees use only the start of. A search may read all of them.</summary>
    public void FillForSearch(SearchLimits limits) => Extend(rows, null, limits);

    private SlopeRow<T>[] Rows(bool areOptional)
    {
        var made = new SlopeRow<T>[probabilities.Length];
        SlopeRow<T>? rest = null;
        for (int symbol = made.Length - 1; symbol >= 0; symbol--)
        {
            made[symbol] = rest = new(symbol, probabilities[symbol], rest, areOptional && rest is not null, wordCount);
        }

        return made;
    }

    /// <summary>Each row feeds on row 0, which feeds on them all. So they grow together, down to ever lower slopes.</summary>
    private void FillSubtree(T[] gains, T[] blocks, SearchLimits limits)
    {
        foreach (SlopeRow<T> row in rows)
        {
            row.Restart(gains.ElementAtOrDefault(row.Symbol), blocks.ElementAtOrDefault(row.Symbol));
        }

        while (!Subtree.IsFull)
        {
            Extend(rows, Subtree.Slopes[Subtree.Count - 1] * Scalar.From<T>(FallInRound), limits);
        }
    }

    private void Extend(SlopeRow<T>[] extended, T? floor, SearchLimits limits)
    {
        for (int symbol = extended.Length - 1; symbol >= 0; symbol--)
        {
            if (limits.IsOutOfTime() && Scalar.IsExact<T>())
            {
                throw new TimeoutException();
            }

            extended[symbol].Extend(Subtree, floor);
        }
    }

    /// <summary>For each symbol, the greatest mean gain of its split together with any that it leads to.</summary>
    private T[] BlockSlopes(T[] gains, ReadOnlySpan<T> subtree)
    {
        var slopes = new T[gains.Length];
        var behind = new PriorityQueue<Piece, T>(Falling);
        Offer(gains.Length, 0, subtree);
        for (int symbol = gains.Length - 1; symbol >= 0; symbol--)
        {
            Offer(symbol, 0, subtree);
            var (sum, size) = (gains[symbol], 1);
            slopes[symbol] = sum;
            while (behind.TryPeek(out Piece piece, out T slope) && slope > slopes[symbol])
            {
                behind.Dequeue();
                (sum, size) = (sum + piece.Gain, size + piece.Size);
                slopes[symbol] = sum / Scalar.From<T>(size);
                Offer(piece.Symbol, piece.Next, subtree);
            }

            behind.Enqueue(new Piece(sum, size, symbol, int.MaxValue), slopes[symbol]);
        }

        // A complete node gains a whole symbol, so only rounding at a huge x can make this negative.
        slopes[0] = Scalar.Max(default, slopes[0]);
        return slopes;

        void Offer(int child, int at, ReadOnlySpan<T> under)
        {
            if (at < under.Length)
            {
                T gain = probabilities[child] * under[at];
                behind.Enqueue(new Piece(gain, 1, child, at + 1), gain);
            }
        }
    }

    /// <summary>A block, or one slope under the child of a symbol, with the place of the slope that follows it.</summary>
    private readonly record struct Piece(T Gain, int Size, int Symbol, int Next);
}
