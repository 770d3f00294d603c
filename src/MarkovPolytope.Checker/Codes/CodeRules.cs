namespace MarkovPolytope.Checker;

/// <summary>A family of codes that give each symbol a codeword and a next tree, and the bounds on what they cost.</summary>
internal sealed class CodeRules
{
    private const int MostTrees = 8;
    private const int MostDelay = 64;

    public CodeRules(string kind, Field problem)
    {
        IsAifv = kind == "aifv";
        problem.Only(
            IsAifv
                ? ["source", "treeCount", "maxLength", "escape"]
                : ["source", "channel", problem.Find("delay") is null ? "treeCount" : "delay"]
        );
        Contexts = Context.Read(problem["source"]);
        Channel = IsAifv ? Letters.Bits : Letters.Read(problem["channel"]);
        TreeCount = problem.Find("delay") is null ? problem["treeCount"].Index(MostTrees + 1) : null;
        Delay = TreeCount == 1 ? 0 : TreeCount ?? problem["delay"].Index(MostDelay + 1);
        MaxLength = problem.Find("maxLength")?.Index();
        if (problem.Find("escape")?.Only("symbol", "bits") is { } escape)
        {
            (Escape, EscapeBits) = (escape["symbol"].Index(Contexts[0].Count), escape["bits"].Index());
        }

        Refutation.Unless(
            (TreeCount is null || (TreeCount > 0 && Channel.States is [{ Length: 2 }]))
                && (!IsAifv || Contexts.Length == 1),
            $"There is no such family of codes."
        );
    }

    /// <summary>Whether the trees are those of AIFV-m codes. Otherwise they keep the rules of a channel code.</summary>
    public bool IsAifv { get; }

    public Context[] Contexts { get; }

    public Letters Channel { get; }

    /// <summary>m, if only the m modes of AIFV-m codes may be used.</summary>
    public int? TreeCount { get; }

    public int Delay { get; }

    public int? MaxLength { get; }

    /// <summary>The symbol that must be a leaf, since raw bits follow it.</summary>
    public int? Escape { get; }

    public int EscapeBits { get; }

    /// <summary>Whether the trees are all the prefix codes of two letters of equal cost.</summary>
    public bool IsHuffman =>
        Delay == 0 && MaxLength is null && Channel.States is [[var zero, var one]] && zero.Cost == one.Cost;

    public (Ratio? Lower, Ratio? Upper) Bounds(Field answer, Field certificate)
    {
        Ratio upper = -LowerBound.OfMean(
            Model.Against(Tree.Read(this, answer).Select(MoveOf), 0),
            certificate["answer"]
        );
        return (certificate.Find("optimum") is { } optimum ? Least(optimum) : null, upper);
    }

    /// <summary>What a symbol adds to the sum of a tree, beyond its letters, if it goes on in each mode; null if it may not.</summary>
    /// <param name="context">The tree's context.</param>
    /// <param name="values">x for each context and mode, in units of 1 / (scale · the channel's unit).</param>
    /// <param name="scale">The scale.</param>
    public BigInteger?[][] Charges(Context context, BigInteger[][] values, BigInteger scale)
    {
        Work.Spend(
            (long)context.Count
                * values[0].Length
                * Work.OfKeeping(context.Total.GetBitLength() + values.Max(Work.MostBits) + scale.GetBitLength())
        );
        return
        [
            .. context.Weights.Select(
                (weight, symbol) =>
                    values[context.Next[symbol]]
                        .Select(
                            (value, mode) =>
                                symbol != Escape ? Work.Times(weight, value)
                                : mode == 0 ? Work.Times(weight, value + (EscapeBits * scale))
                                : (BigInteger?)null
                        )
                        .ToArray()
            ),
        ];
    }

    /// <summary>The least sum of each mode, for a context whose proof records no search.</summary>
    public BigInteger?[] Lowest(Grammar grammar, Context context, BigInteger?[][] charges, BigInteger scale)
    {
        if (!IsHuffman)
        {
            return Subsets.Least(grammar, context.Weights, charges, scale);
        }

        var pending = new PriorityQueue<BigInteger, BigInteger>(context.Weights.Select(weight => (weight, weight)));
        BigInteger merged = 0;
        while (pending.Count > 1)
        {
            BigInteger weight = pending.Dequeue() + pending.Dequeue();
            pending.Enqueue(weight, weight);
            merged += weight;
        }

        return
        [
            charges.Aggregate(
                (BigInteger?)Work.Times(Work.Times(merged, scale), Channel.States[0][0].Cost),
                (sum, row) => sum + row[0]
            ),
        ];
    }

    /// <summary>A tree as a state of the code's Markov chain.</summary>
    public Move MoveOf(Tree tree)
    {
        Context context = Contexts[tree.Context];
        int[] sent = [.. Enumerable.Range(0, context.Count).Where(symbol => context.Weights[symbol] > 0)];
        BigInteger sum = sent.Select(symbol =>
                Work.Times(
                    context.Weights[symbol],
                    Channel.Walk(tree.State, tree.Codewords[symbol]).Cost + (symbol == Escape ? EscapeBits : 0)
                )
            )
            .Aggregate(Work.Plus);
        return new Move(
            new Ratio(sum, Work.Times(context.Total, Channel.Unit)),
            1,
            Array.ConvertAll(sent, symbol => tree.Next[symbol]),
            Array.ConvertAll(sent, symbol => context.Weights[symbol]),
            context.Total,
            CanStop: false
        );
    }

    /// <summary>The least, over all types, of the lowest tree's cost + mean of the next x − the type's own x.</summary>
    private Ratio Least(Field certificate)
    {
        certificate.Only(
            TreeCount is null ? ["scale", "values", "searches", "modes"] : ["scale", "values", "searches"]
        );
        Grammar grammar = TreeCount is null
            ? new Shapes(Channel, Delay).GrammarOf(certificate["modes"])
            : Grammar.OfAifvModes(this);
        BigInteger scale = certificate["scale"].Positive();
        BigInteger[][] values = certificate["values"].List(row => row.Wholes(grammar.ModeCount), Contexts.Length);
        Field[][] searches = certificate["searches"]
            .List(row => row.List(search => search, row.Count == 0 ? 0 : grammar.ModeCount), Contexts.Length);
        Ratio? least = null;
        for (int at = 0; at < Contexts.Length; at++)
        {
            Context context = Contexts[at];
            BigInteger?[][] charges = Charges(context, values, scale);
            BigInteger?[] sums =
                searches[at].Length == 0
                    ? Lowest(grammar, context, charges, scale)
                    :
                    [
                        .. searches[at]
                            .Select(
                                (search, mode) =>
                                    (BigInteger?)Unrolled.Least(grammar, mode, context.Weights, charges, scale, search)
                            ),
                    ];
            for (int mode = 0; mode < grammar.ModeCount; mode++)
            {
                // A type that has no tree is in no code.
                if (sums[mode] is { } sum)
                {
                    least = Ratio.Min(least, new Ratio(sum, context.Total) - values[at][mode]);
                }
            }
        }

        return least!.Value / Work.Times(scale, Channel.Unit);
    }
}
