namespace MarkovPolytope.Cmdlets;

/// <summary>What Compress-AifvFile or Expand-AifvFile did with one file.</summary>
public sealed class AifvFileResult
{
    internal AifvFileResult(string path, string destinationPath, long originalSize, long compressedSize) =>
        (Path, DestinationPath, OriginalSize, CompressedSize) = (path, destinationPath, originalSize, compressedSize);

    /// <summary>The file that was read.</summary>
    public string Path { get; }

    /// <summary>The file that was written.</summary>
    public string DestinationPath { get; }

    /// <summary>The bytes of the plain file.</summary>
    public long OriginalSize { get; }

    /// <summary>The bytes of the .aifv file.</summary>
    public long CompressedSize { get; }

    /// <summary>The compressed size over the original size; null for an empty original.</summary>
    public double? Ratio => OriginalSize > 0 ? (double)CompressedSize / OriginalSize : null;

    /// <summary>The bits for each original byte, with headers and tables; null for an empty original.</summary>
    public double? BitsPerSymbol => 8 * Ratio;

    public override string ToString() => DestinationPath;
}
