using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>The listed states of one type: a view of the problem's rows.</summary>
internal sealed class StateTable(StateRows rows, int type)
    : LazyList<MarkovState>(rows.FirstRows[type + 1] - rows.FirstRows[type])
{
    private readonly int first = rows.FirstRows[type];

    public string? NameOf(int index) => rows.Names?[first + index];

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
        ReadOnlySpan<double> cost = rows.Costs.AsSpan(first, Count),
            probability = rows.Probabilities;
        ReadOnlySpan<int> rowStart = rows.Starts.AsSpan(first),
            target = rows.Targets;
        double pointError = doubt * x.Max(Math.Abs),
            ceiling = double.PositiveInfinity;
        var candidates = new List<(int Index, double Floor)>();
        for (int index = 0, entry = rowStart[0]; index < cost.Length; index++)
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

    protected override MarkovState ItemAt(int index) => rows.StateOf(type, first + index);
}
