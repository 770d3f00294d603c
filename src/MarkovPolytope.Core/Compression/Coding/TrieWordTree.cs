using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Compression.Coding;

/// <summary>A tree with the very codewords that a code shows to its user.</summary>
internal sealed class TrieWordTree : WordTree
{
    private readonly CodeTrie trie;
    private readonly int[] indexOfRank;
    private readonly int[] nodeOfIndex;

    public TrieWordTree(AifvTree tree)
        : base(new Word[tree.Codewords.Count])
    {
        trie = tree.Trie;
        indexOfRank = new int[Words.Length];
        nodeOfIndex = new int[Words.Length];
        var queue = new Queue<(int Node, int Depth, uint Bits)>([(trie.Root, 0, 0)]);
        for (int index = 0; queue.TryDequeue(out var next); )
        {
            if (next.Node == CodeTrie.None)
            {
                continue;
            }

            CodeTrie.Node node = trie[next.Node];
            if (node.Rank != CodeTrie.None)
            {
                Words[index] = new Word(
                    next.Bits,
                    next.Depth,
                    (ushort)node.Rank,
                    (byte)tree.Codewords[node.Rank].Degree
                );
                nodeOfIndex[index] = next.Node;
                indexOfRank[node.Rank] = index++;
            }

            queue.Enqueue((node.Zero, next.Depth + 1, next.Bits << 1));
            queue.Enqueue((node.One, next.Depth + 1, (next.Bits << 1) | 1));
        }
    }

    public override (int Index, int BitsSeen) Match(ReadOnlySpan<byte> input, long position)
    {
        var (rank, bitsSeen) = trie.Match(input, position);
        return (rank == CodeTrie.None ? -1 : indexOfRank[rank], bitsSeen);
    }

    public override void WriteLong(int index, ref BitWriter writer)
    {
        foreach (char bit in trie.PathTo(nodeOfIndex[index]))
        {
            writer.Write(bit == '1' ? 1UL : 0, 1);
        }
    }
}
