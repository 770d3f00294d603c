using MarkovPolytope.Aifv;

namespace MarkovPolytope.Reference;

/// <summary>The paper's definition of a code tree, written out twice: as a validator of codewords, and as an enumerator.</summary>
internal static class PaperTrees
{
    /// <summary>Checks every tree from its codewords alone, and returns the chain that they make.</summary>
    public static PlainState[] Validate(AifvCode code)
    {
        Fraction total = code.Alphabet.Weights.Aggregate((a, b) => a + b);
        return
        [
            .. code.Trees.Select(
                (tree, type) =>
                {
                    Assert.Equal(code.Alphabet.Symbols, tree.Codewords.Select(codeword => codeword.Symbol));
                    HashSet<string> masters = [.. tree.Codewords.Select(codeword => codeword.Bits)];
                    HashSet<string> nodes =
                    [
                        .. masters.SelectMany(bits =>
                            Enumerable.Range(0, bits.Length + 1).Select(length => bits[..length])
                        ),
                    ];
                    Assert.Equal(code.Alphabet.Count, masters.Count);
                    bool IsIntermediate(string node, char child) =>
                        !masters.Contains(node)
                        && nodes.Contains(node + child)
                        && !nodes.Contains(node + (child == '0' ? '1' : '0'));
                    Assert.True(
                        type == 0 || IsIntermediate(new string('0', type), '1'),
                        $"Tree {type} has no intermediate-1 node on its left path."
                    );

                    Fraction length = 0;
                    var transitions = new Fraction[code.TreeCount];
                    foreach (var (codeword, weight) in tree.Codewords.Zip(code.Alphabet.Weights))
                    {
                        int degree = Enumerable
                            .Range(1, 99)
                            .TakeWhile(zeros => IsIntermediate(codeword.Bits + new string('0', zeros), '0'))
                            .Count();
                        Assert.DoesNotContain(codeword.Bits + '1', nodes);
                        Assert.Equal(degree > 0, nodes.Contains(codeword.Bits + '0'));
                        Assert.Equal(degree, codeword.Degree);
                        length += codeword.Bits.Length * weight / total;
                        transitions[degree] += weight / total;
                    }

                    return new PlainState(length, transitions);
                }
            ),
        ];
    }

    /// <summary>The states of every strict tree of a type, with the symbols in every order; for each q, the shortest.</summary>
    /// <remarks>No symbol lies below the level maxLength, and the one with the index leaf has degree 0.</remarks>
    public static PlainState[] Enumerate(
        long[] weights,
        int treeCount,
        int type,
        int maxLength = int.MaxValue,
        int leaf = -1
    )
    {
        long total = weights.Sum();
        var shortest = new Dictionary<(long, long, long, long, long), long>();
        int[][] orders = [.. Permutations([.. Enumerable.Range(0, weights.Length)])];
        foreach (
            var masters in Subtrees(weights.Length, treeCount, type > 0 ? type : -1, 1, true)
                .Where(masters => masters.Max(master => master.Depth) <= maxLength)
                .DistinctBy(masters => string.Join(' ', masters.Order()))
        )
        {
            foreach (int[] order in orders.Where(order => leaf < 0 || masters[Array.IndexOf(order, leaf)].Degree == 0))
            {
                long length = 0;
                var q = new long[5];
                for (int i = 0; i < order.Length; i++)
                {
                    length += weights[order[i]] * masters[i].Depth;
                    q[masters[i].Degree] += weights[order[i]];
                }

                var key = (q[0], q[1], q[2], q[3], q[4]);
                shortest[key] = Math.Min(length, shortest.GetValueOrDefault(key, long.MaxValue));
            }
        }

        return
        [
            .. shortest.Select(entry => new PlainState(
                new Fraction(entry.Value, total),
                [
                    .. new[] { entry.Key.Item1, entry.Key.Item2, entry.Key.Item3, entry.Key.Item4, entry.Key.Item5 }
                        .Take(treeCount)
                        .Select(weight => new Fraction(weight, total)),
                ]
            )),
        ];
    }

    /// <param name="count">The number of master nodes.</param>
    /// <param name="treeCount">Degrees are below this.</param>
    /// <param name="toGate">How many 0-edges down the intermediate-1 node must be; negative if none is required.</param>
    /// <param name="spare">How many intermediate nodes may appear where none is required. More only lengthen codewords.</param>
    /// <param name="mayBeIntermediate0">False at the end of a master's chain.</param>
    private static IEnumerable<(int Depth, int Degree)[]> Subtrees(
        int count,
        int treeCount,
        int toGate,
        int spare,
        bool mayBeIntermediate0
    )
    {
        IEnumerable<(int Depth, int Degree)[]> Below(int edges, int masters, int gate, int spares, bool any = true) =>
            Subtrees(masters, treeCount, gate, spares, any)
                .DistinctBy(tree => string.Join(' ', tree.Order()))
                .Select(tree => tree.Select(master => (master.Depth + edges, master.Degree)).ToArray());

        if (toGate == 0)
        {
            return Below(1, count, -1, spare);
        }

        IEnumerable<(int Depth, int Degree)[]> trees =
            count == 1 && toGate < 0
                ?
                [
                    [(0, 0)],
                ]
                : [];
        trees = toGate > 0 && mayBeIntermediate0 ? trees.Concat(Below(1, count, toGate - 1, spare)) : trees;
        trees = toGate < 0 && spare > 0 ? trees.Concat(Below(1, count, -1, spare - 1)) : trees;
        foreach (
            int degree in Enumerable
                .Range(1, treeCount - 1)
                .Where(degree => count > 1 && (toGate < 0 || toGate > degree))
        )
        {
            trees = trees.Concat(
                Below(degree + 1, count - 1, toGate < 0 ? -1 : toGate - degree - 1, spare, any: false)
                    .Select(tree => ((int, int)[])[(0, degree), .. tree])
            );
        }

        foreach (int left in Enumerable.Range(1, count - 1))
        {
            var rights = Below(1, count - left, -1, 0).ToList();
            trees = trees.Concat(
                Below(1, left, Math.Max(-1, toGate - 1), spare)
                    .SelectMany(zero => rights.Select(one => ((int, int)[])[.. zero, .. one]))
            );
        }

        return trees;
    }

    private static IEnumerable<int[]> Permutations(int[] items) =>
        items.Length == 0
            ?
            [
                [],
            ]
            : items.SelectMany(
                (first, i) => Permutations([.. items[..i], .. items[(i + 1)..]]).Select(rest => (int[])[first, .. rest])
            );
}
