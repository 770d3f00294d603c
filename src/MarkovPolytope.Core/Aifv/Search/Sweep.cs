using System.Diagnostics;
using MarkovPolytope.Aifv.Search.Pricing;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search;

/// <summary>What a sweep found. Its costs are measured from the cost of the tree to beat.</summary>
/// <param name="Better">The cheapest tree found that beats it, if any.</param>
/// <param name="LowerBound">At most the cost of every tree.</param>
/// <param name="IsComplete">Whether nothing was dropped for want of room or work.</param>
internal readonly record struct SweepResult(TreeShape? Better, double LowerBound, bool IsComplete);

/// <summary>
/// Dynamic programming over signatures, one slot at a time, keeping only the partial trees whose bound says that
/// they may beat a given tree. If more than a given width of them remain, it keeps the most promising.
/// </summary>
internal sealed class Sweep(TreeTask task, PriceSolver pricer, WorkMeter meter, ExactCosts? exact, SweepSpace space)
{
    // A proof keeps whatever comes within this share of the cost left: thousands of times the rounding in a bound.
    private const double ProofMargin = 1e-12;

    // Solving for new prices takes about as long as extending this many partial trees.
    private const int PartialsPerPricing = 48;

    // With so many symbols left, trees that must waste a node later can crowd out all others. With fewer they do no
    // harm, and dropping them would change which of two equally cheap codes a source has always been given.
    private const int LongTail = 2_048;

    private readonly BoundPool pool = new(task);
    private readonly int symbolCount = task.Symbols.Count;
    private readonly int escapeRank = task.Rules.EscapeRank;
    private Layer current = space.First;
    private Layer next = space.Second;
    private Trail trail = null!;
    private (Partial Tree, int Slot, List<Slot> Ending)? best;
    private int width;
    private int slot;
    private int level;
    private int degree;
    private int capacity;
    private bool endsLevel;
    private double slotCost;
    private double slack;

    // A bound at or above the goal cannot improve enough. The cutoff is lower while the next layer is full.
    private double goal;
    private double cutoff;
    private double lowestDropped;
    private bool isComplete;
    private int likelyEnd;
    private int pricingCredit;
    private int evaluations;

    // A better tree wins by a whole grain. Where that is above the margin, mere ties are dropped, of which plateaus have very many.
    private double ProofGoal => -exact!.Grain / 2;

    public SweepResult Run(PriceBound rootBound, double costToBeat, Trail trail, double slack, int width)
    {
        (this.trail, this.slack, this.width) = (trail, slack, width);
        (best, goal, lowestDropped, isComplete, pricingCredit) = (null, exact is null ? -slack : ProofGoal, 0, true, 0);
        pool.Reset(rootBound);
        current.Clear(1);
        current.FindOrAdd(Signature.Root, out _) = new Partial
        {
            Signature = Signature.Root,
            Step = Trail.Root,
            Cost = -costToBeat,
            Bound = double.NegativeInfinity,
        };
        for (slot = 0; current.Count > 0; slot++)
        {
            SlotOrder order = task.Slots;
            (level, degree, capacity) = (order.LevelOf(slot), order.DegreeOf(slot), order.CapacityOf(slot));
            (slotCost, endsLevel) = (order.CostOf(slot), order.EndsLevel(slot));
            if (level == task.Rules.MaxLength)
            {
                FinishLayer();
                break;
            }

            Reprice();
            if (!ExtendLayer())
            {
                Drop(current.DropFrom(double.NegativeInfinity));
                isComplete = false;
                break;
            }

            (current, next) = (next, current);
        }

        return best is var (tree, lastSlot, ending)
            ? new SweepResult(
                task.ShapeOf([.. trail.SlotsOf(tree, lastSlot), .. ending], tree.Signature.EscapeLevel),
                Math.Min(lowestDropped, tree.Cost),
                isComplete
            )
            : new SweepResult(null, lowestDropped, isComplete);
    }

    private void Drop(double bound) => lowestDropped = Math.Min(lowestDropped, bound);

    /// <summary>An escape that is out of order can weigh more than all the symbols that are counted as unplaced.</summary>
    private double MarginAt(int placed, bool hasEscape) =>
        exact is null
            ? 0
            : ProofMargin
                * (level + 1)
                * (task.Symbols.Tail[placed] + (hasEscape || escapeRank < 0 ? 0 : task.Symbols.Of[escapeRank]));

