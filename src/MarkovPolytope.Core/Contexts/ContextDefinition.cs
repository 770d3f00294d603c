using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Contexts;

/// <summary>The definition of a context code. Every code is checked here, however it was made.</summary>
/// <param name="problem">The source and the number of modes.</param>
/// <param name="trees">The trees.</param>
/// <param name="placeOf">Where a tree, or the codeword of a rank in it, stands in a file.</param>
internal sealed class ContextDefinition(
    ContextProblem problem,
    IReadOnlyList<TreeDraft> trees,
    Func<int, int?, string>? placeOf
)
{
    private readonly IReadOnlyList<SourceContext> contexts = problem.Source.Contexts;

    public void Check()
    {
        if (trees.Count == 0)
        {
            throw CodeErrors.InvalidCode.With($"A code needs at least one tree.");
        }

        if (trees[0] is not { Context: 0, Mode: 0 })
        {
            throw Fault(0, null, $"is the start, so it must have the first context, {NameOf(0)}, and mode 0.");
        }

        var types = new Dictionary<(int, int), int>();
        for (int tree = 0; tree < trees.Count; tree++)
        {
            var (context, mode, _) = trees[tree];
            if (mode < 0 || mode >= problem.TreeCount)
            {
                throw Fault(tree, null, $"has mode {mode}, but the modes are 0 to {problem.TreeCount - 1}.");
            }

            if (!types.TryAdd((context, mode), tree))
            {
                throw Fault(tree, null, $"has the same context and mode as tree {types[(context, mode)]}.");
            }
        }

        for (int tree = 0; tree < trees.Count; tree++)
        {
            CheckCodewords(tree);
            CheckOverlaps(tree);
        }

        int[][] nextTrees = [.. trees.Select(tree => Array.ConvertAll(tree.Codewords, word => word.NextTree))];
        if (Array.IndexOf(Graphs.Distances(nextTrees, [0]), -1) is >= 0 and int unreached)
        {
            throw Fault(unreached, null, $"cannot be reached from tree 0.");
        }
    }

    private void CheckCodewords(int tree)
    {
        var (context, mode, codewords) = trees[tree];
        for (int rank = 0; rank < codewords.Length; rank++)
        {
            var (bits, next) = codewords[rank];
            if (bits.AsSpan().ContainsAnyExcept('0', '1'))
            {
                throw CodewordFault(tree, rank, $"which is not made of 0s and 1s.");
            }

            if (next < 0 || next >= trees.Count)
            {
                throw CodewordFault(tree, rank, $"followed by tree {next}, but the last tree is {trees.Count - 1}.");
            }

            if (contexts[context].Next[rank] is var wanted && trees[next].Context != wanted)
            {
                throw CodewordFault(
                    tree,
                    rank,
                    $"followed by tree {next}, whose context is {NameOf(trees[next].Context)} and not {NameOf(wanted)}."
                );
            }

            // After a codeword of nothing but zeros, a next mode d may add d more, and mode 0 any number.
            long zeros = bits.IndexOf('1', StringComparison.Ordinal) is >= 0 and int one
                ? one
                : (long)bits.Length + (trees[next].Mode > 0 ? trees[next].Mode : int.MaxValue);
            if (mode > 0 && zeros > mode)
            {
                throw CodewordFault(
                    tree,
                    rank,
                    $"whose output may start with {mode + 1} zeros, which mode {mode} rules out."
                );
            }
        }
    }

    /// <summary>Two symbols can overlap only if one's codeword starts the other's. Sorted, those form a stack.</summary>
    private void CheckOverlaps(int tree)
    {
        var codewords = trees[tree].Codewords;
        var prefixes = new Stack<int>();
        foreach (
            int rank in Enumerable
                .Range(0, codewords.Length)
                .OrderBy(rank => codewords[rank].Bits, StringComparer.Ordinal)
        )
        {
            string bits = codewords[rank].Bits;
            while (prefixes.TryPeek(out int top) && !bits.StartsWith(codewords[top].Bits, StringComparison.Ordinal))
            {
                prefixes.Pop();
            }

            if (
                prefixes.TryPeek(out int other)
                && trees[codewords[other].NextTree].Mode is var mode
                && (
                    mode == 0
                    || !bits.StartsWith(codewords[other].Bits + new string('0', mode + 1), StringComparison.Ordinal)
                )
            )
            {
                throw CodewordFault(
                    tree,
                    rank,
                    $"which could also be that of {SymbolAt(tree, other)} and the output of mode {mode} after it."
                );
            }

            prefixes.Push(rank);
        }
    }

    private string NameOf(int context) => VisibleText.Quote(contexts[context].Name);

    private string SymbolAt(int tree, int rank) =>
        VisibleText.QuoteSymbol(contexts[trees[tree].Context].Source.Symbols[rank]);

    private MarkovPolytopeException CodewordFault(int tree, int rank, FormattableString clause) =>
        Fault(
            tree,
            rank,
            $"gives {SymbolAt(tree, rank)} the codeword {VisibleText.Quote(trees[tree].Codewords[rank].Bits)}, {clause}"
        );

    private MarkovPolytopeException Fault(int tree, int? rank, FormattableString predicate)
    {
        MarkovPolytopeException fault = CodeErrors.InvalidCode.With($"Tree {tree} {predicate}");
        return placeOf is null ? fault : fault.At(placeOf(tree, rank));
    }
}
