using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels;

/// <summary>The definition of a channel code. Every code is checked here, however it was made.</summary>
/// <param name="settings">The source, the channel and the delay.</param>
/// <param name="trees">The trees.</param>
/// <param name="placeOf">Where a tree, or the codeword of a rank in it, stands in a file.</param>
internal sealed class CodeDefinition(
    CodeSettings settings,
    IReadOnlyList<StoredTree> trees,
    Func<int, int?, string>? placeOf
)
{
    private readonly Channel channel = settings.Channel;
    private readonly int delay = settings.Delay;
    private readonly HashSet<string>[] modes = [.. trees.Select(tree => tree.Mode.ToHashSet())];

    public void Check(CancellationToken cancellation)
    {
        if (trees.Count == 0 || delay > CodeSettings.MaxDelay)
        {
            throw CodeErrors.InvalidCode.With(
                $"A code needs at least one tree, and a delay of at most {CodeSettings.MaxDelay}."
            );
        }

        for (int tree = 0; tree < trees.Count; tree++)
        {
            CheckMode(tree);
        }

        CheckStart();
        for (int tree = 0; tree < trees.Count; tree++)
        {
            cancellation.ThrowIfCancellationRequested();
            CheckCodewords(tree);
            CheckOverlaps(tree);
        }

        int[][] nextTrees =
        [
            .. trees.Select(tree => tree.Codewords.Select(word => word.NextTree).Distinct().ToArray()),
        ];
        if (Array.IndexOf(Graphs.Distances(nextTrees, [0]), -1) is >= 0 and int unreached)
        {
            throw Fault(unreached, null, $"cannot be reached from tree 0.");
        }
    }

    private void CheckMode(int tree)
    {
        int state = channel.IndexOf(trees[tree].State);
        if (state < 0)
        {
            throw Fault(tree, null, $"is in {Quote(trees[tree].State)}, which is not a state of the channel.");
        }

        if (modes[tree].Count == 0 || modes[tree].Count != trees[tree].Mode.Count)
        {
            throw Fault(tree, null, $"needs a mode of one or more different strings.");
        }

        if (
            trees[tree]
                .Mode.FirstOrDefault(path => path.Length != delay || channel.Walk(state, path).Length != delay) is
            { } stray
        )
        {
            throw Fault(
                tree,
                null,
                $"has {Quote(stray)} in its mode, which is not a path of {delay} letters from state {Quote(trees[tree].State)}."
            );
        }

        if (
            settings.TreeLimit is { } count
            && !Enumerable.Range(0, count).Select(settings.AifvMode).Any(modes[tree].SetEquals)
        )
        {
            throw Fault(tree, null, $"has a mode that no AIFV-{count} code has.");
        }
    }

    private void CheckStart()
    {
        if (trees[0].State != channel.States[0].Name)
        {
            throw Fault(0, null, $"is the start, so it must be in the first state, {Quote(channel.States[0].Name)}.");
        }

        if (channel.PathsFrom(0, delay).FirstOrDefault(path => !modes[0].Contains(path)) is { } missing)
        {
            throw Fault(0, null, $"is the start, so its mode must have every path, but it lacks {Quote(missing)}.");
        }
    }

    private void CheckCodewords(int tree)
    {
        var (stateName, _, codewords) = trees[tree];
        if (codewords.Count != settings.Source.Count)
        {
            throw Fault(tree, null, $"has {codewords.Count} codewords for {settings.Source.Count} symbols.");
        }

        int state = channel.IndexOf(stateName);
        for (int rank = 0; rank < codewords.Count; rank++)
        {
            var (letters, next) = codewords[rank];
            var (length, end, _) = channel.Walk(state, letters);
            string endName = channel.States[end].Name;
            if (length < letters.Length)
            {
                throw CodewordFault(
                    tree,
                    rank,
                    $"which leaves the channel: state {Quote(endName)} has no letter {Quote(letters[length..(length + 1)])}."
                );
            }

            if (next < 0 || next >= trees.Count)
            {
                throw CodewordFault(tree, rank, $"followed by tree {next}, but the last tree is {trees.Count - 1}.");
            }

            if (trees[next].State != endName)
            {
                throw CodewordFault(
                    tree,
                    rank,
                    $"which ends in state {Quote(endName)}, but its next tree, {next}, is in {Quote(trees[next].State)}."
                );
            }

            if (Openings(letters, next).FirstOrDefault(opening => !modes[tree].Contains(opening)) is { } outside)
            {
                throw CodewordFault(tree, rank, $"whose output may start {Quote(outside)}, outside the tree's mode.");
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
                .Range(0, codewords.Count)
                .OrderBy(rank => codewords[rank].Letters, StringComparer.Ordinal)
        )
        {
            var (letters, next) = codewords[rank];
            while (
                prefixes.TryPeek(out int top) && !letters.StartsWith(codewords[top].Letters, StringComparison.Ordinal)
            )
            {
                prefixes.Pop();
            }

            // A codeword that is shorter than the nearest by more than the delay has met these same letters before.
            foreach (int other in prefixes)
            {
                var (prefix, otherNext) = codewords[other];
                string rest = letters.Substring(prefix.Length, Math.Min(delay, letters.Length - prefix.Length));
                if (Openings(rest, next).FirstOrDefault(modes[otherNext].Contains) is { } shared)
                {
                    throw CodewordFault(
                        tree,
                        rank,
                        $"which overlaps that of {SymbolAt(other)}: the output {Quote(prefix + shared)} could start with either."
                    );
                }

                if (codewords[prefixes.Peek()].Letters.Length - prefix.Length > delay)
                {
                    break;
                }
            }

            prefixes.Push(rank);
        }
    }

    /// <summary>The first N letters of each output that starts with these letters and goes on in a tree.</summary>
    private IEnumerable<string> Openings(string letters, int next) =>
        letters.Length >= delay
            ? [letters[..delay]]
            : trees[next].Mode.Select(path => string.Concat(letters, path.AsSpan(0, delay - letters.Length)));

    private static string Quote(string text) => VisibleText.Quote(text);

    private string SymbolAt(int rank) => VisibleText.QuoteSymbol(settings.Source.Symbols[rank]);

    private MarkovPolytopeException CodewordFault(int tree, int rank, FormattableString clause) =>
        Fault(
            tree,
            rank,
            $"gives {SymbolAt(rank)} the codeword {Quote(trees[tree].Codewords[rank].Letters)}, {clause}"
        );

    private MarkovPolytopeException Fault(int tree, int? rank, FormattableString predicate)
    {
        MarkovPolytopeException fault = CodeErrors.InvalidCode.With($"Tree {tree} {predicate}");
        return placeOf is null ? fault : fault.At(placeOf(tree, rank));
    }
}
