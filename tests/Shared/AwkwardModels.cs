using MarkovPolytope.Chains;
using static MarkovPolytope.Reference.DecisionModels;
using static MarkovPolytope.Reference.ModelBuilder;

namespace MarkovPolytope.Reference;

/// <summary>Decision problems that each defeat some plain method. Those that split are to be solved from their middle type.</summary>
internal static class AwkwardModels
{
    public static readonly Dictionary<string, Func<int, ListedProblem>> Shapes = new()
    {
        ["river"] = River,
        ["drift"] = Drift,
        ["diffusion"] = Diffusion,
        ["halves"] = Halves,
        ["maze"] = Maze,
        ["errand"] = Errand,
        ["machine"] = Machine,
        ["cube"] = Cube,
        ["clusters"] = Clusters,
        ["layers"] = Layers,
        ["tied"] = Tied,
        ["basins"] = Basins,
    };

    public static readonly Dictionary<string, Func<int, ListedProblem>> SplitShapes = new()
    {
        ["gambler"] = Gambler,
        ["lake"] = Lake,
        ["islands"] = Islands,
    };

    /// <summary>Two ends that each hold the walk, whatever is chosen. The best chain's x grows as 9^(n/2).</summary>
    public static ListedProblem Wells(int n) => Of(n, (model, s) =>
        {
            var (home, away) = s < n / 2 ? (s - 1, s + 1) : (s + 1, s - 1);
            model.Add(s, s < n / 2 ? 1 : 2, (home, 9), (away, 1));
            model.Add(s, s < n / 2 ? 1.5 : 2.5, (home, 8), (away, 1), (s, 1));
        });

    /// <summary>Drift down to a small reward, or swim up to a large one that no short horizon sees.</summary>
    private static ListedProblem River(int n) => Of(n, (model, s) =>
        {
            model.Add(s, s == 0 ? -0.005 : 0, (s - 1, 1));
            model.Add(s, s == n - 1 ? -1 : 0, (s + 1, 7), (s, 12), (s - 1, 1));
        });

    /// <summary>A queue that is numbered from its rare end, so that x is huge wherever the chain spends its time.</summary>
    private static ListedProblem Drift(int n) => Of(n, (model, s) =>
        {
            model.Add(s, n - 1 - s, (s - 1, 4), (s + 1, 5), (s, 3));
            model.Add(s, n - 1 - s + 9.5, (s - 1, 4), (s + 1, 8));
        });

    /// <summary>A walk without drift, which takes n² steps to mix, and can be slowed down at a price.</summary>
    private static ListedProblem Diffusion(int n) => Of(n, (model, s) =>
        {
            double cost = Math.Cos(9.0 * s / n);
            model.Add(s, cost, (s - 1, 1), (s + 1, 1));
            model.Add(s, cost + 0.1, (s - 1, 1), (s + 1, 1), (s, 4));
        });

    /// <summary>A ring with a cheap half and a dear one, where x is n times the cost.</summary>
    private static ListedProblem Halves(int n) => Of(n, (model, s) =>
        {
            double cost = s < n / 2 ? 0.1 : 7.3;
            model.Add(s, cost, ((s + 1) % n, 1));
            model.Add(s, cost + 1.7, ((s + 3) % n, 2), ((s + 2) % n, 1));
        });

    /// <summary>Shortest paths without chance to one free cell, on a square with some cells that are nearly walls.</summary>
    private static ListedProblem Maze(int n)
    {
        var (k, random) = ((int)Math.Sqrt(n), new Random(1));
        return Of(k * k, (model, s) =>
        {
            double toll =
                s == k * k / 3 ? 0
                : random.Next(3) == 0 ? 1_000
                : 1 + random.NextDouble();
            model.Add(s, toll, (s, 1));
            for (int direction = 0; direction < 4; direction++)
            {
                model.Add(s, toll + 0.5, (Step(s, direction, k), 1));
            }
        });
    }

    /// <summary>A slippery walk that ends at a goal, so that the cost is 0 and many states tie.</summary>
    private static ListedProblem Errand(int n)
    {
        int k = (int)Math.Sqrt(n);
        return Of(k * k, (model, s) =>
        {
            int To(int direction) => s == (k * k) - 1 ? s : Step(s, direction % 4, k);
            for (int direction = 0; direction < 4; direction++)
            {
                model.Add(
                    s,
                    s == (k * k) - 1 ? 0 : 1,
                    (To(direction), 8),
                    (To(direction + 1), 1),
                    (To(direction + 3), 1)
                );
            }
        });
    }

    /// <summary>A machine that wears slowly and fails rarely: run it, service it or replace it.</summary>
    private static ListedProblem Machine(int n) => Of(n, (model, s) =>
        {
            model.Add(
                s,
                s == n - 1 ? 1e3 : 1e-3 * s / n,
                (s, 999_000_000),
                (s + 1, 1_000_000),
                (n - 1, 1 + (50L * s / n))
            );
            model.Add(s, 2.0 * n / 1e3, (s / 2, 9), (s, 1));
            model.Add(s, 5.0 * n / 1e3, (0, 1));
        });

