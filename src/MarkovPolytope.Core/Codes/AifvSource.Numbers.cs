using System.Runtime.InteropServices;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

public sealed partial class AifvSource
{
    /// <summary>Whether the symbols were given as whole numbers. <see cref="Symbols"/> holds them as text.</summary>
    public bool IsNumeric { get; internal init; }

    /// <summary>How the numbers were stored, if they were counted in a binary sample. Other samples are read alike.</summary>
    internal SampleFormat? Sample { get; init; }

    internal SymbolValues Values => field ??= new SymbolValues(this);

    /// <summary>A source of whole numbers with the given weights.</summary>
    public static AifvSource FromNumberWeights(IEnumerable<KeyValuePair<int, Fraction>> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return OfNumbers(weights, null);
    }

    /// <summary>A source of the numbers of a sample, weighted by their counts.</summary>
    public static AifvSource FromNumbers(ReadOnlySpan<int> sample)
    {
        var counts = new Dictionary<int, long>();
        foreach (int number in sample)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, number, out _)++;
        }

        return FromNumberWeights(counts.Select(entry => KeyValuePair.Create(entry.Key, (Fraction)entry.Value)));
    }

    /// <summary>A source of the bytes or the 16-bit numbers of a stream of any length, weighted by their counts.</summary>
    /// <param name="sample">It is read to its end.</param>
    /// <param name="type">What the symbols are.</param>
    /// <param name="isBigEndian">Whether the high byte of a number comes first.</param>
    public static AifvSource FromSample(Stream sample, SampleType type, bool isBigEndian = false)
    {
        ArgumentNullException.ThrowIfNull(sample);
        if (type == SampleType.Byte)
        {
            return isBigEndian
                ? throw CodeErrors.InvalidSample.With(
                    $"Bytes have no order to be BigEndian. Give the SampleType Int16 or UInt16."
                )
                : FromByteCounts(ByteCounter.Count(sample));
        }

        var format = new SampleFormat(type, isBigEndian);
        int least = type == SampleType.Int16 ? short.MinValue : 0;
        var counts = new long[1 << 16];
        foreach (ReadOnlyMemory<int> piece in format.Pieces(sample))
        {
            foreach (int number in piece.Span)
            {
                counts[number - least]++;
            }
        }

        return OfNumbers(
            counts
                .Select((count, at) => KeyValuePair.Create(at + least, (Fraction)count))
                .Where(entry => entry.Value != 0),
            format
        );
    }

    private static AifvSource OfNumbers(IEnumerable<KeyValuePair<int, Fraction>> weights, SampleFormat? sample) =>
        new(
            SymbolKind.Token,
            weights.Select(entry => KeyValuePair.Create<object, Fraction>(SymbolValues.TokenOf(entry.Key), entry.Value))
        )
        {
            IsNumeric = true,
            Sample = sample,
        };
}
