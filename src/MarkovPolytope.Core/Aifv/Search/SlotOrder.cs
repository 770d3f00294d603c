using MarkovPolytope.Chains;

namespace MarkovPolytope.Aifv.Search;

/// <summary>The slots (level, degree) worth using at a point x of the unit cube, numbered in order of their cost, level + x_degree.</summary>
internal sealed class SlotOrder
{
    private SlotOrder(int[] degrees, double[] x)
    {
        Degrees = degrees;
        Surcharges = Array.ConvertAll(degrees, degree => x[degree]);
    }

    /// <summary>The degrees of one level's slots: 0, then the others falling.</summary>
    public int[] Degrees { get; }

    /// <summary>x_degree for each of <see cref="Degrees"/>; they rise.</summary>
    public double[] Surcharges { get; }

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

        return new SlotOrder([.. degrees], Array.ConvertAll(x, Scalar.ToDouble));
    }

    public int LevelOf(int slot) => slot / PerLevel;

    public int DegreeOf(int slot) => Degrees[slot % PerLevel];

    public double CostOf(int slot) => LevelOf(slot) + Surcharges[slot % PerLevel];

    public bool EndsLevel(int slot) => slot % PerLevel == PerLevel - 1;

    public Slot Filled(int slot, int count) => new(LevelOf(slot), DegreeOf(slot), count);
}
