using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Parsing.Coding;

/// <summary>Copies each codeword's word from its tree's table. A table is built when its tree is first met.</summary>
/// <remarks>Every turn of a loop uses up a codeword, so empty words cannot keep one going.</remarks>
internal sealed class WordDecoder(ParsingCode code)
{
    private readonly WordTable?[] tables = new WordTable?[code.Trees.Count];
    private readonly int width = code.CodewordBits;
    private readonly int symbolBytes = code.SymbolKind == SymbolKind.Byte ? 1 : 2;

    public static MarkovPolytopeException OutOfRange(int codeword, long position, int wordCount) =>
        ParsingErrors.CodewordOutOfRange.With(
            $"The codeword at position {position} (counting from 0) is {codeword}, but the code's words are 0 to {wordCount - 1}."
        );

    /// <summary>The number of codewords that hold this many symbols. Throws if one is out of range, or they run out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Check(ReadOnlySpan<byte> bytes, long available, int symbolCount)
    {
        long count = 0,
            length = 0;
        for (int tree = 0; length < (long)symbolCount * symbolBytes; count++)
        {
            if (count == available)
            {
                throw CodeErrors.BitsRunOut.With(
                    $"The message is cut short: its {count} codewords hold only {length / symbolBytes} of {symbolCount} symbols."
                );
            }

            WordTable table = tables[tree] ?? Build(tree);
            int codeword = PackedCodewords.At(bytes, count * width, width);
            if (codeword >= table.Steps.Length)
            {
                throw OutOfRange(codeword, count, table.Steps.Length);
            }

            length += table.LengthOf(codeword);
            tree = table.Steps[codeword] >> WordTable.LengthBits;
        }

        return count;
    }

    /// <summary>Decodes codewords that the encoder wrote, or that passed <see cref="Check"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public byte[] Decode(ReadOnlySpan<byte> bytes, int symbolCount)
    {
        byte[] output =
            (long)symbolCount * symbolBytes <= Array.MaxLength
                ? GC.AllocateUninitializedArray<byte>(symbolCount * symbolBytes)
                : throw CodeErrors.MessageTooLong.With($"{symbolCount:N0} symbols are more than an array holds.");
        var (tables, width) = (this.tables, this.width);
        long bit = 0;
        for (int at = 0, tree = 0; at < output.Length; bit += width)
        {
            WordTable table = tables[tree] ?? Build(tree);
            int codeword = PackedCodewords.At(bytes, bit, width),
                step = table.Steps[codeword],
                length = step & WordTable.Long;
            if (length != WordTable.Long && at <= output.Length - WordTable.PieceBytes)
            {
                BinaryPrimitives.WriteUInt64LittleEndian(output.AsSpan(at), table.LastPieces[codeword]);
            }
            else
            {
                table.Write(codeword, output.AsSpan(at));
                length = Math.Min(table.LengthOf(codeword), output.Length - at);
            }

            at += length;
            tree = step >> WordTable.LengthBits;
        }

        return output;
    }

    // Two threads may both build a table, and either's will do.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private WordTable Build(int tree) => tables[tree] = new WordTable(code.Trees[tree]);
}
