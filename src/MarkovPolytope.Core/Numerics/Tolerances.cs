namespace MarkovPolytope.Chains;

/// <summary>The floating-point tolerances that the solvers share.</summary>
internal static class Tolerances
{
    /// <summary>A bound on the relative error of one operation on doubles: 2^−53.</summary>
    public const double Rounding = 1.0 / (1L << 53);

    /// <summary>A gap of at most this share of the cost is rounding, and the answer counts as optimal.</summary>
    public const double Optimality = 1e-12;

    /// <summary>A Bellman inequality counts as true if it fails by no more than this share of its costs.</summary>
    public const double Bellman = 2e-14;

    /// <summary>A mean cost below this share of the least cost of a state counts as 0. Evaluation keeps no smaller shares.</summary>
    public const double Negligible = 1e-90;

    /// <summary>Heights that differ by less than this share of their terms are tied, and the current state stays.</summary>
    public const double Tie = 2e-15;

    /// <summary>A probability this little below 0, such as 1 − 0.8 − 0.2, is rounding and counts as 0.</summary>
    public const double Dust = 1e-12;

    /// <summary>A row of transitions this close to 1 is taken for rounded decimals, and rescaled.</summary>
    public const double RowSum = 1e-3;

    /// <summary>A row farther from 1 than this is rescaled with a warning.</summary>
    public const double QuietRowSum = 1e-9;
}
