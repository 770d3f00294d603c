namespace MarkovPolytope.Compression.Coding;

/// <summary>How far the decoding of one bit stream has come.</summary>
internal struct Lane
{
    /// <summary>The lanes that fit in the registers of an x64, at two registers each.</summary>
    public const int MostAtOnce = 5;

    /// <summary>The next bit of the input.</summary>
    public long Bit;

    /// <summary>Where the stream's bits end.</summary>
    public long EndBit;

    /// <summary>The next byte of the output.</summary>
    public int Output;

    /// <summary>Where the stream's output ends.</summary>
    public int EndOutput;

    /// <summary>The next cell of the decoding table is this plus the next window.</summary>
    public int Base;

    /// <summary>The tree of the next symbol, unless a detour is under way.</summary>
    public int Tree
    {
        readonly get => Base >> DecodeTable.WindowBits;
        set => Base = value << DecodeTable.WindowBits;
    }
}

internal enum DecodeFault
{
    None,
    BitsRunOut,
    NoCodeword,
}
