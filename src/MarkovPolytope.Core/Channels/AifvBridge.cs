using MarkovPolytope.Aifv;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Channels;

/// <summary>The paper's AIFV-m codes are channel codes too. This is all that channels know of that family.</summary>
internal static class AifvBridge
{
    /// <summary>The paper's best code, for a channel of two letters of equal cost.</summary>
    public static Candidate Design(
        CodeSettings settings,
        int treeCount,
        SolveOptions options,
        CancellationToken cancellation
    )
    {
        AifvCode code = AifvCode.Design(settings.Source, treeCount, options, cancellation);
        return new Candidate(code.Cost * settings.Channel.Edges[0][0].Cost, () => TreesOf(code, settings));
    }

    private static List<StoredTree> TreesOf(AifvCode code, CodeSettings settings)
    {
        List<int> reached = [0];
        for (int index = 0; index < reached.Count; index++)
        {
            reached.AddRange([.. code.Trees[reached[index]].Codewords.Select(word => word.Degree).Except(reached)]);
        }

        return reached.ConvertAll(type => new StoredTree(
            settings.Channel.States[0].Name,
            [.. settings.AifvMode(type)],
            [
                .. code.Trees[type]
                    .Codewords.Select(word =>
                        (
                            string.Concat(word.Bits.Select(bit => settings.Channel.Alphabet[bit - '0'])),
                            reached.IndexOf(word.Degree)
                        )
                    ),
            ]
        ));
    }
}
