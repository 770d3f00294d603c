using MarkovPolytope.Chains;
using static MarkovPolytope.Reference.ModelBuilder;

namespace MarkovPolytope.Reference;

/// <summary>Textbook problems of operations research and economics, as their users write them.</summary>
internal static class OperationsModels
{
    public static readonly Dictionary<string, Func<int, ListedProblem>> Shapes = new()
    {
        ["backorders"] = Backorders,
        ["engine"] = Engine,
        ["servers"] = Servers,
        ["trunks"] = Trunks,
        ["priority"] = Priority,
        ["routing"] = Routing,
        ["overload"] = Overload,
        ["storage"] = Storage,
        ["savings"] = Savings,
        ["freshness"] = Freshness,
        ["fleet"] = Fleet,
        ["spares"] = Spares,
        ["forbidden"] = Forbidden,
        ["fishery"] = Fishery,
        ["perishable"] = Perishable,
    };

    /// <summary>Stock with backorders and Poisson demand, whose tail reaches 1e-16. Orders come in lots of ten.</summary>
    private static ListedProblem Backorders(int n)
    {
        var demand = new double[28];
        for (int sold = 0; sold < demand.Length; sold++)
        {
            demand[sold] = sold == 0 ? Math.Exp(-3) : demand[sold - 1] * 3 / sold;
        }

        return Of(n, (model, s) =>
        {
            for (int order = 0; order <= 20 && s + order < n; order += 10)
            {
                int level = s + order - (n / 4);
                double cost = (order > 0 ? 30 + (0.2 * order) : 0) + (level > 0 ? 0.5 * level : -4.0 * level);
                model.Add(s, cost, [.. demand.Select((share, sold) => (s + order - sold, share))]);
            }
        });
    }

    /// <summary>Keep a bus engine, whose upkeep grows with its mileage, or replace it.</summary>
    private static ListedProblem Engine(int n) => Of(n, (model, s) =>
        {
            model.Add(s, 2.3 * s / n, (s, 0.35), (s + 1, 0.64), (s + 2, 0.01));
            model.Add(s, 0.11 * n, (0, 0.35), (1, 0.64), (2, 0.01));
        });

    /// <summary>A queue at 99% of its greatest capacity, with up to four servers switched on.</summary>
    private static ListedProblem Servers(int n) => Of(n, (model, s) =>
        {
            for (int open = 0; open <= 4; open++)
            {
                int busy = Math.Min(open, s);
                model.Add(s, (0.01 * s) + (open * open), (s + 1, 3.96), (s - 1, busy), (s, 4 - busy));
            }
        });

    /// <summary>Lines shared by cheap and dear calls. The load keeps most of them busy, so the first types are very rare.</summary>
    private static ListedProblem Trunks(int n) => Of(n, (model, s) =>
        {
            double cheap = 0.6 * n,
                dear = 0.5 * n,
                total = cheap + dear + n;
            for (int admitted = 0; admitted <= (s < n - 1 ? 2 : 0); admitted++)
            {
                double rate = (admitted > 0 ? dear : 0) + (admitted > 1 ? cheap : 0);
                double reward = (admitted > 0 ? 5 * dear : 0) + (admitted > 1 ? cheap : 0);
                model.Add(s, -reward / total, (s + 1, rate), (s - 1, s), (s, total - rate - s));
            }
        });

    /// <summary>One server and two classes of customer, with a price for changing class.</summary>
    private static ListedProblem Priority(int n)
    {
        int k = (int)Math.Sqrt(n / 2);
        return Of(2 * k * k, (model, s) =>
        {
            var (a, b) = Math.DivRem(s / 2, k);
            for (int served = 0; served < 2; served++)
            {
                int At(int first, int second) =>
                    (2 * ((Math.Clamp(first, 0, k - 1) * k) + Math.Clamp(second, 0, k - 1))) + served;
                model.Add(
                    s,
                    (2 * a) + b + (served == s % 2 ? 0 : 20),
                    (At(a + 1, b), 1),
                    (At(a, b + 1), 1.5),
                    (At(a - 1 + served, b - served), 3)
                );
            }
        });
    }

