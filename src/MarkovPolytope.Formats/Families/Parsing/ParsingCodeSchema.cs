using System.Globalization;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Parsing;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Formats.Families;

/// <summary>
/// The code file: the problem, each subtree once, and the root of each tree. A subtree is named by its number of words.
/// The words, their next trees and optimality are derived, never stored.
/// </summary>
internal sealed class ParsingCodeSchema
{
    public static readonly FileKind Kind = new("parsing-code", "a parsing code");

    private readonly Fields fields;
    private readonly ReadContext context;
    private readonly ParsingProblem problem;
    private readonly ParseForest forest;
    private readonly Dictionary<string, int> nodes = new() { [ChildList.LeafName] = ParseForest.Leaf };
    private Run[] lineBefore = [];
    private long runCount;

    private ParsingCodeSchema(Node document, ReadContext context)
    {
        this.context = context;
        fields = new Fields(document, [.. ParsingProblemSchema.Keys, "subtrees", "trees"], context);
        fields.Required("wordCount");
        problem = ParsingProblemSchema.Read(fields, context);
        forest = new ParseForest(problem.Source.Count);
    }

    public static ParsingCode Read(Node document, ReadContext context)
    {
        var reader = new ParsingCodeSchema(document, context);
        reader.ReadSubtrees();
        ParseRoot[] trees = reader.ReadTrees();
        return context.At(0, null, () => new ParsingCode(reader.problem, trees));
    }

    public static MapNode Write(ParsingCode code)
    {
        ParseForest forest = code.Forest;
        int firstRoot = code.Trees[0].Root.Index;
        var names = new string[firstRoot];
        for (int node = 0, variant = 0; node < firstRoot; node++)
        {
            int words = forest[node].WordCount;
            variant = node > 0 && forest[node - 1].WordCount == words ? variant + 1 : 1;
            names[node] = string.Create(CultureInfo.InvariantCulture, $"{words}{(variant > 1 ? $".{variant}" : "")}");
        }

        return new([
            Kind.FormatPair,
            .. ParsingProblemSchema.PairsOf(code.Problem),
            new(
                "subtrees",
                new ListNode([
                    .. Enumerable
                        .Range(1, firstRoot - 1)
                        .Select(node => new MapNode([new(names[node], LineOf(node, forest[node - 1].Runs))])),
                ])
            ),
            new("trees", new ListNode([.. code.Trees.Select(tree => LineOf(tree.Root.Index, []))])),
        ]);

        TextNode LineOf(int node, Run[] before) => new(ChildList.Write(forest[node].Runs, before, names));
    }

    private void ReadSubtrees()
    {
        foreach (Node item in fields["subtrees"] is { } list ? fields.ItemsOf(list, "subtrees") : [])
        {
            if (item is not MapNode { Pairs: [var (name, value, _, _, _)] })
            {
                throw fields.Error(
                    FormatErrors.InvalidValue,
                    item.Line,
                    $"A subtree is one name with its children, such as '4: 2 1'."
                );
            }

            string line = fields.TextOf(value, "the children");
            nodes[name] = context.At(item.Line, $"subtree {VisibleText.Quote(name)}", () => AddSubtree(name, line));
        }
    }

    private int AddSubtree(string name, string line)
    {
        if (!ChildList.IsName(name) || nodes.ContainsKey(name))
        {
            throw CodeErrors.InvalidCode.With(
                $"A subtree needs a name of its own, without spaces or the letter x. The leaf is {ChildList.LeafName}."
            );
        }

        int node = forest.AddSubtree(ChildrenIn(line, type: null)),
            words = forest[node].WordCount;
        bool namesItsWords = int.TryParse(
            name.Split('.')[0],
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out int named
        );
        return words > problem.WordCount
                ? throw CodeErrors.InvalidCode.With(
                    $"It has {words} words, but the code has {problem.WordCount} codewords."
                )
            : namesItsWords && named != words
                ? throw CodeErrors.InvalidCode.With($"It has {words} words, not the {named} that its name says.")
            : node;
    }

    private ParseRoot[] ReadTrees()
    {
        Node list = fields.Required("trees");
        IReadOnlyList<Node> trees = fields.ItemsOf(list, "trees");
        if (trees.Count != problem.TypeCount)
        {
            throw fields.Error(
                CodeErrors.InvalidCode,
                list.Line,
                $"The code lists {trees.Count} trees, but {problem.Source.Count} symbols need {problem.TypeCount} in its form."
            );
        }

        lineBefore = [];
        return
        [
            .. trees.Select(
                (tree, type) =>
                {
                    string line = fields.TextOf(tree, "the children of a root");
                    return context.At(tree.Line, FormattableString.Invariant($"tree {type}"), () =>
                        AddRoot(type, line)
                    );
                }
            ),
        ];
    }

    private ParseRoot AddRoot(int type, string line)
    {
        ParseRoot root = forest.AddRoot(type, ChildrenIn(line, type));
        ParsingDefinition.CheckTree(root.Node.WordCount, problem.WordCount, problem.Form);
        return root;
    }

    private Run[] ChildrenIn(string line, int? type)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        Run[] children = lineBefore = ChildList.Read(line, lineBefore, nodes);
        ParsingDefinition.CheckNode(
            children.Sum(run => (long)run.Count),
            problem.Source.Count - (type ?? 0),
            isRoot: type is not null,
            problem.Form
        );

        // A tree has fewer than two edges for each word. Ditto marks could otherwise fill memory from a small file.
        return (runCount += children.Length) <= 2L * problem.TypeCount * problem.WordCount
            ? children
            : throw CodeErrors.InvalidCode.With($"The file lists more subtrees than its trees could use.");
    }
}
