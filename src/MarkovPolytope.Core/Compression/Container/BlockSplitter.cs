namespace MarkovPolytope.Compression.Container;

/// <summary>Ends a block where the statistics of the bytes change by more than a new code costs.</summary>
internal static class BlockSplitter
{
    private const int BlockOverhead = 20;

    /// <summary>The byte counts of each block, whose totals are the blocks' lengths.</summary>
    public static List<SymbolCounts> Split(ReadOnlySpan<byte> data, Effort effort)
    {
        List<SymbolCounts> blocks = [];
        Span<int> block = stackalloc int[256], segment = stackalloc int[256], both = stackalloc int[256];
        double blockSize = 0;
        for (int at = 0, start = 0; at < data.Length; at += effort.SegmentLength)
        {
            int end = Math.Min(data.Length, at + effort.SegmentLength);
            SymbolCounts.CountBytes(data[at..end], segment);
            for (int value = 0; value < 256; value++)
            {
                both[value] = block[value] + segment[value];
            }

            double segmentSize = SymbolCounts.IdealSizeOf(segment), bothSize = at == 0 ? segmentSize : SymbolCounts.IdealSizeOf(both);
            double costOfSplit = BlockOverhead + (256 - segment.Count(0)) + effort.LeastSaving;
            if (bothSize - blockSize - segmentSize > costOfSplit || end - start > ContainerFormat.MaxBlockLength)
            {
                blocks.Add(SymbolCounts.OfBytes(block));
                segment.CopyTo(both);
                (start, bothSize) = (at, segmentSize);
            }

            both.CopyTo(block);
            blockSize = bothSize;
        }

        blocks.Add(SymbolCounts.OfBytes(block));
        return blocks;
    }
}
