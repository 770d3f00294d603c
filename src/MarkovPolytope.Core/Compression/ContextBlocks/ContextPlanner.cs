using System.Buffers;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>Finds the best block with contexts for some data. It writes one only when asked about a size that it may beat.</summary>
internal ref struct ContextPlanner(
    ReadOnlySpan<byte> data,
    SymbolCounts bytes,
    ContextEffort effort,
    CancellationToken cancellation
)
{
    // In shorter data, contexts hardly ever pay for their tables.
    private const int ShortestData = 512;
    private const int MostTrees = 4;

    // Runs are made longer for as long as this share of the symbols are marks.
    private const double ManyMarks = 0.3;

    // Shares of a block's size: what more trees must save for their time, and the waste of one that calls for three.
    private const double TreeSurcharge = 0.02;
    private const double WasteForThreeTrees = 0.05;

    private static readonly int[] RunLengths = [2, 3, 4, 8, 16, 32];

    private readonly ReadOnlySpan<byte> data = data;
    private readonly byte[] folded = ArrayPool<byte>.Shared.Rent(data.Length);
    private byte[] best = ArrayPool<byte>.Shared.Rent(data.Length);
    private byte[] trial = ArrayPool<byte>.Shared.Rent(data.Length);
    private int bestSize = data.Length;
    private RunMarks? runs;
    private ContextModel? model;
    private bool isWritten;

    /// <summary>The block, once <see cref="Beats"/> has said so.</summary>
    public readonly ReadOnlySpan<byte> Best => best.AsSpan(0, bestSize);

    private readonly ReadOnlySpan<byte> Symbols => runs is null ? data : folded.AsSpan(0, runs.SymbolCount);

    public static bool IsWorthTrying(SymbolCounts bytes) => bytes.Total >= ShortestData && bytes.Symbols.Length > 1;

    /// <summary>Whether a block with contexts is better than others that take <paramref name="size"/> bytes in all.</summary>
    public bool Beats(double size)
    {
        // It leaves no code for later blocks to use, so it must also save the table that the next may need.
        size =
            (size * (1 - effort.Surcharge))
            - bytes.TableSize
            - ContainerFormat.MaxBlockHeaderSize
            - ContainerFormat.ChecksumSize;
        model ??= QuickModel();

        // One context without runs is only another plain code.
        if (!isWritten && (runs is not null || model.Counts.Length > 1) && effort.Optimism * model.Size < size)
        {
            isWritten = true;
            if (effort.IsThorough)
            {
                WriteThoroughly();
            }
            else
            {
                WriteQuickly(model);
            }
        }

        return bestSize < Math.Min(size, data.Length);
    }

    public readonly void Dispose()
    {
        ArrayPool<byte>.Shared.Return(folded);
        ArrayPool<byte>.Shared.Return(best);
        ArrayPool<byte>.Shared.Return(trial);
    }

    private ContextModel QuickModel()
    {
        Fold(4);
        while (
            runs is { Length: < ContainerFormat.MaxRunLength }
            && (data.Length - runs.SymbolCount) / (runs.Length - 1) > ManyMarks * runs.SymbolCount
        )
        {
            Fold(2 * runs.Length);
        }

        using PairCounts pairs = CountPairs();
        return ContextModel.Of(Symbols, pairs, 1, effort);
    }

    private void WriteQuickly(ContextModel contexts)
    {
        // Two trees take back about 60% of what Huffman's codes waste.
        ContextTable huffman = contexts.Design(1);
        double waste = contexts.WasteOf(huffman),
            size = contexts.Size + waste;
        if ((0.6 * waste) - (contexts.TableSize / 2) > TreeSurcharge * size)
        {
            int treeCount = waste - contexts.TableSize > WasteForThreeTrees * size ? 3 : 2;
            if (TryWrite(contexts.Design(treeCount)) < size)
            {
                return;
            }
        }

        TryWrite(huffman);
    }

    private void WriteThoroughly()
    {
        runs = null;
        WriteEachTreeCount();
        foreach (int length in RunLengths)
        {
            Fold(length);
            if (runs is not null)
            {
                WriteEachTreeCount();
            }
        }
    }

    private void WriteEachTreeCount()
    {
        using PairCounts pairs = CountPairs();
        for (int treeCount = 1, lastSize = int.MaxValue; treeCount <= MostTrees; treeCount++)
        {
            cancellation.ThrowIfCancellationRequested();
            var contexts = ContextModel.Of(Symbols, pairs, treeCount, effort);
            int size = contexts.Size < bestSize ? TryWrite(contexts.Design(treeCount)) : int.MaxValue;
            if (size >= lastSize)
            {
                return;
            }

            lastSize = size;
        }
    }

    private void Fold(int length)
    {
        runs = RunMarks.Fold(data, bytes, length, folded);
        runs = runs.SymbolCount < (1 - effort.LeastFolded) * data.Length ? runs : null;
    }

    private readonly PairCounts CountPairs() =>
        new(Symbols, runs is { Literals: [] } ? [.. bytes.Symbols, runs.Mark] : bytes.Symbols);

    /// <summary>Returns the block's size, and keeps the block if it is the smallest so far.</summary>
    private int TryWrite(ContextTable table)
    {
        int size = ContextBlock.Write(
            table,
            runs,
            Symbols,
            trial.AsSpan(0, data.Length),
            ContextModel.StreamCount(Symbols.Length)
        );
        if (size >= 0 && size < bestSize)
        {
            (best, trial, bestSize) = (trial, best, size);
        }

        return size < 0 ? int.MaxValue : size;
    }
}
