namespace MarkovPolytope.Chains;

/// <summary>The long-run behaviour of one chain.</summary>
/// <param name="States">One state of each type.</param>
/// <param name="Distribution">The long-run share of each type, from the start or else from type 0.</param>
/// <param name="Gains">The long-run cost from each type. They differ only if the chain splits.</param>
/// <param name="X">
/// The x, with x₀ = 0, over which each state's hyperplane has the height of its type's gain. As doubles, entries beyond
/// their range are infinite.
/// </param>
/// <param name="Scale">The size of the terms in the cost, which is the cost itself unless signs are mixed.</param>
/// <param name="Start">The type that the cost is counted from, if one was given.</param>
internal sealed record ChainAnalysis<T>(
    IReadOnlyList<MarkovState> States,
    T[] Distribution,
    T[] Gains,
    T[] X,
    double Scale,
    int? Start
)
    where T : struct, IComparable<T>
{
    public bool IsEven { get; } = AreEqual(Gains);

    /// <summary>The cost from the start, or else from the worst one.</summary>
    public T Cost { get; } = Start is null && !AreEqual(Gains) ? Gains.Max() : Gains[Start ?? 0];

    /// <summary>Whether <see cref="Cost"/> answers what was asked.</summary>
    public bool HasOneCost => IsEven || Start is not null;

    public ChainAnalysis<double> Rounded() =>
        this as ChainAnalysis<double>
        ?? new(
            States,
            Array.ConvertAll(Distribution, Scalar.ToDouble),
            Array.ConvertAll(Gains, Scalar.ToDouble),
            Array.ConvertAll(X, Scalar.ToDouble),
            Scale,
            Start
        );

    private static bool AreEqual(T[] gains) =>
        gains is double[] rounded
            ? Vectors.Spread(rounded) == 0
            : Array.TrueForAll(gains, gain => gain.CompareTo(gains[0]) == 0);
}
