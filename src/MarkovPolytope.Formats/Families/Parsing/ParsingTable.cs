using System.Globalization;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Parsing;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Formats.Families;

/// <summary>A parsing code as a table, with a row for each tree and word.</summary>
/// <remarks>A node that is no word has every child, so each symbol ends some word. That row carries its weight.</remarks>
internal sealed class ParsingTable : CodeTable<ParsingCode>
{
    private const string Index = nameof(Index);
    private const string Symbols = nameof(Symbols);
    private const string LastSymbolWeight = nameof(LastSymbolWeight);
    private const string WordCount = nameof(WordCount);
    private const string Form = nameof(Form);

    public override string TellingColumn => Symbols;

    public override string[] Settings => [WordCount, Form];

    protected override void WriteRows(ParsingCode code, CodeTableWriter table)
    {
        table.Start(
            code.Trees.Sum(tree => (long)tree.Words.Count),
            [Tree, Index, Symbols, NextTree, Length, LastSymbolWeight],
            (WordCount, code.WordCount.ToString(CultureInfo.InvariantCulture)),
            (Form, code.Form.ToString())
        );
        Func<int[], string> cellOf = WordCell.WriterFor(code.Source);
        foreach (ParsingTree tree in code.Trees)
        {
            foreach (ParsingWord word in tree.Words)
            {
                table.Number(tree.Type);
                table.Number(word.Index);
                table.Symbols(cellOf(word.Ranks));
                table.Number(word.NextTree);
                table.Number(word.Ranks.Length);
                if (word.Ranks is [.., int last])
                {
                    table.Weight(last);
                }
                else
                {
                    table.Blank();
                }

                table.EndRow();
            }
        }
    }

    protected override ParsingCode Read(CodeTableReader rows)
    {
        bool ofCharacters =
            rows.Setting(SymbolKind)?.Text.Equals("character", StringComparison.OrdinalIgnoreCase) != false;
        Dictionary<int, List<WordRow>> trees = [];
        while (rows.MoveNext())
        {
            string cell = ofCharacters ? rows.WithNulls(rows.Run(Symbols)) : rows.Symbols(Symbols);
            if (rows.Context.At(rows.Line, null, () => WordCell.Split(cell, ofCharacters).LastOrDefault()) is { } last)
            {
                rows.TakeWeight(LastSymbolWeight, last);
            }

            int tree = rows.Number(Tree);
            trees.TryAdd(tree, []);
            trees[tree]
                .Add(new(rows.Line, rows.Number(Index), cell, rows.Has(NextTree) ? rows.Number(NextTree) : null));
        }

        List<WordRow>[] listed = rows.InOrder(trees);
        ParsingProblem problem = ProblemOf(rows, listed[0].Count);
        if (listed.Length != problem.TypeCount)
        {
            throw rows.Error(
                0,
                $"The table has {listed.Length} trees, but {problem} are {problem.TypeCount} in number."
            );
        }

        var forest = new ParseForest(problem.Source.Count);
        return new ParsingCode(
            problem,
            [.. listed.Select((words, type) => new WordListReader(problem, forest, type, rows).Read(words))]
        );
    }

    private static ParsingProblem ProblemOf(CodeTableReader rows, int wordsListed)
    {
        var document = new MapNode([
            .. rows.SourcePairs(),
            new("wordCount", rows.Setting(WordCount) ?? SourceSchema.NumberNode(wordsListed)),
            new("form", rows.Setting(Form) ?? new TextNode("") { IsAbsent = true }),
        ]);
        return ParsingProblemSchema.Read(new Fields(document, ParsingProblemSchema.Keys, rows.Context), rows.Context);
    }
}

/// <summary>A word as a table gives it. Its next tree is null if the table has no such column.</summary>
internal readonly record struct WordRow(int Line, int Index, string Symbols, int? NextTree);
