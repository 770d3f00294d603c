using MarkovPolytope.Chains;
using static MarkovPolytope.Reference.DecisionModels;
using static MarkovPolytope.Reference.ModelBuilder;

namespace MarkovPolytope.Reference;

/// <summary>Games, graphs and populations, as in reinforcement learning and model checking. Those that split are solved from their middle type.</summary>
internal static class GameModels
{
    public static readonly Dictionary<string, Func<int, ListedProblem>> Shapes = new()
    {
        ["cliff"] = Cliff,
        ["taxi"] = Taxi,
        ["car"] = Car,
        ["lock"] = CombinationLock,
        ["graph"] = Graph,
        ["garnet"] = Garnet,
        ["surfer"] = Surfer,
        ["tree"] = Tree,
        ["epidemic"] = Epidemic,
        ["urn"] = Urn,
        ["torus"] = Torus,
        ["rooms"] = Rooms,
        ["shortcuts"] = Shortcuts,
        ["villages"] = Villages,
        ["landscape"] = Landscape,
    };

    public static readonly Dictionary<string, Func<int, ListedProblem>> SplitShapes = new()
    {
        ["option"] = Option,
        ["ruin"] = Ruin,
        ["duel"] = Duel,
        ["protocol"] = Protocol,
        ["pond"] = Pond,
    };

    /// <summary>A walk without chance along a cliff, which starts again at the goal or after a fall.</summary>
    private static ListedProblem Cliff(int n)
    {
        int k = (int)Math.Sqrt(n);
        return Of(k * k, (model, s) =>
        {
            for (int direction = 0; direction < 4; direction++)
            {
                int next = Step(s, direction, k);
                model.Add(
                    s,
                    next == k - 1 ? -20
                        : next > 0 && next < k ? 100
                        : 1,
                    (next < k ? 0 : next, 1)
                );
            }
        });
    }

    /// <summary>A taxi on a square, with a fare who waits at one corner, or rides, and wants to go to another.</summary>
    private static ListedProblem Taxi(int n)
    {
        int k = Math.Max(2, (int)Math.Sqrt(n / 20));
        int[] stands = [0, k - 1, k * (k - 1), (k * k) - 1];
        return Of(20 * k * k, (model, s) =>
        {
            var (cell, fare, goal) = (s / 20, s % 20 / 4, s % 4);
            for (int direction = 0; direction < 4; direction++)
            {
                model.Add(s, 1, ((20 * Step(cell, direction, k)) + (s % 20), 1));
            }

            if (fare == 4 && cell == stands[goal])
            {
                model.Add(s, -20, [.. Enumerable.Range(20 * cell, 16).Select(next => (next, 1.0))]);
                return;
            }

            bool canBoard = fare < 4 && cell == stands[fare];
            model.Add(s, canBoard ? 1 : 10, (canBoard ? (20 * cell) + 16 + goal : s, 1));
        });
    }

    /// <summary>A car that must swing to leave a valley, with its position and speed spread over the nearest points of a grid.</summary>
    private static ListedProblem Car(int n)
    {
        int k = (int)Math.Sqrt(n);
        return Of(k * k, (model, s) =>
        {
            double position = -1.2 + (1.7 * (s / k) / (k - 1)),
                speed = -0.07 + (0.14 * (s % k) / (k - 1));
            for (int push = -1; push <= 1; push++)
            {
                bool isOut = s / k == k - 1;
                double faster = isOut ? 0 : speed + (0.001 * push) - (0.0025 * Math.Cos(3 * position));
                double a = Math.Clamp(((isOut ? -0.5 : position + faster) + 1.2) / 1.7, 0, 1 - 1e-9) * (k - 1),
                    b = Math.Clamp((faster + 0.07) / 0.14, 0, 1 - 1e-9) * (k - 1);
                var (cell, u, v) = (((int)a * k) + (int)b, a % 1, b % 1);
                model.Add(
                    s,
                    isOut ? -1 : 0,
                    (cell, (1 - u) * (1 - v)),
                    (cell + 1, (1 - u) * v),
                    (cell + k, u * (1 - v)),
                    (cell + k + 1, u * v)
                );
            }
        });
    }

