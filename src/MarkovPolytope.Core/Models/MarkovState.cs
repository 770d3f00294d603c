namespace MarkovPolytope.Chains;

/// <summary>One permissible state of a type: a cost ℓ and the probabilities q of moving to each type.</summary>
public class MarkovState
{
    private readonly Lazy<ExactRow> exact;

    /// <param name="type">The state's type.</param>
    /// <param name="name">Its name.</param>
    /// <param name="typeCount">m.</param>
    /// <param name="cost">ℓ, rounded.</param>
    /// <param name="targets">The types with q above 0, ascending.</param>
    /// <param name="probabilities">q for each target, rounded.</param>
    /// <param name="exact">Gives the unrounded values, if they are ever needed.</param>
    internal MarkovState(
        int type,
        string name,
        int typeCount,
        double cost,
        int[] targets,
        double[] probabilities,
        Func<ExactRow> exact
    )
    {
        Type = type;
        Name = name;
        TypeCount = typeCount;
        Cost = cost;
        Targets = targets;
        Probabilities = probabilities;
        this.exact = new Lazy<ExactRow>(exact);
    }

    /// <summary>The index k of the state's type.</summary>
    public int Type { get; }

    /// <summary>The state's name.</summary>
    public virtual string Name { get; }

    /// <summary>The cost ℓ of one step in this state.</summary>
    public double Cost { get; }

    /// <summary>The probability q of moving to each type.</summary>
    public IReadOnlyList<double> Transitions =>
        ResultList.Of(
            LazyList<double>.Of(TypeCount, type =>
                Array.BinarySearch(Targets, type) is >= 0 and int i ? Probabilities[i] : 0
            )
        );

    internal int TypeCount { get; }

    /// <summary>For a listed state, its index among its problem's rows.</summary>
    internal int Row { get; init; }

    /// <summary>The problem that the state belongs to; null until it is given to a caller as part of a result.</summary>
    internal MarkovProblem? Owner { get; set; }

    internal int[] Targets { get; }

    internal double[] Probabilities { get; }

    internal ExactRow Exact => exact.Value;

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal T CostAs<T>()
        where T : struct, IComparable<T> => Scalar.IsExact<T>() ? (T)(object)Exact.Cost : Scalar.From<T>(Cost);

    internal T[] ProbabilitiesAs<T>()
        where T : struct, IComparable<T> =>
        Scalar.IsExact<T>() ? (T[])(object)Exact.Probabilities
        : Scalar.IsDouble<T>() ? (T[])(object)Probabilities
        : Array.ConvertAll(Probabilities, Scalar.From<T>);

    /// <summary>The height f of the state's hyperplane over <paramref name="x"/>, which has m entries with x₀ = 0.</summary>
    internal T HeightAt<T>(T[] x)
        where T : struct, IComparable<T> => CostAs<T>() + MeanChange(x);

    /// <summary>The expected change of a value over one step. Differences come first, since values can dwarf them.</summary>
    internal T MeanChange<T>(T[] values)
        where T : struct, IComparable<T>
    {
        T[] probabilities = ProbabilitiesAs<T>();
        T change = default;
        for (int i = 0; i < Targets.Length; i++)
        {
            change += probabilities[i] * (values[Targets[i]] - values[Type]);
        }

        return change;
    }

    /// <summary>The size of the terms in <see cref="MeanChange"/>, which sets the size of its rounding error.</summary>
    internal double SizeOfChange<T>(T[] values)
        where T : struct, IComparable<T>
    {
        double size = 0;
        for (int i = 0; i < Targets.Length; i++)
        {
            size += Probabilities[i] * Math.Abs(Scalar.ToDouble(values[Targets[i]] - values[Type]));
        }

        return size;
    }

    internal bool StaysWithin(bool[]? allowed) =>
        allowed is null || Array.TrueForAll(Targets, target => allowed[target]);
}

/// <summary>A state's cost, and its probabilities in the order of its targets, which sum to exactly 1.</summary>
internal sealed record ExactRow(Fraction Cost, Fraction[] Probabilities);
