using System.Buffers;
using System.Numerics;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Compression.Container;

/// <summary>Writes and reads the table that describes a block's code.</summary>
internal static class CodeTable
{
    public static byte[] Write(BlockCode code)
    {
        // A symbol takes at most 12 bytes, and a class at most 4 in each tree.
        byte[] room = ArrayPool<byte>.Shared.Rent(
            256 + (12 * code.Symbols.Length) + (4 * code.Places[0].Length * code.TreeCount)
        );
        var writer = new BitWriter(room);
        writer.Write((ulong)code.Width - 1, 2);
        writer.Write((ulong)code.TreeCount - 1, 3);
        WriteWords(ref writer, code);
        writer.PadWithOnes();
        byte[] table = room[..writer.Position];
        ArrayPool<byte>.Shared.Return(room);
        return table;
    }

    /// <summary>Writes the symbols and their places, which is all that a context's table holds.</summary>
    public static void WriteWords(ref BitWriter writer, BlockCode code)
    {
        int classCount = code.Places[0].Length;
        WriteSymbols(ref writer, code.Symbols, code.Width);
        writer.WriteChoice(classCount - 1, code.Symbols.Length);
        foreach (Place[] tree in code.Places)
        {
            Place previous = default;
            foreach (Place place in tree)
            {
                writer.Write(place == previous ? 0UL : 1, 1);
                if (place != previous)
                {
                    int step = place.Length - previous.Length;
                    writer.WriteNumber(step > 0 ? (2 * step) - 1 : -2 * step);
                    writer.WriteChoice(place.Degree, code.TreeCount);
                }

                previous = place;
            }
        }

        int[] choices = [.. code.ClassOf];
        CountBackwards(choices, classCount);
        writer.WriteChoices(choices, classCount);
    }

    /// <summary>Takes a table off the front of the input. Whether its codewords fit in trees shows when they are laid out.</summary>
    public static BlockCode Read(ref ReadOnlySpan<byte> input)
    {
        var reader = new BitReader(input);
        int width = (int)reader.Read(2) + 1,
            treeCount = (int)reader.Read(3) + 1;
        BlockCode code = ReadWords(ref reader, width, treeCount, ContainerFormat.MaxCodewordLength);
        input = After(ref reader, input);
        return code;
    }

    public static BlockCode ReadWords(ref BitReader reader, int width, int treeCount, int maxLength)
    {
        uint[] symbols = ReadSymbols(ref reader, width);
        int classCount = reader.ReadChoice(symbols.Length) + 1;
        var places = new Place[treeCount][];
        for (int tree = 0; tree < treeCount; tree++)
        {
            places[tree] = new Place[classCount];
            Place place = default;
            for (int symbolClass = 0; symbolClass < classCount; symbolClass++)
            {
                if (reader.Read(1) == 1)
                {
                    long step = reader.ReadNumber(),
                        length = place.Length + (step % 2 == 1 ? (step + 1) / 2 : -step / 2);
                    place =
                        length >= 0 && length <= maxLength
                            ? new Place((int)length, reader.ReadChoice(treeCount))
                            : throw CompressionErrors.Corrupt("a code table has a length out of range");
                }

                places[tree][symbolClass] = place;
            }
        }

        var classOf = new int[symbols.Length];
        reader.ReadChoices(classCount, classOf);
        CountBackwards(classOf, classCount);
        return new BlockCode(width, symbols, classOf, places);
    }

    /// <summary>Reads the ones that end a table, and gives the rest of the reader's input.</summary>
    public static ReadOnlySpan<byte> After(scoped ref BitReader reader, ReadOnlySpan<byte> input)
    {
        if (!reader.ReadPadding())
        {
            throw CompressionErrors.Corrupt("a code table does not end in ones");
        }

        return reader.Position <= 8L * input.Length
            ? input[(int)(reader.Position / 8)..]
            : throw CompressionErrors.Corrupt("a code table is longer than its block");
    }

    // The last classes hold the most symbols, so they get the short choices.
    private static void CountBackwards(Span<int> classes, int classCount)
    {
        foreach (ref int symbolClass in classes)
        {
            symbolClass = classCount - 1 - symbolClass;
        }
    }

    // Groups are written as numbers whose digits are the bytes that occur, which makes for few and short gaps.
    private static void WriteSymbols(ref BitWriter writer, uint[] symbols, int width)
    {
        if (width == 1)
        {
            WriteSet(ref writer, symbols);
            return;
        }

        Span<int> digits = stackalloc int[256];
        foreach (uint symbol in symbols)
        {
            for (int place = 0; place < width; place++)
            {
                digits[(byte)(symbol >> (8 * place))] = 1;
            }
        }

        uint[] letters = SymbolCounts.OfBytes(digits).Symbols,
            numbers = new uint[symbols.Length];
        for (int digit = 0; digit < letters.Length; digit++)
        {
            digits[(int)letters[digit]] = digit;
        }

        for (int index = 0; index < symbols.Length; index++)
        {
            for (int place = width - 1; place >= 0; place--)
            {
                numbers[index] =
                    (numbers[index] * (uint)letters.Length) + (uint)digits[(byte)(symbols[index] >> (8 * place))];
            }
        }

        WriteSet(ref writer, letters);
        WriteSet(ref writer, numbers);
    }

    private static uint[] ReadSymbols(ref BitReader reader, int width)
    {
        uint[] letters = ReadSet(ref reader, 256);
        if (width == 1)
        {
            return letters;
        }

        uint[] symbols = ReadSet(ref reader, (long)BigInteger.Pow(letters.Length, width));
        foreach (ref uint symbol in symbols.AsSpan())
        {
            uint number = symbol;
            symbol = 0;
            for (int place = 0; place < width; place++)
            {
                (number, uint digit) = Math.DivRem(number, (uint)letters.Length);
                symbol |= letters[digit] << (8 * place);
            }
        }

        return symbols;
    }

    private static void WriteSet(ref BitWriter writer, uint[] rising)
    {
        writer.WriteNumber(rising.Length - 1);
        long next = 0;
        for (int start = 0, end; start < rising.Length; start = end)
        {
            end = start + 1;
            while (end < rising.Length && rising[end] == rising[end - 1] + 1)
            {
                end++;
            }

            writer.WriteNumber(rising[start] - next);
            writer.WriteNumber(end - start - 1);
            next = rising[end - 1] + 2L;
        }
    }

    private static uint[] ReadSet(ref BitReader reader, long limit)
    {
        long count = reader.ReadNumber() + 1,
            next = 0;
        var rising =
            count <= ContainerFormat.MaxSymbolCount
                ? new uint[count]
                : throw CompressionErrors.Corrupt("a code table has too many symbols");
        for (int filled = 0; filled < count; next++)
        {
            next += reader.ReadNumber();
            long run = reader.ReadNumber() + 1;
            if (next + run > limit || filled + run > count)
            {
                throw CompressionErrors.Corrupt("a code table has a symbol out of range");
            }

            for (; run > 0; run--)
            {
                rising[filled++] = (uint)next++;
            }
        }

        return rising;
    }
}
