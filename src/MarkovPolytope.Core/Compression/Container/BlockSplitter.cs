using System.Buffers;
using System.Runtime.Intrinsics;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Compression.Container;

/// <summary>Cuts data into blocks where its statistics change by more than a new code costs.</summary>
/// <remarks>
/// Every segment starts as a block. Then the two neighbours that gain most from one code are joined, until no pair gains.
/// The tables of contexts cost more, so the joining goes on at their price, and gathers the blocks into stretches.
/// </remarks>
internal sealed class BlockSplitter
{
    private const int BlockOverhead = 20;

    private double costPerSymbol;

    // Each of these is indexed by the first segment of a block.
    private readonly int[] histograms;
    private readonly int[] lengths;
    private readonly double[] idealSizes;
    private readonly double[] joinedSizes;
    private readonly double[] gains;

    private BlockSplitter(int segmentCount)
    {
        histograms = ArrayPool<int>.Shared.Rent(256 * segmentCount);
        lengths = new int[segmentCount];
        idealSizes = new double[segmentCount];
        joinedSizes = new double[segmentCount];
        gains = new double[segmentCount];
    }

    public static List<Stretch> Split(ReadOnlySpan<byte> data, Effort effort)
    {
        var splitter = new BlockSplitter(((data.Length - 1) / effort.SegmentLength) + 1);
        splitter.Count(data, effort.SegmentLength);
        List<int> firsts = [.. Enumerable.Range(0, splitter.lengths.Length)];
        splitter.Join(firsts, effort.CostPerSymbol);
        Queue<SymbolCounts> blocks = new(firsts.ConvertAll(splitter.CountsOf));
        if (effort.Contexts is { } contexts)
        {
            splitter.Join(firsts, contexts.CostPerSymbol);
        }

        List<Stretch> stretches = firsts.ConvertAll(first => splitter.StretchOf(first, blocks));
        ArrayPool<int>.Shared.Return(splitter.histograms);
        return stretches;
    }

    private SymbolCounts CountsOf(int block) => SymbolCounts.OfBytes(HistogramOf(block));

    private Stretch StretchOf(int first, Queue<SymbolCounts> blocks)
    {
        List<SymbolCounts> parts = [];
        for (int left = lengths[first]; left > 0; left -= parts[^1].Total)
        {
            parts.Add(blocks.Dequeue());
        }

        return new Stretch(parts is [var whole] ? whole : CountsOf(first), parts);
    }

    private Span<int> HistogramOf(int block) => histograms.AsSpan(256 * block, 256);

    private void Count(ReadOnlySpan<byte> data, int segmentLength)
    {
        for (int segment = 0; segment < lengths.Length; data = data[lengths[segment++]..])
        {
            lengths[segment] = Math.Min(data.Length, segmentLength);
            ByteCounter.Count(data[..lengths[segment]], HistogramOf(segment));
            idealSizes[segment] = SymbolCounts.IdealSizeOf(HistogramOf(segment));
        }
    }

    private void Join(List<int> blocks, double cost)
    {
        costPerSymbol = cost;
        for (int index = 0; index < blocks.Count; index++)
        {
            Weigh(blocks, index);
        }

        while (true)
        {
            int best = 0;
            for (int i = 1; i < blocks.Count; i++)
            {
                best = gains[blocks[i]] > gains[blocks[best]] ? i : best;
            }

            int block = blocks[best];
            if (gains[block] < 0)
            {
                return;
            }

            Add(HistogramOf(block), HistogramOf(blocks[best + 1]), HistogramOf(block));
            lengths[block] += lengths[blocks[best + 1]];
            idealSizes[block] = joinedSizes[block];
            blocks.RemoveAt(best + 1);
            Weigh(blocks, best);
            if (best > 0)
            {
                Weigh(blocks, best - 1);
            }
        }
    }

    /// <summary>Finds the gain of joining a block with the next.</summary>
    private void Weigh(List<int> blocks, int index)
    {
        int block = blocks[index];
        gains[block] = -1;
        if (
            index + 1 < blocks.Count
            && blocks[index + 1] is int next
            && lengths[block] + lengths[next] <= ContainerFormat.MaxBlockLength
        )
        {
            Span<int> joined = stackalloc int[256];
            Add(HistogramOf(block), HistogramOf(next), joined);
            joinedSizes[block] = SymbolCounts.IdealSizeOf(joined);
            gains[block] =
                BlockOverhead
                + (costPerSymbol * (256 - joined.Count(0)))
                + idealSizes[block]
                + idealSizes[next]
                - joinedSizes[block];
        }
    }

    private static void Add(ReadOnlySpan<int> first, ReadOnlySpan<int> second, Span<int> sum)
    {
        for (int value = 0; value < sum.Length; value += Vector256<int>.Count)
        {
            (Vector256.Create(first[value..]) + Vector256.Create(second[value..])).CopyTo(sum[value..]);
        }
    }
}

/// <summary>Data that becomes either one block with contexts or several without. The totals of the counts are the lengths.</summary>
internal sealed record Stretch(SymbolCounts Bytes, List<SymbolCounts> Blocks);
