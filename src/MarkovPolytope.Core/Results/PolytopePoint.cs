using System.Globalization;

namespace MarkovPolytope.Chains;

/// <summary>A point (x, y) in the space of the Markov-chain polytope.</summary>
public class PolytopePoint
{
    /// <param name="x">m entries, with x₀ = 0.</param>
    /// <param name="y">The height.</param>
    internal PolytopePoint(double[] x, double y)
    {
        X = ResultList.Of(x[1..]);
        Y = y;
    }

    /// <summary>x₁ to x_(m−1).</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The height.</summary>
    public double Y { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"x = ({string.Join(", ", X.Select(value => value.ToString("G6", CultureInfo.InvariantCulture)))}), y = {Y:G10}"
        );
}
