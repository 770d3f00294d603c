using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using static MarkovPolytope.Compression.Coding.DecodeTable;

namespace MarkovPolytope.Compression.Coding;

/// <summary>What a loop may assume of its table. It is a type, so that the loops are compiled for it.</summary>
internal interface ILoopKind
{
    static abstract bool FollowsBases { get; }

    static abstract bool YieldsOneByte { get; }
}

internal readonly struct AnyTable : ILoopKind
{
    public static bool FollowsBases => true;

    public static bool YieldsOneByte => false;
}

/// <summary>One tree without detours, so every base is 0.</summary>
internal readonly struct FlatTable : ILoopKind
{
    public static bool FollowsBases => false;

    public static bool YieldsOneByte => false;
}

/// <summary>A flat table in which every cell yields one byte.</summary>
internal readonly struct ByteTable : ILoopKind
{
    public static bool FollowsBases => false;

    public static bool YieldsOneByte => true;
}

/// <summary>The decoder's inner loops. They run a given number of rounds, and check nothing on the way.</summary>
/// <remarks>
/// A round loads 8 bytes, uses at most 55 of their bits in five lookups, and stores a whole yield after each.
/// <see cref="SafeRounds"/> keeps all of that within the lane, whatever the input holds, and leaves room for one more
/// symbol. A base plus a window always lands on a cell that has been set. A lane that stalls just stands still.
/// </remarks>
internal static unsafe class FastLoops<TYield, TKind>
    where TYield : unmanaged, IBinaryInteger<TYield>
    where TKind : struct, ILoopKind
{
    private const int LookupsPerRound = 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SafeRounds(in Lane lane) =>
        !BitConverter.IsLittleEndian
            ? 0
            : (int)
                Math.Min(
                    (lane.EndBit - lane.Bit - 64) / (LookupsPerRound * WindowBits),
                    (lane.EndOutput - lane.Output - sizeof(TYield))
                        / (LookupsPerRound * (TKind.YieldsOneByte ? 1 : Cells<TYield>.MostBytes))
                );

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunOne(ushort* table, byte* input, byte* output, ref Lane lane, int rounds)
    {
        Debug.Assert(rounds > 0 && rounds <= SafeRounds(lane), "The rounds stay within the lane.");
        var cursor = new Cursor(lane, input, output, out byte* from);
        do
        {
            cursor.Refill(ref from);
            cursor.Look(table, 0);
            cursor.Look(table, 1);
            cursor.Look(table, 2);
            cursor.Look(table, 3);
            cursor.Look(table, 4);
        } while (--rounds > 0);
        cursor.Stop(ref lane, from - input, output);
    }

    /// <summary>Four lanes in step, so that the processor overlaps their loads.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunFour(ushort* table, byte* input, byte* output, Lane* lanes, int rounds)
    {
        for (int lane = 0; lane < 4; lane++)
        {
            Debug.Assert(rounds > 0 && rounds <= SafeRounds(lanes[lane]), "The rounds stay within each lane.");
        }

        // The lookups need every register of an x64, so all else is made to stay in memory.
        var cold = new Cold
        {
            Input = input,
            Output = output,
            Lanes = lanes,
            Rounds = rounds,
        };
        KeepInMemory(&cold);
        Cursor a = new(cold.Lanes[0], cold.Input, cold.Output, out cold.FromA),
            b = new(cold.Lanes[1], cold.Input, cold.Output, out cold.FromB),
            c = new(cold.Lanes[2], cold.Input, cold.Output, out cold.FromC),
            d = new(cold.Lanes[3], cold.Input, cold.Output, out cold.FromD);
        do
        {
            a.Refill(ref cold.FromA);
            b.Refill(ref cold.FromB);
            c.Refill(ref cold.FromC);
            d.Refill(ref cold.FromD);

            // Written out, since a loop's counter would push a lane out of its registers.
            Look(table, 0, ref a, ref b, ref c, ref d);
            Look(table, 1, ref a, ref b, ref c, ref d);
            Look(table, 2, ref a, ref b, ref c, ref d);
            Look(table, 3, ref a, ref b, ref c, ref d);
            Look(table, 4, ref a, ref b, ref c, ref d);
        } while (--cold.Rounds > 0);
        a.Stop(ref cold.Lanes[0], cold.FromA - cold.Input, cold.Output);
        b.Stop(ref cold.Lanes[1], cold.FromB - cold.Input, cold.Output);
        c.Stop(ref cold.Lanes[2], cold.FromC - cold.Input, cold.Output);
        d.Stop(ref cold.Lanes[3], cold.FromD - cold.Input, cold.Output);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Look(ushort* table, int lookup, ref Cursor a, ref Cursor b, ref Cursor c, ref Cursor d)
    {
        a.Look(table, lookup);
        b.Look(table, lookup);
        c.Look(table, lookup);
        d.Look(table, lookup);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void KeepInMemory(Cold* cold) => _ = cold;

    /// <summary>What a lane keeps in registers.</summary>
    private struct Cursor
    {
        // The next bits, from the top. The lowest one is a marker: how far it has moved up tells how many were used.
        private ulong window;
        private ulong next;
        private byte* to;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Cursor(in Lane lane, byte* input, byte* output, out byte* from)
        {
            from = input + (lane.Bit >> 3);
            window = 1UL << (int)(lane.Bit & 7);
            next = TKind.FollowsBases ? (uint)lane.Base : 0;
            to = output + lane.Output;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Refill(ref byte* from)
        {
            Debug.Assert(window != 0, "A round does not shift the marker out.");
            window = ulong.TrailingZeroCount(window);
            window =
                (BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(from += window >> 3)) | 1)
                << (int)(window & 7);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Look(ushort* table, int lookup)
        {
            ulong cell = (window >> (64 - WindowBits)) + (TKind.FollowsBases ? next : 0);
            Debug.Assert(cell < Size && (table[cell] & BitCountMask) <= WindowBits, "The cell has been set.");
            Debug.Assert(TKind.FollowsBases || table[cell] <= WindowBits, "A flat table has no other base.");
            next = table[cell];
            ulong yield =
                sizeof(TYield) == sizeof(uint)
                    ? ((uint*)((byte*)table + YieldsOffset))[cell]
                    : ((ulong*)((byte*)table + YieldsOffset))[cell];
            window <<= (int)next;
            next &= ~(ulong)BitCountMask;
            if (TKind.YieldsOneByte)
            {
                Debug.Assert(yield >> Cells<TYield>.CountShift == 1, "Every cell yields one byte.");
                to[lookup] = (byte)yield;
                if (lookup == LookupsPerRound - 1)
                {
                    to += LookupsPerRound;
                }

                return;
            }

            if (sizeof(TYield) == sizeof(uint))
            {
                Unsafe.WriteUnaligned(to, (uint)yield);
            }
            else
            {
                Unsafe.WriteUnaligned(to, yield);
            }

            Debug.Assert(yield >> Cells<TYield>.CountShift < (ulong)sizeof(TYield), "A yield holds its bytes.");
            to += yield >> (8 * (sizeof(TYield) - 1));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Stop(ref Lane lane, long from, byte* output)
        {
            lane.Bit = (8 * from) + BitOperations.TrailingZeroCount(window);
            lane.Base = TKind.FollowsBases ? (int)next : 0;
            lane.Output = (int)(to - output);
            Debug.Assert(
                lane.Bit + 64 <= lane.EndBit && lane.Output + sizeof(TYield) <= lane.EndOutput,
                "Room is left."
            );
        }
    }

    private struct Cold
    {
        public byte* Input,
            Output,
            FromA,
            FromB,
            FromC,
            FromD;
        public Lane* Lanes;
        public int Rounds;
    }
}
