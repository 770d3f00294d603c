using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Compression.Coding;

/// <summary>One cell of a decoding table. Each field has whole bytes, so that the inner loop loads it and needs no shifts.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct Entry(int bitCount, int byteCount, int nextBase, uint bytes)
{
    public const int MostBytes = sizeof(uint);

    /// <summary>The bits used.</summary>
    public readonly byte BitCount = (byte)bitCount;

    /// <summary>The number of bytes decoded.</summary>
    public readonly byte ByteCount = (byte)byteCount;

    /// <summary>The next entry's index is this plus the next window.</summary>
    public readonly ushort NextBase = (ushort)nextBase;

    /// <summary>The bytes decoded, first byte lowest.</summary>
    public readonly uint Bytes = bytes;

    /// <summary>The entry neither uses bits nor decodes bytes, and so leads back to itself.</summary>
    public bool IsStall => (BitCount | ByteCount) == 0;

    /// <summary>The entry as one number. Adding two such numbers adds each field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Packed(int bitCount, int byteCount, int nextBase, uint bytes) =>
        BitConverter.IsLittleEndian
            ? (uint)(bitCount | (byteCount << 8) | (nextBase << 16)) | ((ulong)bytes << 32)
            : ((ulong)(uint)((bitCount << 24) | (byteCount << 16) | nextBase) << 32) | bytes;
}
