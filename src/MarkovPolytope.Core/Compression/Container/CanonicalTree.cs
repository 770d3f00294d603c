using MarkovPolytope.Aifv;

namespace MarkovPolytope.Compression.Container;

/// <summary>The one tree that a file means by a list of lengths and degrees.</summary>
/// <remarks>Stored files depend on every choice here, so it stands apart from <see cref="TreeLayout"/>, which is free to change.</remarks>
internal static class CanonicalTree
{
    public static CodeTrie Build(int type, ReadOnlySpan<Place> places)
    {
        int levelCount = type + 1;
        foreach (Place place in places)
        {
            levelCount = Math.Max(levelCount, place.Length + 1);
        }

        var levels = new Level[levelCount + TreeDefinition.MaxTreeCount + 1];
        var nextOnLevel = new int[places.Length];
        for (int symbol = places.Length - 1; symbol >= 0; symbol--)
        {
            var (length, degree) = places[symbol];
            nextOnLevel[symbol] = levels[length].FirstSymbol;
            levels[length].FirstSymbol = symbol;
            levels[length].Masters++;
            levels[length + degree + 1].Freed += degree > 0 ? 1 : 0;
        }

        var free = new int[CountNeeds(type, levels)];
        var trie = new CodeTrie(free.Length + places.Length);
        free[levels[0].Start] = trie.Root = trie.Add();
        for (int depth = 0; depth < levelCount; depth++)
        {
            int next = levels[depth].Start,
                end = next + levels[depth].Needed;
            for (
                int i = 0, symbol = levels[depth].FirstSymbol;
                i < levels[depth].Masters;
                i++, symbol = nextOnLevel[symbol]
            )
            {
                int master = free[next++],
                    degree = places[symbol].Degree;
                trie[master].Rank = symbol;
                if (degree > 0)
                {
                    Offer(master, depth, degree + 1, one: false);
                }
            }

            if (depth == type && type > 0)
            {
                MoveToTheLeft(trie, free[next]);
                Offer(free[next++], depth, 1, one: true);
            }

            for (; next < end; next++)
            {
                Offer(free[next], depth, 1, one: false);
                Offer(free[next], depth, 1, one: true);
            }
        }

        return trie;

        // Adds the descendant that lies some equal steps down to the free nodes of its level, unless those are enough.
        void Offer(int node, int depth, int steps, bool one)
        {
            ref Level level = ref levels[depth + steps];
            if (level.Offered < level.Needed)
            {
                for (int step = 0; step < steps; step++)
                {
                    node = trie.Descend(node, one);
                }

                free[level.Start + level.Offered++] = node;
            }
        }
    }

    /// <summary>Works out, from the bottom up, how many nodes each level uses, so that no others are made. Returns their sum.</summary>
    private static int CountNeeds(int type, Level[] levels)
    {
        int total = 0;
        levels[type + 1].Freed += type > 0 ? 1 : 0;
        for (int depth = levels.Length - 2; depth >= 0; depth--)
        {
            int complete = (Math.Max(0, levels[depth + 1].Needed - levels[depth + 1].Freed) + 1) / 2;
            levels[depth].Needed = levels[depth].Masters + complete + (depth == type && type > 0 ? 1 : 0);
            levels[depth].Start = total;
            total += levels[depth].Needed;
        }

        return levels[0].Needed == 1
            ? total
            : throw CompressionErrors.Corrupt("a code table has more codewords than a tree holds");
    }

    private static void MoveToTheLeft(CodeTrie trie, int node)
    {
        for (; node != trie.Root; node = trie[node].Parent)
        {
            ref CodeTrie.Node parent = ref trie[trie[node].Parent];
            if (parent.One == node)
            {
                (parent.Zero, parent.One) = (parent.One, parent.Zero);
            }
        }
    }

    private struct Level
    {
        public int Masters;
        public int FirstSymbol;

        /// <summary>The nodes that masters and the gate above leave free here.</summary>
        public int Freed;
        public int Needed;
        public int Start;
        public int Offered;
    }
}
