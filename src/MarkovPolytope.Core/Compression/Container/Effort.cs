using System.IO.Compression;
using MarkovPolytope.Aifv;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Compression.Container;

/// <summary>What a compression level spends its time on.</summary>
/// <param name="SegmentLength">Blocks start at multiples of this.</param>
/// <param name="CostPerSymbol">The bytes that a new block must save for each of its symbols, to pay for its table and for the time that this takes.</param>
/// <param name="MostGroups">The most kinds of byte groups that a block may have; 0 turns grouping off.</param>
/// <param name="TreeCounts">The tree counts to try, in rising order.</param>
/// <param name="Search">The limits of each design.</param>
internal sealed record Effort(
    int SegmentLength,
    double CostPerSymbol,
    int MostGroups,
    int[] TreeCounts,
    SolveOptions Search
)
{
    /// <summary>Whether one search has to do, its tree count picked by how much Huffman's code wastes.</summary>
    public bool SearchesOnce { get; private init; }

    /// <summary>A code is tried on the data if it would win at this share of its expected size.</summary>
    public double Optimism { get; private init; } = 1;

    /// <summary>Whether all blocks are stored raw.</summary>
    public bool StoresOnly { get; private init; }

    /// <summary>The ways to code a chunk. The smallest result is kept.</summary>
    public static Effort[] Of(CompressionLevel level, int? treeCount)
    {
        // Chunks are compressed in parallel, so a search keeps to one thread.
        var proved = new SolveOptions { AllowParallel = false };
        var quick = proved with { Tolerance = 1e-3, WorkBudget = TreeOracle.DefaultWorkBudget / 1000 };
        var thorough = new Effort(32 << 10, 2.5, 1024, [.. Enumerable.Range(1, TreeDefinition.MaxTreeCount)], proved)
        {
            Optimism = 0.99,
        };
        var usual = new Effort(32 << 10, 2.5, 320, [1, 2, 3], quick) { SearchesOnce = treeCount is null };
        Effort[] efforts = level switch
        {
            CompressionLevel.Optimal => [usual],

            // An optimal code is the best for symbols in random order. On real data, with its table, a quick one can still be smaller.
            CompressionLevel.SmallestSize =>
            [
                thorough,
                thorough with
                {
                    SegmentLength = 8 << 10,
                    CostPerSymbol = 1.2,
                },
                thorough with
                {
                    SegmentLength = 2 << 10,
                    CostPerSymbol = 0.5,
                },
                usual,
            ],
            CompressionLevel.Fastest or CompressionLevel.NoCompression =>
            [
                new(128 << 10, 4, 0, [1], quick with { Tolerance = 1e-2 })
                {
                    StoresOnly = level == CompressionLevel.NoCompression,
                },
            ],
            _ => throw SolverErrors.InvalidOption.With($"There is no compression level {level}."),
        };
        return treeCount is { } count
            ? Array.ConvertAll(efforts, effort => effort with { TreeCounts = [TreeDefinition.CheckTreeCount(count)] })
            : efforts;
    }
}
