using System.Globalization;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Listed states as the rows of one sparse matrix, sorted by type. Nothing is kept for a state but its entries in
/// these columns, unless it was given a name or fractions.
/// </summary>
/// <param name="FirstRows">The rows of type k are FirstRows[k] to FirstRows[k + 1] − 1.</param>
/// <param name="Costs">ℓ of each row.</param>
/// <param name="Starts">The entries of row r are Starts[r] to Starts[r + 1] − 1.</param>
/// <param name="Targets">The type that each entry moves to, ascending within a row.</param>
/// <param name="Probabilities">q of each entry, above 0.</param>
internal sealed record StateRows(int[] FirstRows, double[] Costs, int[] Starts, int[] Targets, double[] Probabilities)
{
    /// <summary>The name of each row, or null if none has one.</summary>
    public string?[]? Names { get; init; }

    /// <summary>The exact numbers of a row, or null if they are the shortest decimals of its doubles.</summary>
    public Func<int, ExactRow?>? GivenExactly { get; init; }

    /// <summary>Whether the costs were given as rewards.</summary>
    public bool UsesRewards { get; init; }

    public int TypeCount => FirstRows.Length - 1;

    public int Count => Costs.Length;

    /// <summary>The number of transitions. The arrays that hold them may be longer.</summary>
    public int EntryCount => Starts[Count];

    /// <summary>Whether every type has just one state.</summary>
    public bool IsChain => Count == TypeCount;

    /// <summary>The rows of some states, as those of a chain in which each is a type of its own.</summary>
    public static StateRows Of(IReadOnlyList<MarkovState> states)
    {
        if (states is ListedChain listed)
        {
            return listed.Rows.Select(listed.Choice);
        }

        var (costs, starts) = (new double[states.Count], new int[states.Count + 1]);
        for (int row = 0; row < costs.Length; row++)
        {
            (costs[row], starts[row + 1]) = (states[row].Cost, starts[row] + states[row].Targets.Length);
        }

        var chain = new StateRows(OneEach(costs.Length), costs, starts, new int[starts[^1]], new double[starts[^1]])
        {
            GivenExactly = row => states[row].Exact,
        };
        for (int row = 0; row < costs.Length; row++)
        {
            states[row].Targets.CopyTo(chain.Targets, starts[row]);
            states[row].Probabilities.CopyTo(chain.Probabilities, starts[row]);
        }

        return chain;
    }

    /// <summary>The chain that has the given row for each type.</summary>
    /// <param name="choice">The rows.</param>
    /// <param name="spent">An earlier result, whose arrays may be overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StateRows Select(int[] choice, StateRows? spent = null)
    {
        StateRows chain = spent
            ?? new(OneEach(choice.Length), new double[choice.Length], new int[choice.Length + 1], [], []);
        var (costs, starts, targets, probabilities) = (chain.Costs, chain.Starts, chain.Targets, chain.Probabilities);
        for (int type = 0; type < choice.Length; type++)
        {
            int row = choice[type];
            (costs[type], starts[type + 1]) = (Costs[row], starts[type] + Starts[row + 1] - Starts[row]);
        }

        Buffers.Reserve(ref targets, starts[^1]);
        Buffers.Reserve(ref probabilities, starts[^1]);
        var (allTargets, allProbabilities) = (Targets, Probabilities);
        for (int type = 0, to = 0; type < choice.Length; type++)
        {
            for (int from = Starts[choice[type]], end = starts[type + 1]; to < end; from++, to++)
            {
                (targets[to], probabilities[to]) = (allTargets[from], allProbabilities[from]);
            }
        }

        return chain with
        {
            Targets = targets,
            Probabilities = probabilities,
            GivenExactly = ExactOfChosen(choice),
        };
    }

    /// <summary>The number of a type's states.</summary>
    public int CountOf(int type) => FirstRows[type + 1] - FirstRows[type];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int LongestRow()
    {
        int longest = 0;
        for (int row = 0; row < Count; row++)
        {
            longest = Math.Max(longest, Starts[row + 1] - Starts[row]);
        }

        return longest;
    }

    /// <summary>The types in the order of a breadth-first search over all states, from these roots or else from every type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] OutwardOrder(IEnumerable<int>? roots = null)
    {
        var (order, isMet, done) = (new List<int>(), new bool[TypeCount], 0);
        foreach (int root in (roots ?? Enumerable.Range(0, TypeCount)).Where(root => !isMet[root]))
        {
            isMet[root] = true;
            for (order.Add(root); done < order.Count; done++)
            {
                foreach (
                    int target in Targets.AsSpan(Starts[FirstRows[order[done]]]..Starts[FirstRows[order[done] + 1]])
                )
                {
                    if (!isMet[target])
                    {
                        isMet[target] = true;
                        order.Add(target);
                    }
                }
            }
        }

        return [.. order];
    }

    public T[] CostsAs<T>() =>
        Costs as T[]
        ?? (
            Scalar.IsExact<T>()
                ? (T[])(object)Enumerable.Range(0, Count).Select(row => ExactOf(row).Cost).ToArray()
                : Array.ConvertAll(Costs, Scalar.From<T>)
        );

    public T[] ProbabilitiesAs<T>() =>
        Scalar.IsExact<T>()
            ? (T[])(object)Enumerable.Range(0, Count).SelectMany(row => ExactOf(row).Probabilities).ToArray()
            : Probabilities as T[] ?? Array.ConvertAll(Probabilities[..EntryCount], Scalar.From<T>);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> TargetsOf(int row) => Targets.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    public ReadOnlySpan<double> ProbabilitiesOf(int row) =>
        Probabilities.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    public ExactRow ExactOf(int row) =>
        GivenExactly?.Invoke(row) ?? StateRow.FromDoubles(Costs[row], [.. ProbabilitiesOf(row)]);

    /// <summary>The row's name, or else its index among the states of its type.</summary>
    public string NameOf(int type, int row) =>
        Names?[row] ?? (row - FirstRows[type]).ToString(CultureInfo.InvariantCulture);

    public MarkovState StateOf(int type, int row)
    {
        var (name, targets, shares) = (NameOf(type, row), TargetsOf(row).ToArray(), ProbabilitiesOf(row).ToArray());
        return UsesRewards
            ? new RewardState(type, name, TypeCount, Costs[row], targets, shares, () => ExactOf(row)) { Row = row }
            : new MarkovState(type, name, TypeCount, Costs[row], targets, shares, () => ExactOf(row)) { Row = row };
    }

    private Func<int, ExactRow?> ExactOfChosen(int[] choice) => type => ExactOf(choice[type]);

    private static int[] OneEach(int count) => [.. Enumerable.Range(0, count + 1)];
}
