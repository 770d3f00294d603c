namespace MarkovPolytope.Compression.Coding;

/// <summary>A code as the coders need it. It is safe to share.</summary>
/// <param name="trees">The trees.</param>
/// <param name="values">By rank, the bytes that a symbol decodes to, first byte lowest.</param>
/// <param name="width">The number of those bytes.</param>
internal sealed class CodeBook(WordTree[] trees, uint[] values, int width)
{
    public WordTree[] Trees => trees;

    public uint[] Values => values;

    public int Width => width;

    /// <summary>Whether its <see cref="DecodeTable"/> needs no bases: it has one tree, and any words beyond the window are rare.</summary>
    public bool IsFlat => HasRareWords || trees is [{ Words: [.., { Length: <= DecodeTable.WindowBits }] }];

    public bool HasRareWords => RareWords.Suit(trees);

    public SymbolEncoder Encoder => field ??= new SymbolEncoder(this);
}
