using MarkovPolytope.Chains;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>A transition of an action: the type that it leads to, the index of its weight, and its own index.</summary>
internal readonly record struct Move(int Target, int Weight, int Transition);

/// <summary>The transitions of each action, wherever they stood in the table. Actions are sorted by type.</summary>
internal sealed class ActionRows
{
    // As for a state in a document, each step of an exact sum gets slower while the denominators keep growing.
    private const int MostDenominatorBits = 4_096;
    private const int MostPrefetched = 1_024;

    private readonly TransitionRows rows;
    private readonly int[] typeOfTarget;

    // The runs in the order of their actions.
    private readonly int[] runs;
    private readonly BlockList<int> firstOfAction = new();

    public ActionRows(TransitionRows rows, int typeCount, int actionCount, int[] typeOfTarget, ReadContext context)
    {
        (this.rows, this.typeOfTarget) = (rows, typeOfTarget);
        FirstOfType = new int[typeCount + 1];
        var (firstRuns, actions) = RunsByType(typeCount, out runs, context.Cancellation);
        var latest = new (int TypePlus1, int Rank)[actionCount + 1];
        long[] keys = [];
        for (int type = 0; type < typeCount; type++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (first, end, rankCount) = (firstRuns[type], firstRuns[type + 1], 0);
            Buffers.Reserve(ref keys, end - first);
            for (int at = first; at < end; at++)
            {
                // Actions keep the order in which the state first names them.
                ref var seen = ref latest[actions[at] + 1];
                seen = seen.TypePlus1 == type + 1 ? seen : (type + 1, rankCount++);
                keys[at - first] = ((long)seen.Rank << 32) | (uint)runs[at];
            }

            keys.AsSpan(0, end - first).Sort();
            for (int at = 0; at < end - first; at++)
            {
                runs[first + at] = (int)keys[at];
                if (at == 0 || keys[at] >> 32 != keys[at - 1] >> 32)
                {
                    firstOfAction.Add(first + at);
                }
            }

            FirstOfType[type + 1] = firstOfAction.Count;
        }

        firstOfAction.Add(runs.Length);
    }

    public int Count => firstOfAction.Count - 1;

    /// <summary>The first action of each type, and then the number of all.</summary>
    public int[] FirstOfType { get; }

    public Run FirstRunOf(int action) => rows.Runs[runs[firstOfAction[action]]];

    /// <summary>Whether the action was not read, but added for a state that stays where it is.</summary>
    public bool IsAdded(int action) => runs[firstOfAction[action]] >= rows.FirstAddedRun;

    /// <summary>
    /// Brings the rows of the next actions into the cache. In a shuffled table they lie far apart, and a tight loop waits
    /// for many of them at once. The result only keeps the reads from being optimised away.
    /// </summary>
    public double Prefetch(int action, int count)
    {
        ReadOnlySpan<int> ahead = runs.AsSpan(firstOfAction[action]..firstOfAction[Math.Min(Count, action + count)]);
        Span<int> places = stackalloc int[Math.Min(ahead.Length, MostPrefetched)];
        double sum = 0;
        for (int at = 0; at < places.Length; at++)
        {
            places[at] = rows.Runs[ahead[at]].First;
        }

        foreach (ref int place in places)
        {
            sum += rows.Transitions[place].Weight;
            place = rows.Costs[place];
        }

        foreach (int cost in places)
        {
            sum += cost < 0 ? 0 : rows.Costs.Numbers[cost];
        }

        return sum;
    }

    /// <summary>Fills the list with the action's transitions.</summary>
    public List<Move> Gather(int action, List<Move> moves)
    {
        moves.Clear();
        foreach (int run in runs.AsSpan(firstOfAction[action]..firstOfAction[action + 1]))
        {
            for (int at = rows.Runs[run].First, end = rows.EndOf(run); at < end; at++)
            {
                var (target, weight) = rows.Transitions[at];
                moves.Add(new Move(typeOfTarget[target], weight, at));
            }
        }

        return moves;
    }

