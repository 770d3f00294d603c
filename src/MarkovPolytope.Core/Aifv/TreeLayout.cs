namespace MarkovPolytope.Aifv;

/// <summary>Turns a shape into the nodes of a tree that meets the paper's definition, from the deepest level up.</summary>
/// <remarks>
/// Where the shape leaves a node unused, the subtree beside it moves up or the master above it becomes a leaf. If 0^k1 would be
/// unused, the lightest symbol moves there. So a tree's cost is always taken from its own codewords, not from the shape.
/// </remarks>
internal static class TreeLayout
{
    public static CodeTrie Build(TreeShape shape) =>
        TryBuild(shape.Type, shape.Slots)
        ?? TryBuild(
            shape.Type,
            [
                .. shape.Slots[..^1],
                shape.Slots[^1] with
                {
                    Count = shape.Slots[^1].Count - 1,
                },
                new Slot(shape.Type + 1, 0, 1),
            ]
        )!;

    /// <returns>Null if there is nothing to put under the gate.</returns>
    private static CodeTrie? TryBuild(int type, Slot[] slots)
    {
        int rank = 0;
        var mastersOn = slots
            .SelectMany(slot => Enumerable.Repeat(slot, slot.Count))
            .Select(slot => (slot.Level, slot.Degree, Rank: rank++))
            .ToLookup(master => master.Level);
        int depth = Math.Max(type, slots.Max(slot => slot.Level));
        var wantedOn = new int[depth + TreeDefinition.MaxTreeCount + 1];
        foreach (Slot slot in slots.Where(slot => slot.Degree > 0))
        {
            wantedOn[slot.Level + slot.Degree + 1] += slot.Count;
        }

        var trie = new CodeTrie();
        var forMasters = Array.ConvertAll(wantedOn, _ => new Stack<int>());

        // The subtrees of the level below. The one that holds the gate is always first, so it stays on the left.
        List<int> below = [];
        int gate = CodeTrie.None;
        for (int level = depth; level >= 0; level--)
        {
            List<int> here = [];
            if (level == type && type > 0)
            {
                if (below.Count == 0)
                {
                    return null;
                }

                here.Add(gate = trie.Add(one: TakeLast(below)));
            }

            while (below.Count > 0 && forMasters[level + 1].Count < wantedOn[level + 1])
            {
                forMasters[level + 1].Push(TakeLast(below));
            }

            foreach (var master in mastersOn[level])
            {
                int child =
                    master.Degree > 0 && forMasters[level + master.Degree + 1].TryPop(out int top)
                        ? top
                        : CodeTrie.None;
                bool holdsGate = child != CodeTrie.None && child == gate;
                for (int link = 0; child != CodeTrie.None && link < master.Degree; link++)
                {
                    child = trie.Add(zero: child);
                }

                Append(trie.Add(zero: child, rank: master.Rank), holdsGate);
            }

            for (int i = 0; i < below.Count; i += 2)
            {
                bool holdsGate = below[i] == gate;
                Append(
                    i + 1 < below.Count ? trie.Add(below[i], below[i + 1])
                        : holdsGate ? trie.Add(zero: gate)
                        : below[i],
                    holdsGate
                );
            }

            below = here;

            void Append(int node, bool holdsGate)
            {
                here.Insert(holdsGate ? 0 : here.Count, node);
                gate = holdsGate ? node : gate;
            }
        }

        trie.Root = below is [int root]
            ? root
            : throw new InvalidOperationException("The shape needs more nodes than a tree has.");
        return trie;
    }

    private static int TakeLast(List<int> nodes)
    {
        int last = nodes[^1];
        nodes.RemoveAt(nodes.Count - 1);
        return last;
    }
}
