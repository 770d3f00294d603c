using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ZstdSharp.Unsafe;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>Frames one of zstd's entropy coders: blocks of 128 KiB, each after 3 bytes of size, and no checksum.</summary>
internal abstract unsafe class ZstdCoder : ICoder
{
    protected const string Library = "ZstdSharp.Unsafe.Methods, ZstdSharp";
    protected const uint TableLog = 11;
    protected const uint WorkspaceSize = 64 << 10;

    private const int BlockLength = 128 << 10;

    protected static void* Workspace { get; } = NativeMemory.AlignedAlloc(WorkspaceSize, 64);

    protected static uint* Table { get; } = (uint*)NativeMemory.AlignedAlloc(WorkspaceSize, 64);

    public int Compress(byte[] data, byte[] packed)
    {
        int size = 0;
        fixed (
            byte* from = data,
                to = packed
        )
        {
            for (int at = 0; at < data.Length; at += BlockLength)
            {
                // A result of 0 means "store raw", and 1 "one repeated byte".
                int length = Math.Min(BlockLength, data.Length - at),
                    stored =
                        (int)CompressBlock(from + at, (nuint)length, to + size + 3, (nuint)(packed.Length - size - 3));
                stored = stored <= 0 || stored >= length ? length : stored;
                if (stored == 1 || stored == length)
                {
                    data.AsSpan(at, stored).CopyTo(packed.AsSpan(size + 3));
                }

                (to[size], to[size + 1], to[size + 2]) = ((byte)stored, (byte)(stored >> 8), (byte)(stored >> 16));
                size += 3 + stored;
            }
        }

        return size;
    }

    public void Expand(ArraySegment<byte> packed, byte[] data)
    {
        fixed (
            byte* start = packed.AsSpan(),
                to = data
        )
        {
            byte* from = start;
            for (int at = 0; at < data.Length; at += BlockLength)
            {
                int length = Math.Min(BlockLength, data.Length - at),
                    stored = from[0] | (from[1] << 8) | (from[2] << 16);
                if (stored == length)
                {
                    new Span<byte>(from + 3, length).CopyTo(data.AsSpan(at));
                }
                else if (stored == 1)
                {
                    data.AsSpan(at, length).Fill(from[3]);
                }
                else
                {
                    ExpandBlock(from + 3, (nuint)stored, to + at, (nuint)length);
                }

                from += 3 + stored;
            }
        }
    }

    protected abstract nuint CompressBlock(byte* data, nuint length, byte* packed, nuint capacity);

    protected abstract void ExpandBlock(byte* packed, nuint size, byte* data, nuint length);
}

internal sealed unsafe class Huff0 : ZstdCoder
{
    protected override nuint CompressBlock(byte* data, nuint length, byte* packed, nuint capacity) =>
        Compress(null, packed, capacity, data, length, 255, TableLog, Workspace, WorkspaceSize, null, null, 0);

    protected override void ExpandBlock(byte* packed, nuint size, byte* data, nuint length)
    {
        Table[0] = 12 * 0x01000001;
        _ = Decompress(null, Table, data, length, packed, size, Workspace, WorkspaceSize, 0);
    }

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "HUF_compress4X_repeat")]
    private static extern nuint Compress(
        [UnsafeAccessorType(Library)] object? type,
        void* to,
        nuint capacity,
        void* from,
        nuint length,
        uint maxSymbol,
        uint tableLog,
        void* workspace,
        nuint workspaceSize,
        nuint* table,
        HUF_repeat* repeat,
        int flags
    );

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "HUF_decompress4X_hufOnly_wksp")]
    private static extern nuint Decompress(
        [UnsafeAccessorType(Library)] object? type,
        uint* table,
        void* to,
        nuint length,
        void* from,
        nuint size,
        void* workspace,
        nuint workspaceSize,
        int flags
    );
}

internal sealed unsafe class Fse : ZstdCoder
{
    protected override nuint CompressBlock(byte* data, nuint length, byte* packed, nuint capacity)
    {
        uint* counts = stackalloc uint[256];
        short* shares = stackalloc short[256];
        uint maxSymbol = 255;
        if (Count(null, counts, &maxSymbol, data, length, Workspace, WorkspaceSize) == length)
        {
            return 1;
        }

        uint tableLog = OptimalTableLog(null, TableLog, length, maxSymbol);
        _ = Normalize(null, shares, tableLog, counts, length, maxSymbol, length >= 2048 ? 1u : 0);
        nuint header = WriteCounts(null, packed, capacity, shares, maxSymbol, tableLog);
        _ = BuildTable(null, Table, shares, maxSymbol, tableLog, Workspace, WorkspaceSize);
        nuint body = Compress(null, packed + header, capacity - header, data, length, Table);
        return body == 0 ? 0 : header + body;
    }

    protected override void ExpandBlock(byte* packed, nuint size, byte* data, nuint length) =>
        _ = Decompress(null, data, length, packed, size, 12, Workspace, WorkspaceSize, 0);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "HIST_count_wksp")]
    private static extern nuint Count(
        [UnsafeAccessorType(Library)] object? type,
        uint* counts,
        uint* maxSymbol,
        void* from,
        nuint length,
        void* workspace,
        nuint workspaceSize
    );

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "FSE_optimalTableLog")]
    private static extern uint OptimalTableLog(
        [UnsafeAccessorType(Library)] object? type,
        uint most,
        nuint length,
        uint maxSymbol
    );

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "FSE_normalizeCount")]
    private static extern nuint Normalize(
        [UnsafeAccessorType(Library)] object? type,
        short* shares,
        uint tableLog,
        uint* counts,
        nuint total,
        uint maxSymbol,
        uint useLowCounts
    );

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "FSE_writeNCount")]
    private static extern nuint WriteCounts(
        [UnsafeAccessorType(Library)] object? type,
        void* to,
        nuint capacity,
        short* shares,
        uint maxSymbol,
        uint tableLog
    );

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "FSE_buildCTable_wksp")]
    private static extern nuint BuildTable(
        [UnsafeAccessorType(Library)] object? type,
        uint* table,
        short* shares,
        uint maxSymbol,
        uint tableLog,
        void* workspace,
        nuint workspaceSize
    );

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "FSE_compress_usingCTable")]
    private static extern nuint Compress(
        [UnsafeAccessorType(Library)] object? type,
        void* to,
        nuint capacity,
        void* from,
        nuint length,
        uint* table
    );

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "FSE_decompress_wksp_bmi2")]
    private static extern nuint Decompress(
        [UnsafeAccessorType(Library)] object? type,
        void* to,
        nuint capacity,
        void* from,
        nuint size,
        uint maxLog,
        void* workspace,
        nuint workspaceSize,
        int bmi2
    );
}
