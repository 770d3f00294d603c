using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Compression.Coding;

/// <summary>Builds, for each tree and each window of the next bits, the <see cref="Entry"/> of the symbols that the window settles.</summary>
/// <remarks>
/// The entries under a codeword are those of a narrower table for the tree that follows it, each with the symbol put in front.
/// A window that settles no symbol takes a detour: it moves on by <see cref="DetourBits"/>, and the bits that come into view pick from a small table.
/// On a detour, an entry without a symbol holds its tree + 1 as its bytes. Where even a detour settles nothing, the entry stalls.
/// </remarks>
internal readonly ref struct DecodeTable
{
    public const int DetourBits = 4;
    public const int Size = 1 << 15;

    /// <summary>The entry at this index plus k leads to tree k.</summary>
    public const int Starts = Size - TreeDefinition.MaxTreeCount;

    private readonly CodeBook book;
    private readonly int windowBits;

    // The narrower tables by symbol limit and tree. That of w bits starts at 2^w.
    private readonly Span<ulong> narrower;

    // By symbol limit and tree, a bit for each width that is built.
    private readonly Span<int> built;

    private DecodeTable(CodeBook book, int windowBits, Span<ulong> narrower, Span<int> built)
    {
        this.book = book;
        this.windowBits = windowBits;
        this.narrower = narrower;
        this.built = built;
    }

    /// <param name="book">The code.</param>
    /// <param name="windowBits">At least 11, so that a master node whose degree reaches past the window is longer than a detour.</param>
    /// <param name="bitsPerSymbol">The expected mean. Time is not spent on longer runs of symbols than are likely in a window.</param>
    /// <param name="entries">Receives the table; <see cref="Size"/> long.</param>
    public static void Build(CodeBook book, int windowBits, double bitsPerSymbol, Span<ulong> entries)
    {
        int treeCount = book.Words.Length,
            end = treeCount << windowBits;
        int symbolLimit = (int)Math.Clamp((windowBits / bitsPerSymbol) + 0.7, 1, Entry.MostBytes / book.Width);
        ulong[] scratch = ArrayPool<ulong>.Shared.Rent(2 * (symbolLimit - 1) * end);
        var table = new DecodeTable(book, windowBits, scratch, stackalloc int[symbolLimit * treeCount]);
        for (int tree = 0; tree < treeCount; tree++)
        {
            table.Fill(entries.Slice(tree << windowBits, 1 << windowBits), tree, windowBits, symbolLimit);
            table.AddDetours(entries, tree, ref end);
            entries[Starts + tree] = Entry.Packed(0, 0, tree << windowBits, 0);
        }

        ArrayPool<ulong>.Shared.Return(scratch);
    }

    /// <summary>Of the windows that start with a codeword and have <paramref name="left"/> more bits, how many of the first do not settle it.</summary>
    /// <remarks>A master of degree d is settled by a one within the next d + 1 bits.</remarks>
    private static int Unsettled(in Word word, int left) =>
        word.Degree == 0 ? 0 : 1 << Math.Max(0, left - word.Degree - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PutInFront(ulong symbol, int shift, ReadOnlySpan<ulong> rest, Span<ulong> entries)
    {
        ulong bytesMask = Entry.Packed(0, 0, 0, uint.MaxValue);
        int at = 0;
        for (; at <= rest.Length - Vector<ulong>.Count; at += Vector<ulong>.Count)
        {
            var some = new Vector<ulong>(rest[at..]);
            Vector<ulong> bytes = some & new Vector<ulong>(bytesMask);
            (Vector.ShiftLeft(bytes, shift) + (some - bytes) + new Vector<ulong>(symbol)).CopyTo(entries[at..]);
        }

        for (; at < rest.Length; at++)
        {
            entries[at] = ((rest[at] & bytesMask) << shift) + (rest[at] & ~bytesMask) + symbol;
        }
    }

    // Most ranges are a few entries, for which a call costs more than the stores.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(Span<ulong> entries, ulong entry)
    {
        int at = 0;
        for (; at <= entries.Length - Vector<ulong>.Count; at += Vector<ulong>.Count)
        {
            new Vector<ulong>(entry).CopyTo(entries[at..]);
        }

        for (; at < entries.Length; at++)
        {
            entries[at] = entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<ulong> entries, int tree, int width, int symbolLimit)
    {
        entries.Fill(Entry.Packed(0, 0, tree << windowBits, 0));
        foreach (ref readonly Word word in book.Words[tree].AsSpan())
        {
            int left = width - word.Length;
            if (left < 0)
            {
                break;
            }

            int unsettled = Unsettled(word, left);
            Span<ulong> range = entries.Slice(((int)word.Bits << left) + unsettled, (1 << left) - unsettled);
            if (symbolLimit == 1 || left < book.Words[word.Degree][0].Length)
            {
                Set(range, Entry.Packed(word.Length, book.Width, word.Degree << windowBits, book.Values[word.Rank]));
            }
            else
            {
                PutInFront(
                    Entry.Packed(word.Length, book.Width, 0, book.Values[word.Rank]),
                    8 * book.Width,
                    Narrower(word.Degree, left, symbolLimit - 1)[unsettled..],
                    range
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Narrower(int tree, int width, int symbolLimit)
    {
        int index = ((symbolLimit - 1) * book.Words.Length) + tree;
        Span<ulong> entries = narrower.Slice((2 * index << windowBits) + (1 << width), 1 << width);
        if ((built[index] & (1 << width)) == 0)
        {
            built[index] |= 1 << width;
            Fill(entries, tree, width, symbolLimit);
        }

        return entries;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDetours(Span<ulong> entries, int tree, ref int end)
    {
        const int DetourSize = 1 << DetourBits;
        foreach (ref readonly Word word in book.Words[tree].AsSpan())
        {
            int left = windowBits + DetourBits - word.Length;
            if (left < 0 || word.Length + (word.Degree == 0 ? 0 : word.Degree + 1) <= windowBits)
            {
                continue;
            }

            // After the move, the window starts with bits that are known, so a base below the small table leads into it.
            int first = (int)word.Bits << left,
                known = first & ((1 << windowBits) - DetourSize);
            ref Entry start = ref MemoryMarshal.Cast<ulong, Entry>(entries)[
                (tree << windowBits) + (first >> DetourBits)
            ];
            if (start.IsStall && end + DetourSize <= Starts)
            {
                start = new Entry(DetourBits, 0, end - known, (uint)tree + 1);
                Set(entries.Slice(end, DetourSize), Entry.Packed(0, 0, start.NextBase, start.Bytes));
                end += DetourSize;
            }

            if (!start.IsStall)
            {
                Set(
                    entries.Slice(start.NextBase + known + (first % DetourSize), Math.Min(DetourSize, 1 << left))[
                        Unsettled(word, left)..
                    ],
                    Entry.Packed(
                        word.Length - DetourBits,
                        book.Width,
                        word.Degree << windowBits,
                        book.Values[word.Rank]
                    )
                );
            }
        }
    }
}
