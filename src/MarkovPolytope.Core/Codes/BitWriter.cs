using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Codes;

/// <summary>Writes bits, the first into the top of a byte. Past the buffer's end it only counts.</summary>
internal ref struct BitWriter(Span<byte> buffer)
{
    private const int MostBits = 56;

    public readonly Span<byte> Buffer = buffer;

    /// <summary>The number of whole bytes written.</summary>
    public int Position;

    /// <summary>Its lowest <see cref="PendingCount"/> bits, fewer than 8, are yet to be written.</summary>
    public ulong Pending;

    public int PendingCount;

    public readonly bool Overflowed => Position > Buffer.Length;

    /// <summary>Writes up to <see cref="MostBits"/> bits.</summary>
    public void Write(ulong bits, int count)
    {
        Pending = (Pending << count) | bits;
        for (PendingCount += count; PendingCount >= 8; Position++)
        {
            PendingCount -= 8;
            if (Position < Buffer.Length)
            {
                Buffer[Position] = (byte)(Pending >> PendingCount);
            }
        }
    }

    /// <summary>Writes an Exp-Golomb number: value + 1 in binary, after a zero for each digit but the first.</summary>
    public void WriteNumber(long value)
    {
        int zeros = BitOperations.Log2((ulong)value + 1);
        Write(0, zeros);
        Write((ulong)value + 1, zeros + 1);
    }

    /// <summary>Writes a value below <paramref name="count"/> in truncated binary.</summary>
    public void WriteChoice(int value, int count) => WriteChoices(new ReadOnlySpan<int>(in value), count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteChoices(scoped ReadOnlySpan<int> values, int count)
    {
        int bits = BitOperations.Log2((uint)count),
            shortOnes = (2 << bits) - count,
            length = 0;
        ulong gathered = 0;
        foreach (int value in values)
        {
            if (length + bits >= MostBits)
            {
                Write(gathered, length);
                (gathered, length) = (0, 0);
            }

            // This is −1 for a short choice and 0 for a long one. A branch would be hard to predict.
            int isShort = (value - shortOnes) >> 31;
            gathered = (gathered << (bits + 1 + isShort)) | (uint)(value + (shortOnes & ~isShort));
            length += bits + 1 + isShort;
        }

        Write(gathered, length);
    }

    /// <summary>Fills the last byte with ones. Zeros after a master node would lead on to its descendants.</summary>
    public void PadWithOnes()
    {
        int count = -PendingCount & 7;
        Write((1UL << count) - 1, count);
    }
}