    /// <summary>Give up for a small reward, or try for the last type, which pays for ever but takes some 2^n steps to reach.</summary>
    private static ListedProblem CombinationLock(int n) => Of(n, (model, s) =>
        {
            model.Add(s, -0.2, (0, 1));
            model.Add(s, s == n - 1 ? -1 : 0, (s + 1, 1), (s == n - 1 ? s : 0, 1));
        });

    /// <summary>The cycle of least mean weight in a random graph.</summary>
    private static ListedProblem Graph(int n)
    {
        var random = new Random(1);
        return Of(n, (model, s) =>
        {
            foreach (int next in (int[])[(s + 1) % n, random.Next(n), random.Next(n)])
            {
                model.Add(s, random.Next(1, 10_000), (next, 1));
            }
        });
    }

    /// <summary>Random states with only two moves each, of very unequal chances, and few rewards.</summary>
    private static ListedProblem Garnet(int n)
    {
        var random = new Random(1);
        return Of(n, (model, s) =>
        {
            for (int state = 0; state < 3; state++)
            {
                model.Add(
                    s,
                    random.Next(10) == 0 ? -random.NextDouble() : 0,
                    (random.Next(n), 1),
                    (random.Next(n), Math.Pow(random.NextDouble(), 4))
                );
            }
        });
    }

    /// <summary>A surfer on pages whose links favour the first few. Each page may add one link, to keep the surfer on the odd pages.</summary>
    private static ListedProblem Surfer(int n)
    {
        var random = new Random(1);
        return Of(n, (model, s) =>
        {
            (int, double)[] links =
            [
                ((s + 1) % n, 1),
                .. Enumerable.Range(0, random.Next(5)).Select(_ => ((int)Math.Pow(n, random.NextDouble()) - 1, 1.0)),
            ];
            model.Add(s, s % 2 == 0 ? 1 : 0, links);
            model.Add(s, s % 2 == 0 ? 1.05 : 0.05, [.. links, (random.Next(n), 1)]);
        });
    }

    /// <summary>A walk on a binary tree that tends to the leaves, and can lean to either side or climb.</summary>
    private static ListedProblem Tree(int n)
    {
        var random = new Random(1);
        return Of(n, (model, s) =>
        {
            int Child(int side) => (2 * s) + side < n ? (2 * s) + side : s;
            double cost = random.NextDouble();
            model.Add(s, cost, (Child(1), 8), (Child(2), 1), ((s - 1) / 2, 1));
            model.Add(s, cost, (Child(1), 1), (Child(2), 8), ((s - 1) / 2, 1));
            model.Add(s, cost + 0.3, (Child(1), 2), (Child(2), 2), ((s - 1) / 2, 6));
        });
    }

    /// <summary>An infection that lingers for a time exponential in n unless it is treated, and comes back once in a million steps.</summary>
    private static ListedProblem Epidemic(int n) => Of(n, (model, s) =>
        {
            double share = (double)s / n;
            foreach (var (recovery, price) in (ReadOnlySpan<(double, double)>)[(1, 0), (1.8, 0.3), (3, 2)])
            {
                double up = (2 * share * (1 - share)) + 1e-6,
                    down = recovery * share;
                model.Add(s, share + price, (s + 1, up), (s - 1, down), (s, 4 - up - down));
            }
        });

    /// <summary>No choices: Ehrenfest's urn, which is periodic, and whose ends have the share 2^−n. By symmetry it costs (n − 1)/2.</summary>
    private static ListedProblem Urn(int n) => Of(n, (model, s) => model.Add(s, s, (s + 1, n - 1 - s), (s - 1, s)));

