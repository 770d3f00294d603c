using MarkovPolytope.Chains;

namespace MarkovPolytope.Reference;

/// <summary>Random problems, in exact fractions, of the kinds on which floating point and plain iteration go wrong.</summary>
internal sealed class HardFamilies(Random random, int count)
{
    private static readonly Dictionary<string, Func<HardFamilies, int, Choice>> Families = new()
    {
        ["two wells"] = (family, type) => family.TwoWells(type),
        ["drift"] = (family, type) => family.Drift(type),
        ["periodic"] = (family, type) => family.Periodic(type),
        ["split"] = (family, type) => family.Split(type),
        ["transient"] = (family, type) => family.Transient(type),
        ["tied"] = (family, type) => family.Tied(type),
        ["rare moves"] = (family, type) => family.RareMoves(type),
        ["penalties"] = (family, type) => family.Penalties(type),
        ["long wait"] = (family, type) => family.LongWait(type),
        ["reach"] = (family, type) => family.Reach(type),
    };

    private readonly long pull = (long)Math.Pow(10, 0.4 + (5 * random.NextDouble()));
    private readonly int cut = random.Next(1, count);
    private readonly int[] potential = [.. Enumerable.Range(0, count).Select(_ => random.Next(5))];

    public static IEnumerable<string> Names => Families.Keys;

    /// <summary>One to three states of each type. Half of the problems have their types in a random order.</summary>
    public static ListedProblem Make(string name, Random random, int count)
    {
        var (family, builder) = (new HardFamilies(random, count), new ListedProblemBuilder(count));
        int[] renamed = [.. Enumerable.Range(0, count)];
        random.Shuffle(renamed.AsSpan(0, count * random.Next(2)));
        for (int type = 0; type < count; type++)
        {
            for (int states = random.Next(1, 4); states > 0; states--)
            {
                var (cost, moves) = Families[name](family, type);
                var (row, total) = (new Fraction[count], moves.Sum(move => move.Weight));
                foreach (var (target, weight) in moves)
                {
                    row[renamed[Math.Clamp(target, 0, count - 1)]] += new Fraction(weight, total);
                }

                builder.AddState(renamed[type], cost, row, null);
            }
        }

        return builder.Build();
    }

    private long Few() => random.Next(1, 4);

    private int Any() => random.Next(count);

    private int Near(int type) => type + random.Next(-2, 3);

    private Choice TwoWells(int type)
    {
        int home = type < cut ? -1 : 1;
        return new(random.Next(10), (type + home, pull * Few()), (type - home, Few()), (type, Few()));
    }

    private Choice Drift(int type) =>
        random.Next(4) == 0
            ? new(count - type + 9, (type - 1, pull), (type + 1, 1))
            : new(count - type + random.Next(3), (type + 1, pull), (type - 1, Few()));

    private Choice Periodic(int type)
    {
        int period = Math.Min(count, 2 + (cut % 4)),
            phase = (type + 1) % period;
        int Next() => phase + (period * random.Next(((count - 1 - phase) / period) + 1));
        return new(random.Next(-9, 10), (Next(), Few()), (Next(), random.Next(2)));
    }

    private Choice Split(int type) =>
        random.Next(4) == 0
            ? new(random.Next(-3, 4), (type, 1))
            : new(random.Next(-9, 10), (Near(type), Few()), (Near(type), random.Next(2)));

    private Choice Transient(int type) =>
        type >= cut
            ? new(random.Next(10), (random.Next(cut, count), 1), (cut + ((type + 1 - cut) % (count - cut)), 1))
            : new(random.Next(-99, 99), (type - 1, pull), (random.Next(4) == 0 ? 0 : type, Few()), (type + 1, 1));

    private Choice Tied(int type)
    {
        var (a, b) = (Math.Clamp(Near(type), 0, count - 1), Math.Clamp(Near(type), 0, count - 1));
        Fraction fall = potential[type] - new Fraction((2 * potential[a]) + potential[b], 3);
        return new((cut % 2) + fall + (random.Next(6) == 0 ? 1 : 0), (a, 2), (b, 1));
    }

    private Choice RareMoves(int type) =>
        new(random.Next(10), (Near(type), pull * pull * pull), (Near(type), random.Next(2) * pull * pull), (Any(), 1));

    private Choice Penalties(int type) =>
        new(
            random.Next(5) == 0 ? Fraction.FromDouble(Math.Pow(10, random.Next(6, 40))) : random.Next(10),
            ((type + 1) % count, random.Next(2)),
            (Near(type), Few())
        );

    /// <summary>A walk that is drawn to one type, and can end at either edge or give up for a middling cost.</summary>
    private Choice LongWait(int type)
    {
        int home = type < cut ? 1 : -1;
        return type == 0 || type == count - 1 ? new(type == 0 ? 1 : 0, (type, 1))
            : random.Next(4) == 0 ? new(0, (0, 2), (count - 1, 1))
            : new(0, (type + home, pull), (type - home, Few()));
    }

    /// <summary>The chance of reaching one end before another, through many states that tie.</summary>
    private Choice Reach(int type) =>
        type == 0 || type == count - 1
            ? new(type == 0 ? 0 : -1, (type, 1))
            : new(0, (Near(type), pull), (Near(type), Few()), (random.Next(8) == 0 ? Any() : type, 1));

    private sealed record Choice(Fraction Cost, params (int Target, long Weight)[] Moves);
}
