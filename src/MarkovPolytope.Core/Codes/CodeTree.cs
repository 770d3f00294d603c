namespace MarkovPolytope.Codes;

/// <summary>One tree of a code of any family.</summary>
public abstract class CodeTree
{
    private protected CodeTree(int type) => Type = type;

    /// <summary>The tree's type in the Markov chain of its code.</summary>
    public int Type { get; }
}
