using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search.Pricing;

/// <summary>Assigns all symbols afresh at given rents, so that a step can jump over thousands of breakpoints.</summary>
internal sealed class TrialAssignment(TreeTask task)
{
    private readonly SlotChoices choices = new(task.Window.Cost.Length);
    private readonly Assignment trial = new(task.Window.Cost.Length);

    /// <summary>The assignment found by the last call of <see cref="TryAssign"/>.</summary>
    public Assignment Result => trial;

    /// <summary>Gives each symbol its cheapest slot, and keeps the old ties. False if they no longer hold.</summary>
    public bool TryAssign(Assignment old, double[] rents, int firstSlot, int lastSlot, int placed)
    {
        RankedProbabilities symbols = task.Symbols;
        choices.Compute(symbols.Of, task.Window.Cost, rents, firstSlot, lastSlot);
        trial.Clear();
        int rank = placed,
            slot = firstSlot;
        for (int edge = 1; edge < old.Count; edge++)
        {
            if (!old.IsTied(edge))
            {
                continue;
            }

            int group = old[edge].FirstGroup;
            if (!AssignUpTo(symbols.GroupStart[group]) || !trial.TryAppend(old[edge - 1].Slot, group, group))
            {
                return false;
            }

            slot = choices.ChoiceOf(symbols.GroupStart[group + 1] - 1, slot);
            bool choosesTiedSlot = slot == old[edge - 1].Slot;
            for (; old.IsTied(edge) && old[edge].FirstGroup == group; edge++)
            {
                choosesTiedSlot |= slot == old[edge].Slot;
                trial.TryAppend(old[edge].Slot, group, group);
            }

            (edge, rank) = (edge - 1, symbols.GroupStart[group + 1]);
            if (!choosesTiedSlot)
            {
                return false;
            }
        }

        return AssignUpTo(symbols.Count);

        bool AssignUpTo(int end)
        {
            for (; rank < end; rank = Math.Min(choices.End[slot], end))
            {
                slot = choices.ChoiceOf(rank, slot);
                if (
                    !trial.TryAppend(slot, symbols.GroupOf[rank], symbols.GroupOf[Math.Min(choices.End[slot], end) - 1])
                )
                {
                    return false;
                }
            }

            return true;
        }
    }
}
