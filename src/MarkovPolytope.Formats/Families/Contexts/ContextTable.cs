using System.Globalization;
using MarkovPolytope.Contexts;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>A context code as a table, with a row for each tree and each symbol of its context.</summary>
/// <remarks>Contexts are told apart by their numbers, since a spreadsheet may change a name. A symbol's next context is that of its next tree.</remarks>
internal sealed class ContextTable : CodeTable<ContextCode>
{
    private const string Context = nameof(Context);
    private const string Mode = nameof(Mode);
    private const string Symbol = nameof(Symbol);
    private const string Bits = nameof(Bits);
    private const string WeightInContext = nameof(WeightInContext);
    private const string Weight = nameof(Weight);
    private const string ContextIndex = nameof(ContextIndex);
    private const string TreeCount = nameof(TreeCount);
    private const string Order = nameof(Order);

    public override string TellingColumn => WeightInContext;

    public override string[] Settings => [TreeCount, Order];

    protected override IEnumerable<string> OwnTextOf(ContextCode code) => code.Contexts.Select(context => context.Name);

    protected override void WriteRows(ContextCode code, CodeTableWriter table)
    {
        table.Start(
            code.Trees.Sum(tree => (long)tree.Codewords.Count),
            [Tree, Context, Mode, Symbol, Bits, NextTree, Length, WeightInContext, Weight, ContextIndex],
            (TreeCount, code.TreeCount.ToString(CultureInfo.InvariantCulture)),
            (Order, code.Order.ToString(CultureInfo.InvariantCulture))
        );
        foreach (ContextTree tree in code.Trees)
        {
            foreach (var (word, weight) in tree.Codewords.Zip(code.Contexts[tree.ContextIndex].Source.Weights))
            {
                table.Number(tree.Type);
                table.Symbols(tree.Context);
                table.Number(tree.Mode);
                table.Symbols(SourceSchema.KeyOf(word.Symbol));
                table.Text(word.Bits);
                table.Number(word.NextTree);
                table.Number(word.Bits.Length);
                table.Number(weight);
                table.Weight(code.Source.RankOf(word.Symbol));
                table.Number(tree.ContextIndex);
                table.EndRow();
            }
        }
    }

    protected override ContextCode Read(CodeTableReader rows)
    {
        Dictionary<int, List<Row>> byTree = [];
        while (rows.MoveNext())
        {
            var row = new Row(
                rows.Line,
                (rows.Symbols(Context), rows.Has(ContextIndex) ? rows.Number(ContextIndex) : 0, rows.Number(Mode)),
                rows.Symbols(Symbol),
                rows.Run(Bits),
                rows.Number(NextTree),
                rows.Text(WeightInContext)
            );
            List<Row> tree = byTree.TryGetValue(rows.Number(Tree), out List<Row>? known)
                ? known
                : byTree[rows.Number(Tree)] = [];
            tree.Add(
                tree is [var first, ..] && first.Tree != row.Tree
                    ? throw rows.Error(
                        row.Line,
                        $"The {Context} or the {Mode} differs from that on line {first.Line}. A tree has only one."
                    )
                    : row
            );
            rows.TakeWeight(Weight, row.Symbol);
        }

        List<Row>[] trees = rows.InOrder(byTree);
        var document = new MapNode([
            .. rows.SourcePairs(),
            .. from setting in Settings
            let value = rows.Setting(setting)
            where value is not null
            select new Pair(setting, value, value.Line),
            new(
                "contexts",
                new MapNode([
                    .. trees
                        .GroupBy(tree => (tree[0].Tree.Index, tree[0].Tree.Context))
                        .OrderBy(same => same.Key.Index)
                        .Select(same => ContextOf([.. same], trees, rows)),
                ])
            ),
            new("trees", new ListNode([.. trees.Select(TreeOf)])),
        ]);
        return ContextCodeSchema.Read(document, rows.Context);
    }

    /// <summary>A context, from its trees, which must agree on its weights.</summary>
    private static Pair ContextOf(List<Row>[] own, List<Row>[] trees, CodeTableReader rows)
    {
        Row[] symbols = [.. own.SelectMany(tree => tree).DistinctBy(row => (row.Symbol, row.Weight))];
        if (
            symbols.GroupBy(row => row.Symbol).FirstOrDefault(same => same.Count() > 1)?.ToArray()
            is [var first, var second, ..]
        )
        {
            throw rows.Error(
                second.Line,
                $"The {WeightInContext} of {VisibleText.Quote(first.Symbol)} differs from that on line {first.Line}."
            );
        }

        return new(
            own[0][0].Tree.Context,
            new MapNode([.. symbols.Select(row => row.Entry(("weight", row.Weight), ("next", NextContextOf(row))))]),
            own[0][0].Line
        );

        string NextContextOf(Row row) =>
            row.NextTree < trees.Length
                ? trees[row.NextTree][0].Tree.Context
                : throw rows.Error(
                    row.Line,
                    $"The {NextTree} is {row.NextTree}, but the last tree is {trees.Length - 1}."
                );
    }

    private static MapNode TreeOf(List<Row> tree) =>
        new([
            new("context", new TextNode(tree[0].Tree.Context)),
            new("mode", SourceSchema.NumberNode(tree[0].Tree.Mode)),
            new(
                "codewords",
                new MapNode([
                    .. tree.Select(row =>
                        row.Entry(("bits", row.Bits), ("nextTree", row.NextTree.ToString(CultureInfo.InvariantCulture)))
                    ),
                ])
                {
                    Line = tree[0].Line,
                }
            ),
        ])
        {
            Line = tree[0].Line,
        };

    private sealed record Row(
        int Line,
        (string Context, int Index, int Mode) Tree,
        string Symbol,
        string Bits,
        int NextTree,
        string Weight
    )
    {
        /// <summary>The row's symbol, with a map of some of its cells.</summary>
        public Pair Entry(params (string Key, string Text)[] cells) =>
            new(
                Symbol,
                new MapNode([
                    .. cells.Select(cell => new Pair(cell.Key, new TextNode(cell.Text) { Line = Line }, Line)),
                ])
                {
                    Line = Line,
                },
                Line
            );
    }
}
