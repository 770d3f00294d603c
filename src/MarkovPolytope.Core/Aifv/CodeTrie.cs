using System.Runtime.CompilerServices;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>The nodes of one tree. It holds no strings, so that deep trees of many symbols stay small.</summary>
internal sealed class CodeTrie(int capacity = 4)
{
    public const int None = -1;

    private Node[] nodes = new Node[capacity];

    /// <summary>The node without a parent. Whoever builds the trie sets it.</summary>
    public int Root { get; set; }

    public int Count { get; private set; }

    public ReadOnlySpan<Node> Nodes => nodes.AsSpan(0, Count);

    public ref Node this[int index] => ref nodes[index];

    /// <summary>Adds a node above the given children, and returns its index.</summary>
    public int Add(int zero = None, int one = None, int rank = None)
    {
        int index = Append(
            new Node
            {
                Parent = None,
                Zero = zero,
                One = one,
                Rank = rank,
            }
        );
        foreach (int child in (ReadOnlySpan<int>)[zero, one])
        {
            if (child != None)
            {
                this[child].Parent = index;
            }
        }

        return index;
    }

    /// <summary>The child on the given side, which is added if it is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Descend(int index, bool one)
    {
        int child = one ? this[index].One : this[index].Zero;
        if (child == None)
        {
            child = Append(
                new Node
                {
                    Parent = index,
                    Zero = None,
                    One = None,
                    Rank = None,
                }
            );
            (one ? ref this[index].One : ref this[index].Zero) = child;
        }

        return child;
    }

    public AifvNodeKind KindOf(int index) =>
        this[index] switch
        {
            { Rank: not None } => AifvNodeKind.Master,
            { One: None } => AifvNodeKind.Intermediate0,
            { Zero: None } => AifvNodeKind.Intermediate1,
            _ => AifvNodeKind.Complete,
        };

    /// <summary>The number of intermediate-0 nodes in a row below a master node.</summary>
    public int DegreeOf(int master)
    {
        int degree = 0;
        for (
            int below = this[master].Zero;
            below != None && KindOf(below) == AifvNodeKind.Intermediate0;
            below = this[below].Zero
        )
        {
            degree++;
        }

        return degree;
    }

    /// <summary>The paper's decoder: the symbol is the last master node on the path that the bits trace.</summary>
    /// <returns>Its rank or <see cref="None"/>, and the number of bits that it took to tell.</returns>
    public (int Rank, int BitsSeen) Match(ReadOnlySpan<byte> input, long position)
    {
        const int BitsPerPeek = 32;
        int rank = None,
            depth = 0;
        ulong window = 0;
        for (int at = Root; at != None; depth++, window <<= 1)
        {
            Node node = nodes[at];
            rank = node.Rank == None ? rank : node.Rank;
            window = depth % BitsPerPeek == 0 ? BitReader.Peek(input, position + depth) : window;
            at = (long)window < 0 ? node.One : node.Zero;
        }

        return (rank, depth);
    }

    public string PathTo(int index)
    {
        var bits = new Stack<char>();
        for (; index != Root; index = this[index].Parent)
        {
            bits.Push(this[this[index].Parent].One == index ? '1' : '0');
        }

        return new string([.. bits]);
    }

    /// <summary>Each master node with its depth.</summary>
    public IEnumerable<(int Node, int Depth)> Masters()
    {
        var pending = new Stack<(int Node, int Depth)>([(Root, 0)]);
        while (pending.TryPop(out var next))
        {
            if (next.Node == None)
            {
                continue;
            }

            Node node = this[next.Node];
            if (node.Rank != None)
            {
                yield return next;
            }

            pending.Push((node.One, next.Depth + 1));
            pending.Push((node.Zero, next.Depth + 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(Node node)
    {
        if (Count == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * Count);
        }

        nodes[Count] = node;
        return Count++;
    }

    /// <summary>Indices of the neighbours, and the rank of the node's symbol; each may be <see cref="None"/>.</summary>
    internal struct Node
    {
        public int Parent;
        public int Zero;
        public int One;
        public int Rank;
    }
}
