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
    public T Cost { get; init; } = Start is null && !AreEqual(Gains) ? Gains.Max() : Gains[Start ?? 0];

    /// <summary>Under a discount, the total from each type, if that is known better than x would give it.</summary>
    public double[]? Totals { get; init; }

    /// <summary>Whether <see cref="Cost"/> answers what was asked.</summary>
    public bool HasOneCost => IsEven || Start is not null;

    /// <summary>False if the shares are unknown, and the cost is only an upper bound.</summary>
    public bool IsEvaluated => !double.IsNaN(Scalar.ToDouble(Distribution[0]));

    /// <summary>A chain of which only an upper bound on the cost is known.</summary>
    public static ChainAnalysis<T> Unevaluated(IReadOnlyList<MarkovState> states, T bound, T[] x, int? start)
    {
        var (shares, gains) = (new T[x.Length], new T[x.Length]);
        Array.Fill(shares, Scalar.From<T>(double.NaN));
        Array.Fill(gains, bound);
        return new(states, shares, gains, x, Math.Abs(Scalar.ToDouble(bound)), start);
    }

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

    /// <summary>Throws, naming the types that differ, if the cost depends on the start and none was given.</summary>
    public void RequireOneCost(MarkovProblem problem, string subject)
    {
        if (!HasOneCost)
        {
            bool inRewards = problem is ListedProblem { UsesRewards: true };
            string parts = Shortened(
                [.. Enumerable.Range(0, Gains.Length).GroupBy(type => Gains[type]).OrderBy(part => part.Key)],
                "; ",
                part =>
                    FormattableString.Invariant(
                        $"{Scalar.ToDouble(inRewards ? default(T) - part.Key : part.Key):G15} from {Shortened([.. part], ", ", problem.Describe)}"
                    )
            );
            throw ChainErrors.CostDependsOnStart.With(
                $"{subject} long-run {(inRewards ? "reward" : "cost")} depends on the start: it is {parts}. Choose one with -Start."
            );
        }
    }

    private static bool AreEqual(T[] gains) =>
        gains is double[] rounded
            ? Vectors.Spread(rounded) == 0
            : Array.TrueForAll(gains, gain => gain.CompareTo(gains[0]) == 0);

    private static string Shortened<TItem>(TItem[] items, string separator, Func<TItem, string> show)
    {
        const int MostShown = 6;
        string shown = string.Join(separator, items.Take(MostShown).Select(show));
        return items.Length <= MostShown
            ? shown
            : FormattableString.Invariant($"{shown}{separator}and {items.Length - MostShown} more");
    }
}