    /// <summary>Send each arrival to one of two equal queues, so that states tie all along the diagonal.</summary>
    private static ListedProblem Routing(int n)
    {
        int k = (int)Math.Sqrt(n);
        return Of(k * k, (model, s) =>
        {
            var (a, b) = Math.DivRem(s, k);
            foreach (int joined in (int[])[a < k - 1 ? s + k : s, b < k - 1 ? s + 1 : s])
            {
                model.Add(
                    s,
                    a + b + (joined == s ? 5.0 * k : 0),
                    (joined, 1.8),
                    (a > 0 ? s - k : s, 1),
                    (b > 0 ? s - 1 : s, 1)
                );
            }
        });
    }

    /// <summary>A queue whose server slows down as it fills, so that past some length it hardly ever recovers unless it is flushed.</summary>
    private static ListedProblem Overload(int n) => Of(n, (model, s) =>
        {
            double service = 6 - (4.0 * s / n);
            model.Add(s, 10.0 * s / n, (s + 1, 4), (s - 1, service), (s, 6 - service));
            model.Add(s, 40 + (10.0 * s / n), (s - 1, service), (s, 10 - service));
        });

    /// <summary>A battery that trades at a price which follows the hour and one of three markets.</summary>
    private static ListedProblem Storage(int n)
    {
        int levels = Math.Max(2, n / 72),
            step = Math.Max(1, levels / 7);
        return Of(72 * levels, (model, s) =>
        {
            var (hour, market, level) = (s / (3 * levels), s / levels % 3, s % levels);
            double price = 30 + (10 * market) + (20 * Math.Sin(hour * Math.PI / 12));
            foreach (
                int next in ((int[])[level, level - step, level + step, level - 1, level + 1])
                    .Distinct()
                    .Where(next => next >= 0 && next < levels)
            )
            {
                int To(int change) => ((((hour + 1) % 24 * 3) + Math.Clamp(market + change, 0, 2)) * levels) + next;
                model.Add(
                    s,
                    price * (next - level) * (next > level ? 1.1 : 0.9) / step,
                    (To(0), 0.9),
                    (To(1), 0.05),
                    (To(-1), 0.05)
                );
            }
        });
    }

    /// <summary>Save or spend from one of two incomes, for the logarithm of what is spent.</summary>
    private static ListedProblem Savings(int n)
    {
        int k = n / 2,
            step = Math.Max(1, k / 200);
        return Of(2 * k, (model, s) =>
        {
            var (wealth, income) = Math.DivRem(s, 2);
            for (int next = wealth - (4 * step) - (wealth % 3); next <= wealth + (4 * step); next += step)
            {
                int kept = Math.Clamp(next, 0, k - 1);
                double spent = 0.2 + income + (20.0 * ((0.995 * wealth) - kept) / k);
                model.Add(
                    s,
                    spent > 0 ? -Math.Log(spent) : 1e10,
                    ((2 * kept) + income, 0.9),
                    ((2 * kept) + 1 - income, 0.1)
                );
            }
        });
    }

    /// <summary>Poll one of two sensors over lossy links, to keep the ages of their readings low.</summary>
    private static ListedProblem Freshness(int n)
    {
        int k = (int)Math.Sqrt(n);
        return Of(k * k, (model, s) =>
        {
            int a = Math.Min((s / k) + 1, k - 1),
                b = Math.Min((s % k) + 1, k - 1);
            model.Add(s, a + (3 * b), (b, 0.7), ((a * k) + b, 0.3));
            model.Add(s, a + (3 * b), (a * k, 0.2), ((a * k) + b, 0.8));
        });
    }

