using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>An AIFV code as a table, with a row for each tree and symbol.</summary>
internal sealed class AifvTable : CodeTable<AifvCode>
{
    private const string Symbol = nameof(Symbol);
    private const string Codeword = nameof(Codeword);
    private const string Weight = nameof(Weight);

    public override string TellingColumn => Codeword;

    public override string[] Settings { get; } = [.. AifvProblemSchema.RuleKeys.Select(SettingOf)];

    protected override void WriteRows(AifvCode code, CodeTableWriter table)
    {
        table.Start(
            (long)code.TreeCount * code.Alphabet.Count,
            [Tree, Symbol, Codeword, NextTree, Length, Weight],
            [
                .. AifvProblemSchema
                    .RulesOf(code.Problem)
                    .Select(rule => (SettingOf(rule.Key), ((TextNode)rule.Value).Text)),
            ]
        );
        foreach (AifvTree tree in code.Trees)
        {
            for (int rank = 0; rank < code.Alphabet.Count; rank++)
            {
                Codeword word = tree.Codewords[rank];
                table.Number(tree.Type);
                table.Symbols(SourceSchema.KeyOf(word.Symbol));
                table.Text(word.Bits);
                table.Number(word.Degree);
                table.Number(word.Length);
                if (rank == code.EscapeRank)
                {
                    table.Blank();
                }
                else
                {
                    table.Weight(code.Source.RankOf(word.Symbol));
                }

                table.EndRow();
            }
        }
    }

    protected override AifvCode Read(CodeTableReader rows)
    {
        Dictionary<int, List<Pair>> trees = [];
        List<(int Line, int Tree, string Symbol, int Next)> claims = [];
        while (rows.MoveNext())
        {
            var (tree, symbol) = (rows.Number(Tree), rows.Symbols(Symbol));
            trees.TryAdd(tree, []);
            trees[tree].Add(new(symbol, new TextNode(rows.Run(Codeword)), rows.Line));
            rows.TakeWeight(Weight, symbol);
            if (rows.Has(NextTree))
            {
                claims.Add((rows.Line, tree, symbol, rows.Number(NextTree)));
            }
        }

        var list = new ListNode([.. rows.InOrder(trees).Select(pairs => new MapNode(pairs) { Line = pairs[0].Line })]);
        AifvCode code = AifvCodeSchema.Read(
            new MapNode([.. rows.SourcePairs(), .. rows.PairsOf(Settings), new("trees", list)]),
            rows.Context
        );
        foreach (var (line, tree, symbol, next) in claims)
        {
            int rank =
                code.HasEscape && symbol == AifvEscape.Symbol
                    ? code.EscapeRank
                    : rows.RankOf(code.Alphabet, symbol, line);
            rows.RequireNextTree(line, next, code.Trees[tree].Codewords[rank].Degree);
        }

        return code;
    }

    private static string SettingOf(string key) => char.ToUpperInvariant(key[0]) + key[1..];
}
