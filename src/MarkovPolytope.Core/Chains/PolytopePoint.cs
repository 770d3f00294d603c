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
    public override string ToString()
    {
        // Text of some megabytes would stall a prompt that wraps it.
        const int MostInFull = 4_096,
            Shown = 12;
        IEnumerable<string> values = X.Select(value => value.ToString("G6", CultureInfo.InvariantCulture));
        values = X.Count <= MostInFull ? values : values.Take(Shown).Append("…");
        return string.Create(CultureInfo.InvariantCulture, $"x = ({string.Join(", ", values)}), y = {Y:G10}");
    }
}
