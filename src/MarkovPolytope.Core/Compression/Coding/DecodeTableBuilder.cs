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

    private int scratchUsed = CellsPerVector;

    private DecodeTableBuilder(CodeBook book, int mostSymbols, byte* memory, Span<int> narrower)
    {
        this.book = book;
        this.mostSymbols = mostSymbols;
        this.narrower = narrower;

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
            stackalloc int[(mostSymbols + 1) * book.Trees.Length * (WindowBits + 1)]
        );
        for (int tree = 0; tree < book.Trees.Length; tree++)
        {
            builder.FindRuns(tree);
        }

        if (book.HasRareWords)
        {
            builder.Fill(builder.table, 0, WindowBits, 0);
            RareWords.Add(builder.table, book);
            return builder.table;
        }

        var detours = new Detours<TYield>(builder.table, book.Trees.Length);
        for (int tree = 0; tree < book.Trees.Length; tree++)
        {
            builder.Fill(builder.table.From(tree << WindowBits), tree, WindowBits, 0);
            detours.Add(book, tree);
        }

        return builder.table;
    }

    private static int ScratchSize(CodeBook book, int mostSymbols) =>
        mostSymbols * book.Trees.Length * ((2 << WindowBits) + (2 * CellsPerVector * (WindowBits + 1)));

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

    /// <summary>Writes whole vectors, up to one past the run. In a packed tree the next run, or the empty cells, put that right.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void AddPackedRun(
        Cells<TYield> cells,
        Cells<TYield> rest,
        Run* run,
        int left,
        int byteShift,
        int byteCount
    )
    {
        TYield count = TYield.CreateTruncating((ulong)byteCount << Cells<TYield>.CountShift);
        Vector128<ushort> steps = Vector128.Create((ushort)run->Length);
        nint size = 1 << left;
        for (ShortWord* word = run->First, end = run->End; word < end; word++, cells = cells.From(size))
        {
            Vector256<TYield> yields = Vector256.Create(count + (word->Bytes << byteShift));
            nint at = 0;
            do
            {
                Add(cells, rest, at, steps, yields);
            } while ((at += CellsPerVector) < size);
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
        bool isPacked = book.Trees is [{ IsPacked: true }];
        uint noYield = position == 0 ? NoYield(tree, 0) : 0;
        if (!isPacked)
        {
            cells.Set(1 << width, tree << WindowBits, noYield);
        }

        nint filled = 0;
        for (Run* run = runs + (tree * RunsPerTree); run->Length <= width && position < mostSymbols; run++)
        {
            int left = width - run->Length;
            Cells<TYield> rest = Narrower(run->Degree, left, position + 1);
            if (isPacked)
            {
                AddPackedRun(cells.From(filled), rest, run, left, 8 * book.Width * position, book.Width);
                filled += (nint)(run->End - run->First) << left;
            }
            else
            {
                AddRun(cells, rest, run, left, 8 * book.Width * position, book.Width);
            }
        }

        if (isPacked)
        {
            Debug.Assert(filled <= 1 << width, "The words fit in their table.");
            cells.From(filled).Set((1 << width) - filled, tree << WindowBits, noYield);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cells<TYield> Narrower(int tree, int width, int position)
    {
        ref int start = ref narrower[(((position * treeCount) + tree) * (WindowBits + 1)) + width];
        if (start == 0)
        {
            start = scratchUsed;
            scratchUsed += Math.Max(CellsPerVector, 1 << width) + CellsPerVector;
            Debug.Assert(scratchUsed <= ScratchSize(book, mostSymbols), "Each narrower table is built once.");
            Fill(scratch.From(start), tree, width, position);
        }

        return scratch.From(start);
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
