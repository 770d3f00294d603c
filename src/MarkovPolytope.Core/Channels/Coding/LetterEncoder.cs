using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels.Coding;

/// <summary>Writes symbols as letters. One pass finds the length of the string, and a second fills it.</summary>
internal sealed class LetterEncoder
{
    // A codeword of up to this many letters is copied as one block, whatever its length.
    private const int BlockLength = 16;

    private const int LongestString = 0x3FFFFFDF;

    private readonly int rowLength;
    private readonly Entry[] entries;
    private readonly char[] pool;
    private readonly string[] closings;

    public LetterEncoder(ChannelCode code)
    {
        rowLength = code.SymbolKind == SymbolKind.Byte ? 256 : code.SymbolCount;
        entries = new Entry[code.Trees.Count * rowLength];
        var letters = new List<char>();
        foreach (ChannelTree tree in code.Trees)
        {
            for (int rank = 0; rank < code.SymbolCount; rank++)
            {
                ChannelCodeword word = tree.Codewords[rank];
                int column = word.Symbol is byte value ? value : rank;
                entries[(tree.Type * rowLength) + column] = new(
                    letters.Count,
                    word.Letters.Length,
                    word.NextTree * rowLength
                );
                letters.AddRange(word.Letters.AsSpan());
            }
        }

        pool = [.. letters, .. new char[BlockLength]];
        closings =
        [
            .. code.Trees.Select(tree => tree.Mode.MinBy(path => code.Channel.Walk(tree.StateIndex, path).Cost)!),
        ];
    }

    /// <param name="symbols">Symbols of the source: bytes as themselves, and any others as their ranks.</param>
    public unsafe string Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        var (length, lastRow) = Measure(symbols);
        string closing = closings[lastRow / rowLength];
        if (length + closing.Length > LongestString)
        {
            throw CodeErrors.MessageTooLong.With(
                $"The message needs {length + closing.Length:N0} letters, which is more than a string holds. Encode it in parts."
            );
        }

        fixed (TSymbol* first = symbols)
        {
            return string.Create((int)length + closing.Length, (Start: (nint)first, symbols.Length), (output, input) =>
            {
                Write(new ReadOnlySpan<TSymbol>((void*)input.Start, input.Length), output);
                closing.CopyTo(output[^closing.Length..]);
            });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ColumnOf<TSymbol>(TSymbol symbol)
        where TSymbol : unmanaged => typeof(TSymbol) == typeof(byte) ? (byte)(object)symbol : (ushort)(object)symbol;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long Length, int LastRow) Measure<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        var (table, length, row) = (entries, 0L, 0);
        foreach (TSymbol symbol in symbols)
        {
            ref readonly Entry entry = ref table[row + ColumnOf(symbol)];
            length += entry.Length;
            row = entry.NextRow;
        }

        return (length, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write<TSymbol>(ReadOnlySpan<TSymbol> symbols, Span<char> output)
        where TSymbol : unmanaged
    {
        var (table, letters, at, row) = (entries, pool, 0, 0);
        foreach (TSymbol symbol in symbols)
        {
            ref readonly Entry entry = ref table[row + ColumnOf(symbol)];
            if (entry.Length <= BlockLength && at <= output.Length - BlockLength)
            {
                Debug.Assert(entry.Start + BlockLength <= letters.Length);
                Unsafe.CopyBlockUnaligned(
                    ref Unsafe.As<char, byte>(ref Unsafe.Add(ref MemoryMarshal.GetReference(output), at)),
                    ref Unsafe.As<char, byte>(ref letters[entry.Start]),
                    BlockLength * sizeof(char)
                );
            }
            else
            {
                letters.AsSpan(entry.Start, entry.Length).CopyTo(output[at..]);
            }

            at += entry.Length;
            row = entry.NextRow;
        }
    }

    private readonly record struct Entry(int Start, int Length, int NextRow);
}
