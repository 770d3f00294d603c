using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>zstd's Huffman coder on blocks of 128 KiB, each after 3 bytes of size, and with no checksum.</summary>
/// <remarks>It is zstd's C code where that is installed, and otherwise the port to C#.</remarks>
internal sealed unsafe class Huff0 : ICoder
{
    private const string Port = "ZstdSharp.Unsafe.Methods, ZstdSharp";
    private const string CompressName = "HUF_compress4X_repeat";
    private const string ExpandName = "HUF_decompress4X_hufOnly_wksp";
    private const string VersionName = "ZSTD_versionNumber";

    // These functions are private to zstd, and have had their present parameters since 1.5.4.
    private const int FirstVersion = 1_05_04;
    private const int BlockLength = 128 << 10;
    private const uint TableLog = 11;
    private const uint WorkspaceSize = 64 << 10;

    private static readonly void* Workspace = NativeMemory.AlignedAlloc(WorkspaceSize, 64);
    private static readonly uint* Table = (uint*)NativeMemory.AlignedAlloc(WorkspaceSize, 64);
    private static readonly int Flags = Bmi2.IsSupported ? 1 : 0;

    private readonly delegate* unmanaged<
        void*,
        nuint,
        void*,
        nuint,
        uint,
        uint,
        void*,
        nuint,
        void*,
        void*,
        int,
        nuint> compress;
    private readonly delegate* unmanaged<uint*, void*, nuint, void*, nuint, void*, nuint, int, nuint> expand;

    public Huff0()
    {
        nint library = LinkLibrary();
        int version = library == 0 ? 0 : ((delegate* unmanaged<int>)NativeLibrary.GetExport(library, VersionName))();
        if (version >= FirstVersion)
        {
            compress = (delegate* unmanaged<
                void*,
                nuint,
                void*,
                nuint,
                uint,
                uint,
                void*,
                nuint,
                void*,
                void*,
                int,
                nuint>)
                NativeLibrary.GetExport(library, CompressName);
            expand = (delegate* unmanaged<uint*, void*, nuint, void*, nuint, void*, nuint, int, nuint>)
                NativeLibrary.GetExport(library, ExpandName);
            NativeVersion = new Version(version / 10_000, version / 100 % 100, version % 100);
        }
    }

    /// <summary>The version of the C code; null if the port stands in for it.</summary>
    public Version? NativeVersion { get; }

    public int Compress(byte[] data, byte[] packed)
    {
        int size = 0;
        for (int at = 0; at < data.Length; at += BlockLength)
        {
            // A result of 0 means "store raw", and 1 "one repeated byte".
            Span<byte> block = data.AsSpan(at, Math.Min(BlockLength, data.Length - at));
            int stored = CompressBlock(block, packed.AsSpan(size + 3));
            stored = stored <= 0 || stored >= block.Length ? block.Length : stored;
            if (stored == 1 || stored == block.Length)
            {
                block[..stored].CopyTo(packed.AsSpan(size + 3));
            }

            (packed[size], packed[size + 1], packed[size + 2]) = (
                (byte)stored,
                (byte)(stored >> 8),
                (byte)(stored >> 16)
            );
            size += 3 + stored;
        }

        return size;
    }

    public void Expand(ArraySegment<byte> packed, byte[] data)
    {
        Span<byte> rest = packed;
        for (int at = 0; at < data.Length; at += BlockLength)
        {
            Span<byte> block = data.AsSpan(at, Math.Min(BlockLength, data.Length - at)),
                stored = rest.Slice(3, rest[0] | (rest[1] << 8) | (rest[2] << 16));
            if (stored.Length == block.Length)
            {
                stored.CopyTo(block);
            }
            else if (stored.Length == 1)
            {
                block.Fill(stored[0]);
            }
            else
            {
                ExpandBlock(stored, block);
            }

            rest = rest[(3 + stored.Length)..];
        }
    }

    /// <summary>zstd's shared library hides the coder, so one is linked from its static library. Returns 0 if that fails.</summary>
    private static nint LinkLibrary()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "libhuff0.so");
        string[] arguments =
        [
            "-shared",
            $"-Wl,-Bsymbolic,-u,{CompressName},-u,{ExpandName},-u,{VersionName}",
            "-l:libzstd.a",
            "-o",
            path,
        ];
        try
        {
            using Process linker = Process.Start(
                new ProcessStartInfo("cc", arguments) { RedirectStandardError = true }
            )!;
            _ = linker.StandardError.ReadToEnd();
            linker.WaitForExit();
            return linker.ExitCode == 0 && NativeLibrary.TryLoad(path, out nint library) ? library : 0;
        }
        catch (Win32Exception)
        {
            return 0;
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = CompressName)]
    private static extern nuint PortedCompress(
        [UnsafeAccessorType(Port)] object? type,
        void* to,
        nuint capacity,
        void* from,
        nuint length,
        uint maxSymbol,
        uint tableLog,
        void* workspace,
        nuint workspaceSize,
        nuint* table,
        ZstdSharp.Unsafe.HUF_repeat* repeat,
        int flags
    );

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = ExpandName)]
    private static extern nuint PortedExpand(
        [UnsafeAccessorType(Port)] object? type,
        uint* table,
        void* to,
        nuint length,
        void* from,
        nuint size,
        void* workspace,
        nuint workspaceSize,
        int flags
    );

    private int CompressBlock(Span<byte> block, Span<byte> room)
    {
        var (length, capacity) = ((nuint)block.Length, (nuint)room.Length);
        fixed (
            byte* from = block,
                to = room
        )
        {
            return (int)(
                compress is null
                    ? PortedCompress(
                        null,
                        to,
                        capacity,
                        from,
                        length,
                        255,
                        TableLog,
                        Workspace,
                        WorkspaceSize,
                        null,
                        null,
                        0
                    )
                    : compress(to, capacity, from, length, 255, TableLog, Workspace, WorkspaceSize, null, null, Flags)
            );
        }
    }

    private void ExpandBlock(Span<byte> stored, Span<byte> block)
    {
        var (length, size) = ((nuint)block.Length, (nuint)stored.Length);
        Table[0] = 12 * 0x01000001;
        fixed (
            byte* from = stored,
                to = block
        )
        {
            _ = expand is null
                ? PortedExpand(null, Table, to, length, from, size, Workspace, WorkspaceSize, 0)
                : expand(Table, to, length, from, size, Workspace, WorkspaceSize, Flags);
        }
    }
}
