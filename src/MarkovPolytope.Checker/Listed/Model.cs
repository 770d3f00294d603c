namespace MarkovPolytope.Checker;

/// <summary>States with moves whose cost is to be least, and the searches of their graph.</summary>
internal sealed class Model(Move[][] moves, int start)
{
    private List<(int State, int Action)>[]? inflows;

    public Move[][] Moves => moves;

    public int Start => start;

    public int Count => moves.Length;

    public long Size { get; } = moves.Sum(actions => actions.Sum(move => 1L + move.Targets.Length));

    /// <summary>A lower bound on this model is, negated, an upper bound on the cost of the policy.</summary>
    public static Model Against(IEnumerable<Move> policy, int start) =>
        new([.. policy.Select(move => (Move[])[move.Negated()])], start);

    /// <summary>The usable moves of the states that such moves can reach from the start.</summary>
    public IEnumerable<(int State, Move Move)> Reached(Func<Move, bool> isUsable)
    {
        var (isMet, pending) = (new bool[Count], new Queue<int>([start]));
        isMet[start] = true;
        Work.Spend(Size);
        while (pending.TryDequeue(out int state))
        {
            foreach (Move move in moves[state].Where(isUsable))
            {
                yield return (state, move);
                foreach (int target in move.Targets)
                {
                    if (!isMet[target])
                    {
                        isMet[target] = true;
                        pending.Enqueue(target);
                    }
                }
            }
        }
    }

    /// <summary>Whether some path of usable moves leads from each state to a usable move that is sought.</summary>
    public bool[] CanReach(Func<Move, bool> isSought, Func<Move, bool> isUsable)
    {
        bool[][] usable = Array.ConvertAll(moves, actions => Array.ConvertAll(actions, move => isUsable(move)));
        bool[] marked = Array.ConvertAll(moves, actions => actions.Any(move => isSought(move) && isUsable(move)));
        return Spread(marked, (state, action) => usable[state][action]);
    }

    /// <summary>Whether some policy stops surely from each state.</summary>
    public bool[] CanStopSurely()
    {
        for (var isLost = new bool[Count]; ; )
        {
            bool[] canStop = CanReach(move => move.CanStop, move => !move.Targets.Any(target => isLost[target]));
            if (canStop.Zip(isLost).All(pair => pair.First != pair.Second))
            {
                return canStop;
            }

            isLost = CannotAvoid([.. canStop.Zip(isLost, (can, lost) => lost || !can)], _ => false);
        }
    }

    /// <summary>Whether some policy never stops from each state.</summary>
    public bool[] CanGoOnForEver() =>
        Array.ConvertAll(CannotAvoid(new bool[Count], move => move.CanStop), must => !must);

    /// <summary>Marks each state all of whose moves are bad, or may lead to a marked state, until no more can be.</summary>
    private bool[] CannotAvoid(bool[] marked, Func<Move, bool> isBad)
    {
        bool[][] bad = Array.ConvertAll(moves, actions => Array.ConvertAll(actions, move => isBad(move)));
        int[] good = Array.ConvertAll(bad, actions => actions.Count(isSo => !isSo));
        return Spread([.. marked.Zip(good, (isMarked, left) => isMarked || left == 0)], (state, action) =>
        {
            good[state] -= bad[state][action] ? 0 : 1;
            bad[state][action] = true;
            return good[state] == 0;
        });
    }

    /// <summary>Asks of each move that may lead to a marked state whether its own state is now marked too.</summary>
    private bool[] Spread(bool[] marked, Func<int, int, bool> marks)
    {
        Work.Spend(8 * Size);
        inflows ??= ListInflows();
        var pending = new Queue<int>(Enumerable.Range(0, Count).Where(state => marked[state]));
        while (pending.TryDequeue(out int target))
        {
            foreach (var (state, action) in inflows[target])
            {
                if (!marked[state] && marks(state, action))
                {
                    marked[state] = true;
                    pending.Enqueue(state);
                }
            }
        }

        return marked;
    }

    private List<(int, int)>[] ListInflows()
    {
        List<(int, int)>[] lists = Array.ConvertAll(moves, _ => new List<(int, int)>());
        for (int state = 0; state < Count; state++)
        {
            for (int action = 0; action < moves[state].Length; action++)
            {
                Array.ForEach(moves[state][action].Targets, target => lists[target].Add((state, action)));
            }
        }

        return lists;
    }
}
