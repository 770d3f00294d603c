namespace MarkovPolytope.Contexts;

/// <summary>How much of the past a source that is learnt from a sample remembers.</summary>
public sealed record ContextOptions
{
    /// <summary>How many symbols before it a symbol may depend on, from 0 to 8.</summary>
    public int Order { get; init; } = 1;

    /// <summary>The most contexts, from 1 to 4,096. Beyond it, those that predict most alike are merged.</summary>
    public int ContextCount { get; init; } = 1_024;

    /// <summary>Whether each of the sample's symbols gets a codeword in every context, even where it never occurred.</summary>
    public bool AllPairs { get; init; }
}
