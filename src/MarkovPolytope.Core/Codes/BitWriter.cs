using System.Numerics;

namespace MarkovPolytope.Codes;

/// <summary>Writes bits, the first into the top of a byte. Past the buffer's end it only counts.</summary>
internal ref struct BitWriter(Span<byte> buffer)
{
    public readonly Span<byte> Buffer = buffer;

    /// <summary>The number of whole bytes written.</summary>
    public int Position;

    /// <summary>Its lowest <see cref="PendingCount"/> bits, fewer than 8, are yet to be written.</summary>
    public ulong Pending;

    public int PendingCount;

    public readonly bool Overflowed => Position > Buffer.Length;

    /// <summary>Writes up to 56 bits.</summary>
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
    public void WriteChoice(int value, int count)
    {
        int bits = BitOperations.Log2((uint)count),
            shortOnes = (2 << bits) - count;
        Write((ulong)(value < shortOnes ? value : value + shortOnes), value < shortOnes ? bits : bits + 1);
    }

    /// <summary>Fills the last byte with ones. Zeros after a master node would lead on to its descendants.</summary>
    public void PadWithOnes()
    {
        int count = -PendingCount & 7;
        Write((1UL << count) - 1, count);
    }
}
