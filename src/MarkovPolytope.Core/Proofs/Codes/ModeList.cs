using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>The modes that a proof lists, the grammar that the checker makes of them, and the mode of each tree of a code.</summary>
/// <param name="Json">Null if the modes are those of AIFV codes, which are not listed.</param>
/// <param name="Grammar">The rules.</param>
/// <param name="OfTrees">The mode of each tree.</param>
internal sealed record ModeList(object? Json, Grammar Grammar, int[] OfTrees)
{
    public static ModeList Of(CodeRules rules, Tree[] trees, CancellationToken cancellation)
    {
        if (rules.TreeCount is { } count)
        {
            return new(
                null,
                Grammar.OfAifvModes(rules),
                [
                    .. trees.Select(
                        (tree, index) =>
                            rules.IsAifv
                                ? index
                                : Enumerable
                                    .Range(0, count)
                                    .First(mode => tree.Mode.SetEquals(Tree.AifvMode(rules, mode)))
                    ),
                ]
            );
        }

        var (shapes, letters) = (new Shapes(rules.Channel, rules.Delay), rules.Channel.States);
        var known = new Dictionary<(int, int), Dictionary<int, string[]>>();
        var (states, isMet) = (new List<int> { 0 }, new HashSet<int> { 0 });
        for (int at = 0; at < states.Count; at++)
        {
            states.AddRange(letters[states[at]].Select(letter => letter.Next).Where(isMet.Add));
        }

        var modes = states
            .SelectMany(
                state => Examples(state, rules.Delay),
                (state, example) => (Shape: example.Key, State: state, Paths: example.Value)
            )
            .Where(mode => mode.Shape != Shapes.None)
            .DistinctBy(mode => mode.Shape)
            .OrderByDescending(mode => mode.Paths.Length)
            .ToList();
        object json = modes.Select(mode => new { state = mode.State, paths = mode.Paths }).ToArray();
        return new(
            json,
            ProofJson.Read(json, shapes.GrammarOf, cancellation),
            [
                .. trees
                    .Select(tree => shapes.Of(tree.State, tree.Mode, rules.Delay))
                    .Select(shape => modes.FindIndex(mode => mode.Shape == shape)),
            ]
        );

        // One set of paths of each shape.
        Dictionary<int, string[]> Examples(int state, int length)
        {
            if (!known.TryGetValue((state, length), out Dictionary<int, string[]>? found))
            {
                found =
                    length == 0
                        ? new() { [Shapes.None] = [], [shapes.Of(state, [""], 0)] = [""] }
                        : new() { [Shapes.None] = [] };
                foreach (Letter letter in length == 0 ? [] : letters[state])
                {
                    // No certificate could be checked for a grammar that takes more than a small part of the limit to list.
                    Work.Foresee(20_000L * found.Count * Examples(letter.Next, length - 1).Count);
                    found = (
                        from earlier in found
                        from below in Examples(letter.Next, length - 1)
                        select (Shape: shapes.With(earlier.Key, letter.Cost, below.Key), earlier, below)
                    )
                        .DistinctBy(set => set.Shape)
                        .ToDictionary(
                            set => set.Shape,
                            set =>
                                (string[])[.. set.earlier.Value, .. set.below.Value.Select(path => letter.Name + path)]
                        );
                }

                known[(state, length)] = found;
            }

            return found;
        }
    }
}
