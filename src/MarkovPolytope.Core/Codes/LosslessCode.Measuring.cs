using MarkovPolytope.Aifv;

namespace MarkovPolytope.Codes;

public abstract partial class LosslessCode
{
    /// <summary>The least that one bit of information can cost.</summary>
    internal virtual double CostOfABit => 1;

    /// <summary>What an AIFV code costs in the long run, if symbols occur with other weights.</summary>
    public CodeMeasurement MeasureWeights(AifvSource weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return CodeMeter.OfWeights(this, weights);
    }

    /// <summary>What the code costs on a sample of numbers.</summary>
    public CodeMeasurement MeasureNumbers(ReadOnlySpan<int> sample)
    {
        MessageSymbols.RequireNumbers(Source);
        return new CodeMeter(this).Add(sample).OfSample();
    }

    /// <summary>What the code costs on the characters of a text.</summary>
    public CodeMeasurement MeasureText(string sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        MessageSymbols.RequireCharacters(Source);
        return MeasureTokens(MessageSymbols.CharactersOf(sample));
    }

    /// <summary>What the code costs on a list of tokens or characters.</summary>
    public CodeMeasurement MeasureTokens(IEnumerable<string> sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        return new CodeMeter(this).Add(sample).OfSample();
    }

    /// <summary>What the code costs on a binary sample of any length, which is encoded in messages of a million symbols.</summary>
    /// <param name="sample">It is read to its end.</param>
    /// <param name="type">What the symbols are; by default, what they were in the sample that the code was designed for.</param>
    /// <param name="isBigEndian">Whether the high byte of a number comes first; by default, as in that sample.</param>
    public CodeMeasurement MeasureSample(Stream sample, SampleType? type = null, bool? isBigEndian = null)
    {
        ArgumentNullException.ThrowIfNull(sample);
        type ??= SymbolKind == SymbolKind.Byte ? SampleType.Byte : Source.Sample?.Type;
        if (SymbolKind != SymbolKind.Byte || type != SampleType.Byte)
        {
            MessageSymbols.RequireNumbers(Source);
        }

        var format = new SampleFormat(
            type
                ?? throw CodeErrors.InvalidSample.With(
                    $"The code was not designed from a binary sample, so it does not tell how this one stores its numbers. Give the SampleType."
                ),
            isBigEndian ?? Source.Sample?.IsBigEndian == true
        );
        var meter = new CodeMeter(this);
        foreach (ReadOnlyMemory<int> piece in format.Pieces(sample))
        {
            meter.Add(piece.Span);
        }

        return meter.OfSample();
    }

    /// <summary>The mean cost of a symbol if these values, which can all be encoded, come in random order.</summary>
    internal virtual double LongRunCost((int Value, double Probability)[] data) =>
        throw CodeErrors.WrongFamily.With(
            $"Only an AIFV code can be measured on weights. Give a sample for this one: {this}."
        );
}
