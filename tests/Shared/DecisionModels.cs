using MarkovPolytope.Chains;
using static MarkovPolytope.Reference.ModelBuilder;

namespace MarkovPolytope.Reference;

/// <summary>Classic decision problems of any size. Those on a square or a cube have about the number of types asked for.</summary>
internal static class DecisionModels
{
    public static readonly Dictionary<string, Func<int, ListedProblem>> Shapes = new()
    {
        ["forest"] = Forest,
        ["queue"] = Queue,
        ["tandem"] = Tandem,
        ["grid"] = Grid,
        ["inventory"] = Inventory,
        ["random"] = RandomMoves,
        ["cycle"] = Cycle,
        ["trap"] = Trap,
        ["sticky"] = Sticky,
        ["battery"] = Battery,
        ["web"] = Web,
    };

    /// <summary>Wait or cut, with a fire in one year of ten.</summary>
    private static ListedProblem Forest(int n) => Of(n, (model, age) =>
        {
            model.Add(age, age == n - 1 ? -4 : 0, (0, 1), (age + 1, 9));
            model.Add(age, -Math.Sign(age) - (age == n - 1 ? 1 : 0), (0, 1));
        });

    /// <summary>Admit or turn away arrivals, and serve at one of three rates.</summary>
    private static ListedProblem Queue(int n) => Of(n, (model, length) =>
        {
            for (int admit = length < n - 1 ? 1 : 0; admit >= 0; admit--)
            {
                foreach (var (rate, price) in (ReadOnlySpan<(int, int)>)[(2, 0), (5, 6), (8, 20)])
                {
                    model.Add(
                        length,
                        length + price + (60 * (1 - admit)),
                        (length + admit, 4),
                        (length - 1, rate),
                        (length, 8 - rate)
                    );
                }
            }
        });

    /// <summary>Two queues in series, each with a slow and a fast server.</summary>
    private static ListedProblem Tandem(int n)
    {
        int k = (int)Math.Round(Math.Sqrt(n));
        return Of(k * k, (model, s) =>
        {
            var (a, b) = Math.DivRem(s, k);
            for (int speeds = 0; speeds < 4; speeds++)
            {
                var (first, second) = Math.DivRem(speeds, 2);
                model.Add(
                    s,
                    a + (2 * b) + (8 * (first + second)),
                    (a < k - 1 ? s + k : s, 3),
                    (a > 0 && b < k - 1 ? s - k + 1 : s, 2 + (3 * first)),
                    (b > 0 ? s - 1 : s, 2 + (3 * second)),
                    (s, 6 - (3 * (first + second)))
                );
            }
        });
    }

    /// <summary>A slippery walk over tolls. The far corner pays 100, and returns to the start.</summary>
    private static ListedProblem Grid(int n)
    {
        int k = (int)Math.Round(Math.Sqrt(n));
        int[] tolls = new NumPyRandom().Integers(1, 10, k * k);
        return Of(k * k, (model, s) =>
        {
            bool isGoal = s == (k * k) - 1;
            int To(int direction) => isGoal ? 0 : Step(s, direction % 4, k);
            for (int direction = 0; direction < 4; direction++)
            {
                model.Add(
                    s,
                    isGoal ? -100 : tolls[s],
                    (To(direction), 8),
                    (To(direction + 3), 1),
                    (To(direction + 1), 1)
                );
            }
        });
    }

    /// <summary>The next cell of a k × k square in one of four directions, or the same cell at a wall.</summary>
    public static int Step(int cell, int direction, int k)
    {
        var (a, b) = Math.DivRem(cell, k);
        int change = direction < 2 ? 1 : -1;
        return direction % 2 == 0
            ? (Math.Clamp(a + change, 0, k - 1) * k) + b
            : (a * k) + Math.Clamp(b + change, 0, k - 1);
    }

