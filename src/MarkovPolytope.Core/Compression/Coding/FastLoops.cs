using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Coding;

/// <summary>The number of bits in a lookup. It is a type so that the loops are compiled for it.</summary>
internal interface IWindow
{
    static abstract int Bits { get; }
}

internal readonly struct NarrowWindow : IWindow
{
    public static int Bits => 11;
}

internal readonly struct WideWindow : IWindow
{
    public static int Bits => 12;
}

/// <summary>The decoder's inner loops. They run until a lane is near its end or stalls.</summary>
/// <remarks>
/// A round uses at most 56 bits, loads 8 bytes after them, and stores 4 bytes after each of its lookups. <see cref="SafeRounds"/> keeps all
/// of that within the lane, whatever the input holds, and leaves room for one more symbol. A base plus a window always lands on an entry that <see cref="DecodeTable"/> has set.
/// </remarks>
internal static unsafe class FastLoops<TWindow>
    where TWindow : struct, IWindow
{
    private const int BitsPerRound = 56;

    private static int LookupsPerRound => BitsPerRound / TWindow.Bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SafeRounds(in Lane lane) =>
        !BitConverter.IsLittleEndian
            ? 0
            : (int)
                Math.Min(
                    (lane.EndBit - lane.Bit - 64) / BitsPerRound,
                    (lane.EndOutput - lane.Output - Entry.MostBytes) / (LookupsPerRound * Entry.MostBytes)
                );

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunOne(Entry* table, byte* input, byte* output, ref Lane lane, int rounds)
    {
        Start(lane, input, output, out byte* from, out ulong window, out ulong entry, out byte* to);
        do
        {
            for (int lookup = 0; lookup < LookupsPerRound; lookup++)
            {
                Look(table, ref window, ref entry, ref to);
            }

            Refill(ref from, ref window);
        } while (--rounds > 0 && !table[entry].IsStall);
        Stop(ref lane, from - input, window, table[entry], to - output);
    }

    /// <summary>Four lanes in step, so that the processor overlaps their loads.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunFour(Entry* table, byte* input, byte* output, Lane* lanes, int rounds)
    {
        // The lookups need every register of an x64, so all else is made to stay in memory.
        var cold = new Cold
        {
            Input = input,
            Output = output,
            Lanes = lanes,
            Rounds = rounds,
        };
        KeepInMemory(&cold);
        Start(lanes[0], input, output, out cold.From0, out ulong window0, out ulong entry0, out byte* to0);
        Start(lanes[1], input, output, out cold.From1, out ulong window1, out ulong entry1, out byte* to1);
        Start(lanes[2], input, output, out cold.From2, out ulong window2, out ulong entry2, out byte* to2);
        Start(
            cold.Lanes[3],
            cold.Input,
            cold.Output,
            out cold.From3,
            out ulong window3,
            out ulong entry3,
            out byte* to3
        );
        do
        {
            // Written out, since a loop's counter would push a lane out of its registers.
            Look(table, ref window0, ref entry0, ref to0);
            Look(table, ref window1, ref entry1, ref to1);
            Look(table, ref window2, ref entry2, ref to2);
            Look(table, ref window3, ref entry3, ref to3);

            Look(table, ref window0, ref entry0, ref to0);
            Look(table, ref window1, ref entry1, ref to1);
            Look(table, ref window2, ref entry2, ref to2);
            Look(table, ref window3, ref entry3, ref to3);

            Look(table, ref window0, ref entry0, ref to0);
            Look(table, ref window1, ref entry1, ref to1);
            Look(table, ref window2, ref entry2, ref to2);
            Look(table, ref window3, ref entry3, ref to3);

            Look(table, ref window0, ref entry0, ref to0);
            Look(table, ref window1, ref entry1, ref to1);
            Look(table, ref window2, ref entry2, ref to2);
            Look(table, ref window3, ref entry3, ref to3);

            if (LookupsPerRound > 4)
            {
                Look(table, ref window0, ref entry0, ref to0);
                Look(table, ref window1, ref entry1, ref to1);
                Look(table, ref window2, ref entry2, ref to2);
                Look(table, ref window3, ref entry3, ref to3);
            }

            Refill(ref cold.From0, ref window0);
            Refill(ref cold.From1, ref window1);
            Refill(ref cold.From2, ref window2);
            Refill(ref cold.From3, ref window3);
        } while (
            --cold.Rounds > 0
            && !table[entry0].IsStall
            && !table[entry1].IsStall
            && !table[entry2].IsStall
            && !table[entry3].IsStall
        );
        Stop(ref cold.Lanes[0], cold.From0 - cold.Input, window0, table[entry0], to0 - cold.Output);
        Stop(ref cold.Lanes[1], cold.From1 - cold.Input, window1, table[entry1], to1 - cold.Output);
        Stop(ref cold.Lanes[2], cold.From2 - cold.Input, window2, table[entry2], to2 - cold.Output);
        Stop(ref cold.Lanes[3], cold.From3 - cold.Input, window3, table[entry3], to3 - cold.Output);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void KeepInMemory(Cold* cold) => _ = cold;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Start(
        in Lane lane,
        byte* input,
        byte* output,
        out byte* from,
        out ulong window,
        out ulong entry,
        out byte* to
    )
    {
        from = input + (lane.Bit >> 3);
        window = Load(from) << (int)(lane.Bit & 7);
        entry = (uint)(DecodeTable.Starts + lane.Tree);
        to = output + lane.Output;
    }

    // The lowest bit is a marker: how far it has moved up tells how many bits were used.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Load(byte* from) => BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(from)) | 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Refill(ref byte* from, ref ulong window)
    {
        window = ulong.TrailingZeroCount(window);
        window = Load(from += window >> 3) << (int)(window & 7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Look(Entry* table, ref ulong window, ref ulong entry, ref byte* to)
    {
        entry = table[entry].NextBase + (window >> (64 - TWindow.Bits));
        window <<= table[entry].BitCount;
        Unsafe.WriteUnaligned(to, table[entry].Bytes);
        to += table[entry].ByteCount;
    }

    /// <summary>Leaves the lane between two symbols: a detour that is under way is undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Stop(ref Lane lane, long from, ulong window, in Entry entry, long to)
    {
        int detourTree = entry.ByteCount == 0 ? (int)entry.Bytes - 1 : -1;
        lane.Bit = (8 * from) + BitOperations.TrailingZeroCount(window) - (detourTree < 0 ? 0 : DecodeTable.DetourBits);
        lane.Tree = detourTree < 0 ? entry.NextBase >> TWindow.Bits : detourTree;
        lane.Output = (int)to;
    }

    private struct Cold
    {
        public byte* Input,
            Output,
            From0,
            From1,
            From2,
            From3;
        public Lane* Lanes;
        public int Rounds;
    }
}