    /// <summary>Finds the best prices for some of the layer's partial trees, and applies them to all. Success earns more tries.</summary>
    private void Reprice()
    {
        Premiums? fallback = pool.Count > 0 ? pool.Highest(slot, current.Partials[0].Signature).Premiums : null;
        pool.Expire(slot);
        pricingCredit += current.Count;
        for (
            int attempt = 0;
            current.Count > 0 && (pool.Count == 0 || pricingCredit >= PartialsPerPricing + (current.Count / 4));
            attempt++
        )
        {
            int before = current.Count;
            Signature sample = current
                .Partials[attempt == 0 ? IndexOfLowestBound() : (int)(attempt * 0.618034 % 1 * before)]
                .Signature;
            var bound = new PriceBound(
                task,
                slot,
                pricer.Solve(slot, sample, pool.Count > 0 ? pool.Highest(slot, sample).Premiums : fallback!)
            );
            pool.Add(bound, slot, current.Partials);
            foreach (ref Partial partial in current.Partials)
            {
                partial.Bound = Math.Max(
                    partial.Bound,
                    partial.Cost
                        + bound.CostToGo(slot, partial.Signature)
                        - MarginAt(partial.Signature.Placed - partial.Unrecorded, partial.Signature.HasEscape)
                );
            }

            Drop(current.DropFrom(goal));
            meter.Add(before + bound.LastSlot - slot);
            pricingCredit += (4 * (before - current.Count)) - PartialsPerPricing - (before / 2);
        }
    }

    private int IndexOfLowestBound()
    {
        Span<Partial> partials = current.Partials;
        int lowest = 0;
        for (int i = 1; i < partials.Length; i++)
        {
            lowest = partials[i].Bound < partials[lowest].Bound ? i : lowest;
        }

        return lowest;
    }

    /// <summary>Fills the next layer. False if the work or the memory ran out first.</summary>
    private bool ExtendLayer()
    {
        next.Clear(current.Count);
        pool.SelectSlot(slot);
        cutoff = goal;
        foreach (ref Partial parent in current.Partials)
        {
            if (meter.IsSpent || trail.IsFull)
            {
                return false;
            }

            evaluations = 0;
            trail.Record(ref parent, slot - 1);
            Extend(parent);
            meter.Add(evaluations * (exact?.WorkFactor ?? 1));
        }

        NarrowTo(width);
        return true;
    }

    /// <summary>On the deepest level allowed, all the symbols left become leaves.</summary>
    private void FinishLayer()
    {
        foreach (ref Partial parent in current.Partials)
        {
            trail.Record(ref parent, slot - 1);
            Finish(Child(parent, symbolCount - parent.Signature.Placed), []);
        }
    }

    /// <summary>The bound is convex in the count placed, so the counts worth keeping lie in one run around the best.</summary>
    private void Extend(in Partial parent)
    {
        bool isOutOfOrder = EscapeSeats.Exchange(escapeRank, parent.Signature) is not null;
        if (!isOutOfOrder && Dive.IsNegligible(task, slot, parent.Signature, slack))
        {
            FinishRoughly(parent);
            return;
        }

        int placed = parent.Signature.Placed,
            most = Math.Min(Math.Min(parent.Signature.Free[0], capacity), symbolCount - placed);

        // An escape that went ahead of its rank could have waited for any further leaf up to that rank.
        most = isOutOfOrder && parent.Signature.HasEscape && degree == 0 ? 0 : most;
        if (placed + most == symbolCount)
        {
            Finish(Child(parent, most--), []);
        }

        pool.SelectParent(parent.Signature);
        int fewest = degree == 0 && symbolCount - placed >= LongTail
                ? parent.Signature.FewestLeaves(level, task.Type, symbolCount)
                : 0,
            start = Math.Max(fewest, BestCount(parent, most));
        for (int count = start; count <= most && Offer(parent, count); count++) { }

        for (int count = start - 1; count >= fewest && Offer(parent, count); count--) { }
    }

    /// <summary>Gallops from where the last parent was best, then bisects.</summary>
    private int BestCount(in Partial parent, int most)
    {
        int low = 0,
            high = most,
            probe = likelyEnd - parent.Signature.Placed;
        for (int step = 1; low < high; step *= 2)
        {
            probe = step > 4 ? (low + high) / 2 : Math.Clamp(probe, low, high - 1);
            if (BoundOf(parent, probe + 1) < BoundOf(parent, probe))
            {
                (low, probe) = (probe + 1, probe + step);
            }
            else
            {
                (high, probe) = (probe, probe - step);
            }

            step = Math.Min(step, 8);
        }

        likelyEnd = low == 0 ? 0 : parent.Signature.Placed + low;
        return low;
    }

