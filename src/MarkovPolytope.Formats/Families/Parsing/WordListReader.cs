using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Parsing;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Formats.Families;

/// <summary>Builds one parsing tree from its words, and checks it against the definition.</summary>
/// <remarks>Words are numbered as in a dictionary, so only the nodes on the way to the latest one are still open.</remarks>
internal sealed class WordListReader(ParsingProblem problem, ParseForest forest, int type, CodeTableReader rows)
{
    private readonly List<OpenNode> path = [];

    public ParseRoot Read(List<WordRow> words)
    {
        WordRow[] ordered = [.. words.OrderBy(word => word.Index)];
        path.Add(new OpenNode(ordered[0], type));
        for (int index = 0; index < ordered.Length; index++)
        {
            rows.Context.Cancellation.ThrowIfCancellationRequested();
            WordRow word = ordered[index];
            if (word.Index != index)
            {
                throw word.Index < index
                    ? Fault(word, $"The Index {word.Index} is given twice.")
                    : Fault(word, $"There is no word with the Index {index}.");
            }

            Add(word);
        }

        CloseBelow(0);
        ParseRoot root = forest.AddRoot(type, ChildrenOf(path[0], 0));
        Check(path[0], root.Node, 0);
        Checking(ordered[0], "", () => ParsingDefinition.CheckTree(ordered.Length, problem.WordCount, problem.Form));
        return root;
    }

    private void Add(WordRow word)
    {
        bool ofCharacters = problem.Source.SymbolKind == SymbolKind.Character;
        int[] ranks =
        [
            .. WordCell
                .Split(word.Symbols, ofCharacters)
                .Select(symbol => rows.RankOf(problem.Source, symbol, word.Line)),
        ];
        int shared = 0;
        while (shared < ranks.Length && shared + 1 < path.Count && ranks[shared] == path[shared].End - 1)
        {
            shared++;
        }

        if (shared == ranks.Length && word.Index > 0)
        {
            throw OutOfOrder(word);
        }

        CloseBelow(shared);
        foreach (int rank in ranks.AsSpan(shared))
        {
            if (rank != path[^1].End++)
            {
                throw OutOfOrder(word);
            }

            path.Add(new OpenNode(word, 0));
        }

        path[^1].IsWord = true;
    }

    private void CloseBelow(int depth)
    {
        for (int last = path.Count - 1; last > depth; last--)
        {
            OpenNode open = path[last];
            int node = open.End == 0 ? ParseForest.Leaf : forest.AddSubtree(ChildrenOf(open, last));
            Check(open, forest[node], last);
            path.RemoveAt(last);
            ParseForest.Append(path[^1].Children, node);
        }
    }

    private Run[] ChildrenOf(OpenNode open, int depth)
    {
        int first = depth == 0 ? type : 0;
        Checking(open.FirstWord, NodeAt(depth), () =>
            ParsingDefinition.CheckNode(open.End - first, problem.Source.Count - first, depth == 0, problem.Form)
        );
        return [.. open.Children];
    }

    private void Check(OpenNode open, ParseNode node, int depth)
    {
        if (open.IsWord != node.IsWord)
        {
            throw node.IsWord
                ? Fault(open.FirstWord, $"It lacks a child, so it must be a word of its own.", NodeAt(depth))
                : Fault(open.FirstWord, $"It has all its children, so it cannot be a word.", NodeAt(depth));
        }

        if (open is { IsWord: true, FirstWord: { NextTree: int stated, Line: int line } })
        {
            rows.RequireNextTree(line, stated, node.NextTree);
        }
    }

    private static string NodeAt(int depth) =>
        depth == 0 ? ", the root" : FormattableString.Invariant($", the node at depth {depth} of this word");

    private void Checking(WordRow word, string node, Action check) => rows.Context.At(word.Line, PlaceOf(node), () =>
        {
            check();
            return true;
        });

    private string PlaceOf(string node) => FormattableString.Invariant($"tree {type}{node}");

    private MarkovPolytopeException OutOfOrder(WordRow word) =>
        Fault(
            word,
            $"The word {VisibleText.Quote(word.Symbols)} is out of order, or one before it is missing. Words are numbered as in a dictionary, with the likeliest symbol first."
        );

    private MarkovPolytopeException Fault(WordRow word, FormattableString message, string node = "") =>
        rows.Context.Locate(CodeErrors.InvalidCode.With(message), word.Line, PlaceOf(node));

    /// <param name="firstWord">The first word at or under the node.</param>
    /// <param name="first">The rank of its first child.</param>
    private sealed class OpenNode(WordRow firstWord, int first)
    {
        public WordRow FirstWord => firstWord;

        /// <summary>The rank that its next child must have.</summary>
        public int End { get; set; } = first;

        public bool IsWord { get; set; }

        public List<Run> Children { get; } = [];
    }
}
