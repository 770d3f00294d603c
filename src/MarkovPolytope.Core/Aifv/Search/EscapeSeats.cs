namespace MarkovPolytope.Aifv.Search;

/// <summary>
/// The escape must be a leaf, so it may have to take a slot ahead of likelier symbols, or after less likely ones. The
/// search counts symbols in slots as if they were in order, and pays for the escape being out of order as it goes.
/// </summary>
internal static class EscapeSeats
{
    /// <summary>
    /// While the escape is out of order, the unplaced symbols include the rank Heavier where they would have had the
    /// rank Lighter. Null while they are the least likely ones.
    /// </summary>
    public static (int Heavier, int Lighter)? Exchange(int escapeRank, in Signature signature) =>
        escapeRank < 0 ? null
        : signature.HasEscape ? (signature.Placed <= escapeRank ? (signature.Placed - 1, escapeRank) : null)
        : signature.Placed > escapeRank ? (escapeRank, signature.Placed)
        : null;

    /// <summary>The trees with these counts that may be cheapest: the escape is on the last leaf up to its rank, or the first after it.</summary>
    /// <param name="type">The tree's type.</param>
    /// <param name="filled">The slots in order of cost.</param>
    /// <param name="escapeRank">−1 if there is no escape.</param>
    /// <param name="level">The escape's level, or 0 if that is open.</param>
    public static IEnumerable<TreeShape> Shapes(int type, Slot[] filled, int escapeRank, int level = 0)
    {
        if (escapeRank < 0)
        {
            return [new TreeShape(type, filled)];
        }

        int own = 0;
        for (int end = filled[0].Count; end <= escapeRank; end += filled[own].Count)
        {
            own++;
        }

        int[] seats =
            level > 0
                ? [Array.FindIndex(filled, slot => (slot.Level, slot.Degree) == (level, 0))]
                :
                [
                    Array.FindLastIndex(filled, own, slot => slot.Degree == 0),
                    Array.FindIndex(filled, own, slot => slot.Degree == 0),
                ];

        // Without any leaf, the last master becomes one. Above the gate it moves under the gate, which is then unused.
        return seats.Max() < 0
            ? [Seated(filled.Length - 1, Math.Max(filled[^1].Level, type + 1))]
            : seats.Where(seat => seat >= 0).Distinct().Select(seat => Seated(seat, filled[seat].Level));

        TreeShape Seated(int seat, int seatLevel)
        {
            List<Slot> before = [],
                after = [];
            for (int i = 0, rank = 0; i < filled.Length; i++)
            {
                int count = filled[i].Count - (i == seat ? 1 : 0),
                    likelier = Math.Clamp(escapeRank - rank, 0, count);
                before.Add(filled[i] with { Count = likelier });
                after.Add(filled[i] with { Count = count - likelier });
                rank += count;
            }

            return new TreeShape(type, Joined([.. before, new Slot(seatLevel, 0, 1), .. after]));
        }
    }

    private static Slot[] Joined(Slot[] runs)
    {
        var joined = new List<Slot>();
        foreach (Slot run in runs.Where(run => run.Count > 0))
        {
            if (joined is [.., var last] && (last.Level, last.Degree) == (run.Level, run.Degree))
            {
                joined[^1] = last with { Count = last.Count + run.Count };
            }
            else
            {
                joined.Add(run);
            }
        }

        return [.. joined];
    }
}
