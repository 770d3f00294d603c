using System.Buffers;
using MarkovPolytope.Compression.ContextBlocks;

namespace MarkovPolytope.Compression.Container;

/// <summary>Codes the blocks of one chunk. Chunks do not wait for each other, and yet the output is the same on any number of threads.</summary>
internal sealed class ChunkEncoder(
    Effort effort,
    BlockCode? givenCode,
    BlockCode? previous,
    CancellationToken cancellation
)
{
    // Grouping is tried on blocks with at most this many distinct bytes, or this many bits a byte.
    private const int FewBytes = 32;
    private const double FewBits = 2.5;

    // Where no code is designed, the bytes need no counting.
    private const int UncountedBlockLength = 256 << 10;

    // On data that is not in random order, several trees can do a little better than the entropy.
    private const double Luck = 0.97;

    public CodedChunk Encode(ReadOnlySpan<byte> chunk)
    {
        CodedChunk coded = effort.StoresOnly || givenCode is not null ? EncodeUncounted(chunk) : EncodeCounted(chunk);
        coded.LatestCode = previous;
        return coded;
    }

    private static bool HasFewBytes(SymbolCounts bytes) =>
        bytes.Symbols.Length <= FewBytes || 8 * bytes.IdealSize <= FewBits * bytes.Total;

    private CodedChunk EncodeUncounted(ReadOnlySpan<byte> chunk)
    {
        var coded = new CodedChunk(chunk.Length, (chunk.Length / UncountedBlockLength) + 1);
        for (int length; !chunk.IsEmpty; chunk = chunk[length..])
        {
            AddBlock(chunk[..(length = Math.Min(chunk.Length, UncountedBlockLength))], null, coded);
        }

        return coded;
    }

    private CodedChunk EncodeCounted(ReadOnlySpan<byte> chunk)
    {
        List<Stretch> stretches = BlockSplitter.Split(chunk, effort);
        effort = effort.For(stretches);
        var coded = new CodedChunk(chunk.Length, stretches.Sum(stretch => stretch.Blocks.Count));
        foreach (Stretch stretch in stretches)
        {
            AddStretch(chunk[..stretch.Bytes.Total], stretch, coded);
            chunk = chunk[stretch.Bytes.Total..];
        }

        return coded;
    }

    /// <summary>Contexts are used only where they beat the real size of the blocks without them, or a floor under it.</summary>
    private void AddStretch(ReadOnlySpan<byte> data, Stretch stretch, CodedChunk coded)
    {
        if (effort.Contexts is not { } contexts || !ContextPlanner.IsWorthTrying(stretch.Bytes))
        {
            AddBlocks(data, stretch, coded);
            return;
        }

        // Groups of bytes can take a block far below its entropy, so the floor counts nothing for those that may have them.
        using var planner = new ContextPlanner(data, stretch.Bytes, contexts, cancellation);
        double floor = Luck * stretch.Blocks.Sum(bytes => HasFewBytes(bytes) ? 0 : bytes.IdealSize);
        if (!planner.Beats(floor))
        {
            var (start, codeBefore) = (coded.Size, previous);
            AddBlocks(data, stretch, coded);
            if (!planner.Beats(coded.Size - start))
            {
                return;
            }

            coded.CutBackTo(start);
            previous = codeBefore;
        }

        coded.Add(BlockKind.Contexts, planner.Best, data);
    }

    private void AddBlocks(ReadOnlySpan<byte> data, Stretch stretch, CodedChunk coded)
    {
        foreach (SymbolCounts bytes in stretch.Blocks)
        {
            AddBlock(data[..bytes.Total], bytes, coded);
            data = data[bytes.Total..];
        }
    }

    private void AddBlock(ReadOnlySpan<byte> data, SymbolCounts? bytes, CodedChunk coded)
    {
        cancellation.ThrowIfCancellationRequested();
        Span<byte> body = coded.BodyAfter(BlockHeader.Of(BlockKind.NewCode, data.Length, data.Length));
        var (kind, size) = EncodeBlock(data, bytes, body);
        coded.Add(kind, body[..size], data);
    }

    private (BlockKind Kind, int Size) EncodeBlock(ReadOnlySpan<byte> data, SymbolCounts? bytes, Span<byte> body)
    {
        if (!effort.StoresOnly && !data.ContainsAnyExcept(data[0]))
        {
            body[0] = data[0];
            return (BlockKind.Run, 1);
        }

        // A given code has no estimate, so only its real size decides between it and raw bytes.
        Candidate[] candidates =
            bytes is not null ? [.. Candidates(data, bytes).OrderBy(candidate => candidate.Cost)]
            : effort.StoresOnly ? []
            : [new Candidate(givenCode!, previous is null ? BlockKind.NewCode : BlockKind.PreviousCode, 0, 0)];

        // Real data is not in random order, so the favourite can do worse than expected. The next one is then tried too.
        Candidate? best = null;
        int bestSize = data.Length;
        foreach (Candidate candidate in candidates)
        {
            if (
                (candidate.ExpectedSize * effort.Optimism)
                    + CodedBody.Overhead
                    + Math.Max(0, candidate.Surcharge - (best?.Surcharge ?? 0))
                    < bestSize
                && TryWrite(candidate, data, body[..(bestSize - 1)], keepOnFailure: best is not null)
                    is >= 0
                        and int size
            )
            {
                (best, bestSize) = (candidate, size);
            }
        }

        if (best is null)
        {
            data.CopyTo(body);
        }

        previous = best?.Code ?? previous;
        return (best?.Kind ?? BlockKind.Raw, bestSize);
    }

    private List<Candidate> Candidates(ReadOnlySpan<byte> data, SymbolCounts bytes)
    {
        List<Candidate> candidates = [];
        SymbolCounts best = bytes;
        AddPrevious(bytes);
        for (
            int width = 2;
            width <= ContainerFormat.MaxWidth && HasFewBytes(bytes) && effort.MostGroups > 0 && width < data.Length;
            width++
        )
        {
            if (GroupIndex.Count(data, width, effort.MostGroups) is not { } groups)
            {
                break;
            }

            AddPrevious(groups);
            best = Forecast(groups) < Forecast(best) ? groups : best;
        }

        double sizeToBeat = candidates.Select(candidate => candidate.Cost).Append(data.Length).Min();
        candidates.AddRange(CodeDesigner.Propose(best, sizeToBeat, effort, cancellation));
        return candidates;

        void AddPrevious(SymbolCounts counts)
        {
            if (previous?.Width == counts.Width)
            {
                double size = previous.ExpectedSize(counts);
                candidates.Add(new Candidate(previous, BlockKind.PreviousCode, size, effort.Surcharge(previous, size)));
            }
        }
    }

    // A rule of thumb: what m trees waste rises steeply to 1/m bits a symbol as one symbol becomes certain.
    private double Forecast(SymbolCounts counts)
    {
        double waste =
            counts.Symbols.Length == 1
                ? 0
                : Math.Pow(counts.Counts.Max() / (double)counts.Total, 6) / effort.TreeCounts[^1];
        return counts.IdealSize + (waste * counts.Total / 8) + (1.5 * counts.TableSize);
    }

    private int TryWrite(Candidate candidate, ReadOnlySpan<byte> data, Span<byte> body, bool keepOnFailure)
    {
        if (!keepOnFailure)
        {
            return TryWrite(candidate, data, body);
        }

        using var trial = MemoryPool<byte>.Shared.Rent(body.Length);
        int size = TryWrite(candidate, data, trial.Memory.Span[..body.Length]);
        trial.Memory.Span[..Math.Max(0, size)].CopyTo(body);
        return size;
    }

    private int TryWrite(Candidate candidate, ReadOnlySpan<byte> data, Span<byte> body)
    {
        BlockCode code = candidate.Code;
        byte[] table = candidate.Kind == BlockKind.NewCode ? code.Table : [];
        if (!table.AsSpan().TryCopyTo(body))
        {
            return -1;
        }

        int streamCount = effort.StreamCount(candidate),
            size = code.Width == 1
                ? CodedBody.Write(code.Book.Encoder.Encode, data, [], body[table.Length..], streamCount)
                : WriteGroups(code, data, body[table.Length..], streamCount);
        return size < 0 ? -1 : table.Length + size;
    }

    private static int WriteGroups(BlockCode code, ReadOnlySpan<byte> data, Span<byte> output, int streamCount)
    {
        int count = data.Length / code.Width;
        using var buffer = MemoryPool<ushort>.Shared.Rent(count);
        Span<ushort> ranks = buffer.Memory.Span[..count];
        GroupIndex.Rank(data, code.Width, code.Symbols, ranks);
        return CodedBody.Write<ushort>(
            code.Book.Encoder.Encode,
            ranks,
            data[(count * code.Width)..],
            output,
            streamCount
        );
    }
}
