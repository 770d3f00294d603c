using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Solves a leaky chain one strongly connected part at a time, by removing the part's types one by one (Grassmann, Taksar
/// and Heyman, 1985). It is Gaussian elimination without subtraction, so every probability keeps its relative accuracy,
/// however slowly the chain mixes. One instance can reduce chain after chain.
/// </summary>
internal sealed class StateReduction<T> : ILeakyChain<T>
    where T : struct, IComparable<T>
{
    private readonly Factors<T> factors = new();
    private SearchLimits limits = null!;
    private StateRows chain = null!;
    private StrongParts parts = null!;
    private EliminationPlan plan = null!;
    private T[] probabilities = [];
    private T[] leaks = [];
    private T[] byPosition = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StateReduction<T> Reduce(LeakyChain pattern, EliminationPlan order, T[] rates, T[] leakOfType)
    {
        (chain, parts, plan, limits) = (pattern.Moves, pattern.Parts, order, pattern.Limits);
        (leaks, probabilities) = (leakOfType, rates);
        Buffers.Reserve(ref byPosition, plan.Graph.Count);
        for (int node = 0; node < plan.Graph.Count; node++)
        {
            // To its part, a move into another part is a leak.
            byPosition[plan.PositionOf[node]] = Exits(plan.Graph.TypeOf[node], leaks).Rate;
        }

        factors.Reduce(plan, probabilities, byPosition, limits);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TotalCosts(T[] values)
    {
        for (int part = 0; part < parts.Count; part++)
        {
            CheckLimits(part);
            ReadOnlySpan<int> members = parts.Members(part);
            if (members is [int only])
            {
                var (rate, total) = Exits(only, values);
                values[only] = total / rate;
                continue;
            }

            int start = plan.StartOf(members);
            for (int at = start; at < start + members.Length; at++)
            {
                byPosition[at] = part == 0 ? values[plan.TypeAt(at)] : Exits(plan.TypeAt(at), values).Total;
            }

            factors.TotalCosts(plan.FrontsOf(start, members.Length), byPosition);
            for (int at = start; at < start + members.Length; at++)
            {
                values[plan.TypeAt(at)] = byPosition[at];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountVisits(T[] values)
    {
        for (int part = parts.Count - 1; part >= 0; part--)
        {
            CheckLimits(part);
            ReadOnlySpan<int> members = parts.Members(part);
            if (members is [int only])
            {
                PassOn(only, Scalar.IsZero(values[only]) ? default : values[only] / Exits(only, leaks).Rate, values);
                continue;
            }

            int start = plan.StartOf(members);
            for (int at = start; at < start + members.Length; at++)
            {
                byPosition[at] = values[plan.TypeAt(at)];
            }

            factors.CountVisits(plan.FrontsOf(start, members.Length), byPosition);
            for (int at = start; at < start + members.Length; at++)
            {
                PassOn(plan.TypeAt(at), byPosition[at], values);
            }
        }
    }

    /// <summary>The rate at which a type leaks or leaves its part, and its own value plus those that it leaves for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (T Rate, T Total) Exits(int type, T[] values)
    {
        var (targets, partOf, rate, total) = (chain.Targets, parts.PartOf, leaks[type], values[type]);
        for (int entry = chain.Starts[type], end = chain.Starts[type + 1], part = partOf[type]; entry < end; entry++)
        {
            if (partOf[targets[entry]] != part)
            {
                rate += probabilities[entry];
                total += probabilities[entry] * values[targets[entry]];
            }
        }

        return (rate, total);
    }

    /// <summary>Records a type's visits, and adds what they send to other parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassOn(int type, T visits, T[] values)
    {
        values[type] = visits;
        for (int entry = chain.Starts[type]; entry < chain.Starts[type + 1] && !Scalar.IsZero(visits); entry++)
        {
            if (parts.PartOf[chain.Targets[entry]] != parts.PartOf[type])
            {
                values[chain.Targets[entry]] += visits * probabilities[entry];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckLimits(int part)
    {
        if (!Scalar.IsDouble<T>() || part % 8_192 == 0)
        {
            limits.ThrowIfStopped();
        }
    }
}
