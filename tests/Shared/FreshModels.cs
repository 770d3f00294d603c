using MarkovPolytope.Chains;
using static MarkovPolytope.Reference.ModelBuilder;

namespace MarkovPolytope.Reference;

/// <summary>Ordinary decision problems that the solver is measured on, but not tuned on.</summary>
internal static class FreshModels
{
    public static readonly Dictionary<string, Func<int, ListedProblem>> Shapes = new()
    {
        ["reservoir"] = Reservoir,
        ["warehouse"] = Warehouse,
        ["towns"] = Towns,
        ["pricing"] = Pricing,
        ["crews"] = Crews,
        ["cache"] = Cache,
    };

    /// <summary>Release water for a falling price, while the season turns and the rain is wet or dry.</summary>
    private static ListedProblem Reservoir(int n)
    {
        int k = Math.Max(2, n / 24);
        return Of(24 * k, (model, s) =>
        {
            var (level, month, isWet) = (s / 24, s % 24 / 2, s % 2);
            int rain = (2 * isWet) + (month < 6 ? 3 : 0);
            foreach (int release in ((int[])[0, 2, 4, 7]).Where(release => release <= level))
            {
                int To(int more, int wet) =>
                    (24 * Math.Min(k - 1, level - release + rain + more)) + (2 * ((month + 1) % 12)) + wet;
                model.Add(
                    s,
                    (0.002 * level) - (10 * Math.Sqrt(release)),
                    (To(0, isWet), 5),
                    (To(1, isWet), 3),
                    (To(0, 1 - isWet), 1),
                    (To(2, 1 - isWet), 1)
                );
            }
        });
    }

    /// <summary>Three stocks on a cube, of which a lorry can top up one at each step.</summary>
    private static ListedProblem Warehouse(int n)
    {
        int k = Math.Max(2, (int)Math.Round(Math.Cbrt(n)));
        int[] strides = [1, k, k * k];
        return Of(k * k * k, (model, s) =>
        {
            int Stock(int at, int stride) => at / stride % k;
            double holding = strides.Sum(stride => (0.1 * Stock(s, stride)) + (Stock(s, stride) == 0 ? 20 : 0));
            foreach (int filled in strides.Prepend(0))
            {
                int after = filled == 0 ? s : s + (filled * Math.Min(4, k - 1 - Stock(s, filled)));
                model.Add(
                    s,
                    holding + (filled == 0 ? 0 : 3),
                    [
                        (after, 2),
                        .. strides.Select((stride, i) => (Stock(after, stride) > 0 ? after - stride : after, 2.0 + i)),
                    ]
                );
            }
        });
    }

    /// <summary>A hundred random towns, in each of which one type in two hundred has a road to another.</summary>
    private static ListedProblem Towns(int n)
    {
        var (size, random) = (Math.Max(2, n / 100), new Random(3));
        return Of(100 * size, (model, s) =>
        {
            int Near() => (s / size * size) + random.Next(size);
            for (int state = 0; state < 3; state++)
            {
                model.Add(
                    s,
                    (10 * random.NextDouble()) + (s / size % 7),
                    (Near(), 3),
                    (Near(), 2),
                    (Near(), 1),
                    (s % size % 200 == 0 ? random.Next(100 * size) : Near(), 2)
                );
            }
        });
    }

    /// <summary>Seats to sell at one of four fares before a flight, after which the next one goes on sale.</summary>
    private static ListedProblem Pricing(int n)
    {
        int seats = Math.Max(2, (int)Math.Sqrt(n / 4.0)),
            days = Math.Max(2, n / seats);
        return Of(days * seats, (model, s) =>
        {
            var (day, sold) = Math.DivRem(s, seats);
            for (int fare = 1; fare <= 4; fare++)
            {
                double chance = sold == seats - 1 ? 0 : (0.5 + (0.4 * day / days)) / fare;
                int next = day == days - 1 ? 0 : s + seats;
                model.Add(
                    s,
                    -chance * (40 + (30 * fare)),
                    (next, 1 - chance),
                    (next == 0 || chance == 0 ? next : next + 1, chance)
                );
            }
        });
    }

    /// <summary>Two machines that wear at random, and one crew that can renew either.</summary>
    private static ListedProblem Crews(int n)
    {
        int k = (int)Math.Sqrt(n);
        return Of(k * k, (model, s) =>
        {
            for (int renewed = 0; renewed < 3; renewed++)
            {
                var (a, b) = (renewed == 1 ? 0 : s / k, renewed == 2 ? 0 : s % k);
                int To(int first, int second) => (Math.Min(k - 1, a + first) * k) + Math.Min(k - 1, b + second);
                model.Add(
                    s,
                    (30.0 * ((a * a) + (2 * b * b)) / (k * k)) + (renewed == 0 ? 0 : 900),
                    (To(0, 0), 3),
                    (To(1, 0), 3),
                    (To(0, 1), 2),
                    (To(3, 2), 1)
                );
            }
        });
    }

    /// <summary>A window over the last requests, as the digits of the type. Fetching ahead costs a little, and may save a miss.</summary>
    private static ListedProblem Cache(int n) => Of(n, (model, s) =>
        {
            int To(int request) => (int)(((3L * s) + request) % n);
            model.Add(s, s % 3 == s / 3 % 3 ? 0 : 4, (To(0), 1 + (s % 5)), (To(1), 2), (To(2), 1));
            model.Add(s, 1.5 + (s % 7 * 0.3), (To(s % 3), 6), (To((s + 1) % 3), 1));
        });
}
