namespace MarkovPolytope.Solvers;

/// <summary>How to find a minimum-cost chain.</summary>
public enum SolveMethod
{
    /// <summary>The fastest method that always ends.</summary>
    Auto,

    /// <summary>The paper's iterative algorithm, which is Howard's policy iteration.</summary>
    Iterative,

    /// <summary>The ellipsoid method on the polytope, then Prune.</summary>
    Ellipsoid,

    /// <summary>Bisection on x₁, for two types.</summary>
    BinarySearch,

    /// <summary>Tries every chain of a tiny problem.</summary>
    Exhaustive,
}
