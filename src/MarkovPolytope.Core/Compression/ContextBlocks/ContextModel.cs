using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>The contexts of a block with their counts, before they have codes.</summary>
internal sealed record ContextModel(SymbolCounts[] Counts, int[] ContextOf)
{
    // Roughly what a table for one tree takes.
    private const float BitsPerContext = 60;
    private const float BitsPerWord = 6;

    public double IdealSize { get; } = Counts.Sum(counts => counts.IdealSize);

    public double TableSize { get; } = Counts.Sum(counts => BitsPerContext + (BitsPerWord * counts.Symbols.Length)) / 8;

    /// <summary>The bytes of ideal codes with their tables.</summary>
    public double Size => IdealSize + TableSize;

    /// <summary>In a short block, the sizes of more streams would count for more than their speed.</summary>
    public static int StreamCount(int symbolCount) =>
        symbolCount < 16 << 10 ? ContainerFormat.FewestStreams : ContextLoop.LaneCount;

    /// <summary>Finds contexts that pay for their tables. There must be two symbols at least.</summary>
    public static ContextModel Of(ReadOnlySpan<byte> symbols, PairCounts pairs, int treeCount, ContextEffort effort)
    {
        // Each further tree adds about half to a table.
        float price = effort.TablePrice * (1 + treeCount) / 2;
        using var clusters = new ContextClusters(
            pairs.Rows,
            price * BitsPerContext,
            price * BitsPerWord,
            Math.Min(effort.MostContexts, ContainerFormat.MaxContextTrees / treeCount),
            effort.Regroupings
        );

        List<SymbolCounts> contexts = [];
        var contextOf = new int[256];
        Span<int> histogram = stackalloc int[256];
        var groups = pairs.Rows.GroupBy(row => clusters.ContextOf[row.Before]);
        foreach (IGrouping<int, PairRow> rows in groups.OrderByDescending(rows => rows.First().Followers.Count))
        {
            histogram.Clear();
            foreach (PairRow row in rows)
            {
                contextOf[row.Before] = contexts.Count;
                foreach (Follower follower in row.Followers.AsSpan())
                {
                    histogram[follower.Symbol] += follower.Count;
                }
            }

            // Each stream starts in context 0. A context with many symbols comes first, as it loses least by these.
            for (
                int stream = 0, streamCount = StreamCount(symbols.Length);
                stream < streamCount && contexts.Count == 0;
                stream++
            )
            {
                histogram[symbols[ContainerFormat.StreamRange(symbols.Length, stream, streamCount).Start]]++;
            }

            contexts.Add(SymbolCounts.OfBytes(histogram));
        }

        return new ContextModel([.. contexts], contextOf);
    }

    public ContextTable Design(int treeCount) =>
        new(Array.ConvertAll(Counts, counts => CodeDesigner.ForContext(counts, treeCount)), ContextOf);

    /// <summary>The bytes that the codewords of a table with one tree take beyond the ideal.</summary>
    public double WasteOf(ContextTable table) =>
        Counts.Zip(table.Codes, (counts, code) => code.ExpectedSize(counts)).Sum() - IdealSize;
}
