using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Codes;

/// <summary>Reads what <see cref="BitWriter"/> writes. Past the end it reads ones.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    /// <summary>The number of bits read.</summary>
    public long Position { get; private set; }

    /// <summary>The bits from <paramref name="position"/> on, first bit highest. The top 57 are valid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Peek(ReadOnlySpan<byte> bytes, long position)
    {
        long first = position >> 3;
        return (
                first + 8 <= bytes.Length
                    ? BinaryPrimitives.ReadUInt64BigEndian(bytes.Slice((int)first, 8))
                    : PeekNearEnd(bytes, first)
            ) << (int)(position & 7);
    }

    public long Read(int count)
    {
        ulong window = Peek(bytes, Position);
        Position += count;
        return (long)(window >> 1 >> (63 - count));
    }

    /// <summary>Reads an Exp-Golomb number. One of more than 40 digits comes back wrong, but at least 2^40 − 1.</summary>
    public long ReadNumber()
    {
        const int MostZeros = 40,
            MostInOnePeek = 28;
        ulong window = Peek(bytes, Position);
        int zeros = BitOperations.LeadingZeroCount(window);
        if (zeros <= MostInOnePeek)
        {
            Position += (2 * zeros) + 1;
            return (long)(window >> (63 - (2 * zeros))) - 1;
        }

        zeros = Math.Min(MostZeros, zeros);
        Position += zeros + 1;
        return ((1L << zeros) | Read(zeros)) - 1;
    }

    public int ReadChoice(int count)
    {
        int choice = 0;
        if (count > 1)
        {
            ReadChoices(count, new Span<int>(ref choice));
        }
        return choice;
    }

    /// <summary>Reads values below <paramref name="count"/>, which is less than 2^13, in truncated binary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadChoices(int count, scoped Span<int> choices)
    {
        const int PerPeek = 4;
        Debug.Assert(count is > 0 and < 1 << 13, "A peek holds four choices.");
        int bits = BitOperations.Log2((uint)count),
            shortOnes = (2 << bits) - count;
        long position = Position;
        ulong window = 0;
        for (int index = 0; index < choices.Length; index++)
        {
            window = index % PerPeek == 0 ? Peek(bytes, position) : window;

            // This is −1 for a short choice and 0 for a long one. A branch would be hard to predict.
            int longer = (int)(window >> (63 - bits)),
                isShort = (longer - (2 * shortOnes)) >> 31;
            choices[index] = (longer >> -isShort) - (shortOnes & ~isShort);
            window <<= bits + 1 + isShort;
            position += bits + 1 + isShort;
        }

        Position = position;
    }

    /// <summary>Reads to the end of the byte, and says whether all those bits are ones.</summary>
    public bool ReadPadding()
    {
        int count = (int)-Position & 7;
        return Read(count) == (1 << count) - 1;
    }

    private static ulong PeekNearEnd(ReadOnlySpan<byte> bytes, long first)
    {
        ulong window = 0;
        for (long at = first; at < first + 8; at++)
        {
            window = (window << 8) | (at < bytes.Length ? bytes[(int)at] : byte.MaxValue);
        }

        return window;
    }
}
