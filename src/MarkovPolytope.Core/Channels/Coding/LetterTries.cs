namespace MarkovPolytope.Channels.Coding;

/// <summary>For each tree, a trie that reads letters until the symbol is certain and its whole codeword has been seen.</summary>
/// <remarks>
/// A cell holds the start of the next row, or <see cref="Dead"/>, or the complement of the index of a
/// <see cref="Leaf"/>. No leaf lies more than the code's delay past its codeword.
/// </remarks>
internal sealed class LetterTries
{
    /// <summary>No output of the tree starts with these letters.</summary>
    public const int Dead = int.MinValue;

    private const int MaxCellCount = 1 << 27;

    private readonly List<int> cells = [];
    private readonly ChannelCode code;
    private readonly LetterTable letters;

    public LetterTries(ChannelCode code, LetterTable letters)
    {
        (this.code, this.letters) = (code, letters);
        Roots = [.. code.Trees.Select(Build)];
        Cells = [.. cells];
        cells = [];
        Leaves = new Leaf[code.Trees.Count * code.SymbolCount];
        for (int index = 0; index < Leaves.Length; index++)
        {
            var (tree, rank) = Math.DivRem(index, code.SymbolCount);
            ChannelCodeword word = code.Trees[tree].Codewords[rank];
            Leaves[index] = new(word.Symbol is byte value ? value : rank, word.Letters.Length, word.NextTree);
        }
    }

    /// <summary>What a cell that led to each tree's root would hold.</summary>
    public int[] Roots { get; }

    public int[] Cells { get; }

    public Leaf[] Leaves { get; }

    private int Build(ChannelTree tree)
    {
        var pending = new Stack<Node>();
        int root = CellFor([.. tree.Codewords.Select((_, rank) => new Candidate(rank, null))], 0);
        while (pending.TryPop(out Node? node))
        {
            var branches = new List<Candidate>?[letters.Width];
            foreach (Candidate candidate in node.Candidates)
            {
                ChannelCodeword word = tree.Codewords[candidate.Rank];
                if (node.Depth < word.Letters.Length)
                {
                    (branches[letters.Columns[word.Letters[node.Depth]]] ??= []).Add(candidate);
                    continue;
                }

                foreach (string path in candidate.Path is null ? code.Trees[word.NextTree].Mode : [candidate.Path])
                {
                    int column = letters.Columns[path[node.Depth - word.Letters.Length]];
                    (branches[column] ??= []).Add(candidate with { Path = path });
                }
            }

            for (int column = 0; column < letters.Width; column++)
            {
                int cell = branches[column] is { } candidates ? CellFor(candidates, node.Depth + 1) : Dead;
                cells[node.Row + column] = cell;
            }
        }

        return root;

        int CellFor(List<Candidate> candidates, int depth)
        {
            int rank = candidates[0].Rank;
            if (candidates[^1].Rank == rank && depth >= tree.Codewords[rank].Letters.Length)
            {
                return ~((tree.Type * code.SymbolCount) + rank);
            }

            pending.Push(new(cells.Count, depth, candidates));
            return AddRow();
        }
    }

    private int AddRow()
    {
        if (cells.Count > MaxCellCount)
        {
            throw ChannelErrors.CodeTooLarge.With($"The code's codewords are too many and too long to decode.");
        }

        cells.AddRange(new int[letters.Width]);
        return cells.Count - letters.Width;
    }

    /// <summary>A symbol as the decoder writes it, the length of its codeword, and the next tree.</summary>
    public readonly record struct Leaf(int Symbol, int Length, int NextTree);

    /// <summary>A symbol that the letters so far allow; past its codeword, with one string of its next mode.</summary>
    /// <remarks>As structs, this and <see cref="Node"/> need their own collections compiled, which slows the first message.</remarks>
    private sealed record Candidate(int Rank, string? Path);

    private sealed record Node(int Row, int Depth, List<Candidate> Candidates);
}
