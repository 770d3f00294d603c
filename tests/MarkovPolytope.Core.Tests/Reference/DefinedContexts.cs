using System.Collections.Concurrent;
using System.Numerics;
using MarkovPolytope.Contexts;

namespace MarkovPolytope.Reference;

/// <summary>Context codes from their bare definition, by sets of bit strings.</summary>
internal static class DefinedContexts
{
    private static readonly ConcurrentDictionary<(int, int, int), (int Length, int Mode)[][]> Known = [];

    /// <summary>The least cost, by value iteration over every tree, for up to three symbols in a context.</summary>
    public static double Optimum(ContextSource source, int modeCount)
    {
        var values = new double[source.Contexts.Count * modeCount];
        while (true)
        {
            double[] gains =
            [
                .. values.Select((value, type) => Lowest(source.Contexts[type / modeCount], type % modeCount) - value),
            ];
            if (gains.Max() - gains.Min() < 1e-11)
            {
                return gains.Min();
            }

            values = [.. values.Zip(gains, (value, gain) => value + ((gain - gains[0]) * 0.8))];
        }

        double Lowest(SourceContext context, int mode)
        {
            double[] weights = [.. context.Source.Weights.Select(weight => weight.ToDouble())];
            IReadOnlyList<int> next = context.NextContexts;
            return Known
                    .GetOrAdd((weights.Length, modeCount, mode), AllTrees)
                    .Min(tree =>
                    {
                        double sum = 0;
                        for (int rank = 0; rank < tree.Length; rank++)
                        {
                            sum +=
                                weights[rank]
                                * (tree[rank].Length + values[(next[rank] * modeCount) + tree[rank].Mode]);
                        }

                        return sum;
                    }) / weights.Sum();
        }
    }

    /// <summary>Whether the outputs of each tree's symbols lie apart, and within its mode.</summary>
    public static bool Holds(ContextCode code) =>
        code.Trees.All(tree =>
        {
            (string, int)[] words = [.. tree.Codewords.Select(word => (word.Bits, code.Trees[word.NextTree].Mode))];
            return words
                .Select(
                    (word, rank) =>
                        IsWithin(word, tree.Mode)
                        && words.Take(rank).All(other => AreApart([.. Outputs(word)], [.. Outputs(other)]))
                )
                .All(holds => holds);
        });

    /// <summary>The strings with which the output may start, if a codeword is followed by a mode.</summary>
    private static IEnumerable<string> Outputs((string Bits, int Mode) word) =>
        word.Mode == 0
            ? [word.Bits]
            : Enumerable.Range(0, word.Mode + 1).Select(zeros => $"{word.Bits}{new string('0', zeros)}1");

    private static bool Meet(string a, string b) =>
        a.StartsWith(b, StringComparison.Ordinal) || b.StartsWith(a, StringComparison.Ordinal);

    private static bool IsWithin((string, int) word, int mode) =>
        mode == 0 || !Outputs(word).Any(output => Meet(output, new string('0', mode + 1)));

    private static bool AreApart(string[] a, string[] b) =>
        !Array.Exists(a, one => Array.Exists(b, other => Meet(one, other)));

    /// <summary>The lengths and next modes of the trees in which no one codeword could be a bit shorter.</summary>
    private static (int Length, int Mode)[][] AllTrees((int Symbols, int ModeCount, int Mode) kind)
    {
        (string Bits, int Mode)[] words =
        [
            .. from number in Enumerable.Range(1, (2 << (2 * kind.ModeCount)) - 1)
            from mode in Enumerable.Range(0, kind.ModeCount)
            let word = (Convert.ToString(number, 2)[1..], mode)
            where IsWithin(word, kind.Mode)
            select word,
        ];
        string[][] outputs = Array.ConvertAll(words, word => Outputs(word).ToArray());
        BigInteger[] apart = Array.ConvertAll(outputs, a => SetOf(word => AreApart(a, outputs[word])));
        BigInteger[] ofMode =
        [
            .. Enumerable.Range(0, kind.ModeCount).Select(mode => SetOf(word => words[word].Mode == mode)),
        ];
        var shapes = new HashSet<int>();
        Extend(SetOf(_ => true), kind.Symbols, 0);
        return
        [
            .. from shape in shapes
            where Enumerable.Range(0, kind.Symbols).All(at => !shapes.Contains(shape - (1 << (8 * at))))
            select Enumerable
                .Range(0, kind.Symbols)
                .Select(at => ((shape >> (8 * at)) & 15, (shape >> ((8 * at) + 4)) & 15))
                .ToArray(),
        ];

        BigInteger SetOf(Func<int, bool> has) =>
            new(
                [
                    .. Enumerable
                        .Range(0, words.Length)
                        .Chunk(8)
                        .Select(eight => (byte)eight.Sum(word => has(word) ? 1 << (word % 8) : 0)),
                ],
                isUnsigned: true
            );

        // The words come shortest first, and the last symbol only needs the first that fits for each next mode.
        void Extend(BigInteger free, int left, int shape)
        {
            IEnumerable<int> choices =
                left > 1
                    ? Enumerable.Range(0, words.Length).Where(word => !(free >> word).IsEven)
                    : ofMode
                        .Select(all => all & free)
                        .Where(set => !set.IsZero)
                        .Select(set => (int)BigInteger.TrailingZeroCount(set));
            foreach (int word in choices)
            {
                int longer = (shape << 8) | (words[word].Mode << 4) | words[word].Bits.Length;
                if (left == 1)
                {
                    shapes.Add(longer);
                }
                else
                {
                    Extend(free & apart[word], left - 1, longer);
                }
            }
        }
    }
}
