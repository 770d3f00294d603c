using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Reference;

/// <summary>Seeded inputs for property tests.</summary>
internal static class RandomInputs
{
    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(0, count)];

    /// <summary>Flat, skewed, spiked, dyadic or plateau weights.</summary>
    public static long[] Weights(Random random, int count)
    {
        int kind = random.Next(5);
        long[] plateaus = [1, random.Next(1, 30), random.Next(1, 3000)];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    kind switch
                    {
                        0 => random.Next(1, 10),
                        1 => (long)Math.Exp(random.NextDouble() * 9),
                        2 => i == 0 ? random.Next(1, 40) * 50L * count : random.Next(1, 100),
                        3 => 1L << random.Next(7),
                        _ => plateaus[random.Next(plateaus.Length)],
                    }
                ),
        ];
    }

    public static AifvSource Source(Random random, int count) => KnownOptima.SourceOf(Weights(random, count));

    /// <summary>States with negative costs and duplicates. Sparse ones give periodic chains, split chains and transient types.</summary>
    public static PlainState[][] States(Random random, int typeCount, bool dense) =>
        [
            .. Enumerable
                .Range(0, typeCount)
                .Select(_ =>
                {
                    PlainState[] states =
                    [
                        .. Enumerable
                            .Range(0, random.Next(1, 4))
                            .Select(_ =>
                            {
                                int[] weights =
                                [
                                    .. Enumerable
                                        .Range(0, typeCount)
                                        .Select(_ =>
                                            dense ? random.Next(1, 9)
                                            : random.Next(4) == 0 ? random.Next(1, 4)
                                            : 0
                                        ),
                                ];
                                weights[random.Next(typeCount)]++;
                                return new PlainState(
                                    random.Next(-6, 7),
                                    [.. weights.Select(weight => new Fraction(weight, weights.Sum()))]
                                );
                            }),
                    ];
                    return random.Next(5) == 0 ? [.. states, states[0]] : states;
                }),
        ];

    public static ListedProblem ProblemOf(params PlainState[][] states)
    {
        var builder = new ListedProblemBuilder(states.Length);
        for (int type = 0; type < states.Length; type++)
        {
            Array.ForEach(states[type], state => builder.AddState(type, state.Cost, state.Transitions, null));
        }

        return builder.Build();
    }

    /// <summary>A state whose transitions are in proportion to the weights.</summary>
    public static PlainState State(Fraction cost, params long[] weights) =>
        new(cost, [.. weights.Select(weight => new Fraction(weight, weights.Sum()))]);
}
