using System.IO.Compression;
using MarkovPolytope.Aifv;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Compression.Container;

/// <summary>What a compression level spends its time on.</summary>
/// <param name="SegmentLength">Blocks start at multiples of this.</param>
/// <param name="LeastSaving">The bytes that a new block or a design must be able to save to be worth its time.</param>
/// <param name="MostGroups">The most kinds of byte groups that a block may have; 0 turns grouping off.</param>
/// <param name="TreeCounts">The tree counts to try, in rising order, for as long as each improves on the one before.</param>
/// <param name="Search">The limits of each design.</param>
internal sealed record Effort(int SegmentLength, int LeastSaving, int MostGroups, int[] TreeCounts, SolveOptions Search)
{
    public static Effort Of(CompressionLevel level, int? treeCount)
    {
        // Chunks are compressed in parallel, so a search keeps to one thread.
        var proved = new SolveOptions { AllowParallel = false };
        var quick = proved with { Tolerance = 1e-3, WorkBudget = TreeOracle.DefaultWorkBudget / 1000 };
        Effort effort = level switch
        {
            CompressionLevel.Optimal => new(32 << 10, 200, 512, [1, TreeDefinition.DefaultTreeCount], quick),
            CompressionLevel.SmallestSize => new(8 << 10, 0, 1024, [.. Enumerable.Range(1, TreeDefinition.MaxTreeCount)], proved),
            CompressionLevel.Fastest or CompressionLevel.NoCompression => new(128 << 10, 400, 0, [1], quick with { Tolerance = 1e-2 }),
            _ => throw SolverErrors.InvalidOption.With($"There is no compression level {level}."),
        };
        return treeCount is { } count ? effort with { TreeCounts = [TreeDefinition.CheckTreeCount(count)] } : effort;
    }
}
