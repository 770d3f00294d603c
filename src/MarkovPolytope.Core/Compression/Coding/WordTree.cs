using MarkovPolytope.Codes;

namespace MarkovPolytope.Compression.Coding;

/// <summary>One tree of a code, as the coders need it: a list of words for their tables, and slow ways for what no table holds.</summary>
internal abstract class WordTree(Word[] words)
{
    /// <summary>The codewords, shortest first.</summary>
    public Word[] Words { get; } = words;

    /// <summary>Whether the words are all leaves that lie side by side from the left, in the order of <see cref="Words"/>.</summary>
    public bool IsPacked { get; protected init; }

    /// <summary>The paper's decoder: the word is the last master node on the path that the bits trace.</summary>
    /// <returns>The word's index or −1, and the number of bits that it took to tell.</returns>
    public abstract (int Index, int BitsSeen) Match(ReadOnlySpan<byte> input, long position);

    /// <summary>Writes a word of more than <see cref="Word.MostBits"/> bits.</summary>
    public abstract void WriteLong(int index, ref BitWriter writer);
}

/// <summary>A codeword. <paramref name="Bits"/> holds it only if it has at most <see cref="MostBits"/>.</summary>
internal record struct Word(uint Bits, int Length, ushort Rank, byte Degree)
{
    public const int MostBits = 32;
}
