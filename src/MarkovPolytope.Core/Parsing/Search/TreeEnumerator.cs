using MarkovPolytope.Parsing.Trees;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Parsing.Search;

/// <summary>Lists every tree of a type, for the exhaustive method.</summary>
internal sealed class TreeEnumerator(int symbolCount, ParsingForm form)
{
    // A type has a Catalan number of trees: 58,786 with this many words beyond the least.
    private const int MostSplits = 11;

    private static readonly Sibling?[] NoChildren = [null];

    public IEnumerable<ParseRoot> All(int type, int wordCount)
    {
        int step = form == ParsingForm.Tunstall ? symbolCount - 1 : 1,
            least = form == ParsingForm.Aivf ? 1 : symbolCount - type,
            most = least + (MostSplits * step);
        if (wordCount > most || symbolCount > MostSplits * MostSplits)
        {
            throw SolverErrors.ProblemTooLarge.With(
                $"Exhaustive lists every tree, and {symbolCount} symbols with {wordCount:N0} words have too many. Use Auto."
            );
        }

        return Children(type, wordCount - ((wordCount - 1) % step), form != ParsingForm.Aivf)
            .Select(children =>
            {
                var forest = new ParseForest(symbolCount);
                return forest.AddRoot(type, RunsOf(forest, children));
            });
    }

    private static Run[] RunsOf(ParseForest forest, Sibling? children)
    {
        var runs = new List<Run>();
        for (; children is not null; children = children.Next)
        {
            ParseForest.Append(
                runs,
                children.FirstChild is null ? ParseForest.Leaf : forest.AddSubtree(RunsOf(forest, children.FirstChild))
            );
        }

        return [.. runs];
    }

    /// <summary>The ways for a node to spend words on its children from a symbol on, and on itself if it lacks one.</summary>
    private IEnumerable<Sibling?> Children(int first, int words, bool isComplete)
    {
        if (first == symbolCount - 1)
        {
            return Subtrees(words).Select(Sibling? (child) => new Sibling(child, null));
        }

        int leastForRest = isComplete ? symbolCount - first - 1 : 1;
        return words == 1 && !isComplete
            ? NoChildren
            : Enumerable
                .Range(1, Math.Max(0, words - leastForRest))
                .SelectMany(own =>
                    Subtrees(own)
                        .SelectMany(
                            _ => Children(first + 1, words - own, isComplete),
                            Sibling? (child, rest) => new Sibling(child, rest)
                        )
                );
    }

    private IEnumerable<Sibling?> Subtrees(int words) =>
        words == 1 ? NoChildren
        : form != ParsingForm.Tunstall ? Children(0, words, isComplete: false)
        : (words - 1) % (symbolCount - 1) == 0 ? Children(0, words, isComplete: true)
        : [];

    private sealed record Sibling(Sibling? FirstChild, Sibling? Next);
}
