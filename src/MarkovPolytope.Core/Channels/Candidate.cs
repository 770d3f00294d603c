using MarkovPolytope.Chains;

namespace MarkovPolytope.Channels;

/// <summary>A code that a search found. Its trees are written out only if it is chosen.</summary>
internal sealed record Candidate(double Cost, Func<List<StoredTree>> Trees)
{
    /// <summary>This code, unless the other is cheaper by more than rounding.</summary>
    public Candidate Or(Candidate? other) => other?.Cost < Cost * (1 - Tolerances.Tie) ? other : this;

    /// <summary>The same code with a longer delay, of which it makes no use.</summary>
    public Candidate Widened(Channel channel, int extraDelay) =>
        new(Cost, () =>
            Trees()
                .ConvertAll(tree =>
                    tree with
                    {
                        Mode =
                        [
                            .. from path in tree.Mode
                            from more in channel.PathsFrom(
                                channel.Walk(channel.IndexOf(tree.State), path).State,
                                extraDelay
                            )
                            select path + more,
                        ],
                    }
                )
        );
}
