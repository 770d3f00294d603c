using MarkovPolytope.Channels;

namespace MarkovPolytope.Reference;

/// <summary>Seeded channels of every awkward shape.</summary>
internal static class RandomChannels
{
    private static readonly Fraction[][] CostSets =
    [
        [1],
        [1, 2],
        [1, 2, 3],
        [1, new(3, 2)],
        [new(1, 10), new(2, 10), new(3, 10)],
        [1, new(14142, 10000)],
    ];

    /// <summary>By the seed: one state, a periodic channel, one with forced letters, or any graph, traps and all.</summary>
    public static Channel Next(Random random, int seed)
    {
        Fraction[] costs = CostSets[random.Next(CostSets.Length)];
        int shape = seed % 4;
        int count = shape == 0 ? 1 : random.Next(2, 5);
        while (true)
        {
            try
            {
                return new Channel(Enumerable.Range(0, count).Select(StateAt));
            }
            catch (MarkovPolytopeException refusal) when (refusal.ErrorId == "NoCapacity") { }
        }

        ChannelState StateAt(int state) =>
            new(
                $"s{state}",
                "01x"[..(shape == 2 && state % 2 == 0 ? 1 : random.Next(shape == 0 ? 2 : 1, 4))]
                    .Select(letter => new ChannelLetter(
                        letter,
                        costs[random.Next(costs.Length)],
                        $"s{(shape == 1 || (shape == 2 && letter == '0') ? (state + 1) % count : random.Next(count))}"
                    ))
            );
    }
}
