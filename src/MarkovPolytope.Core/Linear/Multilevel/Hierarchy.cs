using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>One level of a hierarchy: a chain, and the groups of its states that are the states of the next.</summary>
/// <param name="Chain">The chain.</param>
/// <param name="GroupOf">The group of each state.</param>
/// <param name="Weights">Roughly how the time within each group is shared.</param>
internal sealed record Level(LeakyChain Chain, int[] GroupOf, double[] Weights);

/// <summary>
/// Ever smaller chains, each of which joins the states of the one before along their likeliest moves (aggregation: Horton
/// and Leutenegger, 1994; Notay, 2010). An error that sweeps leave is nearly equal within a group, so the next chain sees it.
/// </summary>
internal static class Hierarchy
{
    private const int MostCoarsestStates = 40;
    private const int GroupSize = 5;
    private const int WeighingSweeps = 3;

    // A move joins two states only if it is at least this share of its state's likeliest.
    private const double Strong = 0.25;

    /// <summary>The levels, and the chain below the last, which is small or has next to no moves.</summary>
    public static (List<Level> Levels, LeakyChain Coarsest) Of(LeakyChain chain)
    {
        var levels = new List<Level>();
        while (
            Group(chain.Moves) is var (groupOf, count)
            && (levels.Count == 0 || (chain.Count > MostCoarsestStates && count < 0.9 * chain.Count))
        )
        {
            chain.Limits.ThrowIfStopped();
            levels.Add(new Level(chain, groupOf, Weigh(chain)));
            chain = Join(levels[^1], count);
        }

        return (levels, chain);
    }

    /// <summary>Grows each group along strong moves. A state that is left alone joins the group of its likeliest target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] GroupOf, int Count) Group(StateRows moves)
    {
        var (groupOf, count) = (new int[moves.Count], 0);
        Array.Fill(groupOf, -1);
        Span<int> members = stackalloc int[GroupSize];
        for (int seed = 0; seed < groupOf.Length; seed++)
        {
            if (groupOf[seed] >= 0)
            {
                continue;
            }

            var (size, likeliest) = (1, Likeliest(moves, seed));
            (members[0], groupOf[seed]) = (seed, count);
            for (int done = 0; done < size && size < GroupSize; done++)
            {
                int state = members[done],
                    strongest = done == 0 ? likeliest : Likeliest(moves, state);
                for (
                    int entry = moves.Starts[state];
                    strongest >= 0 && entry < moves.Starts[state + 1] && size < GroupSize;
                    entry++
                )
                {
                    if (
                        groupOf[moves.Targets[entry]] < 0
                        && moves.Probabilities[entry] >= Strong * moves.Probabilities[strongest]
                    )
                    {
                        groupOf[members[size++] = moves.Targets[entry]] = count;
                    }
                }
            }

            groupOf[seed] = size == 1 && likeliest >= 0 ? groupOf[moves.Targets[likeliest]] : count++;
        }

        return (groupOf, count);
    }

    /// <summary>The entry of a state's likeliest move to another; −1 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Likeliest(StateRows moves, int state)
    {
        var (best, most) = (-1, 0.0);
        for (int entry = moves.Starts[state]; entry < moves.Starts[state + 1]; entry++)
        {
            if (moves.Probabilities[entry] > most && moves.Targets[entry] != state)
            {
                (best, most) = (entry, moves.Probabilities[entry]);
            }
        }

        return best;
    }

    /// <summary>Lets an even mass flow for a few steps, so that it gathers where the chain lingers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Weigh(LeakyChain chain)
    {
        var (moves, masses, next, leaving) = (
            chain.Moves,
            new double[chain.Count],
            new double[chain.Count],
            new double[chain.Count]
        );
        for (int state = 0; state < leaving.Length; state++)
        {
            (masses[state], leaving[state]) = (1, chain.Leaks[state]);
            for (int entry = moves.Starts[state]; entry < moves.Starts[state + 1]; entry++)
            {
                leaving[state] += moves.Targets[entry] == state ? 0 : moves.Probabilities[entry];
            }
        }

        double typical = Vectors.Mean(leaving);
        for (int sweep = 0; sweep < WeighingSweeps; sweep++, (masses, next) = (next, masses))
        {
            Array.Clear(next);
            for (int state = 0; state < leaving.Length; state++)
            {
                for (int entry = moves.Starts[state]; entry < moves.Starts[state + 1]; entry++)
                {
                    next[moves.Targets[entry]] +=
                        moves.Targets[entry] == state ? 0 : masses[state] * moves.Probabilities[entry];
                }
            }

            for (int state = 0; state < leaving.Length; state++)
            {
                double inertia = 0.5 * leaving[state] + 0.01 * typical;
                next[state] =
                    (next[state] + ((inertia + chain.Leaks[state]) * masses[state])) / (inertia + leaving[state]);
            }
        }

        return masses;
    }

    /// <summary>The chain of the groups, whose rates are the flows between them when each state holds its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static LeakyChain Join(Level level, int count)
    {
        var (moves, groupOf, weights) = (level.Chain.Moves, level.GroupOf, level.Weights);
        var (firstMember, nextMember, endOfSlot) = (new int[count], new int[groupOf.Length], new int[count]);
        for (int state = groupOf.Length - 1; state >= 0; state--)
        {
            (nextMember[state], firstMember[groupOf[state]]) = (firstMember[groupOf[state]], state + 1);
        }

        var (starts, leaks) = (new int[count + 1], new double[count]);
        var (targets, rates) = (
            GC.AllocateUninitializedArray<int>(moves.EntryCount),
            GC.AllocateUninitializedArray<double>(moves.EntryCount)
        );
        for (int group = 0, used = 0; group < count; starts[++group] = used)
        {
            for (int state = firstMember[group] - 1; state >= 0; state = nextMember[state] - 1)
            {
                leaks[group] += weights[state] * level.Chain.Leaks[state];
                for (int entry = moves.Starts[state]; entry < moves.Starts[state + 1]; entry++)
                {
                    var (target, flow) = (groupOf[moves.Targets[entry]], weights[state] * moves.Probabilities[entry]);
                    if (endOfSlot[target] > starts[group])
                    {
                        rates[endOfSlot[target] - 1] += flow;
                    }
                    else if (target != group)
                    {
                        (targets[used], rates[used]) = (target, flow);
                        endOfSlot[target] = ++used;
                    }
                }
            }
        }

        return new LeakyChain(new(StateRows.OneEach(count), leaks, starts, targets, rates), leaks, level.Chain.Limits);
    }
}
