using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Codes.Frames;

/// <summary>What the first frames say of the whole message, in 64 bits. One frame holds them, or else 2, 4 or 8 do.</summary>
/// <param name="FrameCount">All the frames, these too.</param>
/// <param name="IsOfNumbers">Whether the symbols were given as numbers.</param>
/// <param name="Checksum">See <see cref="ChecksumOf"/>.</param>
internal readonly record struct FrameSummary(int FrameCount, bool IsOfNumbers, uint Checksum)
{
    public const int MostParts = 8;

    /// <summary>The CRC-32C register after the symbols. A token's value is only its rank, so the tokens come first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint ChecksumOf(LosslessCode code, ReadOnlySpan<int> values)
    {
        uint crc = uint.MaxValue;
        bool areRanks = code.SymbolKind == Aifv.SymbolKind.Token && !code.Source.Values.AreNumbers;
        foreach (char character in areRanks ? string.Join('\n', code.Source.Symbols) : "")
        {
            crc = BitOperations.Crc32C(crc, character);
        }

        foreach (int value in values)
        {
            crc = BitOperations.Crc32C(crc, (uint)value);
        }

        return crc;
    }

    /// <summary>The index of the frame that has this tag, and the number of parts.</summary>
    public static (int Index, int PartCount) PlaceOf(UInt128 tag) => ((int)(tag & 7), 1 << (int)((tag >> 3) & 3));

    public static FrameSummary Of(IEnumerable<UInt128> tags)
    {
        ulong bits = 0;
        foreach (UInt128 tag in tags)
        {
            var (index, partCount) = PlaceOf(tag);
            bits |= (ulong)(tag >> 5) << (64 / partCount * index);
        }

        return new((int)(bits >> 33), ((bits >> 32) & 1) != 0, (uint)bits);
    }

    /// <summary>From its lowest bit, a tag has the part's index in 3 bits, log₂ of their number in 2, and the part.</summary>
    public FrameContent[] InParts(int partCount)
    {
        UInt128 bits = ((ulong)FrameCount << 33) | (IsOfNumbers ? 1UL << 32 : 0) | Checksum;
        int width = 64 / partCount;
        return
        [
            .. from index in Enumerable.Range(0, partCount)
            let part = (bits >> (width * index)) & ((UInt128.One << width) - 1)
            select new FrameContent("", 0, (part << 5) | (uint)((BitOperations.Log2((uint)partCount) << 3) | index)),
        ];
    }
}
