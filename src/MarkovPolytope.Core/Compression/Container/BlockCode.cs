using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Coding;

namespace MarkovPolytope.Compression.Container;

/// <summary>A code as a file stores it: the symbols in classes that have the same length and degree in every tree.</summary>
/// <param name="width">The bytes in a symbol.</param>
/// <param name="symbols">In rising order, each a number whose highest byte comes first in the data.</param>
/// <param name="classOf">Each symbol's class.</param>
/// <param name="places">By tree and class.</param>
internal sealed class BlockCode(int width, uint[] symbols, int[] classOf, Place[][] places)
{
    private static readonly ConditionalWeakTable<AifvCode, BlockCode> GivenCodes = [];

    private CodeBook? book;
    private byte[]? table;

    public int Width => width;

    public uint[] Symbols => symbols;

    public int[] ClassOf => classOf;

    public Place[][] Places => places;

    public int TreeCount => places.Length;

    /// <summary>The canonical codewords. A symbol's rank there is its index in <see cref="Symbols"/>.</summary>
    public CodeBook Book => book ??= LayOut();

    public byte[] Table => table ??= CodeTable.Write(this);

    /// <summary>The code in which the symbol at index <paramref name="byRank"/>[r] fills each shape's r-th slot.</summary>
    public static BlockCode FromShapes(int width, uint[] symbols, int[] byRank, TreeShape[] shapes)
    {
        // A class ends wherever a slot of some tree does.
        var classOf = new int[symbols.Length];
        List<Place>[] places = Array.ConvertAll(shapes, _ => new List<Place>(32));
        Span<int> nextSlots = stackalloc int[shapes.Length],
            slotEnds = stackalloc int[shapes.Length];
        for (int rank = 0, symbolClass = 0; rank < byRank.Length; symbolClass++)
        {
            int end = byRank.Length;
            for (int tree = 0; tree < shapes.Length; tree++)
            {
                slotEnds[tree] += slotEnds[tree] == rank ? shapes[tree].Slots[nextSlots[tree]++].Count : 0;
                Slot slot = shapes[tree].Slots[nextSlots[tree] - 1];
                places[tree].Add(new Place(slot.Level, slot.Degree));
                end = Math.Min(end, slotEnds[tree]);
            }

            for (; rank < end; rank++)
            {
                classOf[byRank[rank]] = symbolClass;
            }
        }

        return new BlockCode(width, symbols, classOf, Array.ConvertAll(places, tree => tree.ToArray()));
    }

    /// <summary>A code with the same lengths and degrees, and so the same cost, as a code for bytes.</summary>
    public static BlockCode FromCode(AifvCode code) => GivenCodes.GetValue(code, Translate);

    /// <summary>Turns a symbol into its bytes with the first lowest, or back.</summary>
    public static uint Reversed(uint symbol, int width) =>
        BinaryPrimitives.ReverseEndianness(symbol << (32 - (8 * width)));

    /// <summary>The bytes that symbols with these counts take if they come in random order; exact for one tree. Infinite if one has no codeword.</summary>
    public double ExpectedSize(SymbolCounts counts)
    {
        Span<int> ofClass = stackalloc int[places[0].Length];
        for (int i = 0, index = 0; i < counts.Symbols.Length; i++)
        {
            while (index < symbols.Length && symbols[index] < counts.Symbols[i])
            {
                index++;
            }

            if (counts.Width != width || index == symbols.Length || symbols[index] != counts.Symbols[i])
            {
                return double.PositiveInfinity;
            }

            ofClass[classOf[index]] += counts.Counts[i];
        }

        double share = 1.0 / counts.Total;
        Span<double> lengths = stackalloc double[TreeCount],
            moves = stackalloc double[TreeCount * TreeCount];
        for (int tree = 0; tree < TreeCount; tree++)
        {
            for (int symbolClass = 0; symbolClass < ofClass.Length; symbolClass++)
            {
                lengths[tree] += (double)ofClass[symbolClass] * places[tree][symbolClass].Length;
                moves[(tree * TreeCount) + places[tree][symbolClass].Degree] += ofClass[symbolClass] * share;
            }
        }

        return LongRunMean(lengths, moves) / 8;
    }

    // Each step averages a tree's value with that of its successors. Standing still half of the time makes periodic chains settle too.
    private static double LongRunMean(Span<double> values, ReadOnlySpan<double> moves)
    {
        const int Steps = 64;
        Span<double> next = stackalloc double[values.Length];
        for (int step = 0; step < Steps && !HaveSettled(values); step++)
        {
            values.CopyTo(next);
            for (int move = 0, from = 0; from < values.Length; from++)
            {
                foreach (double value in values)
                {
                    next[from] += moves[move++] * value;
                }
            }

            for (int tree = 0; tree < values.Length; tree++)
            {
                values[tree] = next[tree] / 2;
            }
        }

        return values[0];
    }

    private static bool HaveSettled(ReadOnlySpan<double> bits)
    {
        double spread = 0;
        foreach (double value in bits)
        {
            spread += Math.Abs(value - bits[0]);
        }

        return spread < 1;
    }

    private static BlockCode Translate(AifvCode code)
    {
        if (code.SymbolKind != SymbolKind.Byte)
        {
            throw CodeErrors.SymbolKindMismatch.With(
                $"A file is made of bytes, but the code's symbols are of the kind {code.SymbolKind}. Design one with -SamplePath."
            );
        }

        if (code.Escape is not null)
        {
            throw CodeErrors.InvalidEscape.With(
                $"A file cannot hold a code with an escape. Design it without -EscapeBits."
            );
        }

        if (
            code.Trees.SelectMany(tree => tree.Codewords).MaxBy(codeword => codeword.Length) is
            { Length: > ContainerFormat.MaxCodewordLength } longest
        )
        {
            throw CompressionErrors.CodewordTooLong.With(
                $"A codeword of {VisibleText.QuoteSymbol(longest.Symbol)} has {longest.Length} bits, and a file allows {ContainerFormat.MaxCodewordLength}."
            );
        }

        uint[] ranked = [.. code.Source.Symbols.Select(symbol => (uint)(byte)symbol)],
            symbols = [.. ranked.Order()];
        return FromShapes(
            1,
            symbols,
            Array.ConvertAll(ranked, symbol => Array.BinarySearch(symbols, symbol)),
            [.. code.Trees.Select(ShapeOf)]
        );
    }

    // A given code need not have its words in the order of cost, so a length and degree may fill several slots.
    private static TreeShape ShapeOf(AifvTree tree, int type)
    {
        List<Slot> slots = [];
        foreach (Codeword codeword in tree.Codewords)
        {
            if (slots is [.., var last] && (last.Level, last.Degree) == (codeword.Length, codeword.Degree))
            {
                slots[^1] = last with { Count = last.Count + 1 };
            }
            else
            {
                slots.Add(new Slot(codeword.Length, codeword.Degree, 1));
            }
        }

        return new TreeShape(type, [.. slots]);
    }

    private CodeBook LayOut()
    {
        var trees = new WordTree[TreeCount];
        for (int tree = 0; tree < trees.Length; tree++)
        {
            trees[tree] = new CanonicalTree(tree, places[tree], classOf);
        }

        return new CodeBook(
            trees,
            width == 1 ? symbols : Array.ConvertAll(symbols, symbol => Reversed(symbol, width)),
            width
        );
    }
}

/// <summary>Where a symbol sits in one tree.</summary>
internal readonly record struct Place(int Length, int Degree);
