using System.Runtime.InteropServices;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Codes;

/// <summary>Adds up what a code costs on data. A sample is really encoded, a piece at a time.</summary>
internal sealed class CodeMeter(LosslessCode code)
{
    private readonly SymbolValues values = code.Source.Values;
    private readonly Dictionary<int, double> weights = [];
    private readonly Dictionary<object, double> withoutValue = [];
    private double cost;
    private long symbolCount;

    public static CodeMeasurement OfWeights(LosslessCode code, AifvSource data)
    {
        var meter = new CodeMeter(code);
        for (int rank = 0; rank < data.Count; rank++)
        {
            object symbol = meter.AsOwnKind(data.Symbols[rank], data);
            if (meter.values.ValueOf(symbol) is { } value)
            {
                meter.weights[value] = data.Probabilities[rank];
            }
            else
            {
                meter.withoutValue[symbol] = data.Probabilities[rank];
            }
        }

        return meter.Result(null, encodable => code.LongRunCost(encodable));
    }

    public CodeMeter Add(ReadOnlySpan<int> piece)
    {
        var encodable = new List<int>(piece.Length);
        foreach (int value in piece)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(weights, value, out _)++;
            if (code.CanEncode(value))
            {
                encodable.Add(value);
            }
        }

        symbolCount += piece.Length;
        cost += code.EncodeValues(CollectionsMarshal.AsSpan(encodable)).TotalCost;
        return this;
    }

    public CodeMeter Add(IEnumerable<string> tokens)
    {
        MessageSymbols.RequireTokens(code.Source);
        var piece = new List<int>();
        foreach (string token in tokens)
        {
            if (values.ValueOf(token) is { } value)
            {
                piece.Add(value);
            }
            else
            {
                CollectionsMarshal.GetValueRefOrAddDefault(withoutValue, token, out _)++;
                symbolCount++;
            }
        }

        return Add(CollectionsMarshal.AsSpan(piece));
    }

    public CodeMeasurement OfSample() =>
        Result(symbolCount, _ => cost / weights.Where(entry => code.CanEncode(entry.Key)).Sum(entry => entry.Value));

    // A table spells a byte as a number.
    private object AsOwnKind(object symbol, AifvSource data) =>
        (code.SymbolKind, symbol) switch
        {
            (SymbolKind.Byte, byte) or (not SymbolKind.Byte, string) => symbol,
            (SymbolKind.Byte, string text) when data.Values.AreNumbers => SymbolValues.NumberIn(text)
                is >= 0
                    and <= byte.MaxValue
                    and int number
                ? (byte)number
                : text,
            (_, byte value) when values.AreNumbers => SymbolValues.TokenOf(value),
            _ => throw CodeErrors.SymbolKindMismatch.With(
                $"The data's symbols are of the kind {data.SymbolKind}, but the code's are of the kind {code.SymbolKind}."
            ),
        };

    private CodeMeasurement Result(long? length, Func<(int Value, double Probability)[], double> costOf)
    {
        KeyValuePair<int, double>[] encodable = [.. weights.Where(entry => code.CanEncode(entry.Key))];
        if (encodable.Length == 0)
        {
            throw CodeErrors.NoSymbols.With($"The data has no symbol that the code can encode.");
        }

        (object Symbol, double Weight)[] unknown =
        [
            .. weights
                .Where(entry => values.RankOf(entry.Key) < 0)
                .OrderBy(entry => entry.Key)
                .Select(entry =>
                    (
                        code.SymbolKind != SymbolKind.Byte && values.AreNumbers
                            ? entry.Key
                            : values.SymbolOf(entry.Key),
                        entry.Value
                    )
                ),
            .. withoutValue.Select(entry => (entry.Key, entry.Value)),
        ];
        double total = encodable.Sum(entry => entry.Value);
        (int Value, double Probability)[] shares = Array.ConvertAll(encodable, entry =>
            (entry.Key, entry.Value / total)
        );
        double mean = costOf(shares),
            entropy = shares.Sum(share => share.Probability * Math.Abs(Math.Log2(share.Probability)));
        return new(mean, entropy, [.. unknown.OrderByDescending(entry => entry.Weight).Select(entry => entry.Symbol)])
        {
            Redundancy = mean - (entropy * code.CostOfABit),
            UnknownShare = unknown.Sum(entry => entry.Weight) / (weights.Values.Sum() + withoutValue.Values.Sum()),
            CanEncode = withoutValue.Count == 0 && encodable.Length == weights.Count,
            SymbolCount = length,
        };
    }
}
