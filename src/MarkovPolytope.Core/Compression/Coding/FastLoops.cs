using System.Diagnostics;
using System.Runtime.CompilerServices;
using static MarkovPolytope.Compression.Coding.DecodeTable;

namespace MarkovPolytope.Compression.Coding;

/// <summary>The decoder's inner loops. They run a given number of rounds, and check nothing on the way.</summary>
/// <remarks>
/// A round loads 8 bytes, uses at most 55 of their bits in five lookups, and stores a whole yield after each.
/// It may first take one of the <see cref="RareWords"/>, at which its lane has stood still since the round before.
/// <see cref="SafeRounds"/> keeps all of that within the lane, whatever the input holds, and leaves room for one more
/// symbol. A base plus a window always lands on a cell that has been set. A lane that stalls just stands still.
/// </remarks>
internal static unsafe class FastLoops<TLookup>
    where TLookup : struct, ILookup
{
    private const int LookupsPerRound = 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SafeRounds(in Lane lane) =>
        !BitConverter.IsLittleEndian
            ? 0
            : (int)
                Math.Min(
                    (lane.EndBit - lane.Bit - 64)
                        / ((LookupsPerRound * WindowBits) + (TLookup.HasRareWords ? RareWords.MaxLength : 0)),
                    (lane.EndOutput - lane.Output - TLookup.MostBytes - 1)
                        / ((LookupsPerRound + (TLookup.HasRareWords ? 1 : 0)) * TLookup.MostBytes)
                );

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunOne(ushort* table, byte* input, byte* output, ref Lane lane, int rounds)
    {
        Debug.Assert(rounds > 0 && rounds <= SafeRounds(lane), "The rounds stay within the lane.");
        var cursor = new Cursor(lane, input, output, out byte* from);
        do
        {
            cursor.StartRound(table, ref from);
            cursor.Look(table);
            cursor.Look(table);
            cursor.Look(table);
            cursor.Look(table);
            cursor.Look(table);
        } while (--rounds > 0);
        cursor.Stop(ref lane, from - input, output);
    }

    /// <summary>Four lanes in step, so that the processor overlaps their loads.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunFour(ushort* table, byte* input, byte* output, Lane* lanes, int rounds)
    {
        AssertSafe(lanes, 4, rounds);

        // The lookups need every register of an x64, so all else is made to stay in memory.
        var cold = new Cold
        {
            Input = input,
            Output = output,
            Lanes = lanes,
            Rounds = rounds,
        };
        BitWindow.KeepInMemory(&cold);
        Cursor a = new(cold.Lanes[0], cold.Input, cold.Output, out cold.FromA),
            b = new(cold.Lanes[1], cold.Input, cold.Output, out cold.FromB),
            c = new(cold.Lanes[2], cold.Input, cold.Output, out cold.FromC),
            d = new(cold.Lanes[3], cold.Input, cold.Output, out cold.FromD);
        b.Refill(ref cold.FromB);
        c.Refill(ref cold.FromC);
        d.Refill(ref cold.FromD);
        do
        {
            // The lanes refill in turn, so that the others have work while one waits for its bits.
            // It is written out, since a loop's counter would push a lane out of its registers.
            a.Refill(ref cold.FromA);
            Look(table, ref a, ref b, ref c, ref d);
            b.Refill(ref cold.FromB);
            Look(table, ref a, ref b, ref c, ref d);
            c.Refill(ref cold.FromC);
            Look(table, ref a, ref b, ref c, ref d);
            d.Refill(ref cold.FromD);
            Look(table, ref a, ref b, ref c, ref d);
            Look(table, ref a, ref b, ref c, ref d);
        } while (--cold.Rounds > 0);
        a.Stop(ref cold.Lanes[0], cold.FromA - cold.Input, cold.Output);
        b.Stop(ref cold.Lanes[1], cold.FromB - cold.Input, cold.Output);
        c.Stop(ref cold.Lanes[2], cold.FromC - cold.Input, cold.Output);
        d.Stop(ref cold.Lanes[3], cold.FromD - cold.Input, cold.Output);
    }

    /// <summary>Five lanes in step, for a lookup that needs no register for a base.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RunFive(ushort* table, byte* input, byte* output, Lane* lanes, int rounds)
    {
        AssertSafe(lanes, 5, rounds);
        var cold = new Cold
        {
            Input = input,
            Output = output,
            Lanes = lanes,
            Rounds = rounds,
        };
        BitWindow.KeepInMemory(&cold);
        Cursor a = new(cold.Lanes[0], cold.Input, cold.Output, out cold.FromA),
            b = new(cold.Lanes[1], cold.Input, cold.Output, out cold.FromB),
            c = new(cold.Lanes[2], cold.Input, cold.Output, out cold.FromC),
            d = new(cold.Lanes[3], cold.Input, cold.Output, out cold.FromD),
            e = new(cold.Lanes[4], cold.Input, cold.Output, out cold.FromE);
        do
        {
            a.StartRound(table, ref cold.FromA);
            b.StartRound(table, ref cold.FromB);
            c.StartRound(table, ref cold.FromC);
            d.StartRound(table, ref cold.FromD);
            e.StartRound(table, ref cold.FromE);
            Look(table, ref a, ref b, ref c, ref d, ref e);
            Look(table, ref a, ref b, ref c, ref d, ref e);
            Look(table, ref a, ref b, ref c, ref d, ref e);
            Look(table, ref a, ref b, ref c, ref d, ref e);
            Look(table, ref a, ref b, ref c, ref d, ref e);
        } while (--cold.Rounds > 0);
        a.Stop(ref cold.Lanes[0], cold.FromA - cold.Input, cold.Output);
        b.Stop(ref cold.Lanes[1], cold.FromB - cold.Input, cold.Output);
        c.Stop(ref cold.Lanes[2], cold.FromC - cold.Input, cold.Output);
        d.Stop(ref cold.Lanes[3], cold.FromD - cold.Input, cold.Output);
        e.Stop(ref cold.Lanes[4], cold.FromE - cold.Input, cold.Output);
    }

    [Conditional("DEBUG")]
    private static void AssertSafe(Lane* lanes, int count, int rounds)
    {
        for (int lane = 0; lane < count; lane++)
        {
            Debug.Assert(rounds > 0 && rounds <= SafeRounds(lanes[lane]), "The rounds stay within each lane.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Look(ushort* table, ref Cursor a, ref Cursor b, ref Cursor c, ref Cursor d, ref Cursor e)
    {
        a.Look(table);
        b.Look(table);
        c.Look(table);
        d.Look(table);
        e.Look(table);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Look(ushort* table, ref Cursor a, ref Cursor b, ref Cursor c, ref Cursor d)
    {
        a.Look(table);
        b.Look(table);
        c.Look(table);
        d.Look(table);
    }

    /// <summary>What a lane keeps in registers.</summary>
    private struct Cursor
    {
        private ulong window;
        private ulong next;
        private byte* to;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Cursor(in Lane lane, byte* input, byte* output, out byte* from)
        {
            window = BitWindow.At(lane.Bit, input, out from);
            next = (uint)lane.Base;
            to = output + lane.Output;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Refill(ref byte* from) => BitWindow.Refill(ref window, ref from);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StartRound(ushort* table, ref byte* from)
        {
            BitWindow.Refill(ref window, ref from);
            if (TLookup.HasRareWords && table[window >> (64 - WindowBits)] == 0)
            {
                TLookup.LookRare(table, ref window, ref to);
                BitWindow.Refill(ref window, ref from);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Look(ushort* table) => TLookup.Look(table, ref window, ref next, ref to);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Stop(ref Lane lane, long from, byte* output)
        {
            lane.Bit = BitWindow.Position(window, from);
            lane.Base = (int)next;
            lane.Output = (int)(to - output);
            Debug.Assert(
                lane.Bit + 64 <= lane.EndBit && lane.Output + TLookup.MostBytes < lane.EndOutput,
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
            FromD,
            FromE;
        public Lane* Lanes;
        public int Rounds;
    }
}
