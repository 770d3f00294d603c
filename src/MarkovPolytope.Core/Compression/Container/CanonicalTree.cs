using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Coding;

namespace MarkovPolytope.Compression.Container;

/// <summary>The one tree that a file means by a list of lengths and degrees.</summary>
/// <remarks>
/// Stored files depend on every choice here, so it stands apart from <see cref="TreeLayout"/>, which is free to change.
/// A node is known by its level and its index in that level's list of free nodes. A list starts with the nodes that
/// masters and the gate leave free, and goes on with pairs of children, so a few counts for each level hold the tree.
/// </remarks>
internal sealed class CanonicalTree : WordTree
{
    // The level of the gate; −1 in tree 0, which has none.
    private readonly int gateLevel;
    private readonly Level[] levels;
    private readonly int nodeCount;

    // For each word of degree above 0, the index of the node that it leaves free.
    private readonly ushort[] freedIndexes;

    // The path to the gate before the swaps, from the top.
    private readonly ulong gatePath;

    /// <param name="type">The tree's type.</param>
    /// <param name="places">By class.</param>
    /// <param name="classOf">By symbol.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CanonicalTree(int type, Place[] places, int[] classOf)
        : base(new Word[classOf.Length])
    {
        gateLevel = type > 0 ? type : -1;
        levels = CountWords(type, places, classOf);
        nodeCount = CountNodes();
        freedIndexes = new ushort[classOf.Length];
        SortWords(places, classOf);
        IsPacked = type == 0 && Array.TrueForAll(places, place => place.Degree == 0);
        if (IsPacked)
        {
            NumberLeaves();
            return;
        }

        uint[] paths = ArrayPool<uint>.Shared.Rent(nodeCount);
        FindPaths(paths);
        gatePath = type > 0 ? (ulong)paths[levels[type].FirstNode + levels[type].WordCount] << (64 - type) : 0;
        for (int length = 1; length <= Word.MostBits && length < levels.Length; length++)
        {
            Level level = levels[length];
            for (int index = 0; index < level.WordCount; index++)
            {
                ulong path = (ulong)paths[level.FirstNode + index] << (64 - length);
                Words[level.FirstWord + index].Bits = (uint)(Swapped(path, gatePath) >> (64 - length));
            }
        }

        ArrayPool<uint>.Shared.Return(paths);
    }