    /// <summary>One server for three queues. Elimination fills in, and sweeps are slow.</summary>
    private static ListedProblem Cube(int n)
    {
        int k = (int)Math.Round(Math.Cbrt(n));
        return Of(k * k * k, (model, s) =>
        {
            int Length(int stride) => s / stride % k;
            int Up(int stride) => Length(stride) < k - 1 ? s + stride : s;
            foreach (var (stride, rate) in (ReadOnlySpan<(int, int)>)[(1, 9), (k, 7), (k * k, 6)])
            {
                model.Add(
                    s,
                    Length(1) + (1.5 * Length(k)) + (2 * Length(k * k)),
                    (Up(1), 2),
                    (Up(k), 2),
                    (Up(k * k), 2),
                    (Length(stride) > 0 ? s - stride : s, rate),
                    (s, 9 - rate)
                );
            }
        });
    }

    /// <summary>Four random clusters, with one step in ten thousand between them.</summary>
    private static ListedProblem Clusters(int n)
    {
        var (size, random) = (n / 4, new Random(1));
        return Of(4 * size, (model, s) =>
        {
            int Near() => (s / size * size) + random.Next(size);
            for (int state = 0; state < 3; state++)
            {
                model.Add(
                    s,
                    random.NextDouble() + (s / size),
                    (Near(), 3_333),
                    (Near(), 3_333),
                    (Near(), 3_333),
                    (random.Next(4 * size), 1)
                );
            }
        });
    }

    /// <summary>Random moves from each of 24 layers to the next: the hours of a day, and so periodic.</summary>
    private static ListedProblem Layers(int n)
    {
        var (size, random) = (Math.Max(1, n / 24), new Random(1));
        return Of(24 * size, (model, s) =>
        {
            int Next() => (((s / size) + 1) % 24 * size) + random.Next(size);
            for (int state = 0; state < 3; state++)
            {
                model.Add(s, random.NextDouble() + Math.Sin(s / size), (Next(), 1), (Next(), 2), (Next(), 3));
            }
        });
    }

    /// <summary>Each cost is 3 plus the fall of a potential, so every chain costs 3 but for rounding.</summary>
    private static ListedProblem Tied(int n)
    {
        var random = new Random(1);
        double[] potential = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
        return Of(n, (model, s) =>
        {
            for (int state = 0; state < 3; state++)
            {
                int a = Math.Clamp(s + random.Next(-3, 4), 0, n - 1),
                    b = Math.Clamp(s + random.Next(-3, 4), 0, n - 1);
                model.Add(s, 3 + potential[s] - (((2 * potential[a]) + potential[b]) / 3), (a, 2), (b, 1));
            }
        });
    }

    /// <summary>No choices: a square whose two halves each draw the walk to a corner. By symmetry it costs 1/2.</summary>
    private static ListedProblem Basins(int n)
    {
        int k = (int)Math.Sqrt(n) / 2 * 2;
        return Of(k * k, (model, s) =>
        {
            var (up, down) = s < k * k / 2 ? (1, 999) : (999, 1);
            model.Add(
                s,
                s < k * k / 2 ? 0 : 1,
                (Step(s, 0, k), up),
                (Step(s, 1, k), up),
                (Step(s, 2, k), down),
                (Step(s, 3, k), down)
            );
        });
    }

    /// <summary>Stake 1, 2, 5 or all that helps, at odds of 49 to 51, until ruin, which costs 1, or the goal.</summary>
    private static ListedProblem Gambler(int n) => Of(n, (model, s) =>
        {
            int most = Math.Min(s, n - 1 - s);
            foreach (int stake in ((int[])[1, 2, 5, most]).Select(stake => Math.Min(stake, most)).Distinct())
            {
                model.Add(s, s == 0 ? 1 : 0, (s + stake, 49), (s - stake, 51));
            }
        });

    /// <summary>A slippery square with holes, each of which costs 1 for ever, as does wandering. The far corner is free.</summary>
    private static ListedProblem Lake(int n)
    {
        var (k, random) = ((int)Math.Sqrt(n), new Random(1));
        return Of(k * k, (model, s) =>
        {
            bool isEnd = s == (k * k) - 1 || (random.Next(12) == 0 && s != k * k / 2);
            for (int direction = 0; direction < (isEnd ? 1 : 4); direction++)
            {
                int To(int turn) => isEnd ? s : Step(s, (direction + turn) % 4, k);
                model.Add(s, s == (k * k) - 1 ? 0 : 1, (To(0), 8), (To(1), 1), (To(3), 1));
            }
        });
    }

    /// <summary>Rings of 50 types. One type of each can take a risky ferry to later rings, and there is no way back.</summary>
    private static ListedProblem Islands(int n)
    {
        var (count, random) = (n / 50, new Random(1));
        return Of(50 * count, (model, s) =>
        {
            int Around(int steps) => (s / 50 * 50) + ((s + steps) % 50);
            model.Add(s, random.NextDouble(), (Around(1), 2), (Around(49), 1));
            model.Add(s, random.NextDouble(), (Around(2), 1), (s, 1));
            if (s % 50 == 0 && s / 50 < count - 3)
            {
                model.Add(s, 5, (s + 50, 1), (s + 100, 1), (s + 150, 1));
            }
        });
    }
}
