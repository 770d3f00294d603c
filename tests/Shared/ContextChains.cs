using MarkovPolytope.Chains;
using MarkovPolytope.Contexts;

namespace MarkovPolytope.Reference;

/// <summary>Sources with memory for tests and benchmarks.</summary>
internal static class ContextChains
{
    /// <summary>A chain of the states a, b, c and so on, from rows of weights such as "9 1 / 5 5".</summary>
    public static ListedProblem ChainOf(string rows)
    {
        long[][] weights = [.. rows.Split('/').Select(row => Array.ConvertAll(row.Trim().Split(' '), long.Parse))];
        var builder = new ListedProblemBuilder([.. weights.Select((_, state) => $"{(char)('a' + state)}")]);
        for (int state = 0; state < weights.Length; state++)
        {
            builder.AddState(
                state,
                0,
                Array.ConvertAll(weights[state], weight => new Fraction(weight, weights[state].Sum())),
                null
            );
        }

        return builder.Build();
    }

    public static ContextSource Of(string rows) => ContextSource.FromChain(ChainOf(rows));

    /// <summary>Rows that are flat, skewed or spiked, with ties and gaps. Each state can reach the next.</summary>
    public static string RandomRows(Random random, int count) =>
        string.Join(
            '/',
            Enumerable
                .Range(0, count)
                .Select(state =>
                {
                    double skew = random.Next(4) * 2.5;
                    return string.Join(
                        ' ',
                        Enumerable
                            .Range(0, count)
                            .Select(next =>
                                random.Next(5) == 0 && next != (state + 1) % count
                                    ? 0
                                    : 1 + (long)Math.Exp(skew * random.NextDouble())
                            )
                    );
                })
        );

    /// <summary>Bytes of which each depends on the two before it.</summary>
    public static byte[] Sample(Random random, int symbolCount, int length)
    {
        double[][] rows =
        [
            .. Enumerable
                .Range(0, symbolCount * symbolCount)
                .Select(_ => Enumerable.Range(0, symbolCount).Select(_ => Math.Exp(5 * random.NextDouble())).ToArray()),
        ];
        var sample = new byte[length];
        for (int at = 2; at < length; at++)
        {
            double[] row = rows[(sample[at - 2] * symbolCount) + sample[at - 1]];
            for (
                double left = random.NextDouble() * row.Sum();
                (left -= row[sample[at]]) > 0 && sample[at] < symbolCount - 1;

            )
            {
                sample[at]++;
            }
        }

        return sample;
    }
}
