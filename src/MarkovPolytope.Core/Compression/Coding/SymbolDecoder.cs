using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Codes;
using static MarkovPolytope.Compression.Coding.DecodeTable;

namespace MarkovPolytope.Compression.Coding;

/// <summary>Decodes bit streams by table lookup, and by walking the tree where the table does not reach.</summary>
internal readonly unsafe ref struct SymbolDecoder(CodeBook book, ReadOnlySpan<byte> input, Span<byte> output)
{
    // For each tree, a table costs about as much as walking this many bytes, and one more for each so many words.
    // The bytes that count are those of the input, so that a short file cannot ask for many tables.
    private const int BytesWorthATable = 48;
    private const int WordsPerByte = 16;

    // A lane that stalls is seen only when its rounds end. So they are few after a stall, and then double.
    private const int FewestRounds = 2;
    private const int MostRounds = 1024;

    private readonly ReadOnlySpan<byte> input = input;
    private readonly Span<byte> output = output;

    /// <summary>Fills each lane's part of the output, a whole number of symbols. After a fault, its lane is at the symbol that failed.</summary>
    public DecodeFault Decode(Span<Lane> lanes)
    {
        foreach (Lane lane in lanes)
        {
            if (
                lane.Bit < 0
                || lane.EndBit > 8L * input.Length
                || lane.Output < 0
                || lane.EndOutput > output.Length
                || lane.Base != 0
            )
            {
                throw new ArgumentOutOfRangeException(nameof(lanes));
            }
        }

        if (book.Trees[0].Words is [{ Length: 0, Degree: 0 }])
        {
            Repeat(lanes);
            return DecodeFault.None;
        }

        if (input.Length < book.Trees.Length * (BytesWorthATable + (book.Values.Length / WordsPerByte)))
        {
            return WalkAll(lanes);
        }

        // Time is not spent on longer runs of symbols than are likely in a window, nor on wide cells for a few of them.
        double symbolsPerWindow = WindowBits * (output.Length + 1.0) / (8.0 * book.Width * (input.Length + 1.0));
        int mostBytes = book.Width == 1 && symbolsPerWindow < 4 ? Cells<uint>.MostBytes : Cells<ulong>.MostBytes,
            mostSymbols = (int)Math.Clamp(symbolsPerWindow + 0.7, 1, mostBytes / book.Width);
        return mostSymbols * book.Width <= Cells<uint>.MostBytes
            ? Run<uint>(lanes, mostSymbols)
            : Run<ulong>(lanes, mostSymbols);
    }

    private DecodeFault Run<TYield>(Span<Lane> lanes, int mostSymbols)
        where TYield : unmanaged, IBinaryInteger<TYield> =>
        book.HasRareWords ? Run<TYield, FlatLookup<TYield, Yes>>(lanes, mostSymbols)
        : book.IsFlat ? Run<TYield, FlatLookup<TYield, No>>(lanes, mostSymbols)
        : Run<TYield, AnyLookup<TYield>>(lanes, mostSymbols);

    private DecodeFault Run<TYield, TLookup>(Span<Lane> lanes, int mostSymbols)
        where TYield : unmanaged, IBinaryInteger<TYield>
        where TLookup : struct, ILookup
    {
        byte[] memory = ArrayPool<byte>.Shared.Rent(DecodeTableBuilder<TYield>.BytesNeeded(book, mostSymbols));
        DecodeFault fault;
        fixed (
            byte* start = memory,
                from = input,
                to = output
        )
        {
            Cells<TYield> table = DecodeTableBuilder<TYield>.Build(book, mostSymbols, start);
            fault = RunTogether<TYield, TLookup>(table, from, to, lanes);
            for (int lane = 0; lane < lanes.Length && fault == DecodeFault.None; lane++)
            {
                fault = RunAlone<TYield, TLookup>(table, from, to, ref lanes[lane]);
            }
        }

        ArrayPool<byte>.Shared.Return(memory);
        return fault;
    }

    /// <summary>Runs the lanes that are not near their ends, for as long as there are two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DecodeFault RunTogether<TYield, TLookup>(Cells<TYield> table, byte* from, byte* to, Span<Lane> lanes)
        where TYield : unmanaged, IBinaryInteger<TYield>
        where TLookup : struct, ILookup
    {
        Span<int> origins = stackalloc int[Lane.MostAtOnce];
        Lane* running = stackalloc Lane[Lane.MostAtOnce];
        for (int mostRounds = MostRounds; ; mostRounds = Math.Min(2 * mostRounds, MostRounds))
        {
            int count = 0,
                rounds = mostRounds;
            for (int lane = 0; lane < lanes.Length && count < TLookup.LaneCount; lane++)
            {
                if (FastLoops<TLookup>.SafeRounds(lanes[lane]) is > 0 and int safe)
                {
                    origins[count] = lane;
                    running[count++] = lanes[lane];
                    rounds = Math.Min(rounds, safe);
                }
            }

            if (count < 2)
            {
                return DecodeFault.None;
            }

            // A spare place repeats the first lane, which only writes the same bytes twice.
            for (int spare = count; spare < origins.Length; spare++)
            {
                running[spare] = running[0];
            }

            // The lanes of RunFour start their rounds in turn, so a repeated one could fall behind at a rare word.
            if (count > 4 || TLookup.HasRareWords)
            {
                FastLoops<TLookup>.RunFive(table.Steps, from, to, running, rounds);
            }
            else
            {
                FastLoops<TLookup>.RunFour(table.Steps, from, to, running, rounds);
            }

            for (int place = 0; place < count; place++)
            {
                ref Lane lane = ref lanes[origins[place]];
                lane = running[place];
                if (IsStalled(table, lane))
                {
                    mostRounds = FewestRounds;
                    if (Step(table, ref lane) is not DecodeFault.None and var fault)
                    {
                        return fault;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DecodeFault RunAlone<TYield, TLookup>(Cells<TYield> table, byte* from, byte* to, ref Lane lane)
        where TYield : unmanaged, IBinaryInteger<TYield>
        where TLookup : struct, ILookup
    {
        DecodeFault fault = DecodeFault.None;
        for (int mostRounds = MostRounds; lane.Output < lane.EndOutput && fault == DecodeFault.None; )
        {
            if (FastLoops<TLookup>.SafeRounds(lane) is > 0 and int safe)
            {
                FastLoops<TLookup>.RunOne(table.Steps, from, to, ref lane, Math.Min(safe, mostRounds));
                mostRounds = IsStalled(table, lane) ? FewestRounds : Math.Min(2 * mostRounds, MostRounds);
            }

            fault = Step(table, ref lane);
        }

        return fault;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellOf(in Lane lane) => lane.Base + (int)(BitReader.Peek(input, lane.Bit) >> (64 - WindowBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsStalled<TYield>(Cells<TYield> table, in Lane lane)
        where TYield : unmanaged, IBinaryInteger<TYield> =>
        CellOf(lane) is int cell
        && table.Steps[cell] == lane.Base
        && table.YieldAt(cell) >> Cells<TYield>.CountShift == 0;

    /// <summary>Decodes at least one symbol, with every check.</summary>
    /// <remarks>Only the fast loops take detours, and they leave room for the symbol at the end of one.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DecodeFault Step<TYield>(Cells<TYield> table, ref Lane lane)
        where TYield : unmanaged, IBinaryInteger<TYield>
    {
        int cell = CellOf(lane),
            step = table.Steps[cell];
        ulong yield = table.YieldAt(cell);
        int count = (int)(yield >> Cells<TYield>.CountShift);
        if (count == 0)
        {
            (lane.Tree, int bitsPassed) = WayBack(yield);
            lane.Bit -= bitsPassed;
        }
        else if (count <= lane.EndOutput - lane.Output && lane.Bit + (step & BitCountMask) <= lane.EndBit)
        {
            if (BitConverter.IsLittleEndian && lane.EndOutput - lane.Output >= sizeof(TYield))
            {
                MemoryMarshal.Write(output[lane.Output..], table.Yields[cell]);
                lane.Output += count;
            }
            else
            {
                Emit(ref lane, yield, count);
            }
            lane.Bit += step & BitCountMask;
            lane.Base = step & ~BitCountMask;
            return DecodeFault.None;
        }

        return Walk(ref lane);
    }

    private DecodeFault WalkAll(Span<Lane> lanes)
    {
        DecodeFault fault = DecodeFault.None;
        foreach (ref Lane lane in lanes)
        {
            while (lane.Output < lane.EndOutput && fault == DecodeFault.None)
            {
                fault = Walk(ref lane);
            }
        }

        return fault;
    }

    private DecodeFault Walk(ref Lane lane)
    {
        WordTree tree = book.Trees[lane.Tree];
        var (index, bitsSeen) = tree.Match(input, lane.Bit);
        if (index < 0 || lane.Bit + tree.Words[index].Length > lane.EndBit)
        {
            return lane.Bit + bitsSeen > lane.EndBit ? DecodeFault.BitsRunOut : DecodeFault.NoCodeword;
        }

        Word word = tree.Words[index];
        Emit(ref lane, book.Values[word.Rank], book.Width);
        lane.Bit += word.Length;
        lane.Tree = word.Degree;
        return DecodeFault.None;
    }

    /// <summary>A lone symbol has no bits, which is what the fast loops count their rounds by.</summary>
    private void Repeat(Span<Lane> lanes)
    {
        foreach (ref Lane lane in lanes)
        {
            Span<byte> part = output[lane.Output..lane.EndOutput];
            Emit(ref lane, book.Values[0], Math.Min(book.Width, part.Length));
            for (int done = book.Width, count; done < part.Length; done += count)
            {
                part[..(count = Math.Min(done, part.Length - done))].CopyTo(part[done..]);
            }

            lane.Output = lane.EndOutput;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Emit(ref Lane lane, ulong bytes, int count)
    {
        for (int i = 0; i < count; i++, bytes >>= 8)
        {
            output[lane.Output++] = (byte)bytes;
        }
    }
}
