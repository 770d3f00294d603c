using MarkovPolytope.Aifv;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Reference;

/// <summary>Parsing codes from their definition alone. A word is a string with the character r for the symbol of rank r.</summary>
internal sealed class DefinedParsing(AifvSource source)
{
    private readonly int n = source.Symbols.Count;
    private readonly Fraction[] p =
    [
        .. source.Weights.Select(weight => weight / source.Weights.Aggregate((a, b) => a + b)),
    ];

    public string[] WordsOf(ParsingTree tree) => [.. tree.Words.Select(word => RanksOf(word.Symbols))];

    public string RanksOf(IEnumerable<object> symbols) =>
        new([.. symbols.Select(symbol => (char)source.Symbols.ToList().IndexOf(symbol))]);

    /// <summary>Checks a tree against the definition, and returns the tree that follows each word.</summary>
    public int[] NextTrees(int type, string[] words)
    {
        Assert.Equal(words.Length, words.Distinct().Count());
        HashSet<string> nodes =
            [.. words.SelectMany(word => Enumerable.Range(0, word.Length + 1).Select(k => word[..k]))],
            isWord = [.. words];
        var children = nodes.Where(node => node != "").ToLookup(node => node[..^1], node => (int)node[^1]);
        foreach (string node in nodes)
        {
            int first = node == "" ? type : 0,
                count = children[node].Count();
            Assert.Equal(Enumerable.Range(first, count), children[node].Order());
            Assert.NotEqual(n - 1, first + count);
            Assert.Equal(first + count < n, isWord.Contains(node));
        }

        return [.. words.Select(word => (word == "" ? type : 0) + children[word].Count())];
    }

    /// <summary>The chance that each word is the longest match.</summary>
    public Fraction[] Probabilities(int type, string[] words) =>
        [
            .. words.Zip(NextTrees(type, words), (word, next) =>
                word.Aggregate(Tail(next) / Tail(type), (chance, rank) => chance * p[rank])
            ),
        ];

    public PlainState StateOf(int type, string[] words, int typeCount)
    {
        var (transitions, length) = (new Fraction[typeCount], (Fraction)0);
        foreach (var (word, next, chance) in words.Zip(NextTrees(type, words), Probabilities(type, words)))
        {
            transitions[next] += chance;
            length += chance * word.Length;
        }

        return new PlainState(-length, transitions);
    }

    /// <summary>Greedy parsing. A message that ends at a node that is no word takes the first word that goes on from there.</summary>
    public List<int> Parse(string[][] trees, string message)
    {
        int[][] next = [.. trees.Select((words, type) => NextTrees(type, words))];
        var codewords = new List<int>();
        for (int tree = 0; message != ""; tree = next[tree][codewords[^1]])
        {
            var words = trees[tree].Index().ToList();
            var (index, word) = words.Find(word => word.Item.StartsWith(message, StringComparison.Ordinal));
            if (word is null)
            {
                (index, word) = words
                    .Where(word => message.StartsWith(word.Item, StringComparison.Ordinal))
                    .MaxBy(word => word.Item.Length);
            }

            codewords.Add(index);
            message = message[Math.Min(message.Length, word.Length)..];
        }

        return codewords;
    }

    /// <summary>Every tree of a type, grown from a bare root by adding a child wherever one may come next.</summary>
    public IEnumerable<string[]> AllTrees(int type, int wordCount, bool emptyWord)
    {
        List<SortedSet<string>> trees = [new([""], StringComparer.Ordinal)];
        for (int words = 1; words < wordCount; words++)
        {
            trees =
            [
                .. trees
                    .SelectMany(nodes => Words(nodes).Select(word => Grown(nodes, word)))
                    .DistinctBy(nodes => string.Join('\uFFFF', nodes)),
            ];
        }

        return trees.Select(nodes => Words(nodes).ToArray()).Where(words => emptyWord || !words.Contains(""));

        IEnumerable<string> Words(SortedSet<string> nodes) =>
            nodes.Where(node => !nodes.Contains(node + (char)(n - 1)));

        SortedSet<string> Grown(SortedSet<string> nodes, string word)
        {
            int rank = Enumerable.Range(word == "" ? type : 0, n).First(rank => !nodes.Contains(word + (char)rank));
            return new([.. nodes, word + (char)rank, word + (char)(rank == n - 2 ? n - 1 : rank)], nodes.Comparer);
        }
    }

    /// <summary>Tunstall's algorithm on a list of leaves.</summary>
    public Fraction TunstallLength(int wordCount)
    {
        List<Fraction> leaves = [1];
        Fraction length = 0;
        while (leaves.Count + n - 1 <= wordCount)
        {
            Fraction likeliest = leaves.Max();
            leaves.Remove(likeliest);
            leaves.AddRange(p.Select(probability => likeliest * probability));
            length += likeliest;
        }

        return length;
    }

    private Fraction Tail(int rank) => p[rank..].Aggregate((a, b) => a + b);
}
