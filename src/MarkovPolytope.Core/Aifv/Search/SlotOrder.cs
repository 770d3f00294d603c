using MarkovPolytope.Chains;

namespace MarkovPolytope.Aifv.Search;

/// <summary>The slots (level, degree) worth using at a point x of the unit cube, numbered in order of their cost, level + x_degree.</summary>
internal sealed class SlotOrder
{
    // Plateaus make x_e = 2·x_(e+1) exactly, and a computed x misses that by about this much.
    private const double Rounding = 1e-14;

    private readonly double[] surcharges;
    private readonly int[] capacities;

    private SlotOrder(int[] degrees, double[] surcharges, int[] capacities)
    {
        Degrees = degrees;
        this.surcharges = surcharges;
        this.capacities = capacities;
    }

    /// <summary>The degrees of one level's slots: 0, then the others falling.</summary>
    public int[] Degrees { get; }

    public int PerLevel => Degrees.Length;

    /// <summary>How many levels below a master its deepest freed node can lie.</summary>
    public int Reach => PerLevel > 1 ? Degrees[1] + 1 : 1;

    /// <summary>
    /// Drops each dominated degree. With x_d ≥ 1 a leaf one level down costs no more, and frees its sibling.
    /// With x_d ≥ x_e for some 1 ≤ e &lt; d, degree e costs no more, and frees a higher node.
    /// </summary>
    public static SlotOrder At<T>(T[] x, bool[]? allowed)
        where T : struct, IComparable<T>
    {
        var degrees = new List<int> { 0 };
        T least = Scalar.One<T>();
        for (int degree = 1; degree < x.Length; degree++)
        {
            if ((allowed is null || allowed[degree]) && x[degree] < least)
            {
                least = x[degree];
                degrees.Insert(1, degree);
            }
        }

        return new SlotOrder(
            [.. degrees],
            [.. degrees.Select(degree => Scalar.ToDouble(x[degree]))],
            [.. degrees.Select(degree => Capacity(x, degree, degrees))]
        );
    }

    /// <summary>Some optimal tree has at most this many symbols in the slot.</summary>
    public int CapacityOf(int slot) => capacities[slot % PerLevel];

    public int LevelOf(int slot) => slot / PerLevel;

    public int DegreeOf(int slot) => Degrees[slot % PerLevel];

    public double CostOf(int slot) => LevelOf(slot) + surcharges[slot % PerLevel];

    public bool EndsLevel(int slot) => slot % PerLevel == PerLevel - 1;

    public Slot Filled(int slot, int count) => new(LevelOf(slot), DegreeOf(slot), count);

    /// <summary>
    /// 2^(d−e) masters of degree d on one level can hand their subtrees to one master of degree e, and the others become leaves.
    /// If that never costs more, so many need not be tried.
    /// </summary>
    private static int Capacity<T>(T[] x, int degree, List<int> degrees)
        where T : struct, IComparable<T>
    {
        foreach (int lower in degrees.Where(lower => lower > 0 && lower < degree))
        {
            T together = x[degree] * Scalar.From<T>(1 << (degree - lower));
            if (together > x[lower] || Scalar.AreClose(together, x[lower], Rounding))
            {
                return (1 << (degree - lower)) - 1;
            }
        }

        return int.MaxValue;
    }
}
