using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// A problem's maximal end components: the largest sets of types in which a chain can stay for ever, and get from each
/// type to every other (de Alfaro, 1997). Every chain ends up in one of them, and each has one best cost of its own.
/// </summary>
internal sealed class EndComponents
{
    // A row of small components would need a pass over the whole problem for each, so short searches find those.
    private const int MostTypesInSearch = 48;

    private readonly StateRows rows;
    private readonly bool[] isExit;
    private readonly Stack<int> narrowed = new();
    private readonly List<int> found = [];
    private readonly bool[] isFound;
    private Inflows? inflows;

    /// <param name="rows">The problem.</param>
    /// <param name="limits">What may interrupt the search.</param>
    /// <param name="isExit">The rows that no component may use. The other exits are marked in it too.</param>
    public EndComponents(StateRows rows, SearchLimits limits, bool[]? isExit = null)
    {
        (this.rows, this.isExit, isFound) = (rows, isExit ?? new bool[rows.Count], new bool[rows.TypeCount]);
        Parts = isExit is null ? new StrongParts(rows, limits) : PartsWithoutExits(limits);
        while (Parts.Count > 1 && MarkMovesBetweenParts())
        {
            while (narrowed.TryPop(out int type))
            {
                limits.ThrowIfStopped();
                MarkMovesIntoSmallTrap(type);
            }

            Parts = PartsWithoutExits(limits);
        }
    }

    /// <summary>Each part is a component, or else one type whose states are all exits.</summary>
    public StrongParts Parts { get; }

    /// <summary>Whether each row can lead out of its part.</summary>
    public bool[] IsExit => isExit;

    /// <summary>The parts that are components.</summary>
    public IEnumerable<int> Components =>
        from part in Enumerable.Range(0, Parts.Count)
        let type = Parts.Members(part)[0]
        where isExit.AsSpan(rows.FirstRows[type], rows.CountOf(type)).Contains(false)
        select part;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MarkMovesBetweenParts()
    {
        for (int type = 0; type < rows.TypeCount; type++)
        {
            for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
            {
                foreach (int target in rows.TargetsOf(row))
                {
                    if (Parts.PartOf[target] != Parts.PartOf[type])
                    {
                        MarkExit(type, row);
                    }
                }
            }
        }

        return narrowed.Count > 0;
    }

    /// <summary>If few types can be reached from this one, a state that moves in among them never comes back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkMovesIntoSmallTrap(int start)
    {
        Find(start);
        for (int done = 0; done < found.Count && found.Count <= MostTypesInSearch; done++)
        {
            for (int row = rows.FirstRows[found[done]]; row < rows.FirstRows[found[done] + 1]; row++)
            {
                foreach (int target in isExit[row] ? [] : rows.TargetsOf(row))
                {
                    Find(target);
                }
            }
        }

        for (int i = 0; i < found.Count && found.Count <= MostTypesInSearch; i++)
        {
            foreach (int row in (inflows ??= new Inflows(rows)).RowsInto(found[i]))
            {
                if (!isFound[inflows.TypeOf[row]])
                {
                    MarkExit(inflows.TypeOf[row], row);
                }
            }
        }

        found.ForEach(type => isFound[type] = false);
        found.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Find(int type)
    {
        if (!isFound[type])
        {
            isFound[type] = true;
            found.Add(type);
        }
    }

    private void MarkExit(int type, int row)
    {
        if (!isExit[row] && !(narrowed.TryPeek(out int last) && last == type))
        {
            narrowed.Push(type);
        }

        isExit[row] = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private StrongParts PartsWithoutExits(SearchLimits limits)
    {
        var (starts, targets) = (new int[rows.TypeCount + 1], new List<int>());
        for (int type = 0; type < rows.TypeCount; starts[++type] = targets.Count)
        {
            for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
            {
                targets.AddRange(isExit[row] ? [] : rows.TargetsOf(row));
            }
        }

        return new StrongParts(starts, [.. targets], limits);
    }
}
