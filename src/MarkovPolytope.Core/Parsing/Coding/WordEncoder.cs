using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Parsing.Coding;

/// <summary>Parses a message into the longest words that match, by walking the shared nodes.</summary>
/// <remarks>
/// A codeword is the number of words that the walk has passed over. If the message ends at a node that is no word, that
/// number is the first word under the node, and the decoder cuts it short.
/// </remarks>
internal sealed class WordEncoder
{
    private const int CodewordsInBatch = 4_096;

    private readonly Edge[] edges;
    private readonly Edge[] roots;
    private readonly ushort[] rankOfByte = new ushort[256];
    private readonly int width;
    private readonly int symbolCount;
    private readonly double bitsPerSymbol;

    public WordEncoder(ParsingCode code)
    {
        ParseForest forest = code.Forest;
        (width, symbolCount, bitsPerSymbol) = (
            code.CodewordBits,
            code.SymbolCount,
            code.CodewordBits / code.ParseLength
        );
        var starts = new int[forest.Count + 1];
        for (int node = 0; node < forest.Count; node++)
        {
            starts[node + 1] = starts[node] + forest[node].End - forest[node].First;
        }

        edges = new Edge[starts[^1]];
        for (int node = 0; node < forest.Count; node++)
        {
            foreach (ParseEdge edge in forest.EdgesOf(forest[node]))
            {
                edges[starts[node] + edge.Rank - forest[node].First] = EdgeTo(edge.Node, edge.WordsBefore);
            }
        }

        roots = [.. code.Trees.Select(tree => EdgeTo(tree.Root.Index, 0))];
        for (int rank = 0; rank < symbolCount && code.SymbolKind == SymbolKind.Byte; rank++)
        {
            rankOfByte[(byte)code.Source.Symbols[rank]] = (ushort)rank;
        }

        Edge EdgeTo(int node, int wordsBefore) =>
            new(
                starts[node] - forest[node].First,
                (short)(forest[node].End == symbolCount ? -1 : forest[node].End),
                (ushort)wordsBefore
            );
    }

    /// <param name="symbols">Bytes of the source, or else ranks in ushorts.</param>
    public (byte[] Bytes, long BitCount) Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        var output = new Output(width, (long)(1.02 * bitsPerSymbol * symbols.Length));
        Span<ushort> batch = stackalloc ushort[CodewordsInBatch];
        var walk = new Walk { Node = roots[0] };
        while (walk.At < symbols.Length)
        {
            output.Write(batch[..Parse(symbols, ref walk, batch)]);
        }

        output.Write(symbols.IsEmpty ? [] : [(ushort)walk.Codeword]);
        return output.Finish();
    }

    /// <returns>The number of codewords, when the batch is full or the symbols end.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Parse<TSymbol>(ReadOnlySpan<TSymbol> symbols, ref Walk walk, Span<ushort> batch)
        where TSymbol : unmanaged
    {
        var (edges, roots, rankOfByte) = (this.edges, this.roots, this.rankOfByte);
        var (node, codeword, at, count) = (walk.Node, walk.Codeword, walk.At, 0);
        while (at < symbols.Length && count < batch.Length)
        {
            int rank =
                typeof(TSymbol) == typeof(byte) ? rankOfByte[(byte)(object)symbols[at]] : (ushort)(object)symbols[at];
            if ((uint)rank < (uint)node.End)
            {
                node = edges[node.Start + rank];
                codeword += node.WordsBefore;
                at++;
            }
            else
            {
                batch[count++] = (ushort)codeword;
                (node, codeword) = (roots[node.End], 0);
            }
        }

        walk = new Walk
        {
            Node = node,
            Codeword = codeword,
            At = at,
        };
        return count;
    }

    /// <param name="Start">Where the edges of the node that this leads to would start, if it had one for rank 0.</param>
    /// <param name="End">The first rank for which that node has no child, and so its next tree; −1 if it has them all.</param>
    /// <param name="WordsBefore">The words that taking the edge passes over.</param>
    private readonly record struct Edge(int Start, short End, ushort WordsBefore);

    private struct Walk
    {
        public Edge Node;
        public int Codeword;
        public int At;
    }

    /// <summary>Packs codewords into an array that grows.</summary>
    private sealed class Output(int width, long expectedBits)
    {
        private byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Min(Array.MaxLength, expectedBits / 8));
        private long bitCount;
        private ulong pending;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Write(ReadOnlySpan<ushort> codewords)
        {
            int needed = PackedCodewords.ByteCount(bitCount + (codewords.Length * width) + 64);
            if (needed > bytes.Length)
            {
                Array.Resize(ref bytes, (int)Math.Min(Array.MaxLength, needed + (needed / 2L)));
            }

            // Each write repeats the bits of the last, unfinished byte.
            var (buffer, bits, window) = (bytes, bitCount, pending);
            foreach (ushort codeword in codewords)
            {
                window = (window << width) | codeword;
                BinaryPrimitives.WriteUInt64BigEndian(
                    buffer.AsSpan((int)(bits >> 3)),
                    window << (64 - width - (int)(bits & 7))
                );
                bits += width;
            }

            (bitCount, pending) = (bits, window);
        }

        public (byte[] Bytes, long BitCount) Finish()
        {
            byte[] packed = bytes[..PackedCodewords.ByteCount(bitCount)];
            if (bitCount % 8 > 0)
            {
                packed[^1] |= (byte)(byte.MaxValue >> (int)(bitCount % 8));
            }

            return (packed, bitCount);
        }
    }
}
