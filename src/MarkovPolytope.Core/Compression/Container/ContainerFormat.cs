namespace MarkovPolytope.Compression.Container;

/// <summary>The fixed numbers of the .aifv format, which docs/container.md specifies. Stored files depend on every one.</summary>
internal static class ContainerFormat
{
    public const byte Version = 2;
    public const int MaxBlockLength = 1 << 20;
    public const int FewestStreams = 4;
    public const int MaxWidth = 4;
    public const int MaxSymbolCount = 4096;
    public const int MaxCodewordLength = 4095;
    public const int MaxContextTrees = 256;
    public const int MaxContextCodewordLength = 14;
    public const int MaxRunLength = 32;
    public const int MaxLiteralMarks = MaxBlockLength / 256;
    public const int ChecksumSize = 4;
    public const int MaxSizeBytes = 3;

    /// <summary>A kind, a length and a size.</summary>
    public const int MaxBlockHeaderSize = 1 + (2 * MaxSizeBytes);

    public static ReadOnlySpan<byte> Magic => FileHeader[..^1];

    /// <summary>The magic bytes and the version that is written.</summary>
    public static ReadOnlySpan<byte> FileHeader => "AIFV\u0002"u8;

    /// <summary>The symbols of a block that belong to one of its streams.</summary>
    public static Range StreamRange(int symbolCount, int stream, int streamCount) =>
        (symbolCount * stream / streamCount)..(symbolCount * (stream + 1) / streamCount);
}

internal enum BlockKind : byte
{
    End = 0,
    Raw = 1,
    Run = 2,
    NewCode = 3,
    PreviousCode = 4,

    /// <summary>Since version 2.</summary>
    Contexts = 5,
}
