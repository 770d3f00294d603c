using System.Diagnostics;

namespace MarkovPolytope.Aifv.Search;

/// <summary>
/// A lower bound on the cost to go from any signature, made from one price for each level's nodes: what the unplaced
/// symbols would pay if they rented nodes at those prices, less the worth of the free nodes.
/// </summary>
/// <remarks>It holds for any prices with λ_l ≥ 2·λ_(l+1); docs/search.md has the argument.</remarks>
internal sealed class PriceBound
{
    // A tight length limit can make payments thousands of times the cost, so their rounding is taken off.
    private const double RoundingUnderLimit = 1e-15;

    private readonly TreeTask task;
    private readonly double shareKept;
    private readonly int firstLevel;
    private readonly int slotOffset;
    private readonly double[] prices = new double[SlotWindow.LevelCount];
    private readonly double[] rents;
    private readonly SlotChoices choices;

    // What the ranks from choices.End[s] on pay.
    private readonly double[] laterPayments;

    public PriceBound(TreeTask task, int firstSlot, Premiums premiums)
    {
        this.task = task;
        shareKept = task.Rules.MaxLength == TreeRules.NoLimit ? 1 : 1 - RoundingUnderLimit;
        Premiums = premiums;
        firstLevel = task.Slots.LevelOf(firstSlot);
        slotOffset = task.Window.LeafSlot(firstLevel);
        int horizon = premiums.ToPrices(firstLevel, prices),
            first = firstSlot - slotOffset,
            last = task.LastSlotOf(firstLevel, horizon);
        LastSlot = last + slotOffset;
        rents = new double[last + 1];
        PenaliseDeepNodes(horizon, first, last);
        Debug.Assert(
            Enumerable.Range(0, SlotWindow.Nowhere - 1).All(level => prices[level] >= 2 * prices[level + 1]),
            "Splitting a node never raises its worth, on which the bound rests."
        );
        task.Window.Rents(prices, last, rents);
        choices = new SlotChoices(last + 1);
        choices.Compute(task.Symbols.Of, task.Window.Cost, rents, first, last);
        laterPayments = new double[last + 1];
        for (int slot = last - 1; slot >= first; slot--)
        {
            laterPayments[slot] = PaymentInWindow(choices.Next[slot], choices.End[slot]);
        }
    }

    public Premiums Premiums { get; }

    /// <summary>The last slot at which the bound can be used.</summary>
    public int LastSlot { get; }

    public double PriceAt(int level) => prices[level - firstLevel];

    /// <summary>What the gate pays, if it lies below <paramref name="level"/>.</summary>
    public double GateRent(int level) => level < task.Type ? PriceAt(task.Type) - PriceAt(task.Type + 1) : 0;

    /// <summary>What the ranks from <paramref name="rank"/> on pay in the slots from <paramref name="slot"/> on.</summary>
    public double Payment(int slot, int rank) =>
        (firstLevel * task.Symbols.Tail[rank]) + (shareKept * PaymentInWindow(slot - slotOffset, rank));

    /// <summary>How much more the escape pays, from a slot on, because it must choose a leaf.</summary>
    public double EscapeRegret(int slot)
    {
        int rank = task.Rules.EscapeRank,
            first = slot - slotOffset;
        double onLeaf = double.PositiveInfinity;
        for (int leaf = LastSlot - slotOffset; leaf >= first; leaf -= task.Slots.PerLevel)
        {
            onLeaf = Math.Min(onLeaf, PaymentIn(leaf));
        }

        return (shareKept * onLeaf) - PaymentIn(choices.ChoiceOf(rank, first));

        double PaymentIn(int choice) => (task.Symbols.Of[rank] * task.Window.Cost[choice]) + rents[choice];
    }

    public double CostToGo(int slot, in Signature signature)
    {
        int level = task.Slots.LevelOf(slot);
        double bound = Payment(slot, signature.Placed) + GateRent(level);
        for (int below = 0; below <= task.Slots.Reach; below++)
        {
            bound -= PriceAt(level + below) * signature.Free[below];
        }

        return task.Rules.HasEscape && !signature.HasEscape ? bound + EscapeRegret(slot) : bound;
    }

    private double PaymentInWindow(int slot, int rank)
    {
        if (rank == task.Symbols.Count)
        {
            return 0;
        }

        slot = choices.ChoiceOf(rank, slot);
        int end = choices.End[slot];
        return (task.Window.Cost[slot] * task.Symbols.Between(rank, end))
            + (rents[slot] * (end - rank))
            + laterPayments[slot];
    }

    /// <summary>
    /// Below the gate's child every node must be used, so prices there may be negative. They fall by the least
    /// probability a level: no symbol gains by going deeper, and a master pays for freeing a node that nobody wants.
    /// </summary>
    private void PenaliseDeepNodes(int horizon, int firstSlot, int lastSlot)
    {
        double lightest = task.Symbols.Of[^1],
            atHorizon = 0;
        int firstPenalised = task.Type + 2 - firstLevel;
        if (horizon >= firstPenalised)
        {
            task.Window.Rents(prices, lastSlot, rents);
            for (int slot = firstSlot; slot < lastSlot; slot++)
            {
                atHorizon = Math.Min(atHorizon, (lightest * (task.Window.Cost[slot] - horizon)) + rents[slot]);
            }
        }

        for (int level = Math.Max(horizon, firstPenalised); level < SlotWindow.Nowhere; level++)
        {
            prices[level] = atHorizon - (lightest * (level - horizon));
        }
    }
}
