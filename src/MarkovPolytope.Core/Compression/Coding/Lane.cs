namespace MarkovPolytope.Compression.Coding;

/// <summary>How far the decoding of one bit stream has come.</summary>
internal struct Lane
{
    /// <summary>The next bit of the input.</summary>
    public long Bit;

    /// <summary>Where the stream's bits end.</summary>
    public long EndBit;

    /// <summary>The next byte of the output.</summary>
    public int Output;

    /// <summary>Where the stream's output ends.</summary>
    public int EndOutput;

    /// <summary>The tree of the next symbol.</summary>
    public int Tree;
}

internal enum DecodeFault
{
    None,
    BitsRunOut,
    NoCodeword,
}
