using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Compression.Coding;

/// <summary>Decodes bit streams by table lookup, and by walking the tree where the table does not reach.</summary>
internal readonly ref struct SymbolDecoder
{
    private readonly CodeBook book;
    private readonly int windowBits;
    private readonly ReadOnlySpan<Entry> table;
    private readonly ReadOnlySpan<byte> input;
    private readonly Span<byte> output;

    private SymbolDecoder(
        CodeBook book,
        int windowBits,
        ReadOnlySpan<Entry> table,
        ReadOnlySpan<byte> input,
        Span<byte> output
    )
    {
        this.book = book;
        this.windowBits = windowBits;
        this.table = table;
        this.input = input;
        this.output = output;
    }

    /// <summary>Fills each lane's part of the output, a whole number of symbols. After a fault, its lane is at the symbol that failed.</summary>
    public static DecodeFault Decode(CodeBook book, ReadOnlySpan<byte> input, Span<byte> output, Span<Lane> lanes)
    {
        foreach (Lane lane in lanes)
        {
            if (
                lane.Bit < 0
                || lane.EndBit > 8L * input.Length
                || lane.Output < 0
                || lane.EndOutput > output.Length
                || lane.Tree != 0
            )
            {
                throw new ArgumentOutOfRangeException(nameof(lanes));
            }
        }

        // Wide tables pay for their building only on long input, and for several trees they would not stay in the fastest cache.
        const int LongOutput = 64 << 10;
        bool isWide = book.Words.Length == 1 && output.Length >= LongOutput;
        ulong[] table = ArrayPool<ulong>.Shared.Rent(DecodeTable.Size);
        var decoder = new SymbolDecoder(
            book,
            isWide ? WideWindow.Bits : NarrowWindow.Bits,
            MemoryMarshal.Cast<ulong, Entry>(table),
            input,
            output
        );
        DecodeTable.Build(
            book,
            decoder.windowBits,
            8.0 * book.Width * (input.Length + 1.0) / (output.Length + 1.0),
            table
        );
        DecodeFault fault = isWide ? decoder.Run<WideWindow>(lanes) : decoder.Run<NarrowWindow>(lanes);
        ArrayPool<ulong>.Shared.Return(table);
        return fault;
    }

    /// <summary>Copies the lanes that are not near their ends, and returns the rounds that all of them can run; 0 if fewer than two are left.</summary>
    /// <remarks>Lanes end at different times. A spare place repeats the first lane, which only writes the same bytes twice.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Gather<TWindow>(ReadOnlySpan<Lane> lanes, Span<Lane> running)
        where TWindow : struct, IWindow
    {
        int count = 0,
            rounds = int.MaxValue;
        foreach (ref readonly Lane lane in lanes)
        {
            if (FastLoops<TWindow>.SafeRounds(lane) is > 0 and int safe)
            {
                running[count++] = lane;
                rounds = Math.Min(rounds, safe);
            }
        }

        for (int spare = count; spare < running.Length; spare++)
        {
            running[spare] = running[0];
        }

        return count > 1 ? rounds : 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private unsafe DecodeFault Run<TWindow>(Span<Lane> lanes)
        where TWindow : struct, IWindow
    {
        fixed (Entry* entries = table)
        fixed (
            byte* from = input,
                to = output
        )
        {
            Lane* running = stackalloc Lane[4];
            while (Gather<TWindow>(lanes, new Span<Lane>(running, 4)) is > 0 and int rounds)
            {
                FastLoops<TWindow>.RunFour(entries, from, to, running, rounds);
                Lane* next = running;
                foreach (ref Lane lane in lanes)
                {
                    if (FastLoops<TWindow>.SafeRounds(lane) <= 0)
                    {
                        continue;
                    }

                    lane = *next++;
                    if (EntryAt(lane).ByteCount == 0 && Walk(ref lane) is not DecodeFault.None and var fault)
                    {
                        return fault;
                    }
                }
            }

            foreach (ref Lane lane in lanes)
            {
                while (lane.Output < lane.EndOutput)
                {
                    if (FastLoops<TWindow>.SafeRounds(lane) is > 0 and int rounds)
                    {
                        FastLoops<TWindow>.RunOne(entries, from, to, ref lane, rounds);
                    }

                    if (!TryLookUp(ref lane) && Walk(ref lane) is not DecodeFault.None and var fault)
                    {
                        return fault;
                    }
                }
            }
        }

        return DecodeFault.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Entry EntryAt(in Lane lane) =>
        table[(lane.Tree << windowBits) + (int)(BitReader.Peek(input, lane.Bit) >> (64 - windowBits))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLookUp(ref Lane lane)
    {
        Entry entry = EntryAt(lane);
        if (
            entry.ByteCount == 0
            || entry.ByteCount > lane.EndOutput - lane.Output
            || lane.Bit + entry.BitCount > lane.EndBit
        )
        {
            return false;
        }

        Emit(ref lane, entry.Bytes, entry.ByteCount, entry.BitCount, entry.NextBase >> windowBits);
        return true;
    }

    /// <summary>The paper's decoder: the symbol is the last master node on the path that the bits trace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DecodeFault Walk(ref Lane lane)
    {
        const int BitsPerPeek = 32;
        CodeTrie trie = book.Tries[lane.Tree];
        ReadOnlySpan<CodeTrie.Node> nodes = trie.Nodes;
        int rank = CodeTrie.None,
            length = 0,
            depth = 0;
        ulong window = 0;
        for (int index = trie.Root; index != CodeTrie.None; depth++, window <<= 1)
        {
            ref readonly CodeTrie.Node node = ref nodes[index];
            if (node.Rank != CodeTrie.None)
            {
                (rank, length) = (node.Rank, depth);
            }

            window = depth % BitsPerPeek == 0 ? BitReader.Peek(input, lane.Bit + depth) : window;

            // Without a branch, which would be mispredicted half of the time.
            index = node.Zero ^ ((node.Zero ^ node.One) & (int)((long)window >> 63));
        }

        if (rank == CodeTrie.None || lane.Bit + length > lane.EndBit)
        {
            return lane.Bit + depth > lane.EndBit ? DecodeFault.BitsRunOut : DecodeFault.NoCodeword;
        }

        Emit(ref lane, book.Values[rank], book.Width, length, book.Degrees[lane.Tree][rank]);
        return DecodeFault.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Emit(ref Lane lane, uint bytes, int byteCount, int bitCount, int nextTree)
    {
        for (int i = 0; i < byteCount; i++, bytes >>= 8)
        {
            output[lane.Output++] = (byte)bytes;
        }

        lane.Bit += bitCount;
        lane.Tree = nextTree;
    }
}
