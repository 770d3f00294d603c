namespace MarkovPolytope.Chains;

/// <summary>Turns a chain's equations A·x = b into ones of the same solution that a Krylov method solves sooner.</summary>
internal interface IPreconditioner
{
    /// <summary>Guesses at the passes that it takes to prepare for a chain, and then to gain a digit.</summary>
    (double Setup, double PerDigit) Hopes { get; }

    /// <summary>The passes that one call of <see cref="Apply"/> takes.</summary>
    double Passes { get; }

    void Prepare(LeakyChain chain, bool isTransposed);

    /// <summary>Replaces b by the right-hand side of the new equations.</summary>
    void Transform(double[] b);

    /// <summary>For a vector of the new unknowns, gives the x that it stands for, and its image under the new matrix.</summary>
    /// <returns>For totals, a common level that x leaves out.</returns>
    double Apply(double[] from, double[] x, double[] image);
}
