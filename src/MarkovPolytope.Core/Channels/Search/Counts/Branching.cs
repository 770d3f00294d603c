using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Counts;

/// <summary>Goes through the choices of one schedule depth first, and leaves each draft whose bound is too high.</summary>
/// <remarks>What a pass learns of a signature holds for all drafts that share it, and for later passes too.</remarks>
internal sealed class Branching
{
    // Limits on memory: some hundred megabytes each at the very worst.
    private const int MaxSignatureEntries = 1 << 24;
    private const int MaxTableauEntries = 1 << 24;

    private readonly Schedule schedule;
    private readonly RankedProbabilities symbols;
    private readonly AifvSource source;
    private readonly WorkMeter meter;
    private readonly Relaxation relaxation;
    private readonly List<Frame> frames = [];
    private readonly Dictionary<int[], Known> known = new(SequenceComparer.Instance);
    private readonly int[] taken;
    private readonly Draft probe;
    private long signatureEntries;
    private double slack;
    private double share;
    private BigInteger? leastExactCost;

    /// <param name="schedule">The steps.</param>
    /// <param name="symbols">The probabilities.</param>
    /// <param name="source">The same as exact weights.</param>
    /// <param name="meter">Counts the work.</param>
    /// <param name="firstProbability">The probability for which the first seat would be ideal.</param>
    public Branching(
        Schedule schedule,
        RankedProbabilities symbols,
        AifvSource source,
        WorkMeter meter,
        double firstProbability
    )
    {
        (this.schedule, this.symbols, this.source, this.meter) = (schedule, symbols, source, meter);
        relaxation = new Relaxation(schedule, symbols, meter);
        taken = new int[schedule.Steps.Length];
        probe = new Draft(schedule, symbols, source);
        var (root, tableau, prices) = FrameAt(0);
        root.Start();
        root.SkipIdleChoices();
        relaxation.Start(tableau, prices, firstProbability);
        relaxation.Settle(tableau, 0, 0, 0, root.Step);
        relaxation.Solve(tableau, prices, root.Step);
        LowerBound = root.IsFinished ? root.Cost : prices.Bound(root);
    }

    /// <summary>No tree costs less.</summary>
    public double LowerBound { get; private set; }

    /// <summary>The cost of the best tree that is known, found here or not.</summary>
    public double UpperBound { get; set; } = double.PositiveInfinity;

    /// <summary>The choices of the best tree that was found here, if any was.</summary>
    public int[]? Best { get; private set; }

    /// <summary>The least charge of a draft that reached the horizon with symbols and room left, and its choices.</summary>
    public (double Cost, int[]? Choices) Unfinished { get; private set; } = (double.PositiveInfinity, null);

    /// <summary>Whether the last pass left something out for want of work or memory.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>What further passes can hope to bring <see cref="LowerBound"/> up to.</summary>
    public double Ceiling => Math.Min(UpperBound, Unfinished.Cost);

    private double Cutoff => Ceiling - Math.Max(slack, share > 0 ? share * (Ceiling - LowerBound) : slack);

    /// <summary>Looks for trees that beat the best by more than a slack, and by more than a share of the gap.</summary>
    /// <remarks>With a slack below 0, all trees within that much of the best are compared exactly.</remarks>
    public void Pass(double slack, double share)
    {
        (this.slack, this.share, WasCutShort) = (slack, share, false);
        LowerBound = Math.Max(LowerBound, CostIfEnded(frames[0].Draft) ?? Explore(0, LowerBound, 0));
    }

    private Frame FrameAt(int depth)
    {
        if (depth == frames.Count)
        {
            frames.Add(new(new Draft(schedule, symbols, source), new Tableau(), new Prices(schedule, symbols)));
        }

        return frames[depth];
    }