    /// <summary>Order nothing, or up to one of eight levels. Demand is 0 to 7, and sales that are missed are lost.</summary>
    private static ListedProblem Inventory(int n)
    {
        int[] levels =
        [
            .. Enumerable.Range(0, 8).Select(i => (int)Math.Round(8 * Math.Pow((n - 1) / 8.0, i / 7.0))).Distinct(),
        ];
        var demand = new (int, double)[8];
        return Of(n, (model, stock) =>
        {
            foreach (int level in levels.Where(level => level > stock).Prepend(stock))
            {
                double cost = (level > stock ? 64 : 0) + level;
                for (int sold = 0; sold < demand.Length; sold++)
                {
                    (demand[sold], cost) = ((level - sold, 1), cost + (5 * Math.Max(sold - level, 0)));
                }

                model.Add(stock, cost, demand);
            }
        });
    }

    /// <summary>Four states for each type, each of which moves to five random types.</summary>
    private static ListedProblem RandomMoves(int n)
    {
        var random = new NumPyRandom();
        (int[] Targets, int[] Weights) Move() => (random.Integers(0, n, n), random.Integers(1, 10, n));
        var states = Enumerable
            .Range(0, 4)
            .Select(_ => (random.Integers(0, 1000, n), Enumerable.Range(0, 5).Select(_ => Move()).ToArray()))
            .ToArray();
        return Of(n, (model, s) =>
        {
            foreach (var (costs, moves) in states)
            {
                model.Add(s, costs[s], [.. moves.Select(move => (move.Targets[s], (double)move.Weights[s]))]);
            }
        });
    }

    /// <summary>A ring without chance: step by one, or by two for a toll.</summary>
    private static ListedProblem Cycle(int n)
    {
        int[] costs = new NumPyRandom().Integers(0, 100, n);
        return Of(n, (model, s) =>
        {
            model.Add(s, costs[s], ((s + 1) % n, 1));
            model.Add(s, costs[s] + 10, ((s + 2) % n, 1));
        });
    }

    /// <summary>A queue served slowly for free, or fast at a price. Chains on the way to the best have two wells.</summary>
    private static ListedProblem Trap(int n) => Of(n, (model, s) =>
        {
            model.Add(s, s * 6.0 / n, (s + 1, 30), (s - 1, 5), (s, 65));
            model.Add(s, (s * 6.0 / n) + 10, (s + 1, 30), (s - 1, 60), (s, 10));
        });

    /// <summary>No choices: a walk drawn to the nearer end at 999 to 1. For even n, symmetry makes the cost (n − 1)/2.</summary>
    private static ListedProblem Sticky(int n) =>
        Of(n, (model, s) => model.Add(s, s, (s + 1, s < n / 2 ? 1 : 999), (s - 1, s < n / 2 ? 999 : 1)));

    /// <summary>Charge, idle or sell, while the price walks over 50 levels.</summary>
    private static ListedProblem Battery(int n)
    {
        int k = n / 50;
        return Of(50 * k, (model, s) =>
        {
            var (level, price) = Math.DivRem(s, 50);
            foreach (var (step, paid) in (ReadOnlySpan<(int, int)>)[(0, 0), (1, price + 2), (-1, -price)])
            {
                int To(int move) => (50 * (level + step)) + Math.Clamp(price + move, 0, 49);
                if (level + step >= 0 && level + step < k)
                {
                    model.Add(
                        s,
                        ((double)level / k) + paid,
                        (To(-3), 1),
                        (To(0), 2),
                        (To(3), 1),
                        (To(1), 1),
                        (To(-1), 1)
                    );
                }
            }
        });
    }

    /// <summary>Mostly local moves on a ring, with a rare jump to anywhere. The types are shuffled.</summary>
    private static ListedProblem Web(int n)
    {
        var random = new Random(7);
        ListedProblem ring = Of(n, (model, s) =>
        {
            int Near() => (s + n + random.Next(-9, 10)) % n;
            for (int state = 0; state < 3; state++)
            {
                model.Add(s, random.Next(500), (Near(), 30), (Near(), 30), (Near(), 30), (random.Next(n), 2));
            }
        });
        return Shuffled(ring, random, out _);
    }
}
