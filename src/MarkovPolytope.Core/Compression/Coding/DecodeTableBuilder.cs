using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovPolytope.Aifv;
using static MarkovPolytope.Compression.Coding.DecodeTable;

namespace MarkovPolytope.Compression.Coding;

/// <summary>Fills a <see cref="DecodeTable"/>.</summary>
/// <remarks>
/// The cells under a codeword are those of a narrower table for the tree that follows it, each with the symbol added.
/// A narrower table is built for one position in the yield, so that adding the symbol is a plain sum of vectors.
/// </remarks>
internal unsafe ref struct DecodeTableBuilder<TYield>
    where TYield : unmanaged, IBinaryInteger<TYield>
{
    private const int Alignment = 64;
    private const int CellsPerVector = 8;
    private const int DetourSize = 1 << DetourBits;
    private const int RunsPerTree = ((WindowBits + 1) * TreeDefinition.MaxTreeCount) + 1;

    private readonly CodeBook book;
    private readonly int treeCount;
    private readonly int mostSymbols;
    private readonly Cells<TYield> table;
    private readonly Cells<TYield> scratch;

    // By tree, the words that fit in a window, in runs of one length and degree. A run that is too long ends the list.
    private readonly Run* runs;
    private readonly ShortWord* shortWords;

    // By position, tree and width, where a narrower table starts in the scratch; 0 until it is built.
    private readonly Span<int> narrower;

    // A base is a multiple of 64, so a detour has only one of four places in each 64 cells. These count the used ones.
    private readonly Span<int> detourCounts;
    private int scratchUsed = CellsPerVector;

    private DecodeTableBuilder(CodeBook book, int mostSymbols, byte* memory, Span<int> narrower, Span<int> detourCounts)
    {
        this.book = book;
        this.mostSymbols = mostSymbols;
        this.narrower = narrower;
        this.detourCounts = detourCounts;
        treeCount = book.Trees.Length;
        memory += -(nint)memory & (Alignment - 1);
        table = new((ushort*)memory, (TYield*)(memory + YieldsOffset));
        var steps = (ushort*)(table.Yields + Size);
        scratch = new(steps, (TYield*)(steps + ScratchSize(book, mostSymbols)));
        runs = (Run*)(scratch.Yields + ScratchSize(book, mostSymbols));
        shortWords = (ShortWord*)(runs + (treeCount * RunsPerTree));
    }

    public static int BytesNeeded(CodeBook book, int mostSymbols) =>
        Alignment
        + ((Size + ScratchSize(book, mostSymbols)) * (sizeof(ushort) + sizeof(TYield)))
        + (book.Trees.Length * ((RunsPerTree * sizeof(Run)) + ((book.Values.Length + 1) * sizeof(ShortWord))));

    /// <param name="book">The code.</param>
    /// <param name="mostSymbols">The most symbols in a cell.</param>
    /// <param name="memory">Pinned, and <see cref="BytesNeeded"/> long.</param>
    public static Cells<TYield> Build(CodeBook book, int mostSymbols, byte* memory)
    {
        Debug.Assert(mostSymbols >= 1 && mostSymbols * book.Width <= Cells<TYield>.MostBytes, "The symbols fit.");
        var builder = new DecodeTableBuilder<TYield>(
            book,
            mostSymbols,
            memory,
            stackalloc int[(mostSymbols + 1) * book.Trees.Length * (WindowBits + 1)],
            stackalloc int[(BitCountMask + 1) / DetourSize]
        );
        for (int tree = 0; tree < book.Trees.Length; tree++)
        {
            builder.FindRuns(tree);
        }

        for (int tree = 0; tree < book.Trees.Length; tree++)
        {
            builder.Fill(builder.table.From(tree << WindowBits), tree, WindowBits, 0);
            builder.AddDetours(tree);
        }

        return builder.table;
    }

    private static int ScratchSize(CodeBook book, int mostSymbols) =>
        mostSymbols * book.Trees.Length * ((2 << WindowBits) + Alignment);

    /// <summary>Of the windows that start with a codeword and have <paramref name="left"/> more bits, how many of the first do not settle it.</summary>
    /// <remarks>A master of degree d is settled by a one within the next d + 1 bits.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Unsettled(int degree, int left) => ((((1 << left) - 1) >> (degree + 1)) + 1) & (-degree >> 31);

    /// <summary>Sets a whole number of vectors, at least one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(Cells<TYield> cells, nint count, int step, uint yield)
    {
        Vector128<ushort> steps = Vector128.Create((ushort)step);
        Vector256<TYield> yields = Vector256.Create(TYield.CreateTruncating(yield));
        nint at = 0;
        do
        {
            steps.Store(cells.Steps + at);
            yields.Store(cells.Yields + at);
            if (Vector256<TYield>.Count < CellsPerVector)
            {
                yields.Store(cells.Yields + at + Vector256<TYield>.Count);
            }
        } while ((at += CellsPerVector) < count);
    }

    /// <summary>Sets the cells under each word of a run that settle it, to the word and what the rest of the window settles.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void AddRun(
        Cells<TYield> cells,
        Cells<TYield> rest,
        Run* run,
        int left,
        int byteShift,
        int byteCount
    )
    {
        nint start = Unsettled(run->Degree, left),
            end = 1 << left;
        TYield count = TYield.CreateTruncating((ulong)byteCount << Cells<TYield>.CountShift);
        if (end - start < CellsPerVector)
        {
            for (; start < end; start++)
            {
                ushort step = (ushort)(rest.Steps[start] + run->Length);
                TYield yield = rest.Yields[start] + count;
                for (ShortWord* word = run->First, last = run->End; word < last; word++)
                {
                    nint cell = ((nint)word->Bits << left) + start;
                    cells.Steps[cell] = step;
                    cells.Yields[cell] = yield + (word->Bytes << byteShift);
                }
            }

            return;
        }

        Vector128<ushort> steps = Vector128.Create((ushort)run->Length);
        for (ShortWord* word = run->First; word < run->End; word++)
        {
            Cells<TYield> under = cells.From((nint)word->Bits << left);
            Vector256<TYield> yields = Vector256.Create(count + (word->Bytes << byteShift));

            // The last vector may overlap the one before it.
            Add(under.From(start), rest.From(start), 0, steps, yields);
            for (nint at = end - CellsPerVector; at > start; at -= CellsPerVector)
            {
                Add(under, rest, at, steps, yields);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        Cells<TYield> cells,
        Cells<TYield> rest,
        nint at,
        Vector128<ushort> steps,
        Vector256<TYield> yields
    )
    {
        (Vector128.Load(rest.Steps + at) + steps).Store(cells.Steps + at);
        (Vector256.Load(rest.Yields + at) + yields).Store(cells.Yields + at);
        if (Vector256<TYield>.Count < CellsPerVector)
        {
            at += Vector256<TYield>.Count;
            (Vector256.Load(rest.Yields + at) + yields).Store(cells.Yields + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void FindRuns(int tree)
    {
        Word[] words = book.Trees[tree].Words;
        uint[] values = book.Values;
        Run* run = runs + (tree * RunsPerTree);
        ShortWord* next = shortWords + (tree * words.Length);
        for (
            int first = 0, end;
            first < words.Length && words[first].Length is <= WindowBits and int length;
            first = end
        )
        {
            end = first + 1;
            for (int degree = 0; degree < treeCount; degree++)
            {
                *run = new Run
                {
                    First = next,
                    Length = length,
                    Degree = degree,
                };
                for (end = first; end < words.Length && words[end].Length == length; end++)
                {
                    // Every word is written, but only those of this degree are kept. A branch would be hard to predict.
                    ref readonly Word word = ref words[end];
                    Debug.Assert(word.Bits >> length == 0, "A word lies within its table.");
                    next->Bits = word.Bits;
                    next->Bytes = TYield.CreateTruncating(values[word.Rank]);
                    next += word.Degree == degree ? 1 : 0;
                }

                run->End = next;
                run += next > run->First ? 1 : 0;
            }
        }

        run->Length = int.MaxValue;
    }

    /// <summary>Fills the table of windows of <paramref name="width"/> bits that come after <paramref name="position"/> symbols.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Cells<TYield> cells, int tree, int width, int position)
    {
        Set(cells, 1 << width, tree << WindowBits, position == 0 ? NoYield(tree, 0) : 0);
        for (Run* run = runs + (tree * RunsPerTree); run->Length <= width && position < mostSymbols; run++)
        {
            int left = width - run->Length;
            AddRun(cells, Narrower(run->Degree, left, position + 1), run, left, 8 * book.Width * position, book.Width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cells<TYield> Narrower(int tree, int width, int position)
    {
        ref int start = ref narrower[(((position * treeCount) + tree) * (WindowBits + 1)) + width];
        if (start == 0)
        {
            start = scratchUsed;
            scratchUsed += Math.Max(CellsPerVector, 1 << width);
            Debug.Assert(scratchUsed <= ScratchSize(book, mostSymbols), "Each narrower table is built once.");
            Fill(scratch.From(start), tree, width, position);
        }

        return scratch.From(start);
    }

    /// <summary>Leads the windows that do not settle a word, with zeros after it, through as many detours as it takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void AddDetours(int tree)
    {
        Word[] words = book.Trees[tree].Words;
        int mostAhead = treeCount == 1 ? 0 : treeCount;
        for (int index = words.Length - 1; index >= 0 && words[index].Length + mostAhead > WindowBits; index--)
        {
            ref readonly Word word = ref words[index];
            int needed = word.Length + ((word.Degree + 1) & (-word.Degree >> 31));
            if (needed <= WindowBits || word.Length > Word.MostBits)
            {
                continue;
            }

            ulong bits = (ulong)word.Bits << (64 - word.Length);
            int cell = (tree << WindowBits) + (int)(bits >> (64 - WindowBits));
            for (
                int passed = DetourBits;
                passed <= word.Length && passed - DetourBits + WindowBits < needed;
                passed += DetourBits
            )
            {
                int window = (int)(bits << passed >> (64 - WindowBits));
                if (
                    (table.Steps[cell] & BitCountMask) == 0
                    && !TryAddDetour(cell, window & -DetourSize, NoYield(tree, passed))
                )
                {
                    return;
                }

                Debug.Assert(table.YieldAt(cell) >> Cells<TYield>.CountShift == 0, "No other word settles the window.");
                cell = (table.Steps[cell] & ~BitCountMask) + window;
                if (passed + WindowBits - word.Length is >= 0 and int left)
                {
                    var step = (ushort)((word.Degree << WindowBits) + word.Length - passed);
                    var yield = TYield.CreateTruncating(
                        book.Values[word.Rank] | ((ulong)book.Width << Cells<TYield>.CountShift)
                    );
                    for (
                        int at = cell + Unsettled(word.Degree, left), end = cell + Math.Min(DetourSize, 1 << left);
                        at < end;
                        at++
                    )
                    {
                        table.Steps[at] = step;
                        table.Yields[at] = yield;
                    }
                }
            }
        }
    }

    /// <summary>After the move, the window starts with bits that are known, so a base below the small table leads into it.</summary>
    private readonly bool TryAddDetour(int cell, int known, uint noYield)
    {
        int place = known & BitCountMask,
            start =
                (book.Trees.Length << WindowBits) + ((BitCountMask + 1) * detourCounts[place / DetourSize]++) + place;
        if (start + DetourSize > Size)
        {
            return false;
        }

        table.Steps[cell] = (ushort)(start - known + DetourBits);
        Set(table.From(start), DetourSize, start - known, noYield);
        return true;
    }

    private struct Run
    {
        public ShortWord* First;
        public ShortWord* End;
        public int Length;
        public int Degree;
    }

    private struct ShortWord
    {
        public uint Bits;
        public TYield Bytes;
    }
}
