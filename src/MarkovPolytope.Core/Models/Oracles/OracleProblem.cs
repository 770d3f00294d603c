namespace MarkovPolytope.Chains;

/// <summary>A problem whose states are known only through an oracle that finds the lowest ones.</summary>
public sealed class OracleProblem : MarkovProblem
{
    /// <summary>A problem whose types are known by their indices.</summary>
    /// <param name="typeCount">The number of types.</param>
    /// <param name="oracle">Serves every solve of this problem.</param>
    public OracleProblem(int typeCount, IStateOracle<double> oracle)
        : this(NumberedTypes(typeCount), oracle) { }

    /// <summary>A problem with named types.</summary>
    /// <param name="typeNames">The name of each type.</param>
    /// <param name="oracle">Serves every solve of this problem.</param>
    public OracleProblem(IReadOnlyList<string> typeNames, IStateOracle<double> oracle)
        : base(NamedTypes(typeNames))
    {
        ArgumentNullException.ThrowIfNull(oracle);
        Oracle = oracle;
    }

    /// <summary>
    /// Limits on each entry of x within which a highest point lies. Only the ellipsoid method uses them, and without
    /// them it tries larger and larger boxes.
    /// </summary>
    public (double Lower, double Upper)? Bound
    {
        get;
        init =>
            field =
                value is null || (value is (> -1e150 and var lower, < 1e150 and var upper) && lower < upper)
                    ? value
                    : throw ChainErrors.InvalidBound.With(
                        $"The bound needs a lower and a greater upper limit, both within ±1e150, not {value}."
                    );
    }

    internal IStateOracle<double> Oracle { get; }

    /// <summary>False for an oracle too slow to search one box after another.</summary>
    internal bool GuessesBox { get; init; } = true;

    internal bool IgnoresRestriction { get; init; }

    /// <summary>Picks out the exceptions by which a host stops the oracle, which are no fault of its own.</summary>
    internal Predicate<Exception>? IsInterruption { get; init; }

    internal override bool SupportsExact => Oracle is IStateOracle<Fraction>;

    internal override bool HasExactStates => false;

    internal override bool SupportsRestriction => !IgnoresRestriction;

    internal override IEnumerable<Box> SearchBoxes =>
        Bound is var (lower, upper) ? [Box.Cube(TypeCount, lower, upper)]
        : GuessesBox
            ? Enumerable
                .Range(0, 12)
                .Select(i => Math.Pow(32, i))
                .Select(radius => Box.Cube(TypeCount, -radius, radius))
        : [];

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{TypeCount} types, with states from an oracle");

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) => new CheckedOracle(this, limits);

    internal override IEnumerable<MarkovState>? EnumerateStates(int type) =>
        new CheckedOracle(this, new SearchLimits()).StatesOf(type);
}
