using System.Buffers;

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

    public CodedChunk Encode(ReadOnlySpan<byte> chunk)
    {
        List<SymbolCounts>? counted =
            effort.StoresOnly || givenCode is not null ? null : BlockSplitter.Split(chunk, effort);
        effort = counted is null ? effort : effort.For(counted);
        var coded = new CodedChunk(chunk.Length, counted?.Count ?? (chunk.Length / UncountedBlockLength) + 1);
        for (int block = 0; !chunk.IsEmpty; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            SymbolCounts? bytes = counted?[block];
            int length = bytes?.Total ?? Math.Min(chunk.Length, UncountedBlockLength);
            Span<byte> body = coded.BodyAfter(BlockHeader.Of(BlockKind.NewCode, length, length));
            var (kind, _, size) = EncodeBlock(chunk[..length], bytes, body);
            coded.Add(kind, body[..size], chunk[..length]);
            chunk = chunk[length..];
        }

        coded.LatestCode = previous;
        return coded;
    }

    private StoredBlock EncodeBlock(ReadOnlySpan<byte> data, SymbolCounts? bytes, Span<byte> body)
    {
        if (!effort.StoresOnly && !data.ContainsAnyExcept(data[0]))
        {
            body[0] = data[0];
            return new StoredBlock(BlockKind.Run, data.Length, 1);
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
        return new StoredBlock(best?.Kind ?? BlockKind.Raw, data.Length, bestSize);
    }

    private List<Candidate> Candidates(ReadOnlySpan<byte> data, SymbolCounts bytes)
    {
        List<Candidate> candidates = [];
        SymbolCounts best = bytes;
        AddPrevious(bytes);
        bool hasFewBytes = bytes.Symbols.Length <= FewBytes || 8 * bytes.IdealSize <= FewBits * data.Length;
        for (
            int width = 2;
            width <= ContainerFormat.MaxWidth && hasFewBytes && effort.MostGroups > 0 && width < data.Length;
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

    private static int TryWrite(Candidate candidate, ReadOnlySpan<byte> data, Span<byte> body, bool keepOnFailure)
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

    private static int TryWrite(Candidate candidate, ReadOnlySpan<byte> data, Span<byte> body)
    {
        BlockCode code = candidate.Code;
        byte[] table = candidate.Kind == BlockKind.NewCode ? code.Table : [];
        if (!table.AsSpan().TryCopyTo(body))
        {
            return -1;
        }

        int size =
            code.Width == 1
                ? CodedBody.Write(code.Book, data, [], body[table.Length..])
                : WriteGroups(code, data, body[table.Length..]);
        return size < 0 ? -1 : table.Length + size;
    }

    private static int WriteGroups(BlockCode code, ReadOnlySpan<byte> data, Span<byte> output)
    {
        int count = data.Length / code.Width;
        using var buffer = MemoryPool<ushort>.Shared.Rent(count);
        Span<ushort> ranks = buffer.Memory.Span[..count];
        GroupIndex.Rank(data, code.Width, code.Symbols, ranks);
        return CodedBody.Write<ushort>(code.Book, ranks, data[(count * code.Width)..], output);
    }
}

/// <summary>A block of <paramref name="Length"/> bytes of data, whose body takes <paramref name="Size"/> bytes.</summary>
internal readonly record struct StoredBlock(BlockKind Kind, int Length, int Size);
