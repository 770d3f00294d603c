using MarkovPolytope.Aifv;
using MarkovPolytope.Contexts;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The file of a context problem: a tree count, all the symbols, and each context's weights and next contexts.</summary>
internal static class ContextProblemSchema
{
    public static readonly FileKind Kind = new("context-problem", "the problem of a context code");

    public static readonly string[] Keys = [.. SourceSchema.Keys, "treeCount", "order", "contexts"];

    private static readonly string[] SymbolKeys = ["weight", "next"];

    public static ContextProblem Read(Fields fields, ReadContext context)
    {
        AifvSource symbols = SourceSchema.Read(fields, context);
        Node node = fields.Required("contexts");
        IReadOnlyList<Pair> listed = node is MapNode { Pairs: [_, ..] pairs }
            ? pairs
            : throw fields.Error(
                FormatErrors.InvalidValue,
                node.Line,
                $"Under 'contexts', expected a map from the name of each context to its symbols."
            );
        Dictionary<string, int> indices = [];
        foreach (Pair pair in listed)
        {
            if (!VisibleText.IsWellFormed(pair.Key) || !indices.TryAdd(pair.Key, indices.Count))
            {
                throw fields.Error(
                    ContextErrors.InvalidContext,
                    pair.Line,
                    $"Context {VisibleText.Quote(pair.Key)} {(indices.ContainsKey(pair.Key) ? "is given twice" : "has half of a surrogate pair in its name")}."
                );
            }
        }

        SourceContext[] contexts = [.. listed.Select(pair => ReadContext(pair, symbols, indices, context))];
        int order = fields["order"] is { } given ? fields.WholeNumberOf(given, "order") : 1,
            treeCount = fields["treeCount"] is { } count
                ? fields.WholeNumberOf(count, "treeCount")
                : ContextProblem.DefaultTreeCount;
        context.At(fields["order"]?.Line ?? 0, null, () => ContextSource.CheckOrder(order));
        ContextSource source = context.At(node.Line, null, () => new ContextSource(symbols, order, contexts));
        return context.At(fields["treeCount"]?.Line ?? 0, null, () => new ContextProblem(source, treeCount));
    }

    public static IEnumerable<Pair> PairsOf(ContextProblem problem) =>
        [
            new("treeCount", SourceSchema.NumberNode(problem.TreeCount)),
            new("order", SourceSchema.NumberNode(problem.Source.Order)),
            .. SourceSchema.PairsOf(problem.Source.Symbols),
            new(
                "contexts",
                new MapNode([
                    .. problem.Source.Contexts.Select(context => new Pair(
                        context.Name,
                        Write(context, problem.Source)
                    )),
                ])
            ),
        ];

    private static SourceContext ReadContext(
        Pair listed,
        AifvSource symbols,
        Dictionary<string, int> indices,
        ReadContext context
    )
    {
        string part = $"context {VisibleText.Quote(listed.Key)}";
        var builder = new SourceBuilder(symbols.SymbolKind, context);
        Dictionary<object, int> next = [];
        foreach (
            Pair pair in (listed.Value as MapNode)?.Pairs
                ?? throw context.Locate(
                    FormatErrors.InvalidValue.With($"Expected a map of symbols, each with the keys weight, next."),
                    listed.Line,
                    part
                )
        )
        {
            var fields = new Fields(pair.Value, SymbolKeys, context, part);
            Fraction weight = fields.NumberOf(fields.Required("weight"), "weight");
            builder.Add(pair.Key, pair.Line, () => weight);
            object symbol = SourceBuilder.SymbolOf(pair.Key, symbols.SymbolKind);
            string target = fields.TextOf(fields.Required("next"), "the next context");
            next[symbol] =
                weight.Sign > 0 && symbols.RankOf(symbol) < 0
                    ? throw fields.Error(
                        ContextErrors.InvalidContext,
                        pair.Line,
                        $"The symbol {VisibleText.QuoteSymbol(symbol)} has no weight above 0 under 'symbols'."
                    )
                : indices.TryGetValue(target, out int index) ? index
                : throw fields.Error(
                    ContextErrors.InvalidContext,
                    pair.Line,
                    $"The symbol {VisibleText.QuoteSymbol(symbol)} leads to {VisibleText.Quote(target)}, which is not a context."
                );
        }

        return new(listed.Key, builder.Build(), symbol => next[symbol]);
    }

    private static MapNode Write(SourceContext context, ContextSource source) =>
        new([
            .. context.Source.Symbols.Select(
                (symbol, rank) =>
                    new Pair(
                        SourceSchema.KeyOf(symbol),
                        new MapNode([
                            new("weight", SourceSchema.NumberNode(context.Source.Weights[rank])),
                            new("next", new TextNode(source.Contexts[context.Next[rank]].Name)),
                        ])
                        {
                            IsInline = true,
                        }
                    )
            ),
        ]);
}
