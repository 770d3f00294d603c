using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Parsing.Coding;

/// <summary>What each codeword of one tree decodes to: bytes as themselves, and other symbols as ranks of two bytes.</summary>
/// <remarks>
/// A word is cut into pieces of eight bytes, the first byte lowest. It keeps its last piece, and shares the earlier ones
/// with the words that start alike, so the table stays small however long the words are.
/// </remarks>
internal sealed class WordTable
{
    public const int PieceBytes = 8;

    /// <summary>The low bits of a step are the word's bytes, or else this. Above them is the next tree.</summary>
    public const int Long = (1 << LengthBits) - 1;

    private const int LengthBits = 4;

    private readonly (ulong Bytes, int Earlier)[] pieces;
    private readonly (int Length, int Earlier)[] words;

    public WordTable(ParsingTree tree)
    {
        var (forest, source, count) = (tree.Root.Forest, tree.Problem.Source, tree.Words.Count);
        int symbolBytes = source.SymbolKind == SymbolKind.Byte ? 1 : 2;
        ulong[] values = [.. source.Symbols.Select((symbol, rank) => symbol is byte value ? value : (ulong)rank)];
        (Steps, LastPieces, words) = (new ushort[count], new ulong[count], new (int, int)[count]);
        var full = new List<(ulong, int)>();
        var pending = new Stack<Visit>([new Visit(tree.Root.Node, 0, 0, 0, -1)]);
        while (pending.TryPop(out Visit visit))
        {
            Enter(visit);
            if (visit.Length > 0 && visit.Length % PieceBytes == 0)
            {
                full.Add((visit.Piece, visit.Earlier));
                visit = visit with { Piece = 0, Earlier = full.Count - 1 };
            }

            foreach (ParseEdge edge in forest.EdgesOf(visit.Node))
            {
                ulong piece = visit.Piece | (values[edge.Rank] << (8 * (visit.Length % PieceBytes)));
                var child = new Visit(
                    forest[edge.Node],
                    visit.Codeword + edge.WordsBefore,
                    visit.Length + symbolBytes,
                    piece,
                    visit.Earlier
                );
                if (edge.Node == ParseForest.Leaf)
                {
                    Enter(child);
                }
                else
                {
                    pending.Push(child);
                }
            }
        }

        pieces = [.. full];
    }

    /// <summary>For each codeword, its next tree and its length. Each lookup waits for the last, so these are kept small.</summary>
    public ushort[] Steps { get; }

    public ulong[] LastPieces { get; }

    public static int NextTree(int step) => step >> LengthBits;

    /// <summary>The bytes of a word.</summary>
    public int LengthOf(int codeword) => words[codeword].Length;

    /// <summary>Writes any word, in whole pieces, of which it leaves out what does not fit.</summary>
    /// <returns>The bytes of the word that fit.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Write(int codeword, Span<byte> output)
    {
        var (piece, earlier) = (LastPieces[codeword], words[codeword].Earlier);
        for (int at = (words[codeword].Length - 1) & -PieceBytes; at >= 0; at -= PieceBytes)
        {
            if (at > output.Length - PieceBytes)
            {
                for (int i = at; i < output.Length; i++, piece >>= 8)
                {
                    output[i] = (byte)piece;
                }
            }
            else
            {
                BinaryPrimitives.WriteUInt64LittleEndian(output[at..], piece);
            }

            (piece, earlier) = at > 0 ? pieces[earlier] : default;
        }

        return Math.Min(LengthOf(codeword), output.Length);
    }

    private void Enter(in Visit visit)
    {
        if (visit.Node.IsWord)
        {
            Steps[visit.Codeword] = (ushort)(
                (visit.Node.NextTree << LengthBits) | (visit.Length <= PieceBytes ? visit.Length : Long)
            );
            (LastPieces[visit.Codeword], words[visit.Codeword]) = (visit.Piece, (visit.Length, visit.Earlier));
        }
    }

    /// <summary>A node in one of its places: its first codeword, and the bytes that lead to it.</summary>
    private readonly record struct Visit(ParseNode Node, int Codeword, int Length, ulong Piece, int Earlier);
}
