using System.Numerics;

namespace MarkovPolytope.Compression.Coding;

/// <summary>The fields of a decoding table's entry, from its low end: the bits used, the number of bytes decoded, those bytes, and the next base.</summary>
/// <remarks>The next entry's index is the base plus the next window. Adding two entries adds their fields.</remarks>
internal static class Entry
{
    public const int MostBytes = 5;
    public const int BaseLimit = 1 << (64 - BaseShift);
    public const ulong BytesMask = ((1UL << (8 * MostBytes)) - 1) << BytesShift;

    private const int ByteCountShift = 6;
    private const int BytesShift = 9;
    private const int BaseShift = BytesShift + (8 * MostBytes);

    public static ulong Of(int bitCount, int byteCount, uint bytes, int nextBase) =>
        (uint)(bitCount | (byteCount << ByteCountShift)) | ((ulong)bytes << BytesShift) | ((ulong)nextBase << BaseShift);

    public static int BitCount(ulong entry) => (int)entry & 63;

    // A rotation needs no copy of its operand, as a shift does on x64.
    public static nuint ByteCount(ulong entry) => (nuint)BitOperations.RotateRight(entry, ByteCountShift) & 7;

    /// <summary>The bytes, first byte lowest, with other fields above them.</summary>
    public static ulong Bytes(ulong entry) => BitOperations.RotateRight(entry, BytesShift);

    public static ulong NextBase(ulong entry) => entry >> BaseShift;

    /// <summary>Whether the entry neither uses bits nor decodes bytes, and so leads back to itself.</summary>
    public static bool IsStall(ulong entry) => (entry & ((1 << BytesShift) - 1)) == 0;
}
