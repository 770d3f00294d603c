namespace MarkovPolytope.Checker;

/// <summary>A tree of a code, with a codeword and a next tree for each symbol of its context.</summary>
internal sealed record Tree(int Context, int State, HashSet<string> Mode, string[] Codewords, int[] Next)
{
    /// <summary>Reads the trees, and refutes them unless they meet the definition of their family.</summary>
    public static Tree[] Read(CodeRules rules, Field answer)
    {
        Field list = answer.Only("trees")["trees"];
        Tree[] trees = list.List(tree =>
        {
            tree.Only(rules.IsAifv ? ["codewords", "next"] : ["context", "state", "mode", "codewords", "next"]);
            int context = tree.Find("context")?.Index(rules.Contexts.Length) ?? 0,
                count = rules.Contexts[context].Count;
            return new Tree(
                context,
                rules.IsAifv ? 0 : tree["state"].Index(rules.Channel.States.Length),
                rules.IsAifv ? [] : [.. tree["mode"].List(path => path.Text())],
                tree["codewords"].List(codeword => codeword.Text(), count),
                tree["next"].Indices(list.Count, count)
            );
        });
        Refutation.Unless(
            trees is [{ Context: 0, State: 0 }, ..],
            $"The first tree is not in the first context and state."
        );
        Refutation.Unless(
            rules.IsAifv
                ? trees.Length <= rules.TreeCount
                : rules.Channel.Paths(0, rules.Delay).All(trees[0].Mode.Contains),
            $"The code has too many trees, or the first has not every path in its mode."
        );
        for (int index = 0; index < trees.Length; index++)
        {
            Tree tree = trees[index];
            foreach (var (codeword, next, context) in tree.Codewords.Zip(tree.Next, rules.Contexts[tree.Context].Next))
            {
                Refutation.Unless(
                    rules.Channel.Walk(tree.State, codeword).End == trees[next].State && context == trees[next].Context,
                    $"A codeword of tree {index} does not end where its next tree starts."
                );
                Refutation.Unless(!(codeword.Length > rules.MaxLength), $"A codeword of tree {index} is too long.");
            }

            string? fault = rules.IsAifv ? tree.FaultAsAifv(index, rules.Escape) : tree.FaultInChannel(rules, trees);
            Refutation.Unless(fault is null, $"Tree {index} {fault}.");
        }

        return trees;
    }

    private static int LeadingZeros(ReadOnlySpan<char> bits) => bits.Length - bits.TrimStart('0').Length;

    private string? FaultAsAifv(int type, int? escape)
    {
        // The zeros that all longer codewords share after each codeword. Sorted, a codeword's prefixes form a stack.
        var (zeros, prefixes) = (new int?[Codewords.Length], new Stack<int>());
        foreach (
            int symbol in Enumerable
                .Range(0, Codewords.Length)
                .OrderBy(symbol => Codewords[symbol], StringComparer.Ordinal)
        )
        {
            while (
                prefixes.TryPeek(out int top) && !Codewords[symbol].StartsWith(Codewords[top], StringComparison.Ordinal)
            )
            {
                prefixes.Pop();
            }

            if (prefixes.TryPeek(out int above))
            {
                zeros[above] = Math.Min(
                    zeros[above] ?? int.MaxValue,
                    LeadingZeros(Codewords[symbol].AsSpan(Codewords[above].Length))
                );
            }

            prefixes.Push(symbol);
        }

        string gate = new('0', type);
        string[] behind = Array.FindAll(Codewords, codeword => codeword.StartsWith(gate, StringComparison.Ordinal));
        return zeros.Any(count => count < 2) ? "continues a codeword with something other than 00"
            : !zeros.Select(count => count - 1 ?? 0).SequenceEqual(Next)
                ? "has a codeword whose next tree is not its degree"
            : escape is { } leaf && Next[leaf] != 0 ? "has its escape on an inner node"
            : type > 0
            && !(behind.Length > 0 && behind.All(codeword => codeword.Length > type && codeword[type] == '1'))
                ? $"needs a node {gate} that has no symbol, and only a 1-child"
            : null;
    }

    private string? FaultInChannel(CodeRules rules, Tree[] trees)
    {
        if (Mode.Count == 0 || Mode.Any(path => path.Length != rules.Delay))
        {
            return "needs a mode of strings that are as long as the delay";
        }

        foreach (string path in Mode)
        {
            rules.Channel.Walk(State, path);
        }

        if (
            rules.TreeCount is { } count
            && !Enumerable.Range(0, count).Any(type => Mode.SetEquals(AifvMode(rules, type)))
        )
        {
            return "has a mode that no AIFV code has";
        }

        Work.Spend(
            Codewords.Zip(Next, (codeword, next) => (400L + (8L * codeword.Length)) * trees[next].Mode.Count).Sum()
        );
        string[] outputs =
        [
            .. Codewords
                .Zip(Next)
                .SelectMany(word => trees[word.Second].Mode.Select(path => word.First + path))
                .Order(StringComparer.Ordinal),
        ];
        return outputs.Any(output => output.Length < rules.Delay || !Mode.Contains(output[..rules.Delay]))
                ? "has an output outside its mode"
            : outputs.Zip(outputs.Skip(1)).Any(pair => pair.Second.StartsWith(pair.First, StringComparison.Ordinal))
                ? "has an output that starts with another"
            : null;
    }

    /// <summary>Mode 0 has every path, and mode k those that do not start with k + 1 of the first letter.</summary>
    public static IEnumerable<string> AifvMode(CodeRules rules, int type) =>
        rules
            .Channel.Paths(0, rules.Delay)
            .Where(path => type == 0 || path.Take(type + 1).Any(letter => letter != rules.Channel.States[0][0].Name));
}
