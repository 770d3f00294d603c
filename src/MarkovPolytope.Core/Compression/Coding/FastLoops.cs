using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Coding;

/// <summary>The decoder's inner loops. They run until a lane is near its end or meets a window that settles no symbol.</summary>
/// <remarks>
/// A round loads 8 bytes, moves on by at most 7, and stores 8 bytes after each of its lookups. <see cref="SafeRounds"/> keeps all of that
/// within the lane, whatever the input holds. A table index is a window plus a tree of the same code, so it is always in range.
/// </remarks>
internal static unsafe class FastLoops
{
    private const int LookupsPerRound = 5;
    private const ulong ByteCountMask = 7 << DecodeTable.ByteCountShift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SafeRounds(in Lane lane) => !BitConverter.IsLittleEndian ? 0 : (int)Math.Min(
        (lane.EndBit - lane.Bit - 64) / (LookupsPerRound * DecodeTable.WindowBits),
        (lane.EndOutput - lane.Output - 8) / (LookupsPerRound * DecodeTable.MostBytes));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunOne(ulong* table, byte* input, byte* output, ref Lane lane, int rounds)
    {
        byte* to = output + lane.Output;
        ulong entry = (ulong)lane.Tree << DecodeTable.WindowBits;
        long bit = lane.Bit;
        do
        {
            ulong window = Load(input, bit);
            Look(table, ref window, ref entry, ref to);
            Look(table, ref window, ref entry, ref to);
            Look(table, ref window, ref entry, ref to);
            Look(table, ref window, ref entry, ref to);
            Look(table, ref window, ref entry, ref to);
            bit = After(bit, window);
        }
        while (--rounds > 0 && (entry & ByteCountMask) != 0);
        lane.Bit = bit;
        Save(ref lane, entry, to - output);
    }

    /// <summary>Four lanes in step, so that the processor overlaps their loads.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunFour(ulong* table, byte* input, byte* output, Lane* lanes, int rounds)
    {
        byte* to0 = output + lanes[0].Output, to1 = output + lanes[1].Output, to2 = output + lanes[2].Output, to3 = output + lanes[3].Output;
        ulong entry0 = (ulong)lanes[0].Tree << DecodeTable.WindowBits, entry1 = (ulong)lanes[1].Tree << DecodeTable.WindowBits;
        ulong entry2 = (ulong)lanes[2].Tree << DecodeTable.WindowBits, entry3 = (ulong)lanes[3].Tree << DecodeTable.WindowBits;
        do
        {
            ulong window0 = Load(input, lanes[0].Bit), window1 = Load(input, lanes[1].Bit), window2 = Load(input, lanes[2].Bit), window3 = Load(input, lanes[3].Bit);
            for (int lookup = 0; lookup < LookupsPerRound; lookup++)
            {
                Look(table, ref window0, ref entry0, ref to0);
                Look(table, ref window1, ref entry1, ref to1);
                Look(table, ref window2, ref entry2, ref to2);
                Look(table, ref window3, ref entry3, ref to3);
            }

            lanes[0].Bit = After(lanes[0].Bit, window0);
            lanes[1].Bit = After(lanes[1].Bit, window1);
            lanes[2].Bit = After(lanes[2].Bit, window2);
            lanes[3].Bit = After(lanes[3].Bit, window3);
        }
        while (--rounds > 0 && (entry0 & ByteCountMask) != 0 && (entry1 & ByteCountMask) != 0 && (entry2 & ByteCountMask) != 0 && (entry3 & ByteCountMask) != 0);
        Save(ref lanes[0], entry0, to0 - output);
        Save(ref lanes[1], entry1, to1 - output);
        Save(ref lanes[2], entry2, to2 - output);
        Save(ref lanes[3], entry3, to3 - output);
    }

    // The lowest bit is a marker: how far it has moved up tells how many bits were used.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Load(byte* input, long bit) => (BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(input + (bit >> 3))) | 1) << (int)(bit & 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long After(long bit, ulong window) => (bit & ~7L) + (uint)BitOperations.TrailingZeroCount(window);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Look(ulong* table, ref ulong window, ref ulong entry, ref byte* to)
    {
        entry = table[(entry & DecodeTable.TreeMask) + (window >> (64 - DecodeTable.WindowBits))];
        window <<= (int)entry;
        Unsafe.WriteUnaligned(to, BitOperations.RotateRight(entry, DecodeTable.BytesShift));
        to += BitOperations.RotateRight(entry, DecodeTable.ByteCountShift) & 7;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Save(ref Lane lane, ulong entry, long output)
    {
        lane.Tree = (int)((entry & DecodeTable.TreeMask) >> DecodeTable.WindowBits);
        lane.Output = (int)output;
    }
}
