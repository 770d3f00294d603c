using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Coding;

/// <summary>For each tree and each window of the next bits: the symbols that the window settles.</summary>
/// <remarks>
/// An entry holds, from its low end: the bits used (8 bits), the bytes decoded (3 bits), the next tree (5 bits), and those bytes.
/// If the window settles no symbol, the entry uses no bits, decodes nothing and keeps the tree.
/// The entries under a codeword are those of a narrower table for the tree that follows it, each with the symbol put in front.
/// </remarks>
internal readonly ref struct DecodeTable
{
    public const int WindowBits = 11;
    public const int MostBytes = 6;
    public const int ByteCountShift = 8;
    public const int BytesShift = 16;

    /// <summary>Masks an entry to the index at which the next tree's entries start.</summary>
    public const ulong TreeMask = 7 << WindowBits;

    private const int TreeSize = 1 << WindowBits;
    private const ulong BookkeepingMask = (1 << BytesShift) - 1;

    private readonly CodeBook book;

    // The narrower tables by symbol limit and tree. That of w bits starts at 2^w.
    private readonly Span<ulong> narrower;

    // By symbol limit and tree, a bit for each width that is built.
    private readonly Span<int> built;

    private DecodeTable(CodeBook book, Span<ulong> narrower, Span<int> built)
    {
        this.book = book;
        this.narrower = narrower;
        this.built = built;
    }

    public static int SizeFor(CodeBook book) => book.Words.Length * TreeSize;

    /// <param name="book">The code.</param>
    /// <param name="bitsPerSymbol">The expected mean. Time is not spent on longer runs of symbols than are likely in a window.</param>
    /// <param name="entries">Receives the table.</param>
    public static void Build(CodeBook book, double bitsPerSymbol, Span<ulong> entries)
    {
        int symbolLimit = (int)Math.Clamp((WindowBits / bitsPerSymbol) + 0.7, 1, MostBytes / book.Width);
        ulong[] scratch = ArrayPool<ulong>.Shared.Rent(2 * (symbolLimit - 1) * SizeFor(book));
        var table = new DecodeTable(book, scratch, stackalloc int[symbolLimit * book.Words.Length]);
        for (int tree = 0; tree < book.Words.Length; tree++)
        {
            table.Fill(entries.Slice(tree * TreeSize, TreeSize), tree, WindowBits, symbolLimit);
        }

        ArrayPool<ulong>.Shared.Return(scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PutInFront(ulong symbol, int shift, ReadOnlySpan<ulong> rest, Span<ulong> entries)
    {
        int at = 0;
        for (; at <= rest.Length - Vector<ulong>.Count; at += Vector<ulong>.Count)
        {
            var some = new Vector<ulong>(rest[at..]);
            Vector<ulong> bookkeeping = some & new Vector<ulong>(BookkeepingMask);
            (Vector.ShiftLeft(some - bookkeeping, shift) + bookkeeping + new Vector<ulong>(symbol)).CopyTo(entries[at..]);
        }

        for (; at < rest.Length; at++)
        {
            entries[at] = ((rest[at] & ~BookkeepingMask) << shift) + (rest[at] & BookkeepingMask) + symbol;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<ulong> entries, int tree, int width, int symbolLimit)
    {
        entries.Fill((ulong)tree << WindowBits);
        foreach (ref readonly Word word in book.Words[tree].AsSpan())
        {
            int left = width - word.Length;
            if (left < 0)
            {
                break;
            }

            // A master of degree d is settled by a one within the next d + 1 bits.
            int unsettled = word.Degree == 0 ? 0 : 1 << Math.Max(0, left - word.Degree - 1);
            Span<ulong> range = entries.Slice(((int)word.Bits << left) + unsettled, (1 << left) - unsettled);
            ulong symbol = ((ulong)book.Values[word.Rank] << BytesShift) | (uint)((book.Width << ByteCountShift) | word.Length);
            if (symbolLimit == 1 || left < book.Words[word.Degree][0].Length)
            {
                range.Fill(symbol | ((ulong)word.Degree << WindowBits));
            }
            else
            {
                PutInFront(symbol, 8 * book.Width, Narrower(word.Degree, left, symbolLimit - 1)[unsettled..], range);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Narrower(int tree, int width, int symbolLimit)
    {
        int index = ((symbolLimit - 1) * book.Words.Length) + tree;
        Span<ulong> entries = narrower.Slice((2 * index * TreeSize) + (1 << width), 1 << width);
        if ((built[index] & (1 << width)) == 0)
        {
            built[index] |= 1 << width;
            Fill(entries, tree, width, symbolLimit);
        }

        return entries;
    }
}
