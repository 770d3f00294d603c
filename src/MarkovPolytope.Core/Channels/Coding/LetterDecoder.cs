using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels.Coding;

/// <summary>Reads letters as symbols, and says where they stop making sense.</summary>
internal sealed class LetterDecoder
{
    private readonly ChannelCode code;
    private readonly LetterTable table;
    private readonly LetterTries tries;

    public LetterDecoder(ChannelCode code)
    {
        this.code = code;
        table = new LetterTable(code.Channel);
        tries = new LetterTries(code, table);
    }

    /// <returns>Bytes as themselves; any other symbols as their ranks, in two bytes each.</returns>
    public byte[] Decode(string letters, int symbolCount)
    {
        var (symbols, end) = DecodeStart(letters, symbolCount);
        return end == letters.Length ? symbols : throw LeftOver(symbolCount, end, letters.Length);
    }

    public static MarkovPolytopeException LeftOver(int symbolCount, int end, int length) =>
        ChannelErrors.LettersLeftOver.With(
            $"The message of {symbolCount:N0} symbols ends at position {end} (counting from 0), but there are {length:N0} letters."
        );

    /// <summary>The same for a message that other letters may follow, with the place at which they start.</summary>
    public (byte[] Symbols, int End) DecodeStart(string letters, int symbolCount)
    {
        int width = code.SymbolKind == SymbolKind.Byte ? 1 : 2;
        if ((long)symbolCount * width > Array.MaxLength)
        {
            throw CodeErrors.MessageTooLong.With($"{symbolCount:N0} symbols are more than a message can hold.");
        }

        // The count may be wrong, so room grows only as the letters bear it out.
        byte[] output = [];
        Position position = default;
        do
        {
            long room = Math.Min(symbolCount, Math.Max(2L * position.Symbol, letters.Length + 1));
            Array.Resize(ref output, (int)room * width);
            position =
                width == 1
                    ? Read(letters, output.AsSpan(), position)
                    : Read(letters, MemoryMarshal.Cast<byte, ushort>(output.AsSpan()), position);
        } while (position.Symbol < symbolCount && position.Symbol * width == output.Length);

        if (position.Symbol < symbolCount || !code.Trees[position.Tree].Mode.Contains(Closing(letters, position)))
        {
            throw Explain(letters, symbolCount, position);
        }

        return (output, position.Letter + code.Delay);
    }

    private string Closing(string letters, Position position) =>
        letters.Substring(position.Letter, Math.Min(code.Delay, letters.Length - position.Letter));

    /// <summary>Decodes until the output is full, or a symbol cannot be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Position Read<TSymbol>(string letters, Span<TSymbol> output, Position from)
        where TSymbol : unmanaged
    {
        var (cells, roots, leaves, columns, foreign) = (
            tries.Cells,
            tries.Roots,
            tries.Leaves,
            table.Columns,
            table.Foreign
        );
        var (symbol, start, tree) = from;
        for (; symbol < output.Length; symbol++)
        {
            int cell = roots[tree];
            for (int at = start; cell >= 0 && (uint)at < (uint)letters.Length; at++)
            {
                char letter = letters[at];
                cell = cells[cell + (letter < (uint)columns.Length ? columns[letter] : foreign)];
            }

            if ((uint)~cell >= (uint)leaves.Length)
            {
                break;
            }

            ref readonly LetterTries.Leaf leaf = ref leaves[~cell];
            output[symbol] =
                typeof(TSymbol) == typeof(byte)
                    ? (TSymbol)(object)(byte)leaf.Symbol
                    : (TSymbol)(object)(ushort)leaf.Symbol;
            start += leaf.Length;
            tree = leaf.NextTree;
        }

        return new Position(symbol, start, tree);
    }

    private MarkovPolytopeException Explain(string letters, int symbolCount, Position position)
    {
        ChannelTree tree = code.Trees[position.Tree];
        ReadOnlySpan<char> rest = letters.AsSpan(position.Letter);
        int fitting = 0;
        IEnumerable<string> outputs =
            position.Symbol == symbolCount
                ? tree.Mode
                : tree.Codewords.SelectMany(word => code.Trees[word.NextTree].Mode.Select(path => word.Letters + path));
        foreach (string output in outputs)
        {
            fitting = Math.Max(fitting, rest.CommonPrefixLength(output));
        }

        int fault = position.Letter + fitting;
        FormattableString progress = $"after {position.Symbol:N0} of {symbolCount:N0} symbols";
        if (fault == letters.Length)
        {
            FormattableString closing = $" The last codeword must be followed by {code.Delay} more.";
            return ChannelErrors.LettersRunOut.With(
                $"The letters run out at position {fault} (counting from 0), {progress}.{(position.Symbol == symbolCount ? closing : null)}"
            );
        }

        string letter = VisibleText.Quote(letters[fault..(fault + 1)]);
        var (length, state, _) = code.Channel.Walk(tree.StateIndex, rest[..(fitting + 1)]);
        return length == fitting
            ? ChannelErrors.LettersLeaveChannel.With(
                $"The letter {letter} at position {fault} (counting from 0) leaves the channel: state {VisibleText.Quote(code.Channel.States[state].Name)} has no such letter."
            )
            : ChannelErrors.LettersFitNoCodeword.With(
                $"The letter {letter} at position {fault} (counting from 0) fits no codeword of tree {tree.Type}, {progress}."
            );
    }

    /// <summary>How many symbols have been read, where the next codeword starts, and its tree.</summary>
    private readonly record struct Position(int Symbol, int Letter, int Tree);
}
