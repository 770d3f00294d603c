namespace MarkovPolytope.Checker;

/// <summary>The parsing codes of a source, and the bounds on their mean parse, which is to be greatest.</summary>
internal sealed class ParsingRules
{
    private readonly BigInteger[] weights;

    // The weight of the symbols from each rank on.
    private readonly BigInteger[] tails;
    private readonly int wordCount,
        treeCount;
    private readonly bool isTunstall,
        hasEmptyWord;

    public ParsingRules(Field problem)
    {
        Context[] contexts = Context.Read(problem.Only("source", "wordCount", "form")["source"]);
        (weights, wordCount) = (contexts[0].Weights, problem["wordCount"].Index());
        (isTunstall, hasEmptyWord) = problem["form"].Text() switch
        {
            "aivf" => (false, true),
            "no-empty-word" => (false, false),
            "tunstall" => (true, false),
            _ => throw problem["form"].Malformed("must be aivf, no-empty-word or tunstall"),
        };
        Refutation.Unless(
            contexts.Length == 1
                && wordCount >= 2
                && weights[^1] > 0
                && weights.Zip(weights.Skip(1)).All(pair => pair.First >= pair.Second),
            $"A parsing code needs two words or more, and a source without memory whose weights do not rise."
        );
        treeCount = isTunstall ? 1 : Math.Max(1, weights.Length - 1);
        tails = new BigInteger[weights.Length + 1];
        for (int rank = weights.Length - 1; rank >= 0; rank--)
        {
            tails[rank] = tails[rank + 1] + weights[rank];
        }
    }

    public (Ratio? Lower, Ratio? Upper) Bounds(Field answer, Field certificate)
    {
        if (weights.Length == 1)
        {
            // The one code has the runs of 1 to D symbols for its words.
            answer.Only();
            return (wordCount, wordCount);
        }

        Ratio lower = OfCode(answer.Only("subtrees", "trees"), certificate["answer"]);
        if (certificate.Find("optimum") is not { } optimum)
        {
            return (lower, null);
        }

        var (scale, x) = Read(optimum);
        long bits = Math.Max(scale.GetBitLength() + int.Log2(wordCount) + 1, Work.MostBits(x)) + 2;
        bool isShort = bits < 63 && (BigInteger)weights.Length * wordCount < scale;
        BigInteger steps = Steps(isShort ? 0 : bits);
        Work.Foresee(steps);
        Work.Spend((long)steps);
        return (lower, new Ratio(isShort ? Highest<long>(scale, x) : Highest<BigInteger>(scale, x), scale));
    }

    /// <summary>The work of the dynamic program on numbers of so many bits, or with 0, on machine words.</summary>
    public BigInteger Steps(long bits) =>
        (BigInteger)weights.Length
        * wordCount
        * (hasEmptyWord || isTunstall ? 1 : 2)
        * (Work.OfKeeping(bits) + (bits == 0 ? wordCount / 8 : wordCount * Work.OfSum(bits) / 2));

    private (BigInteger Scale, BigInteger[] Values) Read(Field certificate) =>
        (certificate.Only("scale", "values")["scale"].Positive(), certificate["values"].Wholes(treeCount));

