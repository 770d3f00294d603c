using System.IO.Compression;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Compression;

/// <summary>How an <see cref="AifvStream"/> compresses.</summary>
public sealed record AifvCompressionOptions
{
    /// <summary>Beyond this many threads the disk is the limit, and each one holds megabytes.</summary>
    internal static readonly int DefaultThreadCount = Math.Min(Environment.ProcessorCount, 8);

    /// <summary>The effort spent on designing codes. The default is <see cref="CompressionLevel.Optimal"/>.</summary>
    public CompressionLevel CompressionLevel { get; init; }

    /// <summary>A code for bytes to use in place of designed ones. It needs a codeword for every byte written.</summary>
    public AifvCode? Code { get; init; }

    /// <summary>The number m of trees in every designed code; null lets the level choose.</summary>
    public int? TreeCount { get; init; }

    internal int ThreadCount { get; init; } = DefaultThreadCount;

    internal CancellationToken Cancellation { get; init; }
}
