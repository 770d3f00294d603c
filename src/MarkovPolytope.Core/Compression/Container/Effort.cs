using System.IO.Compression;
using MarkovPolytope.Aifv;
using MarkovPolytope.Compression.Coding;
using MarkovPolytope.Compression.ContextBlocks;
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
    /// <summary>Whether codes are made by rule of thumb where that is good enough, and are charged for being slow to decode.</summary>
    public bool IsQuick { get; private init; }

    /// <summary>Whether one search has to do, its tree count picked by how much Huffman's code wastes.</summary>
    public bool SearchesOnce { get; private init; }

    /// <summary>A code is tried on the data if it would win at this share of its expected size.</summary>
    public double Optimism { get; private init; } = 1;

    /// <summary>How hard contexts are tried; null if they are not.</summary>
    public ContextEffort? Contexts { get; private init; }

    /// <summary>Whether all blocks are stored raw.</summary>
    public bool StoresOnly { get; private init; }

    /// <summary>The share of its size that one tree is charged if it has words too long for the decoder's fastest loop.</summary>
    public double LongWordSurcharge => IsAhead ? 0.003 : 0.0015;

    /// <summary>Whether the chunk is well below its entropy by its cuts alone, so that speed counts for more.</summary>
    private bool IsAhead { get; init; }

    /// <summary>The effort for a chunk that has been cut into these blocks.</summary>
    public Effort For(List<Stretch> stretches)
    {
        const double WellBelow = 0.99;
        List<SymbolCounts> blocks = [.. stretches.SelectMany(stretch => stretch.Blocks)];
        if (!IsQuick || blocks.Count == 1)
        {
            return this;
        }

        Span<int> whole = stackalloc int[256];
        double size = 0;
        foreach (SymbolCounts block in blocks)
        {
            size += block.IdealSize + block.TableSize;
            for (int index = 0; index < block.Symbols.Length; index++)
            {
                whole[(int)block.Symbols[index]] += block.Counts[index];
            }
        }

        return this with
        {
            IsAhead = size < WellBelow * SymbolCounts.IdealSizeOf(whole),
        };
    }

    /// <summary>The bytes that several trees must save over one: a share for the slower loop, and a floor for the larger table.</summary>
    public double TreeSurcharge(double size) =>
        !IsQuick ? 0
        : IsAhead ? (0.005 * size) + 100
        : Math.Max(0.0025 * size, 80);

    /// <summary>The bytes that a code of this size is charged for being slow to decode.</summary>
    public double Surcharge(BlockCode code, double size) =>
        code.TreeCount > 1 ? TreeSurcharge(size)
        : IsQuick && code.Places[0][^1].Length > DecodeTable.WindowBits ? LongWordSurcharge * size
        : 0;

    /// <summary>Only the loop for a flat table has registers for five streams, and their sizes must not show in a small block.</summary>
    public int StreamCount(Candidate candidate) =>
        IsQuick && candidate is { ExpectedSize: >= 6 << 10, Code.Book.IsFlat: true }
            ? Lane.MostAtOnce
            : ContainerFormat.FewestStreams;

    /// <summary>The ways to code a chunk. The smallest result is kept.</summary>
    public static Effort[] Of(CompressionLevel level, int? treeCount)
    {
        // Chunks are compressed in parallel, so a search keeps to one thread.
        var proved = new SolveOptions { AllowParallel = false };
        var brief = proved with { Tolerance = 1e-3, WorkBudget = TreeOracle.DefaultWorkBudget / 1000 };
        var thorough = new Effort(32 << 10, 2.5, 1024, [.. Enumerable.Range(1, TreeDefinition.MaxTreeCount)], proved)
        {
            Optimism = 0.99,
            Contexts = new(CostPerSymbol: 32, IsThorough: true),
        };
        var searching = new Effort(32 << 10, 2.5, 320, [1, 2, 3], brief)
        {
            SearchesOnce = treeCount is null,
            Contexts = new(CostPerSymbol: 10, IsThorough: false),
        };
        var usual = searching with { IsQuick = treeCount is null };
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
                    Contexts = new(CostPerSymbol: 10, IsThorough: true),
                },
                thorough with
                {
                    SegmentLength = 2 << 10,
                    CostPerSymbol = 0.5,
                    Contexts = new(CostPerSymbol: 4, IsThorough: true),
                },
                searching,
                .. usual.IsQuick ? [usual] : Array.Empty<Effort>(),
            ],
            CompressionLevel.Fastest or CompressionLevel.NoCompression =>
            [
                new(128 << 10, 4, 0, [1], brief with { Tolerance = 1e-2 })
                {
                    IsQuick = treeCount is null,
                    StoresOnly = level == CompressionLevel.NoCompression,
                },
            ],
            _ => throw SolverErrors.InvalidOption.With($"There is no compression level {level}."),
        };
        return treeCount is { } count
            ? Array.ConvertAll(efforts, effort =>
                effort with
                {
                    TreeCounts = [TreeDefinition.CheckTreeCount(count)],
                    Contexts = null,
                }
            )
            : efforts;
    }
}
