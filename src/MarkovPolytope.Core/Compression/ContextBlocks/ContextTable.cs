using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>The codes of a block with contexts. A symbol picks the context of the next one, and its degree picks the tree there.</summary>
/// <param name="Codes">By context, a code for bytes. All have the same number of trees.</param>
/// <param name="ContextOf">By byte, the context that follows it.</param>
internal sealed record ContextTable(BlockCode[] Codes, int[] ContextOf)
{
    /// <summary>The trees of one context.</summary>
    public int TreeCount => Codes[0].TreeCount;

    public int TotalTreeCount => Codes.Length * TreeCount;

    public static ContextTable Read(ref BitReader reader)
    {
        int treeCount = (int)reader.Read(3) + 1;
        var codes = new BlockCode[reader.ReadChoice(ContainerFormat.MaxContextTrees / treeCount) + 1];
        for (int context = 0; context < codes.Length; context++)
        {
            codes[context] = CodeTable.ReadWords(ref reader, 1, treeCount, ContainerFormat.MaxContextCodewordLength);
        }

        var table = new ContextTable(codes, new int[256]);
        foreach (uint symbol in table.Symbols())
        {
            table.ContextOf[symbol] = reader.ReadChoice(codes.Length);
        }

        return table;
    }

    public void Write(ref BitWriter writer)
    {
        writer.Write((ulong)TreeCount - 1, 3);
        writer.WriteChoice(Codes.Length - 1, ContainerFormat.MaxContextTrees / TreeCount);
        foreach (BlockCode code in Codes)
        {
            CodeTable.WriteWords(ref writer, code);
        }

        foreach (uint symbol in Symbols())
        {
            writer.WriteChoice(ContextOf[symbol], Codes.Length);
        }
    }

    /// <summary>The tree that follows a codeword, when the trees of all contexts are numbered in a row.</summary>
    public int TreeAfter(uint symbol, int degree) => (ContextOf[symbol] * TreeCount) + degree;

    /// <summary>The bytes that have a codeword in any context, in rising order.</summary>
    private uint[] Symbols()
    {
        Span<int> isUsed = stackalloc int[256];
        foreach (BlockCode code in Codes)
        {
            foreach (uint symbol in code.Symbols)
            {
                isUsed[(int)symbol] = 1;
            }
        }

        return SymbolCounts.OfBytes(isUsed).Symbols;
    }
}
