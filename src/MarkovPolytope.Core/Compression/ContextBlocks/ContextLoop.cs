using System.Diagnostics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Compression.Coding;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>The inner loop for contexts. It runs nine lanes for a given number of rounds, and checks nothing on the way.</summary>
/// <remarks>
/// A round loads 8 bytes for each lane and uses at most 56 of their bits, for four symbols. Every cell leads to cells
/// that have been set. A lane's output is a trail of whole cells, each of which gives the tree for the next lookup.
/// The trails have a fixed stride, so one register addresses all, and a lane needs only one register of its own.
/// </remarks>
internal static unsafe class ContextLoop
{
    public const int LaneCount = 9;
    public const int SymbolsPerRound = 4;
    public const int MostRounds = 64;

    /// <summary>The cells from one trail to the next. The one before a trail must be set.</summary>
    public const int Stride = (MostRounds * SymbolsPerRound) + 16;

    /// <summary>How far a call may read beyond the byte that a lane starts in.</summary>
    public const int MostBytesRead = 8 * (MostRounds + 1);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Run(uint* cells, int shift, byte* input, uint* trails, Lane* lanes, int rounds)
    {
        Debug.Assert(rounds is > 0 and <= MostRounds, "The rounds stay within the trails.");
        var cold = new Cold
        {
            Input = input,
            Lanes = lanes,
            Rounds = rounds,
        };
        BitWindow.KeepInMemory(&cold);
        ulong a = BitWindow.At(cold.Lanes[0].Bit, cold.Input, out cold.FromA),
            b = BitWindow.At(cold.Lanes[1].Bit, cold.Input, out cold.FromB),
            c = BitWindow.At(cold.Lanes[2].Bit, cold.Input, out cold.FromC),
            d = BitWindow.At(cold.Lanes[3].Bit, cold.Input, out cold.FromD),
            e = BitWindow.At(cold.Lanes[4].Bit, cold.Input, out cold.FromE),
            f = BitWindow.At(cold.Lanes[5].Bit, cold.Input, out cold.FromF),
            g = BitWindow.At(cold.Lanes[6].Bit, cold.Input, out cold.FromG),
            h = BitWindow.At(cold.Lanes[7].Bit, cold.Input, out cold.FromH),
            i = BitWindow.At(cold.Lanes[8].Bit, cold.Input, out cold.FromI);
        do
        {
            BitWindow.Refill(ref a, ref cold.FromA);
            BitWindow.Refill(ref b, ref cold.FromB);
            BitWindow.Refill(ref c, ref cold.FromC);
            BitWindow.Refill(ref d, ref cold.FromD);
            BitWindow.Refill(ref e, ref cold.FromE);
            BitWindow.Refill(ref f, ref cold.FromF);
            BitWindow.Refill(ref g, ref cold.FromG);
            BitWindow.Refill(ref h, ref cold.FromH);
            BitWindow.Refill(ref i, ref cold.FromI);
            for (cold.Steps = SymbolsPerRound; cold.Steps > 0; cold.Steps--, trails++)
            {
                Look(cells, shift, ref a, trails, 0 * Stride);
                Look(cells, shift, ref b, trails, 1 * Stride);
                Look(cells, shift, ref c, trails, 2 * Stride);
                Look(cells, shift, ref d, trails, 3 * Stride);
                Look(cells, shift, ref e, trails, 4 * Stride);
                Look(cells, shift, ref f, trails, 5 * Stride);
                Look(cells, shift, ref g, trails, 6 * Stride);
                Look(cells, shift, ref h, trails, 7 * Stride);
                Look(cells, shift, ref i, trails, 8 * Stride);
            }
        } while (--cold.Rounds > 0);
        cold.Lanes[0].Bit = BitWindow.Position(a, cold.FromA - cold.Input);
        cold.Lanes[1].Bit = BitWindow.Position(b, cold.FromB - cold.Input);
        cold.Lanes[2].Bit = BitWindow.Position(c, cold.FromC - cold.Input);
        cold.Lanes[3].Bit = BitWindow.Position(d, cold.FromD - cold.Input);
        cold.Lanes[4].Bit = BitWindow.Position(e, cold.FromE - cold.Input);
        cold.Lanes[5].Bit = BitWindow.Position(f, cold.FromF - cold.Input);
        cold.Lanes[6].Bit = BitWindow.Position(g, cold.FromG - cold.Input);
        cold.Lanes[7].Bit = BitWindow.Position(h, cold.FromH - cold.Input);
        cold.Lanes[8].Bit = BitWindow.Position(i, cold.FromI - cold.Input);
    }

    /// <summary>Takes a word off the top of a window, and adds its cell to a trail.</summary>
    /// <param name="cells">The table.</param>
    /// <param name="shift">64 less the bits of the table's window.</param>
    /// <param name="window">The next bits.</param>
    /// <param name="trails">The end of the first trail.</param>
    /// <param name="offset">The cells from there to the end of this one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Look(uint* cells, int shift, ref ulong window, uint* trails, nint offset)
    {
        nuint tree = ((ushort*)trails)[(2 * offset) - (BitConverter.IsLittleEndian ? 1 : 2)];
        uint cell = cells[(window >> shift) + (tree * ContextCells.Unit)];
        if ((cell & ContextCells.Link) != 0)
        {
            cell = cells[((int)cell >> 8) + (long)(window >> (64 - ContainerFormat.MaxContextCodewordLength))];
        }

        window <<= (int)cell;
        trails[offset] = cell;
    }

    private struct Cold
    {
        public byte* Input,
            FromA,
            FromB,
            FromC,
            FromD,
            FromE,
            FromF,
            FromG,
            FromH,
            FromI;
        public Lane* Lanes;
        public int Rounds;
        public int Steps;
    }
}
