using MarkovPolytope.Chains;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovPolytope.Solvers;

/// <summary>The set {centre + B·u : |u| ≤ 1} in the space of (x, y). Keeping B, and not B·Bᵀ, keeps thin ellipsoids accurate.</summary>
internal sealed class Ellipsoid
{
    private Matrix<double> axes;

    /// <summary>The ellipsoid around a box of x and a range of y.</summary>
    public Ellipsoid(Box box, double lowest, double highest)
    {
        Vector<double> lower = CreateVector.DenseOfArray<double>([.. box.Lower[1..], lowest]),
            upper = CreateVector.DenseOfArray<double>([.. box.Upper[1..], highest]);
        Centre = (lower + upper) / 2;
        axes = CreateMatrix.DenseOfDiagonalVector((upper - lower) * (Math.Sqrt(lower.Count) / 2));
    }

    public Vector<double> Centre { get; private set; }

    /// <summary>The centre's x, with x₀ = 0.</summary>
    public double[] X => [0, .. Centre.Take(Centre.Count - 1)];

    public double Top => Centre[^1] + Reach(Centre.Count - 1);

    /// <summary>The ellipsoid as it is now. A cut makes new matrices, so these stay as they are.</summary>
    public SearchEllipsoid Shown()
    {
        Matrix<double> now = axes;
        return new([.. Centre], axis => now.Column(axis).ToArray());
    }

    /// <summary>How far the ellipsoid extends from its centre along one coordinate.</summary>
    public double Reach(int coordinate) => axes.Row(coordinate).L2Norm();

    /// <summary>How far the centre is beyond a hyperplane, in radii. A cut shrinks the ellipsoid if this is above −1/m.</summary>
    public double DepthOf(Hyperplane cut) => Measure(cut).Depth;

    /// <summary>Becomes the smallest ellipsoid around the part that satisfies the inequality. False if that is empty, or no smaller.</summary>
    public bool Cut(Hyperplane cut)
    {
        var (direction, depth) = Measure(cut);
        double n = Centre.Count;
        if (!(depth < 1 && depth > -0.75 / n))
        {
            return false;
        }

        Vector<double> step = axes * direction;
        double advance = (1 + (n * depth)) / (n + 1);
        double along = Math.Sqrt(1 - (2 * advance / (1 + depth))),
            across = n * Math.Sqrt((1 - (depth * depth)) / ((n * n) - 1));
        Centre -= advance * step;
        axes = across * (axes - ((1 - along) * step).OuterProduct(direction));
        return true;
    }

    private (Vector<double> Direction, double Depth) Measure(Hyperplane cut)
    {
        Vector<double> normal = CreateVector.DenseOfEnumerable(cut.Normal),
            direction = axes.TransposeThisAndMultiply(normal);
        double length = direction.L2Norm();
        return (direction / length, (normal.DotProduct(Centre) - cut.Offset) / length);
    }
}
