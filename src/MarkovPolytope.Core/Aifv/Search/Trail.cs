using System.Numerics;

namespace MarkovPolytope.Aifv.Search;

/// <summary>The slots filled by all the partial trees of a sweep, linked back to the root; with exact costs when proving.</summary>
internal sealed class Trail(TreeTask task, ExactCosts? exact, BigInteger exactCostToBeat, SweepSpace space)
{
    public const int Root = 0;

    private const long MaxBytes = 48 << 20;

    private readonly SlotOrder order = task.Slots;
    private readonly int escapeRank = task.Rules.EscapeRank;
    private readonly List<(int Previous, int Slot, int Count)> steps = Restarted(space.Steps);
    private readonly List<BigInteger> exactCosts = [-exactCostToBeat];
    private readonly long bytesPerStep = 12 + (exact is null ? 0 : 48 + (exactCostToBeat.GetBitLength() / 8));

    public bool IsFull => steps.Count * bytesPerStep > MaxBytes;

    /// <summary>Puts a partial tree's last placement, made in <paramref name="slot"/>, on the trail.</summary>
    public void Record(ref Partial partial, int slot)
    {
        if (partial.Unrecorded == 0 && (exact is null || EscapeSeats.Exchange(escapeRank, partial.Signature) is null))
        {
            return;
        }

        if (exact is not null)
        {
            // Rounding afresh keeps the error small beside what is left to place, however little that is.
            exactCosts.Add(ExactCost(partial, slot));
            partial.Cost = exact.ToDouble(exactCosts[^1]);
        }

        steps.Add((partial.Step, slot, partial.Unrecorded));
        (partial.Step, partial.Unrecorded) = (steps.Count - 1, 0);
    }

    /// <summary>Compares two partial trees that were last extended in the given slots.</summary>
    public bool IsCheaper(in Partial partial, int slot, in Partial other, int otherSlot) =>
        exact is null ? partial.Cost < other.Cost : ExactCost(partial, slot) < ExactCost(other, otherSlot);

    public bool BeatsTarget(in Partial tree, int slot) =>
        exact is null ? tree.Cost < 0 : ExactCost(tree, slot).Sign < 0;

    public List<Slot> SlotsOf(in Partial tree, int slot)
    {
        List<Slot> slots = tree.Unrecorded > 0 ? [order.Filled(slot, tree.Unrecorded)] : [];
        for (int step = tree.Step; step != Root; step = steps[step].Previous)
        {
            slots.Add(order.Filled(steps[step].Slot, steps[step].Count));
        }

        slots.RemoveAll(filled => filled.Count == 0);
        slots.Reverse();
        return slots;
    }

    private static List<(int, int, int)> Restarted(List<(int, int, int)> steps)
    {
        steps.Clear();
        steps.Add(default);
        return steps;
    }

    private BigInteger ExactCost(in Partial partial, int slot)
    {
        BigInteger cost = exactCosts[partial.Step];
        if (partial.Unrecorded > 0)
        {
            cost += exact!.Of(order.Filled(slot, partial.Unrecorded), partial.Signature.Placed - partial.Unrecorded);
        }

        return EscapeSeats.Exchange(escapeRank, partial.Signature) is var (heavier, lighter)
            ? cost + exact!.OfExchange(order.Filled(slot, 1), order.Filled(slot + 1, 1), heavier, lighter)
            : cost;
    }
}
