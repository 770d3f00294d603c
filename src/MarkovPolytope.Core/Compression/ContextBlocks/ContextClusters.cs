using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>Gathers bytes into contexts. Each joins the context to which it adds the fewest bits, tables included, or starts a new one.</summary>
/// <remarks>The counts are held by symbol and then by context, so that one vector weighs eight contexts.</remarks>
internal sealed class ContextClusters : IDisposable
{
    private const int Lanes = 8;

    // The row of the totals comes after those of the symbols.
    private const int Totals = 256;

    private readonly float bitsPerContext;
    private readonly float bitsPerWord;
    private readonly int mostContexts;

    // The sums are whole numbers below 2^24, which a float holds exactly.
    private readonly float[] counts;
    private readonly int stride;
    private int contextCount;

    /// <param name="rows">The bytes with their followers, largest first.</param>
    /// <param name="bitsPerContext">The price of a context.</param>
    /// <param name="bitsPerWord">The price of each symbol in it.</param>
    /// <param name="mostContexts">The limit on their number.</param>
    /// <param name="rounds">How often each byte is then taken out and placed anew.</param>
    public ContextClusters(List<PairRow> rows, float bitsPerContext, float bitsPerWord, int mostContexts, int rounds)
    {
        (this.bitsPerContext, this.bitsPerWord, this.mostContexts) = (
            bitsPerContext,
            bitsPerWord,
            Math.Min(mostContexts, rows.Count)
        );
        stride = (this.mostContexts + Lanes - 1) & -Lanes;
        counts = ArrayPool<float>.Shared.Rent((Totals + 1) * stride);
        counts.AsSpan(0, (Totals + 1) * stride).Clear();
        for (int round = 0; round == 0 || (round <= rounds && contextCount > 1); round++)
        {
            foreach (PairRow row in rows)
            {
                if (round > 0)
                {
                    Add(row, ContextOf[row.Before], -1);
                }

                Add(row, ContextOf[row.Before] = CheapestFor(row), 1);
            }
        }
    }

    /// <summary>By byte. Contexts that have lost all their bytes are still numbered.</summary>
    public int[] ContextOf { get; } = new int[256];

    public void Dispose() => ArrayPool<float>.Shared.Return(counts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(PairRow row, int context, int sign)
    {
        foreach (Follower follower in row.Followers.AsSpan())
        {
            counts[(follower.Symbol * stride) + context] += sign * follower.Count;
        }

        counts[(Totals * stride) + context] += sign * row.Total;
        contextCount = Math.Max(contextCount, context + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CheapestFor(PairRow row)
    {
        int candidates = Math.Min(contextCount + 1, mostContexts),
            best = 0;
        Span<float> bits = stackalloc float[stride];
        for (int first = 0; first < candidates; first += Lanes)
        {
            // The entropy of counts n is N log N − Σ n log n, and only the terms of this row's symbols change.
            Vector256<float> added = Growth(Totals, first, row.Total, bitsPerContext);
            foreach (Follower follower in row.Followers.AsSpan())
            {
                added -= Growth(follower.Symbol, first, follower.Count, -bitsPerWord);
            }

            added.CopyTo(bits[first..]);
        }

        for (int context = 1; context < candidates; context++)
        {
            best = bits[context] < bits[best] ? context : best;
        }

        return best;
    }

    /// <summary>How much n log n grows with the count, in eight contexts, plus a price where n was 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Growth(int symbol, int firstContext, int count, float priceIfNew)
    {
        Vector256<float> before = Vector256.Create<float>(counts.AsSpan((symbol * stride) + firstContext, Lanes));
        return SymbolCounts.TimesLog2(before + Vector256.Create((float)count))
            - SymbolCounts.TimesLog2(before)
            + (Vector256.Equals(before, default) & Vector256.Create(priceIfNew));
    }
}
