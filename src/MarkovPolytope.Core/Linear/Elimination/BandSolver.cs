using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Elimination row by row in the given order, except that states which many others lead to come last. It needs no
/// analysis, so it is the quickest for small chains, and for lines and rings that are numbered along their length.
/// Like <see cref="StateReduction{T}"/>, it never subtracts.
/// </summary>
internal sealed class BandSolver : DirectSolver, ILeakyChain<double>
{
    private const int MostInflowsOfOrdinaryState = 48;
    private const double PassesPerStep = 2;
    private const int RowsBetweenForecasts = 1_024;
    private const long MostEntries = 50_000_000;

    // For each position: the flows from it into earlier ones, and then the shares of its exits that go to later ones.
    private int[] bounds = [];
    private int[] columns = [];
    private double[] rates = [];
    private double[] stays = [];
    private double[] leaking = [];

    private int[] positionOf = [];
    private int[] stateAt = [];
    private double[] row = [];
    private int[] later = [];
    private int[] earlier = [];

    public BandSolver() => Forget();

    public override void Forget() => (FactoringPasses, SolvingPasses) = (4, 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TotalCosts(double[] values)
    {
        var (x, order, ends, to, by, stay) = (row, stateAt, bounds, columns, rates, stays);
        for (int at = 0; at < order.Length; at++)
        {
            double sum = values[order[at]];
            for (int i = ends[2 * at], end = ends[(2 * at) + 1]; i < end; i++)
            {
                sum += by[i] * x[to[i]];
            }

            x[at] = sum * stay[at];
        }

        for (int at = order.Length - 1; at >= 0; at--)
        {
            double sum = x[at];
            for (int i = ends[(2 * at) + 1], end = ends[(2 * at) + 2]; i < end; i++)
            {
                sum += by[i] * x[to[i]];
            }

            values[order[at]] = x[at] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountVisits(double[] values)
    {
        Array.Clear(row);
        for (int at = 0; at < stateAt.Length; at++)
        {
            Scatter((2 * at) + 1, row[at] += values[stateAt[at]]);
        }

        for (int at = stateAt.Length - 1; at >= 0; at--)
        {
            Scatter(2 * at, values[stateAt[at]] = row[at] * stays[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override ILeakyChain<double>? TryFactor(LeakyChain chain, double budget)
    {
        Order(chain.Moves);
        double steps = 0,
            expected = 0,
            mostSteps = budget * chain.Size / PassesPerStep;
        int at = 0;
        while (at < chain.Count && expected <= mostSteps && bounds[2 * at] < MostEntries)
        {
            // Fill tends to grow, so the rows that are left will cost as much as the latest, or more.
            var (first, before) = (at, steps);
            for (int end = Math.Min(chain.Count, at + RowsBetweenForecasts); at < end && steps <= mostSteps; at++)
            {
                steps += Eliminate(chain, at);
            }

            expected = steps + ((steps - before) / (at - first) * (chain.Count - at));
            chain.Limits.ThrowIfStopped();
        }

        Spent = 1 + (PassesPerStep * steps / chain.Size);
        SolvingPasses = 1 + (bounds[2 * at] / chain.Size);
        FactoringPasses =
            at == chain.Count ? Spent
            : bounds[2 * at] < MostEntries ? 2 * PassesPerStep * expected / chain.Size
            : double.PositiveInfinity;
        return at == chain.Count ? this : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Order(StateRows moves)
    {
        int count = moves.Count;
        if (row.Length != count)
        {
            (positionOf, stateAt, later, earlier) = (new int[count], new int[count], new int[count], new int[count]);
            (row, stays, leaking, bounds) = (
                new double[count],
                new double[count],
                new double[count],
                new int[(2 * count) + 1]
            );
        }

        int[] inflows = positionOf;
        Array.Clear(inflows);
        Array.Clear(row);
        foreach (int target in moves.Targets.AsSpan(0, moves.EntryCount))
        {
            inflows[target]++;
        }

        for (int state = 0, first = 0, last = count - 1; state < count; state++)
        {
            stateAt[positionOf[state] = inflows[state] > MostInflowsOfOrdinaryState ? last-- : first++] = state;
        }

        Buffers.Reserve(ref columns, moves.EntryCount + 1);
        Buffers.Reserve(ref rates, moves.EntryCount + 1);
    }

    /// <summary>Sends a row's flows into earlier positions on to where those lead, earliest first.</summary>
    /// <returns>The steps that this took.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Eliminate(LeakyChain chain, int at)
    {
        var (moves, state, used) = (chain.Moves, stateAt[at], bounds[2 * at]);
        var (laterCount, earlierCount, leak, steps) = (0, 0, chain.Leaks[state], 2);
        for (int entry = moves.Starts[state + 1] - 1, first = moves.Starts[state]; entry >= first; entry--, steps++)
        {
            Add(
                at,
                positionOf[moves.Targets[entry]],
                moves.Probabilities[entry],
                ref earlierCount,
                ref laterCount,
                ref steps
            );
        }

        while (earlierCount > 0)
        {
            int pivot = earlier[--earlierCount];
            double flow = row[pivot];
            (row[pivot], leak) = (0, leak + (flow * leaking[pivot]));
            Store(used++, pivot, flow);
            for (int i = bounds[(2 * pivot) + 1], end = bounds[(2 * pivot) + 2]; i < end; i++, steps++)
            {
                Add(at, columns[i], flow * rates[i], ref earlierCount, ref laterCount, ref steps);
            }
        }

        // The rate of leaving is the sum of the exits, never 1 less the rest.
        double leaving = leak;
        foreach (int column in later.AsSpan(0, laterCount))
        {
            leaving += row[column];
        }

        double stay = stays[at] = 1 / leaving;
        (leaking[at], bounds[(2 * at) + 1]) = (leak * stay, used);
        foreach (int column in later.AsSpan(0, laterCount))
        {
            Store(used++, column, row[column] * stay);
            row[column] = 0;
        }

        bounds[(2 * at) + 2] = used;
        return steps + (used - bounds[2 * at]);
    }

    /// <summary>Adds a flow to the row in hand. Its earlier columns are kept in descending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int at, int column, double flow, ref int earlierCount, ref int laterCount, ref int steps)
    {
        if (column == at || flow < FrontMatrix.Negligible)
        {
            return;
        }

        double before = row[column];
        row[column] = before + flow;
        if (before == 0 && column > at)
        {
            later[laterCount++] = column;
        }
        else if (before == 0)
        {
            int place = earlierCount++;
            for (; place > 0 && earlier[place - 1] < column; place--, steps++)
            {
                earlier[place] = earlier[place - 1];
            }

            earlier[place] = column;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int index, int column, double rate)
    {
        if (index == columns.Length)
        {
            Array.Resize(ref columns, 2 * index);
            Array.Resize(ref rates, 2 * index);
        }

        (columns[index], rates[index]) = (column, rate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(int half, double amount)
    {
        for (int i = bounds[half]; i < bounds[half + 1]; i++)
        {
            row[columns[i]] += amount * rates[i];
        }
    }
}
