using System.Numerics;

namespace MarkovPolytope.Chains;

/// <summary>A communicating class: a largest set of states that can all be reached from each other.</summary>
public sealed class ChainClass
{
    private ChainClass(IReadOnlyList<string> states, bool isClosed, int? period) =>
        (States, IsClosed, Period) = (states, isClosed, period);

    /// <summary>The names of its states, in the problem's order.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>Whether the chain never leaves it. The states of a closed class are recurrent, and all others transient.</summary>
    public bool IsClosed { get; }

    /// <summary>
    /// The greatest number that divides the length of every return; 1 in continuous time. It is null for a single state
    /// that the chain cannot return to.
    /// </summary>
    public int? Period { get; }

    /// <summary>Its first states, in braces.</summary>
    public override string ToString()
    {
        const int MostShown = 12;
        return $"{{{ResultList.Join(States.Take(MostShown))}{(States.Count > MostShown ? ", …" : "")}}}";
    }

    /// <summary>The classes in the order of their first states. A state in which runs end is closed.</summary>
    internal static IReadOnlyList<ChainClass> AllOf(Behaviour behaviour)
    {
        var (starts, targets) = GraphOf(behaviour);
        var parts = new StrongParts(starts, targets);
        int[] depths = new int[behaviour.StateCount];
        List<(int Part, bool IsClosed, int Period)> found = [];
        Queue<int> open = [];
        for (int first = 0; first < depths.Length; first++)
        {
            if (depths[first] > 0)
            {
                continue;
            }

            // In a search by breadth, the period divides the step by which each edge departs from the levels.
            var (part, isClosed, period) = (parts.PartOf[first], true, 0);
            depths[first] = 1;
            for (open.Enqueue(first); open.TryDequeue(out int state); )
            {
                foreach (int target in targets.AsSpan(starts[state]..starts[state + 1]))
                {
                    if (parts.PartOf[target] != part)
                    {
                        isClosed = false;
                    }
                    else if (depths[target] == 0)
                    {
                        depths[target] = depths[state] + 1;
                        open.Enqueue(target);
                    }
                    else if (period != 1)
                    {
                        period = (int)BigInteger.GreatestCommonDivisor(period, depths[state] + 1 - depths[target]);
                    }
                }
            }

            found.Add((part, isClosed, behaviour.ExitRates is null ? period : 1));
        }

        return ResultList.Of(LazyList<ChainClass>.Of(found.Count, index =>
            {
                var (part, isClosed, period) = found[index];
                string[] names =
                [
                    .. parts.Members(part).ToArray().Order().Select(state => behaviour.Problem.TypeNames[state]),
                ];
                return new(ResultList.Of(names), isClosed, period == 0 ? null : period);
            }));
    }

    private static (int[] Starts, int[] Targets) GraphOf(Behaviour behaviour)
    {
        var (starts, targets) = (new int[behaviour.StateCount + 1], new List<int>());
        for (int state = 0; state < behaviour.StateCount; state++)
        {
            foreach (int row in behaviour.RowsEverTaken(state))
            {
                targets.AddRange(behaviour.Rows.TargetsOf(row));
            }

            if (targets.Count == starts[state])
            {
                targets.Add(state);
            }

            starts[state + 1] = targets.Count;
        }

        return (starts, [.. targets]);
    }
}