    /// <summary>Machines that are each up or down, and one repairer. The types are the corners of a cube of many dimensions.</summary>
    private static ListedProblem Fleet(int n)
    {
        int count = (int)Math.Log2(n);
        return Of(1 << count, (model, s) =>
        {
            int[] down = [.. Enumerable.Range(0, count).Where(machine => (s >> machine & 1) == 1)];
            (int, double)[] failures =
            [
                .. Enumerable.Range(0, count).Select(machine => (s | (1 << machine), 0.02 + (0.004 * machine))),
            ];
            foreach (int mended in down.Take(2).Concat(down.TakeLast(1)).Distinct().DefaultIfEmpty(0))
            {
                model.Add(s, down.Sum(machine => 1 + (machine % 3)), [.. failures, (s & ~(1 << mended), 1)]);
            }
        });
    }

    /// <summary>Two pools of spares, which fail a million times more slowly than they are repaired. The cost is the time with four down.</summary>
    private static ListedProblem Spares(int n)
    {
        int k = (int)Math.Sqrt(n);
        return Of(k * k, (model, s) =>
        {
            var (a, b) = Math.DivRem(s, k);
            foreach (int repaired in (int[])[a > 0 ? s - k : s, b > 0 ? s - 1 : s])
            {
                model.Add(
                    s,
                    a + b >= 4 ? 1 : 0,
                    (a < k - 1 ? s + k : s, 1e-6),
                    (b < k - 1 ? s + 1 : s, 3e-6),
                    (repaired, 0.5),
                    (s, 0.5)
                );
            }
        });
    }

    /// <summary>A ring on which states that are not allowed, and a type that must be avoided, are marked by a huge cost.</summary>
    private static ListedProblem Forbidden(int n)
    {
        var random = new Random(1);
        return Of(n, (model, s) =>
        {
            for (int step = 1; step <= 3; step++)
            {
                double cost =
                    s == n / 2 ? 1e18
                    : step > 1 && random.Next(4) == 0 && s < (n / 2) - 9 ? 1e30
                    : random.NextDouble();
                model.Add(s, cost, ((s + step) % n, 0.9), (s, 0.1));
            }
        });
    }

    /// <summary>A stock of fish that grows logistically with noise, and of which a share is caught each year.</summary>
    private static ListedProblem Fishery(int n) => Of(n, (model, s) =>
        {
            for (int tenths = 0; tenths < 6; tenths++)
            {
                double left = (s + 1) * (1 - (tenths / 10.0)),
                    grown = left + (0.6 * left * (1 - (left / n)));
                model.Add(
                    s,
                    -Math.Sqrt((s + 1.0) * tenths / n),
                    ((int)(0.8 * grown), 0.25),
                    ((int)grown, 0.5),
                    ((int)(1.2 * grown), 0.25)
                );
            }
        });

    /// <summary>Goods that keep for four days. A type is the stock of each age, so that moves shift its digits.</summary>
    private static ListedProblem Perishable(int n)
    {
        int k = Math.Max(2, (int)Math.Pow(n, 0.25));
        return Of(k * k * k * k, (model, s) =>
        {
            for (int order = 0; order < k; order += Math.Max(1, k / 4))
            {
                var (cost, moves) = (1.0 * order, new (int, double)[5]);
                for (int level = 0; level < moves.Length; level++)
                {
                    var (wanted, next) = (level * k / 4, 0);
                    for (int unit = 1; unit < k * k * k * k; unit *= k)
                    {
                        int stock = s / unit % k,
                            sold = Math.Min(stock, wanted);
                        (wanted, next) = (wanted - sold, next + ((stock - sold) * (unit / k)));
                        cost += unit == 1 ? 0.4 * (stock - sold) : 0;
                    }

                    (cost, moves[level]) = (cost + wanted, (next + (order * k * k * k), 0.2));
                }

                model.Add(s, cost, moves);
            }
        });
    }
}
