namespace MarkovPolytope.Chains;

/// <summary>Finds the sets of types that a chain never leaves, by Tarjan's algorithm for strong components.</summary>
internal static class RecurrentClasses
{
    /// <summary>Each class has its types ascending.</summary>
    public static List<int[]> Of(IReadOnlyList<MarkovState> states)
    {
        var classes = new List<int[]>();
        int[] order = new int[states.Count],
            lowest = new int[states.Count],
            component = new int[states.Count],
            nextEdge = new int[states.Count];
        Stack<int> path = new(),
            open = new();
        int visited = 0;
        for (int start = 0; start < states.Count; start++)
        {
            Visit(start);
            while (path.TryPeek(out int type))
            {
                if (nextEdge[type] < states[type].Targets.Length)
                {
                    // An edge is looked at again once its target has been visited.
                    int target = states[type].Targets[nextEdge[type]];
                    if (!Visit(target))
                    {
                        lowest[type] = component[target] == 0 ? Math.Min(lowest[type], lowest[target]) : lowest[type];
                        nextEdge[type]++;
                    }
                }
                else if (lowest[path.Pop()] == order[type])
                {
                    CloseComponent(type);
                }
            }
        }

        return classes;

        bool Visit(int type)
        {
            if (order[type] != 0)
            {
                return false;
            }

            order[type] = lowest[type] = ++visited;
            path.Push(type);
            open.Push(type);
            return true;
        }

        void CloseComponent(int root)
        {
            var members = new List<int>();
            do
            {
                members.Add(open.Pop());
                component[members[^1]] = order[root];
            } while (members[^1] != root);

            if (
                members.TrueForAll(member =>
                    Array.TrueForAll(states[member].Targets, target => component[target] == order[root])
                )
            )
            {
                members.Sort();
                classes.Add([.. members]);
            }
        }
    }
}
