namespace MarkovPolytope.Chains;

/// <summary>The points with Lower ≤ x ≤ Upper. Both have m entries, and entry 0 is 0.</summary>
internal sealed record Box(double[] Lower, double[] Upper)
{
    public static Box Cube(int typeCount, double lower, double upper) =>
        new([0, .. Enumerable.Repeat(lower, typeCount - 1)], [0, .. Enumerable.Repeat(upper, typeCount - 1)]);

    /// <summary>The point of the box nearest to <paramref name="x"/>.</summary>
    public T[] Clamp<T>(T[] x)
        where T : struct, IComparable<T> =>
        [.. x.Select((value, k) => Scalar.Max(Scalar.From<T>(Lower[k]), Scalar.Min(value, Scalar.From<T>(Upper[k]))))];

    /// <summary>The face that <paramref name="x"/> lies farthest outside, or null if it is inside.</summary>
    public Hyperplane? FaceViolatedBy(ReadOnlySpan<double> x)
    {
        (int Axis, double Excess) worst = default;
        for (int k = 1; k < Lower.Length; k++)
        {
            double excess = Math.Max(x[k] - Upper[k], Lower[k] - x[k]);
            worst = excess > worst.Excess ? (k, excess) : worst;
        }

        return worst.Axis == 0 ? null : Face(worst.Axis, upper: x[worst.Axis] > Upper[worst.Axis]);
    }

    public Hyperplane Face(int axis, bool upper)
    {
        var normal = new double[Lower.Length];
        normal[axis - 1] = upper ? 1 : -1;
        return new Hyperplane(normal, upper ? Upper[axis] : 0 - Lower[axis], null);
    }
}
