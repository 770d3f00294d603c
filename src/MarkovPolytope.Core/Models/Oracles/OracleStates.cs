namespace MarkovPolytope.Chains;

/// <summary>Makes states of the numbers that a user's oracle gives.</summary>
internal static class OracleStates
{
    public static MarkovState Make<T>(
        IReadOnlyList<string> typeNames,
        int type,
        T cost,
        Func<(int Target, T Probability)[]> readRow,
        string? name
    )
        where T : struct, IComparable<T>
    {
        if (type < 0 || type >= typeNames.Count)
        {
            throw OracleFault.InvalidState(NoSuchType(type, typeNames.Count).Message);
        }

        try
        {
            var (targets, probabilities) = StateRow.Check<T>(typeNames, cost, readRow(), out _);
            double[] rounded = Array.ConvertAll(probabilities, Scalar.ToDouble);
            return new MarkovState(type, name ?? "", typeNames.Count, Scalar.ToDouble(cost), targets, rounded, () =>
                probabilities is Fraction[] exact
                    ? new ExactRow((Fraction)(object)cost, exact)
                    : StateRow.FromDoubles(Scalar.ToDouble(cost), rounded)
            );
        }
        catch (MarkovPolytopeException error)
        {
            string state = name is null ? "" : $", state {VisibleText.Quote(name)}";
            throw OracleFault.InvalidState(
                $"For {MarkovProblem.Describe(typeNames, type)}{state}: {error.Message}",
                error
            );
        }
    }

    public static (int Target, T Probability)[] Pair<T>(int[] targets, T[] probabilities, int typeCount)
    {
        if (targets.Length != probabilities.Length)
        {
            throw ChainErrors.InvalidTransitions.With(
                $"There are {targets.Length} targets, but {probabilities.Length} probabilities."
            );
        }

        int unknown = Array.FindIndex(targets, target => target < 0 || target >= typeCount);
        return unknown < 0 ? [.. targets.Zip(probabilities)] : throw NoSuchType(targets[unknown], typeCount);
    }

    private static MarkovPolytopeException NoSuchType(int type, int typeCount) =>
        ChainErrors.UnknownType.With($"There is no type {type}: the types are 0 to {typeCount - 1}.");
}
