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
    public static BlockCode FromShapes(int width, uint[] symbols, int[] byRank, IReadOnlyList<TreeShape> shapes) =>
        FromPlaces(
            width,
            symbols,
            byRank,
            [
                .. shapes.Select(shape =>
                {
                    var ofRank = new Place[symbols.Length];
                    int rank = 0;
                    foreach (Slot slot in shape.Slots)
                    {
                        ofRank.AsSpan(rank, slot.Count).Fill(new Place(slot.Level, slot.Degree));
                        rank += slot.Count;
                    }

                    return ofRank;
                }),
            ]
        );

    /// <summary>A code with the same lengths and degrees, and so the same cost, as a code for bytes.</summary>
    public static BlockCode FromCode(AifvCode code) => GivenCodes.GetValue(code, Translate);

    /// <summary>The bytes that symbols with these counts take if they come in random order; exact for one tree. Infinite if one has no codeword.</summary>
    public double ExpectedSize(SymbolCounts counts)
    {
        var ofClass = new double[places[0].Length];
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

        Span<double> lengths = stackalloc double[TreeCount],
            moves = stackalloc double[TreeCount * TreeCount];
        for (int tree = 0; tree < TreeCount; tree++)
        {
            for (int symbolClass = 0; symbolClass < ofClass.Length; symbolClass++)
            {
                lengths[tree] += ofClass[symbolClass] * places[tree][symbolClass].Length;
                moves[(tree * TreeCount) + places[tree][symbolClass].Degree] += ofClass[symbolClass] / counts.Total;
            }
        }

        return LongRunMean(lengths, moves) / 8;
    }

    // Each step averages a tree's value with that of its successors. Standing still half of the time makes periodic chains settle too.
    private static double LongRunMean(Span<double> values, ReadOnlySpan<double> moves)
    {
        const int Steps = 64;
        Span<double> next = stackalloc double[values.Length];
        for (int step = 0; step < Steps && values.Length > 1; step++)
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

    private static BlockCode Translate(AifvCode code)
    {
        if (code.SymbolKind != SymbolKind.Byte)
        {
            throw CodeErrors.SymbolKindMismatch.With(
                $"A file is made of bytes, but the code's symbols are of the kind {code.SymbolKind}. Design one with -SamplePath."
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
        return FromPlaces(
            1,
            symbols,
            Array.ConvertAll(ranked, symbol => Array.BinarySearch(symbols, symbol)),
            [
                .. code.Trees.Select(tree =>
                    tree.Codewords.Select(codeword => new Place(codeword.Length, codeword.Degree)).ToArray()
                ),
            ]
        );
    }

    private static BlockCode FromPlaces(int width, uint[] symbols, int[] byRank, Place[][] ofRank)
    {
        var classOf = new int[symbols.Length];
        List<int> firstRanks = [];
        for (int rank = 0; rank < byRank.Length; rank++)
        {
            bool isNew = rank == 0;
            for (int tree = 0; tree < ofRank.Length && !isNew; tree++)
            {
                isNew = ofRank[tree][rank] != ofRank[tree][rank - 1];
            }

            if (isNew)
            {
                firstRanks.Add(rank);
            }

            classOf[byRank[rank]] = firstRanks.Count - 1;
        }

        return new BlockCode(
            width,
            symbols,
            classOf,
            [.. ofRank.Select(tree => firstRanks.Select(rank => tree[rank]).ToArray())]
        );
    }

    private CodeBook LayOut()
    {
        var tries = new CodeTrie[TreeCount];
        var degrees = new byte[TreeCount][];
        var ofSymbol = new Place[symbols.Length];
        for (int tree = 0; tree < TreeCount; tree++)
        {
            degrees[tree] = new byte[symbols.Length];
            for (int index = 0; index < symbols.Length; index++)
            {
                ofSymbol[index] = places[tree][classOf[index]];
                degrees[tree][index] = (byte)ofSymbol[index].Degree;
            }

            tries[tree] = CanonicalTree.Build(tree, ofSymbol);
        }

        return new CodeBook(
            tries,
            degrees,
            Array.ConvertAll(symbols, symbol => BinaryPrimitives.ReverseEndianness(symbol << (32 - (8 * width)))),
            width
        );
    }
}

/// <summary>Where a symbol sits in one tree.</summary>
internal readonly record struct Place(int Length, int Degree);
