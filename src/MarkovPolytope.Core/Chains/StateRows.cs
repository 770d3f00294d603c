using System.Globalization;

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
            : new MarkovState(type, name, TypeCount, Costs[row], targets, shares, () => ExactOf(row));
    }
}
