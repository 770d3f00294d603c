using MarkovPolytope.Aifv.Search;

namespace MarkovPolytope.Aifv;

/// <summary>Lists every shape of one type that wastes no deep node. The lowest tree over any point of the cube is among them.</summary>
internal static class ShapeEnumerator
{
    public static IEnumerable<TreeShape> All(int symbolCount, int treeCount, int type, TreeRules rules)
    {
        var order = SlotOrder.At(TreeProblem.IdealPoint(treeCount), null);
        var pending = new Stack<(int Slot, Signature Signature, Slot[] Filled)>([(0, Signature.Root, [])]);
        while (pending.TryPop(out var partial))
        {
            int level = order.LevelOf(partial.Slot),
                degree = order.DegreeOf(partial.Slot),
                nextLevel = order.LevelOf(partial.Slot + 1);
            for (
                int count = 0;
                count <= Math.Min(partial.Signature.Free[0], symbolCount - partial.Signature.Placed);
                count++
            )
            {
                Signature signature = partial.Signature;
                signature.Place(degree, count);
                Slot[] filled = count == 0 ? partial.Filled : [.. partial.Filled, order.Filled(partial.Slot, count)];
                if (signature.Placed == symbolCount)
                {
                    if (
                        filled.Any(slot => slot.Degree == 0)
                        && signature.CanFinish(level, type, symbolCount)
                        && !signature.MustWaste(level, type, symbolCount)
                    )
                    {
                        foreach (TreeShape shape in EscapeSeats.Shapes(type, filled, rules.EscapeRank))
                        {
                            yield return shape;
                        }
                    }

                    continue;
                }

                if (nextLevel > level)
                {
                    signature.Descend(level, type);
                }

                // With room for every symbol on this level, going deeper only costs.
                bool hasRoomForAll = degree == 0 && partial.Signature.Free[0] > symbolCount - partial.Signature.Placed;
                if (
                    !hasRoomForAll
                    && rules.CanFinish(signature, nextLevel, type, symbolCount)
                    && (level < rules.MaxLength)
                    && !signature.MustWaste(nextLevel, type, symbolCount)
                )
                {
                    pending.Push((partial.Slot + 1, signature, filled));
                }
            }
        }
    }
}
