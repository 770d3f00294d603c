namespace MarkovPolytope.Chains;

/// <summary>Checks a state's numbers as they were given, wherever they come from.</summary>
internal static class StateRow
{
    // Products and quotients of these stay within the range of a double.
    private const double LargestCost = 1e150;
    private const double LeastProbability = 1e-300;

    // Each step of an exact sum is slower than the one before if the denominators keep growing.
    private const int MostDenominatorBits = 4_096;

    /// <summary>Drops zeros, sorts the targets, and rescales a row that sums nearly to 1.</summary>
    /// <param name="typeNames">For messages.</param>
    /// <param name="cost">ℓ.</param>
    /// <param name="transitions">Targets with their probabilities.</param>
    /// <param name="warning">Set if the row was rescaled by more than rounding.</param>
    public static (int[] Targets, T[] Probabilities) Check<T>(
        IReadOnlyList<string> typeNames,
        T cost,
        Span<(int Target, T Probability)> transitions,
        out string? warning
    )
        where T : struct, IComparable<T>
    {
        T sum = Tidy(typeNames, cost, ref transitions, out warning);
        var row = (Targets: new int[transitions.Length], Probabilities: new T[transitions.Length]);
        for (int i = 0; i < transitions.Length; i++)
        {
            (row.Targets[i], row.Probabilities[i]) = (transitions[i].Target, transitions[i].Probability / sum);
        }

        return row;
    }

    /// <summary>Checks a row, drops its zeros and sorts it in place, and returns the sum to divide it by.</summary>
    public static T Tidy<T>(
        IReadOnlyList<string> typeNames,
        T cost,
        ref Span<(int Target, T Probability)> transitions,
        out string? warning,
        bool inTableWords = false
    )
        where T : struct, IComparable<T>
    {
        T sum = Sum(typeNames, cost, ref transitions, inTableWords, isProbability: true);
        double total = Scalar.ToDouble(sum),
            error = Math.Abs(Scalar.ToDouble(sum - Scalar.One<T>()));
        if (error is not <= Tolerances.RowSum * (1 + Tolerances.Optimality))
        {
            throw ChainErrors.InvalidTransitions.With($"The transitions sum to {total:G12}, not 1.");
        }

        warning =
            error > Tolerances.QuietRowSum
                ? FormattableString.Invariant($"The transitions sum to {total:G12}, and were rescaled to 1.")
                : null;

        // Dividing by a sum that misses 1 only by its own rounding would spoil short decimals.
        return !Scalar.IsExact<T>() && error <= Tolerances.Tie ? Scalar.One<T>() : sum;
    }

    /// <summary>The same for rates or counts, which may have any sum. It is 0 if the row is left empty.</summary>
    public static T TidyWeights<T>(
        IReadOnlyList<string> typeNames,
        T cost,
        ref Span<(int Target, T Probability)> transitions,
        bool inTableWords = false
    )
        where T : struct, IComparable<T>
    {
        T sum = Sum(typeNames, cost, ref transitions, inTableWords, isProbability: false);
        double total = Scalar.ToDouble(sum);
        foreach (var (_, weight) in transitions)
        {
            if (total is > LargestCost or < 1 / LargestCost || Scalar.ToDouble(weight) / total < LeastProbability)
            {
                throw ChainErrors.InvalidTransitions.With(
                    $"The rates or counts sum to {total:G12}. The sum must be from {1 / LargestCost:0e0} to {LargestCost:0e0}, and each at least {LeastProbability:0e0} of it."
                );
            }
        }

        return sum;
    }

    /// <summary>Checks a cost, or the value of another numeric column.</summary>
    public static void CheckCost(double cost, string noun = "cost")
    {
        if (Math.Abs(cost) is not <= LargestCost)
        {
            throw ChainErrors.InvalidCost.With($"The {noun} must be a number within ±{LargestCost:0e0}, not {cost}.");
        }
    }

    /// <summary>A row with a probability for every type, as targets with probabilities.</summary>
    public static (int Target, T Probability)[] FromDense<T>(ReadOnlySpan<T> row, int typeCount)
    {
        if (row.Length != typeCount)
        {
            throw ChainErrors.InvalidTransitions.With(
                $"The transitions have {row.Length} entries, but there are {typeCount} types."
            );
        }

        var transitions = new (int, T)[row.Length];
        for (int target = 0; target < row.Length; target++)
        {
            transitions[target] = (target, row[target]);
        }

        return transitions;
    }

    /// <summary>Reads doubles as their shortest decimals, and makes the probabilities sum to exactly 1.</summary>
    public static ExactRow FromDoubles(double cost, double[] probabilities)
    {
        Fraction[] exact = Array.ConvertAll(probabilities, Fraction.FromDouble);
        Fraction sum = exact.Aggregate((a, b) => a + b);
        return new ExactRow(Fraction.FromDouble(cost), Array.ConvertAll(exact, probability => probability / sum));
    }

    private static T Sum<T>(
        IReadOnlyList<string> typeNames,
        T cost,
        ref Span<(int Target, T Probability)> transitions,
        bool inTableWords,
        bool isProbability
    )
        where T : struct, IComparable<T>
    {
        CheckCost(Scalar.ToDouble(cost));
        for (int i = 1; i < transitions.Length; i++)
        {
            if (transitions[i].Target < transitions[i - 1].Target)
            {
                transitions.Sort(static (a, b) => a.Target.CompareTo(b.Target));
            }
        }

        int count = 0,
            previous = -1;
        T sum = default;
        foreach (var (target, probability) in transitions)
        {
            if (target == previous)
            {
                throw ChainErrors.InvalidTransitions.With($"The transition to {Describe(target)} is given twice.");
            }

            previous = target;
            double rounded = Scalar.ToDouble(probability);
            if (probability > default(T) || rounded is not >= -Tolerances.Dust)
            {
                if (rounded is not >= LeastProbability)
                {
                    string rule =
                        probability > default(T) ? FormattableString.Invariant($"0 or at least {LeastProbability:0e0}")
                        : isProbability ? "a number from 0 to 1"
                        : "0 or more";
                    throw ChainErrors.InvalidTransitions.With(
                        $"The {(isProbability ? "probability" : "rate or count")} of moving to {Describe(target)} is {rounded}; it must be {rule}."
                    );
                }

                sum += probability;
                transitions[count++] = (target, probability);
                if (
                    Scalar.IsExact<T>()
                    && sum is Fraction exact
                    && exact.Denominator.GetBitLength() > MostDenominatorBits
                )
                {
                    throw ChainErrors.InvalidTransitions.With(
                        $"The transitions need a common denominator of more than {MostDenominatorBits:N0} bits. Give them as decimals."
                    );
                }
            }
        }

        transitions = transitions[..count];
        return sum;

        string Describe(int type) =>
            inTableWords ? $"state {VisibleText.Quote(typeNames[type])}" : MarkovProblem.Describe(typeNames, type);
    }
}