    /// <summary>The action's numbers as they were typed, or null if the doubles in <paramref name="rounded"/> tell them.</summary>
    public ExactRow? ExactOf(int action, ReadOnlySpan<double> rounded)
    {
        List<Move> moves = Gather(action, []);
        var (costCount, shared) = rows.Costs.NumbersIn(moves);
        moves.RemoveAll(move => rows.Weights[move.Weight] <= 0);
        moves.Sort((a, b) => a.Target.CompareTo(b.Target));
        bool isPlain =
            moves.Count == rounded.Length && (costCount == 0 || (shared >= 0 && rows.Costs.Numbers.IsPlain(shared)));
        for (int i = 0; isPlain && i < rounded.Length; i++)
        {
            isPlain = rows.Weights[moves[i].Weight] == rounded[i] && rows.Weights.IsPlain(moves[i].Weight);
        }

        if (isPlain)
        {
            return null;
        }

        var shares = new Fraction[rounded.Length];
        Fraction sum = 0;
        for (int i = 0, entry = -1; i < moves.Count; i++)
        {
            Fraction share = rows.Weights.ExactOf(moves[i].Weight);
            entry += i > 0 && moves[i].Target == moves[i - 1].Target ? 0 : 1;
            shares[entry] += share;
            sum = Bounded(sum + share, action);
        }

        Fraction cost = ExactValueOf(action, rows.Costs);
        return new ExactRow(
            rows.UsesRewards ? -cost : cost,
            moves.Count == 0 ? [Fraction.One]
                : sum == 1 ? shares
                : Array.ConvertAll(shares, share => share / sum)
        );
    }

    /// <summary>The number that the action's rows share in a column, or else the mean of their numbers.</summary>
    public Fraction ExactValueOf(int action, ValueColumn column)
    {
        List<Move> moves = Gather(action, []);
        var (count, shared) = column.NumbersIn(moves);
        return count == 0 ? 0
            : shared >= 0 ? column.Numbers.ExactOf(shared)
            : ExactSumOf(action) is { Sign: > 0 } sum
                ? SumOver(action, move => column.Numbers.ExactOf(column[move.Transition])) / sum
            : 0;
    }

    /// <summary>The sum of the action's rates or counts.</summary>
    public Fraction ExactSumOf(int action) => SumOver(action, _ => 1);

    private Fraction SumOver(int action, Func<Move, Fraction> factorOf) =>
        Gather(action, [])
            .Where(move => rows.Weights[move.Weight] > 0)
            .Aggregate(Fraction.Zero, (sum, move) =>
                Bounded(sum + (rows.Weights.ExactOf(move.Weight) * factorOf(move)), action)
            );

    private Fraction Bounded(Fraction sum, int action) =>
        sum.Denominator.GetBitLength() <= MostDenominatorBits
            ? sum
            : throw ChainErrors.InvalidTransitions.With(
                $"The action on line {FirstRunOf(action).Line} needs a common denominator of more than {MostDenominatorBits:N0} bits. Give its numbers as decimals."
            );

    private (int[] FirstRuns, int[] Actions) RunsByType(int typeCount, out int[] sorted, CancellationToken cancellation)
    {
        int[] firstRuns = new int[typeCount + 1];
        for (int run = 0; run < rows.Runs.Count; run++)
        {
            firstRuns[rows.Runs[run].Type + 1]++;
        }

        firstRuns[TransitionRows.Dropped + 1] = 0;
        for (int type = 0; type < typeCount; type++)
        {
            firstRuns[type + 1] += firstRuns[type];
        }

        int[] places = [.. firstRuns],
            actions = new int[firstRuns[^1]];
        sorted = new int[actions.Length];
        for (int run = 0; run < rows.Runs.Count; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (rows.Runs[run] is { Type: not TransitionRows.Dropped } kept)
            {
                int place = places[kept.Type]++;
                (sorted[place], actions[place]) = (run, kept.Action);
            }
        }

        return (firstRuns, actions);
    }
}
