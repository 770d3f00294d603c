namespace MarkovPolytope.Checker;

/// <summary>A region that a rule leaves, and the cost of the letters that lead to it.</summary>
internal readonly record struct Branch(BigInteger Cost, int Region);

/// <summary>A way to seat one symbol at the root of a region.</summary>
/// <param name="Mode">The mode in which the code goes on.</param>
/// <param name="Rest">What stays free; null if nothing does.</param>
internal sealed record Seat(int Mode, Branch? Rest);

/// <summary>A set of paths that are free for symbols. A tree seats one at its root, or splits it by the first letter.</summary>
internal sealed record Region(Seat[] Seats, Branch[] Split);

/// <summary>Rules that make every tree of a family, and perhaps more. Region k is the whole of a tree of mode k.</summary>
/// <remarks>A branch that costs nothing leads to a later region.</remarks>
internal sealed record Grammar(Region[] Regions, int ModeCount)
{
    /// <summary>Region 0 is a free node, and region j has the node j zeros below it without its 0-child.</summary>
    /// <remarks>Under a limit on the length, each level has regions of its own.</remarks>
    public static Grammar OfAifvModes(CodeRules rules)
    {
        int count = rules.TreeCount!.Value,
            levels = rules.MaxLength + 1 ?? 1;
        var (zero, one) = (rules.Channel.States[0][0].Cost, rules.Channel.States[0][1].Cost);
        Work.Spend(2_000L * levels * count);
        return new Grammar(
            [.. Enumerable.Range(0, levels * count).Select(region => Make(region / count, region % count))],
            count
        );

        Region Make(int level, int mode)
        {
            Branch? To(int zeros, int ones, int region) =>
                level + zeros + ones > rules.MaxLength
                    ? null
                    : new Branch(
                        (zeros * zero) + (ones * one),
                        region + (rules.MaxLength is null ? 0 : (level + zeros + ones) * count)
                    );

            // Where the zeros end on the node that lacks its 0-child, what is free is its 1-child.
            Branch? Below(int zeros) =>
                mode == 0 ? To(zeros, 0, 0)
                : zeros == mode ? To(zeros, 1, 0)
                : To(zeros, 0, mode - zeros);

            // The paper's trees have no seat that takes the whole of mode k. Those of a channel code do.
            IEnumerable<Seat> seats =
                from next in Enumerable.Range(0, count)
                where mode == 0 || (next > 0 && (next < mode || (next == mode && !rules.IsAifv)))
                select new Seat(next, next == mode ? null : Below(next + 1));
            return new Region([.. seats], [.. new[] { Below(1), To(0, 1, 0) }.OfType<Branch>()]);
        }
    }
}
