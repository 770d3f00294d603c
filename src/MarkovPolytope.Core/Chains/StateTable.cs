using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>The listed states of one type, in flat columns so that millions of them can be scanned at memory speed.</summary>
internal sealed class StateTable(int type, int typeCount) : IReadOnlyList<MarkovState>
{
    private readonly List<double> costs = [];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> targets = [];
    private readonly List<double> probabilities = [];

    // Only for the states that were given a name, or fractions.
    private readonly Dictionary<int, string> names = [];
    private readonly Dictionary<int, ExactRow> exactRows = [];

    public int Count => costs.Count;

    public IReadOnlyList<double> Costs => costs;

    public MarkovState this[int index]
    {
        get
        {
            Range row = rowStarts[index]..rowStarts[index + 1];
            double[] rowProbabilities = [.. CollectionsMarshal.AsSpan(probabilities)[row]];
            return new MarkovState(
                type,
                NameOf(index) ?? index.ToString(CultureInfo.InvariantCulture),
                typeCount,
                costs[index],
                [.. CollectionsMarshal.AsSpan(targets)[row]],
                rowProbabilities,
                () => exactRows.GetValueOrDefault(index) ?? StateRow.FromDoubles(costs[index], rowProbabilities)
            );
        }
    }

    public string? NameOf(int index) => names.GetValueOrDefault(index);

    public void Add(string? name, double cost, int[] rowTargets, double[] rowProbabilities, ExactRow? exact)
    {
        if (name is not null)
        {
            names[Count] = name;
        }

        if (exact is not null)
        {
            exactRows[Count] = exact;
        }

        costs.Add(cost);
        targets.AddRange(rowTargets);
        probabilities.AddRange(rowProbabilities);
        rowStarts.Add(targets.Count);
    }

    /// <summary>The allowed states that could be the lowest over <paramref name="x"/>.</summary>
    /// <param name="x">The point.</param>
    /// <param name="allowed">The types that a state may move to, or null for all.</param>
    /// <param name="doubt">The relative error to allow for. With 0, the result is the one lowest state.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int> Lowest(double[] x, bool[]? allowed, double doubt)
    {
        // A forbidden target makes a state infinitely high, with no test in the loop.
        double[] changes =
        [
            .. x.Select((value, target) => allowed?[target] == false ? double.PositiveInfinity : value - x[type]),
        ];
        ReadOnlySpan<double> cost = CollectionsMarshal.AsSpan(costs),
            probability = CollectionsMarshal.AsSpan(probabilities);
        ReadOnlySpan<int> rowStart = CollectionsMarshal.AsSpan(rowStarts),
            target = CollectionsMarshal.AsSpan(targets);
        double pointError = doubt * x.Max(Math.Abs),
            ceiling = double.PositiveInfinity;
        var candidates = new List<(int Index, double Floor)>();
        for (int index = 0, entry = 0; index < cost.Length; index++)
        {
            double height = cost[index],
                error = pointError + (doubt * Math.Abs(height));
            for (; entry < rowStart[index + 1]; entry++)
            {
                height += probability[entry] * changes[target[entry]];
            }

            if (height - error < ceiling || (doubt > 0 && height - error == ceiling && double.IsFinite(height)))
            {
                if (doubt == 0)
                {
                    candidates.Clear();
                }

                ceiling = Math.Min(ceiling, height + error);
                candidates.Add((index, height - error));
            }
        }

        return [.. candidates.Where(candidate => candidate.Floor <= ceiling).Select(candidate => candidate.Index)];
    }

    public IEnumerator<MarkovState> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