    /// <summary>A walk on a torus of three dimensions, which can be nudged along one of them.</summary>
    private static ListedProblem Torus(int n)
    {
        int k = (int)Math.Round(Math.Cbrt(n));
        return Of(k * k * k, (model, s) =>
        {
            int To(int stride, int by) => s + (((((s / stride) + by + k) % k) - (s / stride % k)) * stride);
            double cost = Math.Sin(6.3 * (s % k) / k) * Math.Cos(6.3 * (s / k % k) / k) + (0.1 * (s / k / k) / k);
            for (int nudge = -1; nudge <= 1; nudge++)
            {
                model.Add(
                    s,
                    cost + (0.05 * nudge * nudge),
                    (To(1, 1), 2 + nudge),
                    (To(1, -1), 2 - nudge),
                    (To(k, 1), 2),
                    (To(k, -1), 2),
                    (To(k * k, 1), 2),
                    (To(k * k, -1), 2)
                );
            }
        });
    }

    /// <summary>Rooms joined by doors, in which a move goes astray one time in three. Only the goal pays, and it starts the walk again.</summary>
    private static ListedProblem Rooms(int n)
    {
        int k = (int)Math.Sqrt(n),
            width = Math.Max(4, k / 4);
        bool IsWall(int cell) =>
            Math.Max(cell / k, cell % k) >= k / width * width
            || (cell / k % width == width - 1 && cell % k % width != 1)
            || (cell % k % width == width - 1 && cell / k % width != 1);
        return Of(k * k, (model, s) =>
        {
            bool isGoal = s == (k + 1) * ((k / width * width) - 2);
            int To(int direction) =>
                isGoal || IsWall(s) ? 0
                : IsWall(Step(s, direction % 4, k)) ? s
                : Step(s, direction % 4, k);
            for (int direction = 0; direction < 4; direction++)
            {
                model.Add(
                    s,
                    isGoal ? -1 : 0,
                    (To(direction), 6),
                    (To(direction + 1), 1),
                    (To(direction + 2), 1),
                    (To(direction + 3), 1)
                );
            }
        });
    }

    /// <summary>A slow walk on a ring, with a rare jump from every type. It fills in like a random graph, and mixes like a line.</summary>
    private static ListedProblem Shortcuts(int n)
    {
        var random = new Random(1);
        return Of(n, (model, s) =>
        {
            var (cost, far) = (Math.Sin(40.0 * s / n) + random.NextDouble(), random.Next(n));
            model.Add(s, cost, ((s + 1) % n, 2), ((s + n - 1) % n, 1), (far, 1e-5));
            model.Add(s, cost, ((s + 1) % n, 1), ((s + n - 1) % n, 2), (far, 1e-5));
        });
    }

    /// <summary>Forty random clusters, with one step in a hundred million between them.</summary>
    private static ListedProblem Villages(int n)
    {
        var (size, random) = (Math.Max(2, n / 40), new Random(1));
        return Of(40 * size, (model, s) =>
        {
            int Near() => (s / size * size) + random.Next(size);
            for (int state = 0; state < 2; state++)
            {
                model.Add(
                    s,
                    random.NextDouble() + Math.Sin(s / size),
                    (Near(), 1),
                    (Near(), 1),
                    (Near(), 1),
                    (random.Next(40 * size), 3e-8)
                );
            }
        });
    }

    /// <summary>A Metropolis walk over many valleys, at one of two temperatures.</summary>
    private static ListedProblem Landscape(int n)
    {
        int k = (int)Math.Sqrt(n);
        double Height(int cell) => Math.Sin(19.0 * (cell / k) / k) + Math.Cos(13.0 * (cell % k) / k) + (0.5 * cell / n);
        return Of(k * k, (model, s) =>
        {
            foreach (var (coldness, price) in (ReadOnlySpan<(double, double)>)[(30, 0), (8, 0.5)])
            {
                (int, double Rate)[] moves =
                [
                    .. Enumerable
                        .Range(0, 4)
                        .Select(direction => Step(s, direction, k))
                        .Select(next => (next, Math.Min(1, Math.Exp(coldness * (Height(s) - Height(next)))))),
                ];
                model.Add(s, Height(s) + price, [.. moves, (s, 4.5 - moves.Sum(move => move.Rate))]);
            }
        });
    }

