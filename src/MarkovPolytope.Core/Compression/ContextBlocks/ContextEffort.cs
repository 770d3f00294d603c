using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>What a compression level spends on contexts.</summary>
/// <param name="CostPerSymbol">The bytes that a new block with contexts must save for each of its symbols.</param>
/// <param name="IsThorough">Whether run lengths and tree counts are tried in turn, for size alone. Otherwise rules pick them, and time counts too.</param>
internal sealed record ContextEffort(double CostPerSymbol, bool IsThorough)
{
    public int MostContexts => IsThorough ? ContainerFormat.MaxContextTrees : 64;

    /// <summary>How often each byte is taken out of its context and placed anew.</summary>
    public int Regroupings => IsThorough ? 2 : 0;

    /// <summary>What a bit of a table is charged, since both ends spend time on it.</summary>
    public float TablePrice => IsThorough ? 1 : 1.5f;

    /// <summary>Runs are marked only if that removes this share of the bytes.</summary>
    public double LeastFolded => IsThorough ? 0.002 : 0.015;

    /// <summary>The share of its size that a block must save, for being slower to decode.</summary>
    public double Surcharge => IsThorough ? 0 : 0.01;

    /// <summary>A block is written if it would win at this share of its expected size.</summary>
    public double Optimism => IsThorough ? 0.9 : 1;
}
