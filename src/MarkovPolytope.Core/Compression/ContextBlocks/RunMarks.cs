using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>A rare byte, the mark, stands for a run of a common one.</summary>
/// <remarks>With m trees a byte takes at least 1/m bits, however likely it is. A mark gets below that, and is a context of its own.</remarks>
/// <param name="Length">The bytes in a run.</param>
/// <param name="Repeated">The byte that it is made of.</param>
/// <param name="Mark">The byte that stands for it.</param>
/// <param name="SymbolCount">The length of the data with marks in place of its runs.</param>
/// <param name="Literals">For each mark that stands for itself, the number of runs since the last such one.</param>
internal sealed record RunMarks(int Length, byte Repeated, byte Mark, int SymbolCount, int[] Literals)
{
    /// <summary>Copies the data to <paramref name="symbols"/>, with marks in place of the runs of its commonest byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RunMarks Fold(ReadOnlySpan<byte> data, SymbolCounts bytes, int length, Span<byte> symbols)
    {
        var (repeated, mark, literalCount) = CommonestAndRarest(bytes);
        Span<byte> run = stackalloc byte[length];
        run.Fill(repeated);
        var literals = new int[literalCount];
        int count = 0,
            found = 0;
        while (!data.IsEmpty)
        {
            ReadOnlySpan<byte> before = data.IndexOf(run) is >= 0 and int start ? data[..start] : data;
            before.CopyTo(symbols[count..]);
            count += before.Length;
            found += found < literals.Length ? before.Count(mark) : 0;
            data = data[before.Length..];

            int runCount = (data.IndexOfAnyExcept(repeated) is >= 0 and int end ? end : data.Length) / length;
            symbols.Slice(count, runCount).Fill(mark);
            count += runCount;
            data = data[(runCount * length)..];
            if (found < literals.Length)
            {
                literals[found] += runCount;
            }
        }

        return new RunMarks(length, repeated, mark, count, literals);
    }

    /// <returns>Null if the block has no marks.</returns>
    public static RunMarks? Read(ref BitReader reader, int blockLength)
    {
        int length = reader.ReadChoice(ContainerFormat.MaxRunLength) + 1;
        if (length == 1)
        {
            return null;
        }

        byte repeated = (byte)reader.Read(8),
            mark = (byte)reader.Read(8);
        int symbolCount = AtMost(blockLength, reader.ReadNumber());
        var literals = new int[AtMost(ContainerFormat.MaxLiteralMarks, reader.ReadNumber())];
        for (int index = 0; index < literals.Length; index++)
        {
            literals[index] = AtMost(symbolCount, reader.ReadNumber());
        }

        return new RunMarks(length, repeated, mark, symbolCount, literals);

        static int AtMost(int most, long number) => number <= most ? (int)number : throw Misfit();
    }

    public static void Write(ref BitWriter writer, RunMarks? runs)
    {
        writer.WriteChoice((runs?.Length ?? 1) - 1, ContainerFormat.MaxRunLength);
        if (runs is not null)
        {
            writer.Write(runs.Repeated, 8);
            writer.Write(runs.Mark, 8);
            writer.WriteNumber(runs.SymbolCount);
            writer.WriteNumber(runs.Literals.Length);
            foreach (int runCount in runs.Literals)
            {
                writer.WriteNumber(runCount);
            }
        }
    }

    /// <summary>Undoes <see cref="Fold"/>, and throws unless that fills the output exactly.</summary>
    public void Unfold(ReadOnlySpan<byte> symbols, Span<byte> output)
    {
        foreach (int runCount in Literals)
        {
            UnfoldRuns(ref symbols, ref output, runCount);
            if (symbols.IsEmpty || !symbols[..1].TryCopyTo(output))
            {
                throw Misfit();
            }

            symbols = symbols[1..];
            output = output[1..];
        }

        UnfoldRuns(ref symbols, ref output, int.MaxValue);
        if (!output.IsEmpty)
        {
            throw Misfit();
        }
    }

    private static (byte Commonest, byte Rarest, int RarestCount) CommonestAndRarest(SymbolCounts bytes)
    {
        var histogram = new int[256];
        for (int index = 0; index < bytes.Symbols.Length; index++)
        {
            histogram[bytes.Symbols[index]] = bytes.Counts[index];
        }

        // They are sought from opposite ends, so that they differ even if all counts are equal.
        int rarest = Array.LastIndexOf(histogram, histogram.Min());
        return ((byte)Array.IndexOf(histogram, histogram.Max()), (byte)rarest, histogram[rarest]);
    }

    private static MarkovPolytopeException Misfit() =>
        CompressionErrors.Corrupt("the runs of a block do not fit its length");

    /// <summary>Moves on to the mark after <paramref name="runCount"/> others, or to the end of the symbols.</summary>
    private void UnfoldRuns(ref ReadOnlySpan<byte> symbols, ref Span<byte> output, int runCount)
    {
        var (from, to) = UnfoldByVectors(symbols, output, ref runCount);
        for (; from < symbols.Length && (symbols[from] != Mark || runCount-- > 0); from++)
        {
            var (value, count) = symbols[from] == Mark ? (Repeated, Length) : (symbols[from], 1);
            if (count > output.Length - to)
            {
                throw Misfit();
            }

            output.Slice(to, count).Fill(value);
            to += count;
        }

        symbols = symbols[from..];
        output = output[to..];
    }

    /// <summary>Each run, and each gap between runs, is written as a whole vector. The next one overwrites the excess.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private unsafe (int From, int To) UnfoldByVectors(ReadOnlySpan<byte> symbols, Span<byte> output, ref int runCount)
    {
        const int Size = 32;
        Vector256<byte> marks = Vector256.Create(Mark),
            run = Vector256.Create(Repeated);
        nint from = 0,
            growth = Length - 1,
            left = runCount;
        fixed (
            byte* source = symbols,
                target = output
        )
        {
            // This plus the index of a symbol is its place in the output.
            byte* shifted = target;
            for (; from <= symbols.Length - (2 * Size); from += Size)
            {
                Vector256<byte> some = Vector256.Load(source + from);
                uint isMark = Vector256.Equals(some, marks).ExtractMostSignificantBits();
                nint count = (nint)uint.PopCount(isMark);
                if (count > left || shifted - target + from + (count * growth) + (2 * Size) > output.Length)
                {
                    break;
                }

                some.Store(shifted + from);
                for (left -= count; isMark != 0; isMark &= isMark - 1)
                {
                    nint at = from + (nint)uint.TrailingZeroCount(isMark);
                    run.Store(shifted + at);
                    shifted += growth;
                    Vector256.Load(source + at + 1).Store(shifted + at + 1);
                }
            }

            runCount = (int)left;
            return ((int)from, (int)(shifted - target + from));
        }
    }
}
