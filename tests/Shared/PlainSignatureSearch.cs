using MarkovPolytope.Aifv;

namespace MarkovPolytope.Reference;

/// <summary>
/// The published dynamic program, as Dijkstra's shortest path through the signature graph: O(n^(m+2)) states, no prices
/// and no dominance rules. It shares no code with the product's search, and is the reference for it.
/// </summary>
internal static class PlainSignatureSearch
{
    private const int BitsPerCount = 10;
    private const int CountMask = (1 << BitsPerCount) - 1;

    /// <summary>The cheapest extended tree over x and its ℓ + q·x, or null if that takes more than <paramref name="maxStates"/> states.</summary>
    public static (TreeShape Shape, double Cost)? Find(
        double[] falling,
        double[] x,
        int type,
        bool[]? allowed = null,
        int maxStates = int.MaxValue
    )
    {
        int n = falling.Length;
        int[] degrees =
        [
            .. Enumerable.Range(0, x.Length).Where(degree => allowed?[degree] != false).OrderBy(degree => x[degree]),
        ];
        double[] unplaced = [.. Enumerable.Range(0, n + 1).Select(placed => falling.Skip(placed).Sum())];
        var start = new State(0, 0, 0, 1);
        var reached = new Dictionary<State, (double Cost, State From)> { [start] = (0, start) };
        var queue = new PriorityQueue<State, double>([(start, 0)]);
        while (queue.TryDequeue(out State state, out double cost) && reached.Count <= maxStates)
        {
            if (cost > reached[state].Cost)
            {
                continue;
            }

            if (state.Placed == n && state.Level >= type)
            {
                return (Trace(state), cost);
            }

            int degree = degrees[state.Slot],
                freeHere = (int)(state.Free & CountMask);
            if (state.Placed < n && freeHere > 0)
            {
                Visit(
                    state with
                    {
                        Placed = state.Placed + 1,
                        Free = state.Free - 1 + (degree > 0 ? Nodes(1, degree + 1) : 0),
                    },
                    0
                );
            }

            if (state.Slot + 1 < degrees.Length)
            {
                Visit(state with { Slot = state.Slot + 1 }, x[degrees[state.Slot + 1]] - x[degree]);
                continue;
            }

            // Only the levels down to the type's own differ, and more free nodes than symbols are of no use.
            UInt128 free = (state.Free >> BitsPerCount) + (UInt128)(2 * freeHere);
            int top = (int)(free & CountMask),
                gate = state.Level + 1 == type ? 1 : 0;
            if (top >= gate && free != 0)
            {
                free = free - (UInt128)top + (UInt128)Math.Min(top - gate, n - state.Placed + 1) + Nodes(gate, 1);
                Visit(new State(state.Placed, 0, Math.Min(state.Level + 1, type), free), 1 - x[degree]);
            }

            void Visit(State next, double step)
            {
                double total = cost + (step * unplaced[state.Placed]);
                if (!reached.TryGetValue(next, out var known) || total < known.Cost)
                {
                    reached[next] = (total, state);
                    queue.Enqueue(next, total);
                }
            }
        }

        return null;

        TreeShape Trace(State end)
        {
            var path = new Stack<State>([end]);
            while (path.Peek() != start)
            {
                path.Push(reached[path.Peek()].From);
            }

            var slots = new List<Slot>();
            int level = 0;
            foreach (var (from, to) in path.Zip(path.Skip(1)))
            {
                slots.AddRange(to.Placed > from.Placed ? [new Slot(level, degrees[from.Slot], 1)] : []);
                level += to.Placed == from.Placed && to.Slot == 0 ? 1 : 0;
            }

            return new TreeShape(type, [.. slots]);
        }
    }

    private static UInt128 Nodes(int count, int below) => (UInt128)count << (below * BitsPerCount);

    private readonly record struct State(int Placed, int Slot, int Level, UInt128 Free);
}
