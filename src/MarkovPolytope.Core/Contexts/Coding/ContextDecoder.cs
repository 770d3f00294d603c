using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Contexts.Coding;

/// <summary>Reads bits as symbols. At a codeword whose next mode is d ≥ 1, it goes on only if d + 1 zeros follow.</summary>
internal sealed class ContextDecoder
{
    // The reader gives 57 bits at a time, and a codeword needs up to 8 after it.
    private const int BitsPerPeek = 48;

    private readonly int width;
    private readonly Node[] nodes;

    public ContextDecoder(ContextCode code)
    {
        width = code.SymbolKind == SymbolKind.Byte ? 1 : 2;
        List<Node> all = [.. code.Trees.Select(_ => new Node())];
        foreach (ContextTree tree in code.Trees)
        {
            foreach (ContextCodeword word in tree.Codewords)
            {
                int node = tree.Type;
                foreach (char bit in word.Bits)
                {
                    if ((bit == '0' ? all[node].Zero : all[node].One) == 0)
                    {
                        all[node] =
                            bit == '0' ? all[node] with { Zero = all.Count } : all[node] with { One = all.Count };
                        all.Add(default);
                    }

                    node = bit == '0' ? all[node].Zero : all[node].One;
                }

                all[node] = all[node] with
                {
                    Symbol = (ushort)code.NumberOf(word.Symbol),
                    Mode = (byte)word.NextMode,
                    IsCodeword = true,
                    NextTree = word.NextTree,
                };
            }
        }

        nodes = [.. all];
    }

    /// <returns>Bytes as themselves, or ranks in two bytes each; and the number of bits that they took.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (byte[] Symbols, long BitsUsed) Decode(byte[] bytes, long bitCount, int symbolCount)
    {
        if ((long)symbolCount * width > Array.MaxLength)
        {
            throw CodeErrors.MessageTooLong.With($"{symbolCount:N0} symbols are more than a message can hold.");
        }

        byte[] output = [];
        var (position, tree) = (0L, 0);
        for (int symbol = 0; symbol < symbolCount; symbol++)
        {
            // The count may be wrong, so room grows only as the bits bear it out.
            if (symbol * width == output.Length)
            {
                Array.Resize(ref output, (int)Math.Min(symbolCount, Math.Max(2L * symbol, bitCount + 1)) * width);
            }

            int index = Walk(bytes, ref position, tree);
            if (position > bitCount)
            {
                throw CodeErrors.BitsRunOut.With(
                    $"The bits run out at position {bitCount} (counting from 0), after {symbol} of {symbolCount} symbols."
                );
            }

            if (index < 0)
            {
                throw CodeErrors.BitsFitNoCodeword.With(
                    $"The bit at position {position - 1} (counting from 0) fits no codeword of tree {tree}, after {symbol} of {symbolCount} symbols."
                );
            }

            ref readonly Node node = ref nodes[index];
            output[(symbol * width) + width - 1] = (byte)(node.Symbol >> 8);
            output[symbol * width] = (byte)node.Symbol;
            tree = node.NextTree;
        }

        return (output, position);
    }

    /// <returns>The node of the next codeword, or −1 if the last bit that was read leads nowhere.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Walk(byte[] bytes, ref long position, int index)
    {
        while (true)
        {
            ulong window = BitReader.Peek(bytes, position);
            for (int left = BitsPerPeek; left > 0; left--, window <<= 1)
            {
                ref readonly Node node = ref nodes[index];
                if (node.IsCodeword && (node.Mode == 0 || window >> (63 - node.Mode) != 0))
                {
                    return index;
                }

                position++;
                if ((index = (long)window < 0 ? node.One : node.Zero) == 0)
                {
                    return -1;
                }
            }
        }
    }

    /// <summary>Node k is the root of tree k, so no child is 0, which stands for none.</summary>
    private readonly record struct Node(int Zero, int One, int NextTree, ushort Symbol, byte Mode, bool IsCodeword);
}
