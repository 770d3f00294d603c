namespace MarkovPolytope.Formats.Transitions;

/// <summary>A list that grows by blocks, so that tens of millions of items are never copied or held twice.</summary>
internal sealed class BlockList<T>
    where T : struct
{
    private const int BlockBits = 16;
    private const int BlockLength = 1 << BlockBits;

    private T[][] blocks = [new T[16]];

    public int Count { get; private set; }

    public ref T this[int index] => ref blocks[index >> BlockBits][index & (BlockLength - 1)];

    public void Add(in T item)
    {
        int block = Count >> BlockBits;
        if (block == blocks.Length)
        {
            blocks = [.. blocks, new T[BlockLength]];
        }
        else if (block == 0 && Count == blocks[0].Length)
        {
            Array.Resize(ref blocks[0], 2 * Count);
        }

        this[Count++] = item;
    }
}
