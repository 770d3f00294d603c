using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Parsing.Coding;

/// <summary>Takes codewords in batches: finds the tree of each, and then copies its word from that tree's table.</summary>
/// <remarks>Every turn of a loop uses up a codeword, so empty words cannot keep one going.</remarks>
internal sealed class WordDecoder(ParsingCode code)
{
    private const int CodewordsInBatch = 2_048;

    private readonly TreeTables tables = new(code.Trees);
    private readonly int width = code.CodewordBits;
    private readonly int wordCount = code.Trees[0].Words.Count;
    private readonly int symbolBytes = code.SymbolKind == SymbolKind.Byte ? 1 : 2;

    public static MarkovPolytopeException OutOfRange(int codeword, long position, int wordCount) =>
        ParsingErrors.CodewordOutOfRange.With(
            $"The codeword at position {position} (counting from 0) is {codeword}, but the code's words are 0 to {wordCount - 1}."
        );

    /// <summary>The number of codewords that hold this many symbols. Throws if one is out of range, or they run out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Check(ReadOnlySpan<byte> bytes, long available, int symbolCount)
    {
        Span<ushort> batch = stackalloc ushort[CodewordsInBatch],
            steps = stackalloc ushort[CodewordsInBatch];
        long count = 0,
            length = 0,
            wanted = (long)symbolCount * symbolBytes;
        for (int tree = 0; length < wanted; )
        {
            if (count == available)
            {
                throw CodeErrors.BitsRunOut.With(
                    $"The message is cut short: its {count} codewords hold only {length / symbolBytes} of {symbolCount} symbols."
                );
            }

            Span<ushort> codewords = batch[..(int)Math.Min(batch.Length, available - count)];
            PackedCodewords.Unpack(bytes, count, width, codewords);

            // A wrong codeword is a fault only once the message gets as far as that.
            if (codewords.IndexOfAnyExceptInRange((ushort)0, (ushort)(wordCount - 1)) is >= 0 and int wrong)
            {
                codewords = wrong > 0 ? codewords[..wrong] : throw OutOfRange(codewords[0], count, wordCount);
            }

            tables.FindSteps(tree, codewords, steps);
            for (int i = 0; i < codewords.Length && length < wanted; i++, count++)
            {
                int own = steps[i] & WordTable.Long;
                length += own != WordTable.Long ? own : tables.Built[tree]!.LengthOf(codewords[i]);
                tree = WordTable.NextTree(steps[i]);
            }
        }

        return count;
    }

    /// <summary>Decodes codewords that the encoder wrote, or that passed <see cref="Check"/>.</summary>
    public byte[] Decode(ReadOnlySpan<byte> bytes, long codewordCount, int symbolCount)
    {
        byte[] output =
            (long)symbolCount * symbolBytes <= Array.MaxLength
                ? GC.AllocateUninitializedArray<byte>(symbolCount * symbolBytes)
                : throw CodeErrors.MessageTooLong.With($"{symbolCount:N0} symbols are more than an array holds.");
        Span<ushort> batch = stackalloc ushort[CodewordsInBatch],
            steps = stackalloc ushort[CodewordsInBatch];
        var (written, tree) = (0, 0);
        for (long count = 0; count < codewordCount; count += batch.Length)
        {
            Span<ushort> codewords = batch[..(int)Math.Min(batch.Length, codewordCount - count)];
            PackedCodewords.Unpack(bytes, count, width, codewords);
            tables.FindSteps(tree, codewords, steps);
            written += CopyWords(tables.Built, tree, codewords, steps, output.AsSpan(written));
            tree = WordTable.NextTree(steps[codewords.Length - 1]);
        }

        return output;
    }

    /// <returns>The bytes written. The last word of a message is cut to fit.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CopyWords(
        ReadOnlySpan<WordTable?> tables,
        int tree,
        ReadOnlySpan<ushort> codewords,
        ReadOnlySpan<ushort> steps,
        Span<byte> output
    )
    {
        int at = 0;
        for (int i = 0; i < codewords.Length; tree = WordTable.NextTree(steps[i++]))
        {
            // Words of one piece get a loop without calls, so that its variables stay in registers.
            for (
                int step;
                at <= output.Length - WordTable.PieceBytes && ((step = steps[i]) & WordTable.Long) != WordTable.Long;

            )
            {
                ulong piece = tables[tree]!.LastPieces[codewords[i]];
                Unsafe.WriteUnaligned(
                    ref Unsafe.Add(ref MemoryMarshal.GetReference(output), at),
                    BitConverter.IsLittleEndian ? piece : BinaryPrimitives.ReverseEndianness(piece)
                );
                (at, tree) = (at + (step & WordTable.Long), WordTable.NextTree(step));
                if (++i == codewords.Length)
                {
                    return at;
                }
            }

            at += tables[tree]!.Write(codewords[i], output[at..]);
        }

        return at;
    }
}
