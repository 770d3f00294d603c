namespace MarkovPolytope.Chains;

/// <summary>The long-run behaviour of one chain.</summary>
/// <param name="States">One state of each type.</param>
/// <param name="Distribution">The long-run share of each type, from a start in type 0.</param>
/// <param name="Gains">The long-run cost from each type. They differ only if the chain splits.</param>
/// <param name="X">The x, with x₀ = 0, over which each state's hyperplane has the height of its type's gain.</param>
internal sealed record ChainAnalysis<T>(MarkovState[] States, T[] Distribution, T[] Gains, T[] X)
    where T : struct, IComparable<T>
{
    /// <summary>The cost from the worst start.</summary>
    public T Cost { get; } = Gains.Max();

    public bool IsEven { get; } = Array.TrueForAll(Gains, gain => gain.CompareTo(Gains[0]) == 0);

    /// <summary>The size of the terms in the cost, which is the cost itself unless signs are mixed.</summary>
    public double Scale => States.Sum(state => Math.Abs(state.Cost) * Scalar.ToDouble(Distribution[state.Type]));

    public ChainAnalysis<double> Rounded() =>
        new(
            States,
            Array.ConvertAll(Distribution, Scalar.ToDouble),
            Array.ConvertAll(Gains, Scalar.ToDouble),
            Array.ConvertAll(X, Scalar.ToDouble)
        );

    /// <summary>Throws, naming the types that differ, if the cost depends on the start.</summary>
    public void RequireEven(MarkovProblem problem, string subject)
    {
        const int MostShown = 6;
        if (!IsEven)
        {
            var parts = Enumerable
                .Range(0, States.Length)
                .GroupBy(type => Gains[type])
                .OrderBy(part => part.Key)
                .Select(part =>
                    FormattableString.Invariant(
                        $"{Scalar.ToDouble(part.Key):G15} from {Shortened([.. part.Select(problem.Describe)], ", ")}"
                    )
                );
            throw ChainErrors.CostDependsOnStart.With(
                $"{subject} depends on the start: it is {Shortened([.. parts], "; ")}."
            );
        }

        static string Shortened(string[] items, string separator) =>
            string.Join(
                separator,
                items.Length <= MostShown
                    ? items
                    : [.. items[..MostShown], FormattableString.Invariant($"and {items.Length - MostShown} more")]
            );
    }
}