    /// <summary>The least, over the code's trees, of the mean of length + x of the next tree − the tree's own x.</summary>
    private Ratio OfCode(Field answer, Field certificate)
    {
        var (scale, x) = Read(certificate);
        var subtrees = new List<(BigInteger Value, long Words)> { (x[0], 1) };
        foreach (Field node in answer["subtrees"].List(node => node))
        {
            subtrees.Add(Measure(node, 0, mustBeComplete: isTunstall));
        }

        return new Ratio(
            answer["trees"]
                .List(root => root, treeCount)
                .Select(
                    (root, type) =>
                    {
                        var (value, words) = Measure(root, type, mustBeComplete: !hasEmptyWord);
                        Refutation.Unless(
                            isTunstall || words == wordCount,
                            $"Tree {type} has {words} words, and not {wordCount}."
                        );
                        return value - x[type];
                    }
                )
                .Min(),
            scale
        );

        (BigInteger, long) Measure(Field node, int first, bool mustBeComplete)
        {
            var (end, words, sum) = (first, 0L, BigInteger.Zero);
            foreach (Field[] run in node.List(run => run.List(item => item, 2)))
            {
                var (child, count) = (subtrees[run[0].Index(subtrees.Count)], run[1].Index(weights.Length - end + 1));
                sum = Work.Plus(
                    sum,
                    Work.Times(Work.Plus(tails[end], -tails[end + count]), Work.Plus(scale, child.Value))
                );
                (end, words) = (end + count, words + (count * child.Words));
                Refutation.Unless(words <= wordCount, $"A node has more words than the code.");
            }

            bool isWord = end < weights.Length;
            Refutation.Unless(
                end > first && !(isWord && (mustBeComplete || end == weights.Length - 1)),
                $"A node lacks a child that it needs."
            );
            Work.Spend(Work.OfKeeping(sum.GetBitLength()));
            return (
                new Ratio(sum + (isWord ? Work.Times(tails[end], x[end]) : 0), tails[first]).Floor(),
                words + (isWord ? 1 : 0)
            );
        }
    }

    /// <summary>The greatest of the same over all trees, by a dynamic program that rounds up.</summary>
    private BigInteger Highest<T>(BigInteger scale, BigInteger[] x)
        where T : IBinaryInteger<T>
    {
        // No tree has that many words. It lies so far below every value that no sum with it can pass for a real one.
        T none =
            typeof(T) == typeof(long)
                ? T.CreateChecked(long.MinValue / 2)
                : T.CreateChecked(-BigInteger.Pow(2, (int)(Work.MostBits([.. x, scale * wordCount]) + 4)));
        T[][] NewTable() => Array.ConvertAll(weights, _ => new T[wordCount + 1]);

        // By rank and number of words: the first child's share of the value, and the share of all from that rank on.
        T[][] first = NewTable(),
            later = NewTable(),
            laterIfComplete = hasEmptyWord || isTunstall ? later : NewTable();
        var best = new BigInteger?[treeCount];
        for (int words = 1; words <= wordCount; words++)
        {
            BigInteger? subtree = words == 1 ? x[0] : Best(0, words, later);
            for (int rank = weights.Length - 1; rank >= 0; rank--)
            {
                first[rank][words] = Share(scale + subtree, weights[rank], rank);
                bool isLast = rank == weights.Length - 1;
                BigInteger? complete = isLast ? scale + subtree
                    : hasEmptyWord ? null
                    : Best(rank, words, laterIfComplete),
                    any = isLast || isTunstall ? complete
                    : words == 1 ? x[rank]
                    : Best(rank, words, later);
                if (rank > 0)
                {
                    laterIfComplete[rank][words] = Share(complete, tails[rank], rank - 1);
                    later[rank][words] = Share(any, tails[rank], rank - 1);
                }

                // Only Tunstall's trees may have fewer words than the code.
                if (
                    rank < treeCount
                    && (isTunstall || words == wordCount)
                    && (hasEmptyWord ? any : complete) is { } root
                )
                {
                    best[rank] = best[rank] > root ? best[rank] : root;
                }
            }
        }

        return best.Zip(x, (value, own) => value - own).Max()!.Value;

        T Share(BigInteger? value, BigInteger weight, int rank) =>
            value is { } known ? T.CreateChecked(new Ratio(Work.Times(known, weight), tails[rank]).Ceiling()) : none;

        BigInteger? Best(int rank, int words, T[][] others)
        {
            T[] own = first[rank],
                rest = others[rank + 1];
            T most = none;
            for (int taken = 1; taken < words; taken++)
            {
                most = T.Max(most, own[taken] + rest[words - taken]);
            }

            return most > none >> 1 ? BigInteger.CreateChecked(most) : null;
        }
    }
}