    private double BoundOf(in Partial parent, int count)
    {
        evaluations++;
        int placed = parent.Signature.Placed;
        return parent.Cost
            + (slotCost * task.Symbols.Between(placed, placed + count))
            + pool.CostToGo(count, placed + count);
    }

    private Partial Child(in Partial parent, int count)
    {
        Partial child = parent;
        child.Cost += slotCost * task.Symbols.Between(parent.Signature.Placed, parent.Signature.Placed + count);
        child.Unrecorded = count;
        child.Signature.Place(degree, count);
        if (CanTakeEscape(child) && child.Signature.Placed > escapeRank)
        {
            child.Signature.EscapeLevel = level;
        }

        Debug.Assert(child.Signature.Free[0] >= 0 && child.Signature.Placed <= symbolCount, "The count fits.");
        return child;
    }

    private bool CanTakeEscape(in Partial child) =>
        escapeRank >= 0 && degree == 0 && child.Unrecorded > 0 && !child.Signature.HasEscape;

    /// <summary>Adds a child to the next layer. False if its bound rules it out, and with it the counts beyond.</summary>
    private bool Offer(in Partial parent, int count)
    {
        double bound = BoundOf(parent, count) - MarginAt(parent.Signature.Placed, parent.Signature.HasEscape);
        if (bound >= cutoff)
        {
            Drop(bound);
            return false;
        }

        Partial child = Child(parent, count);
        child.Bound = bound;
        int childLevel = endsLevel ? level + 1 : level;
        if (endsLevel)
        {
            child.Signature.Descend(level, task.Type);
        }

        if (
            task.CanFinish(child.Signature, childLevel)
            && !child.Signature.MustWaste(childLevel, task.Type, symbolCount)
        )
        {
            Keep(child);
            if (CanTakeEscape(child))
            {
                child.Signature.EscapeLevel = level;
                Keep(child);
            }
        }

        return true;
    }

    private void Keep(Partial child)
    {
        if (escapeRank >= 0)
        {
            ChargeForEscape(ref child);
            if (child.Bound >= cutoff)
            {
                Drop(child.Bound);
                return;
            }
        }

        evaluations += 2;
        ref Partial kept = ref next.FindOrAdd(child.Signature, out bool isNew);
        if (isNew || trail.IsCheaper(child, slot, kept, slot))
        {
            kept = child;
        }

        if (next.Count >= 2 * width)
        {
            NarrowTo(width);
        }
    }

    /// <summary>Adds what the escape's being out of order costs up to the next slot, and what it must still pay for a leaf.</summary>
    private void ChargeForEscape(ref Partial child)
    {
        var (count, placed) = (child.Unrecorded, child.Signature.Placed);
        if (!child.Signature.HasEscape)
        {
            evaluations += 2;
            child.Bound += pool.CostToGo(count, placed, awaitsEscape: true) - pool.CostToGo(count, placed);
        }

        if (EscapeSeats.Exchange(escapeRank, child.Signature) is var (heavier, lighter))
        {
            double surcharge =
                (task.Slots.CostOf(slot + 1) - slotCost) * (task.Symbols.Of[heavier] - task.Symbols.Of[lighter]);
            child.Cost += surcharge;
            child.Bound += surcharge;
        }
    }

    private void NarrowTo(int count)
    {
        if (next.Count > count)
        {
            evaluations += 2 * next.Count;
            cutoff = Math.Min(cutoff, next.Narrow(count));
            Drop(cutoff);
            isComplete = false;
        }
    }

    private void FinishRoughly(in Partial parent)
    {
        Drop(parent.Bound);
        if (parent.Bound < goal)
        {
            List<Slot> ending = Dive.Finish(task, slot, parent.Signature);
            evaluations += symbolCount / 16;
            Finish(parent with { Cost = parent.Cost + task.CostOf(ending) }, ending);
        }
    }

    private void Finish(in Partial tree, List<Slot> ending)
    {
        if (
            tree.Signature.CanFinish(level, task.Type, symbolCount)
            && EscapeSeats.Exchange(escapeRank, tree.Signature) is null
            && (
                best is var (other, otherSlot, _)
                    ? trail.IsCheaper(tree, slot, other, otherSlot)
                    : trail.BeatsTarget(tree, slot)
            )
        )
        {
            best = (tree, slot, ending);

            // A proof keeps its goal, since its margins hold only next to the tree to beat.
            goal = exact is null ? tree.Cost - slack : goal;
            cutoff = Math.Min(cutoff, goal);
        }
    }
}
