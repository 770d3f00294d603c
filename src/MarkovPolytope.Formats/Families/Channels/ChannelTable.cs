using System.Globalization;
using MarkovPolytope.Channels;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>A channel code as a table, with a row for each tree and symbol.</summary>
/// <remarks>A mode and the channel are each one cell of JSON, which no spreadsheet takes for a number.</remarks>
internal sealed class ChannelTable : CodeTable<ChannelCode>
{
    private const string Symbol = nameof(Symbol);
    private const string Letters = nameof(Letters);
    private const string Cost = nameof(Cost);
    private const string Weight = nameof(Weight);
    private const string State = nameof(State);
    private const string Mode = nameof(Mode);
    private const string Delay = nameof(Delay);
    private const string TreeCount = nameof(TreeCount);
    private const string Channel = nameof(Channel);

    public override string TellingColumn => Letters;

    public override string[] Settings => [Delay, TreeCount, Channel];

    protected override IEnumerable<string> OwnTextOf(ChannelCode code) =>
        [code.Channel.Alphabet, .. code.Channel.States.Select(state => state.Name)];

    protected override void WriteRows(ChannelCode code, CodeTableWriter table)
    {
        table.Start(
            (long)code.Trees.Count * code.SymbolCount,
            [Tree, Symbol, Letters, NextTree, Length, Cost, Weight, State, Mode],
            (Delay, code.Delay.ToString(CultureInfo.InvariantCulture)),
            (TreeCount, code.TreeLimit?.ToString(CultureInfo.InvariantCulture) ?? ""),
            (Channel, JsonCell.Of(ChannelSchema.StatesOf(code.Channel).Value))
        );
        foreach (ChannelTree tree in code.Trees)
        {
            string mode = code.Delay == 0 ? "" : JsonCell.Of(ChannelCodeSchema.ModeOf(tree));
            for (int rank = 0; rank < code.SymbolCount; rank++)
            {
                ChannelCodeword word = tree.Codewords[rank];
                table.Number(tree.Type);
                table.Symbols(SourceSchema.KeyOf(word.Symbol));
                table.Symbols(word.Letters);
                table.Number(word.NextTree);
                table.Number(word.Letters.Length);
                table.Number(word.Cost);
                table.Weight(rank);
                table.Symbols(tree.State);
                table.TextOrBlank(rank == 0 ? mode : "");
                table.EndRow();
            }
        }
    }

    protected override ChannelCode Read(CodeTableReader rows)
    {
        Dictionary<int, TreeRows> trees = [];
        while (rows.MoveNext())
        {
            var (index, symbol, line) = (rows.Number(Tree), rows.Symbols(Symbol), rows.Line);
            TreeRows tree = trees.TryGetValue(index, out TreeRows? known) ? known : trees[index] = new(line);
            Pair[] word =
            [
                new("letters", new TextNode(rows.WithNulls(rows.Run(Letters))) { Line = line }, line),
                new("nextTree", SourceSchema.NumberNode(rows.Number(NextTree)), line),
            ];
            tree.Codewords.Add(new(symbol, new MapNode(word) { Line = line }, line));
            tree.State = Agreed(tree.State, State, rows);
            tree.Mode = Agreed(tree.Mode, Mode, rows);
            rows.TakeWeight(Weight, symbol);
        }

        var document = new MapNode([
            .. rows.SourcePairs(),
            .. SettingPairs(rows),
            new("states", JsonCell.Read(rows.RequiredSetting(Channel), Channel, rows)),
            new("trees", new ListNode([.. rows.InOrder(trees).Select(tree => NodeOf(tree, rows))])),
        ]);
        return ChannelCodeSchema.Read(document, rows.Context);
    }

    private static IEnumerable<Pair> SettingPairs(CodeTableReader rows)
    {
        if (rows.Setting(Delay) is { } delay)
        {
            yield return new("delay", delay, delay.Line);
        }

        if (rows.Setting(TreeCount) is { } count)
        {
            yield return new("treeCount", count, count.Line);
        }
    }

    /// <summary>What a tree's rows say in a column, up to this row. Those that are not blank must agree.</summary>
    private static TextNode? Agreed(TextNode? earlier, string column, CodeTableReader rows)
    {
        if (!rows.Has(column) || rows.Symbols(column) is not { Length: > 0 } text)
        {
            return earlier;
        }

        return earlier is null ? new TextNode(text) { Line = rows.Line }
            : earlier.Text == text ? earlier
            : throw rows.Error(
                rows.Line,
                $"The {column} differs from that on line {earlier.Line}. A tree has only one."
            );
    }

    // A state's name may be empty, and without a delay the only mode is the empty string.
    private static MapNode NodeOf(TreeRows tree, CodeTableReader rows) =>
        new([
            new("state", tree.State ?? new TextNode("") { Line = tree.Line }, tree.Line),
            new(
                "mode",
                tree.Mode is { } mode ? JsonCell.Read(mode, Mode, rows) : new ListNode([new TextNode("")]),
                tree.Line
            ),
            new("codewords", new MapNode(tree.Codewords) { Line = tree.Line }, tree.Line),
        ])
        {
            Line = tree.Line,
        };

    private sealed class TreeRows(int line)
    {
        public int Line => line;

        public List<Pair> Codewords { get; } = [];

        public TextNode? State { get; set; }

        public TextNode? Mode { get; set; }
    }
}