    private BigInteger[] LongPaths => field ??= FindPaths(new BigInteger[nodeCount]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (int Index, int BitsSeen) Match(ReadOnlySpan<byte> input, long position)
    {
        const int BitsPerPeek = 40;
        ulong window = Swapped(BitReader.Peek(input, position), 0);
        int found = -1,
            depth = 0;
        for (int index = 0, peekedAt = 0, steps; index < levels[depth].Needed; depth += steps, window <<= steps)
        {
            if (depth - peekedAt > BitsPerPeek)
            {
                window = BitReader.Peek(input, position + (peekedAt = depth));
            }

            ref readonly Level level = ref levels[depth];
            int beyondWords = index - level.WordCount,
                bit = (int)(window >> 63);
            steps = 1;
            if (beyondWords < 0)
            {
                found = level.FirstWord + index;
                steps += Words[found].Degree;
                index = steps > 1 && window >> (64 - steps) == 0 ? freedIndexes[found] : int.MaxValue;
            }
            else if (depth == gateLevel && beyondWords == 0)
            {
                index = bit == 1 ? levels[depth + 1].Freed - 1 : int.MaxValue;
            }
            else
            {
                index = levels[depth + 1].Freed + (2 * (beyondWords - GatesOn(depth))) + bit;
            }
        }

        return (found, depth);
    }

    public override void WriteLong(int index, ref BitWriter writer)
    {
        int length = Words[index].Length;
        BigInteger path = LongPaths[levels[length].FirstNode + index - levels[length].FirstWord];
        for (int left = length, count; left > 0; left -= count)
        {
            count = Math.Min(left, Word.MostBits);
            ulong part = (ulong)((path >> (left - count)) & uint.MaxValue) << (64 - count);
            writer.Write((left == length ? Swapped(part, gatePath) : part) >> (64 - count), count);
        }
    }

    private static Level[] CountWords(int type, Place[] places, int[] classOf)
    {
        int deepest = type;
        Span<int> sizes = stackalloc int[places.Length];
        foreach (int symbolClass in classOf)
        {
            sizes[symbolClass]++;
        }

        foreach (Place place in places)
        {
            deepest = Math.Max(deepest, place.Length + place.Degree);
        }

        var levels = new Level[deepest + 2];
        for (int symbolClass = 0; symbolClass < places.Length; symbolClass++)
        {
            var (length, degree) = places[symbolClass];
            levels[length].WordCount += sizes[symbolClass];
            levels[length + degree + 1].Freed += degree > 0 ? sizes[symbolClass] : 0;
        }

        levels[type + 1].Freed += type > 0 ? 1 : 0;
        return levels;
    }

    /// <summary>Makes or undoes the swaps on a path: it turns wherever the gate's path takes a 1, until it has left the way to the gate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Swapped(ulong path, ulong wayToGate) =>
        path ^ (gatePath & ~(ulong.MaxValue >> 1 >> BitOperations.LeadingZeroCount((path ^ wayToGate) | 1)));

    /// <summary>Puts the words in order of length, and then of symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortWords(Place[] places, int[] classOf)
    {
        Word[] words = Words;
        Level[] byLength = levels;
        for (int symbol = classOf.Length - 1; symbol >= 0; symbol--)
        {
            var (length, degree) = places[classOf[symbol]];
            ref Word word = ref words[--byLength[length].FirstWord];
            (word.Length, word.Rank, word.Degree) = (length, (ushort)symbol, (byte)degree);
        }
    }

    /// <summary>Without masters and a gate, the nodes of a level are consecutive numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberLeaves()
    {
        uint next = 0;
        for (int length = 0; length <= Word.MostBits && length < levels.Length; length++, next <<= 1)
        {
            foreach (ref Word word in Words.AsSpan(levels[length].FirstWord, levels[length].WordCount))
            {
                word.Bits = next++;
            }
        }
    }

    private int GatesOn(int depth) => depth == gateLevel ? 1 : 0;

    /// <summary>Works out, from the bottom up, how many nodes each level uses. Returns the room that all lists need.</summary>
    private int CountNodes()
    {
        int total = levels[^1].Freed + 1;
        for (int depth = levels.Length - 2, wordsLeft = Words.Length; depth >= 0; depth--)
        {
            ref Level level = ref levels[depth];
            level.Needed = level.WordCount + GatesOn(depth) + PairsOn(depth + 1);
            level.FirstNode = total;
            total += Math.Max(level.Needed, level.Freed) + 1;

            // The words are put in from the back, which moves this to the first of them.
            level.FirstWord = wordsLeft;
            wordsLeft -= level.WordCount;
        }

        return levels[0].Needed == 1
            ? total
            : throw CompressionErrors.Corrupt("a code table has more codewords than a tree holds");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PairsOn(int depth) => (Math.Max(0, levels[depth].Needed - levels[depth].Freed) + 1) >> 1;

    /// <summary>Finds the path to each node before the swaps, or as much of its end as fits, and which node each master frees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TPath[] FindPaths<TPath>(TPath[] paths)
        where TPath : IBinaryInteger<TPath>
    {
        Span<int> freed = stackalloc int[levels.Length];
        paths[levels[0].FirstNode] = TPath.Zero;
        for (int depth = 0; depth < levels.Length - 1; depth++)
        {
            int node = levels[depth].FirstNode;
            for (int word = levels[depth].FirstWord, end = word + levels[depth].WordCount; word < end; word++)
            {
                // A leaf frees nothing, but writing to a place that is not yet taken is quicker than a branch.
                int degree = Words[word].Degree,
                    below = depth + degree + 1;
                freedIndexes[word] = (ushort)freed[below];
                paths[levels[below].FirstNode + freed[below]] = paths[node++] << (degree + 1);
                freed[below] += -degree >>> 31;
            }

            int child = levels[depth + 1].FirstNode + freed[depth + 1];
            if (depth == gateLevel)
            {
                paths[child++] = (paths[node++] << 1) | TPath.One;
            }

            for (int pairs = PairsOn(depth + 1); pairs > 0; pairs--)
            {
                TPath zero = paths[node++] << 1;
                paths[child++] = zero;
                paths[child++] = zero | TPath.One;
            }
        }

        return paths;
    }

    private struct Level
    {
        public int WordCount;
        public int FirstWord;

        /// <summary>The nodes that masters and the gate above leave free here.</summary>
        public int Freed;

        /// <summary>The nodes that are on the way to a word or the gate. They are the first of the list.</summary>
        public int Needed;
        public int FirstNode;
    }
}
