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

    /// <summary>The problem that has these rows, so that a state can say where it comes from.</summary>
    public MarkovProblem? Owner { get; set; }

    public int TypeCount => FirstRows.Length - 1;

    public int Count => Costs.Length;

    /// <summary>The number of transitions. The arrays that hold them may be longer.</summary>
    public int EntryCount => Starts[Count];

    /// <summary>Whether every type has just one state.</summary>
    public bool IsChain => Count == TypeCount;

    /// <summary>The rows of some states, as those of a chain in which each is a type of its own.</summary>
    public static StateRows Of(IReadOnlyList<MarkovState> states)
    {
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

    public int StateOfRow(int row) =>
        Array.BinarySearch(FirstRows, row) is var found && found >= 0 ? found : ~found - 1;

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
            ? new RewardState(type, name, TypeCount, Costs[row], targets, shares, () => ExactOf(row))
            {
                Row = row,
                Owner = Owner,
            }
            : new MarkovState(type, name, TypeCount, Costs[row], targets, shares, () => ExactOf(row))
            {
                Row = row,
                Owner = Owner,
            };
    }

    /// <summary>The first rows of a chain.</summary>
    public static int[] OneEach(int count) => [.. Enumerable.Range(0, count + 1)];
}
