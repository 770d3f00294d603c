namespace MarkovPolytope.Chains;

/// <summary>The separation oracle's answer for a point (x, y).</summary>
public sealed class Separation
{
    internal Separation(double? height, Hyperplane? hyperplane)
    {
        Height = height;
        Hyperplane = hyperplane;
    }

    /// <summary>Whether y ≤ h(x), to within rounding.</summary>
    public bool IsInside => Hyperplane is null;

    /// <summary>h(x); null for an x outside the cube in which a problem's oracle works.</summary>
    public double? Height { get; }

    /// <summary>An inequality that holds on the polytope and fails at the point; null if the point is inside.</summary>
    public Hyperplane? Hyperplane { get; }
}