    /// <summary>Tries each count for a frame's choice, outward from the relaxed one.</summary>
    /// <returns>A lower bound on the trees that go on from its draft.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Explore(int depth, double bound, long tableauEntries)
    {
        var (draft, tableau, _) = frames[depth];
        double relaxed = Relaxation.Taken(tableau, draft.Step, draft.Count);
        int down = (int)relaxed;
        int up = down + 1;
        double least = double.PositiveInfinity;
        while (down >= 0 || up <= draft.Count)
        {
            if (bound >= Cutoff || meter.IsSpent || tableauEntries > MaxTableauEntries)
            {
                WasCutShort |= bound < Cutoff;
                return bound;
            }

            bool goesUp = down < 0 || (up <= draft.Count && up - relaxed < relaxed - down);
            var (cost, isLast) = Try(depth, goesUp ? up++ : down--, goesUp ? 1 : -1, tableauEntries + tableau.Capacity);
            least = Math.Min(least, cost);
            (down, up) =
                !isLast ? (down, up)
                : goesUp ? (down, int.MaxValue)
                : (-1, up);
        }

        return Math.Max(bound, least);
    }

    /// <returns>A lower bound for this count, and whether it holds too for all counts farther in the direction.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Bound, bool IsLast) Try(int depth, int count, int direction, long tableauEntries)
    {
        var (parent, parentTableau, parentPrices) = frames[depth];
        var (draft, tableau, prices) = FrameAt(depth + 1);
        draft.Follow(parent, count);
        meter.Add(8);
        double bound = parentPrices.Bound(draft);
        if (bound >= Cutoff)
        {
            return (bound, Rises(parentPrices, parent, count + direction, draft.Step, bound));
        }

        draft.SkipIdleChoices();
        taken[parent.Step] = count;
        taken.AsSpan((parent.Step + 1)..draft.Step).Clear();
        if (CostIfEnded(draft) is { } cost)
        {
            return (cost, false);
        }

        int[] signature = draft.Signature();
        if (
            known.TryGetValue(signature, out Known old)
            && (draft.Cost + old.CostToGo >= Cutoff || draft.ExactCost >= old.ExactCost)
        )
        {
            return (draft.Cost + old.CostToGo, false);
        }

        tableau.CopyFrom(parentTableau);
        meter.Add(20 + (tableau.Size / (4 * Work.StepsPerUnit)));
        relaxation.Settle(tableau, parent.Step, count, parent.Count - count, draft.Step);
        relaxation.Solve(tableau, prices, draft.Step);
        bound = prices.Bound(draft);
        bool isLast = bound >= Cutoff && Rises(prices, parent, count + direction, draft.Step, bound);
        bound = bound >= Cutoff ? bound : Explore(depth + 1, bound, tableauEntries);
        if ((signatureEntries += signature.Length + 16) <= MaxSignatureEntries)
        {
            known[signature] = new(bound - draft.Cost, slack < 0 ? draft.ExactCost : null);
        }

        return (bound, isLast);
    }

    /// <summary>At one step and one set of prices, the bound is convex in the count. Once it rises, it keeps rising.</summary>
    private bool Rises(Prices prices, Draft parent, int nextCount, int step, double bound)
    {
        if (nextCount < 0 || nextCount > parent.Count)
        {
            return true;
        }

        // The counts differ only in what they send on, so the same choices are idle unless one of these gets a node.
        probe.Follow(parent, nextCount);
        if (probe.Step < step)
        {
            probe.SkipIdleChoices();
        }

        return probe.Step == step && prices.Bound(probe) >= bound;
    }

    /// <summary>Takes note of a draft that has no choice left, and gives its cost.</summary>
    private double? CostIfEnded(Draft draft)
    {
        if (draft.IsFinished)
        {
            bool isBest =
                slack < 0 ? draft.Cost < Cutoff && !(draft.ExactCost >= leastExactCost) : draft.Cost < UpperBound;
            if (isBest)
            {
                (Best, UpperBound) = (taken[..draft.Step], Math.Min(UpperBound, draft.Cost));
                leastExactCost = draft.ExactCost;
            }

            return draft.Cost;
        }

        if (!draft.HasRoom)
        {
            return double.PositiveInfinity;
        }

        if (draft.Step < taken.Length)
        {
            return null;
        }

        Unfinished = draft.Cost < Unfinished.Cost ? (draft.Cost, [.. taken]) : Unfinished;
        return draft.Cost;
    }

    private sealed record Frame(Draft Draft, Tableau Tableau, Prices Prices);

    /// <summary>A bound on finishing a signature; in an exact pass, also the cost with which it was searched.</summary>
    private readonly record struct Known(double CostToGo, BigInteger? ExactCost);
}
