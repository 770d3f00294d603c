using System.Runtime.InteropServices;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>The 32-way rANS coder of htscodecs at order 1, with one set of tables for the whole input and no checksum.</summary>
internal sealed unsafe partial class Rans : ICoder
{
    private const string Library = "libhtscodecs.so.2";
    private const int ThirtyTwoWays = 4;
    private const int Order1 = 1;

    public static bool IsInstalled { get; } = NativeLibrary.TryLoad(Library, out _);

    public int Compress(byte[] data, byte[] packed)
    {
        int size = packed.Length;
        Measure.Require(
            Pack(data, data.Length, packed, ref size, ThirtyTwoWays | Order1) != 0,
            "rANS did not compress"
        );
        return size;
    }

    public void Expand(ArraySegment<byte> packed, byte[] data)
    {
        int length = data.Length;
        Measure.Require(Unpack(packed, packed.Count, data, ref length) != 0, "rANS did not expand");
    }

    [LibraryImport(Library, EntryPoint = "rans_compress_to_4x16")]
    private static partial nint Pack(Span<byte> data, int length, Span<byte> packed, ref int size, int order);

    [LibraryImport(Library, EntryPoint = "rans_uncompress_to_4x16")]
    private static partial nint Unpack(Span<byte> packed, int size, Span<byte> data, ref int length);
}
