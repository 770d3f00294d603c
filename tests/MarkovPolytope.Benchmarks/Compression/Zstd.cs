using System.Runtime.InteropServices;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>The C build of zstd at its default level, with no checksum.</summary>
internal sealed partial class Zstd : ICoder
{
    private const string Library = "libzstd.so.1";
    private const int Level = 3;

    public static bool IsInstalled { get; } = NativeLibrary.TryLoad(Library, out _);

    public int Compress(byte[] data, byte[] packed)
    {
        nint size = Pack(packed, packed.Length, data, data.Length, Level);
        Measure.Require(size > 0, "zstd did not compress");
        return (int)size;
    }

    public void Expand(ArraySegment<byte> packed, byte[] data) =>
        Measure.Require(Unpack(data, data.Length, packed, packed.Count) == data.Length, "zstd did not expand");

    [LibraryImport(Library, EntryPoint = "ZSTD_compress")]
    private static partial nint Pack(Span<byte> packed, nint room, Span<byte> data, nint length, int level);

    [LibraryImport(Library, EntryPoint = "ZSTD_decompress")]
    private static partial nint Unpack(Span<byte> data, nint length, Span<byte> packed, nint size);
}
