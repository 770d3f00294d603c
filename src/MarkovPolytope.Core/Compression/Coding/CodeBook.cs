using System.Buffers;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Compression.Coding;

/// <summary>A code as the coders need it. Its lookup tables are built on first use, and it is safe to share.</summary>
internal sealed class CodeBook
{
    private SymbolEncoder? encoder;

    /// <param name="tries">The trees.</param>
    /// <param name="degrees">By tree and rank. They are given because a tree with unused nodes does not show them.</param>
    /// <param name="values">By rank, the bytes that a symbol decodes to, first byte lowest.</param>
    /// <param name="width">The number of those bytes.</param>
    public CodeBook(CodeTrie[] tries, byte[][] degrees, uint[] values, int width)
    {
        Tries = tries;
        Degrees = degrees;
        Values = values;
        Width = width;
        Words = [.. tries.Select((trie, tree) => ShortestFirst(trie, degrees[tree]))];
    }

    public CodeTrie[] Tries { get; }

    public byte[][] Degrees { get; }

    public uint[] Values { get; }

    public int Width { get; }

    /// <summary>Each tree's codewords, shortest first.</summary>
    public Word[][] Words { get; }

    public SymbolEncoder Encoder => encoder ??= new SymbolEncoder(this);

    private static Word[] ShortestFirst(CodeTrie trie, byte[] degrees)
    {
        var words = new Word[degrees.Length];
        var queue = ArrayPool<(int Node, int Depth, ulong Bits)>.Shared.Rent(trie.Count);
        queue[0] = (trie.Root, 0, 0);
        for (int head = 0, tail = 1, found = 0; head < tail; head++)
        {
            var (index, depth, bits) = queue[head];
            CodeTrie.Node node = trie[index];
            if (node.Rank != CodeTrie.None)
            {
                words[found++] = new Word(bits, depth, degrees[node.Rank], node.Rank, index);
            }

            if (node.Zero != CodeTrie.None)
            {
                queue[tail++] = (node.Zero, depth + 1, bits << 1);
            }

            if (node.One != CodeTrie.None)
            {
                queue[tail++] = (node.One, depth + 1, (bits << 1) | 1);
            }
        }

        ArrayPool<(int, int, ulong)>.Shared.Return(queue);
        return words;
    }
}

/// <summary>A codeword. <paramref name="Bits"/> holds its last 64 bits; the path to <paramref name="Node"/> gives them all.</summary>
internal readonly record struct Word(ulong Bits, int Length, int Degree, int Rank, int Node);
