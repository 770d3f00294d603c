using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Coding;
using static MarkovPolytope.Compression.ContextBlocks.ContextLoop;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>Decodes the streams of a block with contexts. A lane's base is its latest cell.</summary>
internal static unsafe class ContextDecoder
{
    /// <summary>Fills each lane's part of the output. It is quick if the parts are about equally long.</summary>
    public static DecodeFault Decode(ContextTable table, ReadOnlySpan<byte> body, Span<byte> output, Span<Lane> lanes)
    {
        // A narrow window is quick to fill and stays in the cache, but each word beyond it costs a mispredicted branch.
        double bitsPerSymbol = 8.0 * body.Length / output.Length;
        using var cells = new ContextCells(table, bitsPerSymbol < 4 ? 9 : 10);

        // With this margin the loop needs no check, however few bits its symbols take. What it holds cannot make a stream valid.
        using var padded = MemoryPool<byte>.Shared.Rent(body.Length + MostBytesRead);
        body.CopyTo(padded.Memory.Span);
        fixed (byte* input = padded.Memory.Span)
        fixed (uint* first = cells.Cells)
        {
            for (int lane = 0; lane < lanes.Length && BitConverter.IsLittleEndian; lane += LaneCount)
            {
                if (
                    !RunTogether(
                        first,
                        64 - cells.WindowBits,
                        input,
                        output,
                        lanes[lane..Math.Min(lanes.Length, lane + LaneCount)]
                    )
                )
                {
                    return DecodeFault.BitsRunOut;
                }
            }

            foreach (ref Lane lane in lanes)
            {
                RunAlone(first, 64 - cells.WindowBits, body, output, ref lane);
                if ((uint)lane.Base == cells.Trap)
                {
                    return DecodeFault.NoCodeword;
                }
            }
        }

        return DecodeFault.None;
    }

    /// <summary>Runs lanes in step until one is within a round of its end.</summary>
    /// <returns>False if one has passed the end of its bits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool RunTogether(uint* cells, int shift, byte* input, Span<byte> output, Span<Lane> lanes)
    {
        uint* trails = stackalloc uint[(LaneCount * Stride) + 1];
        Lane* running = stackalloc Lane[LaneCount];
        int left = int.MaxValue;
        for (int place = 0; place < LaneCount; place++)
        {
            // A spare place repeats a lane, and its trail is dropped.
            running[place] = lanes[place % lanes.Length];
            left = Math.Min(left, running[place].EndOutput - running[place].Output);
        }

        for (int count; (count = Math.Min(left / SymbolsPerRound, MostRounds) * SymbolsPerRound) > 0; left -= count)
        {
            Run(cells, shift, input, trails + 1, running, count / SymbolsPerRound);
            for (int place = 0; place < LaneCount; place++)
            {
                ref Lane lane = ref running[place];
                if (lane.Bit > lane.EndBit)
                {
                    return false;
                }

                uint* trail = trails + (place * Stride);
                CopySymbols(trail + 1, output.Slice(lane.Output, count));
                lane.Output += count;
                lane.Base = (int)(trail[0] = trail[count]);
            }
        }

        new Span<Lane>(running, lanes.Length).CopyTo(lanes);
        return true;
    }

    private static void RunAlone(uint* cells, int shift, ReadOnlySpan<byte> body, Span<byte> output, ref Lane lane)
    {
        uint* trail = stackalloc uint[2];
        while (lane.Output < lane.EndOutput)
        {
            ulong window = BitReader.Peek(body, lane.Bit);
            trail[0] = (uint)lane.Base;
            Look(cells, shift, ref window, trail, 1);
            lane.Base = (int)trail[1];
            lane.Bit += (byte)trail[1];
            output[lane.Output++] = (byte)(trail[1] >> 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopySymbols(uint* trail, Span<byte> symbols)
    {
        int at = 0;
        for (; at <= symbols.Length - Vector256<byte>.Count; at += Vector256<byte>.Count)
        {
            Vector256<ushort> first = Vector256.Narrow(Vector256.Load(trail + at), Vector256.Load(trail + at + 8)),
                second = Vector256.Narrow(Vector256.Load(trail + at + 16), Vector256.Load(trail + at + 24));
            Vector256.Narrow(first >> 8, second >> 8).CopyTo(symbols[at..]);
        }

        for (; at < symbols.Length; at++)
        {
            symbols[at] = (byte)(trail[at] >> 8);
        }
    }
}