    /// <summary>An American put on a lattice of times and prices. The last types keep each payoff for ever.</summary>
    private static ListedProblem Option(int n)
    {
        int k = (int)Math.Sqrt(n);
        return Of(k * k, (model, s) =>
        {
            var (time, price) = Math.DivRem(s, k);
            model.Add(
                s,
                time == k - 1 ? -Math.Max(0, 1.02 - Math.Exp((price - (k / 2)) * 0.3 / Math.Sqrt(k))) : 0,
                ((k * (k - 1)) + price, 1)
            );
            if (time < k - 1)
            {
                model.Add(s, 0, (s + k + (price < k - 1 ? 1 : 0), 0.505), (s + k - (price > 0 ? 1 : 0), 0.495));
            }
        });
    }

    /// <summary>A fair game, at stakes of 0, 1 or 2, until ruin or the goal. Every bet ties, and not betting never wins.</summary>
    private static ListedProblem Ruin(int n) => Of(n, (model, s) =>
        {
            for (int stake = 0; stake <= Math.Min(2, Math.Min(s, n - 1 - s)); stake++)
            {
                model.Add(s, s == n - 1 ? -1 : 0, (s + stake, 1), (s - stake, 1));
            }
        });

    /// <summary>Two fighters' health. Attack, guard or heal, until one of them has none.</summary>
    private static ListedProblem Duel(int n)
    {
        int k = ((int)Math.Sqrt(n) - 1) | 1;
        return Of(k * k, (model, s) =>
        {
            var (own, other) = Math.DivRem(s, k);
            int To(int gain, int loss) => (Math.Clamp(own + gain, 0, k - 1) * k) + Math.Clamp(other - loss, 0, k - 1);
            if (own == 0 || other == 0)
            {
                model.Add(s, own == 0 ? 0 : -1, (s, 1));
                return;
            }

            model.Add(s, 0, (To(-2, 0), 0.52), (To(0, 2), 0.48));
            model.Add(s, 0, (To(-1, 0), 0.3), (To(0, 1), 0.3), (s, 0.4));
            model.Add(s, 0, (To(1, 0), 0.45), (To(0, -1), 0.45), (To(-1, 0), 0.1));
        });
    }

    /// <summary>Random moves that end, one time in a hundred, in success or in failure. The cost is the chance of failure.</summary>
    private static ListedProblem Protocol(int n)
    {
        var random = new Random(1);
        return Of(n, (model, s) =>
        {
            for (int state = 0; state < (s < 2 ? 1 : 3); state++)
            {
                int Next() => s < 2 ? s : random.Next(2, n);
                model.Add(
                    s,
                    s == 0 ? 1 : 0,
                    (Next(), 0.5),
                    (Next(), 0.3),
                    (Next(), 0.19),
                    (s < 2 ? s : random.Next(2), 0.01 * random.NextDouble())
                );
            }
        });
    }

    /// <summary>Ice on which a move goes to either side as often as ahead. Careful play is safe in most places, and very slow.</summary>
    private static ListedProblem Pond(int n)
    {
        var (k, random) = ((int)Math.Sqrt(n), new Random(2));
        return Of(k * k, (model, s) =>
        {
            bool isEnd = s == (k * k) - 1 || (random.Next(10) == 0 && s != k * k / 2);
            for (int direction = 0; direction < 4; direction++)
            {
                int To(int turn) => isEnd ? s : Step(s, (direction + turn) % 4, k);
                model.Add(s, s == (k * k) - 1 ? -1 : 0, (To(0), 1), (To(1), 1), (To(3), 1));
            }
        });
    }
}
