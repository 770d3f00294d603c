using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Formats.Families;

/// <summary>An AIFV code in C: the bits of each codeword for the encoder, and the trees for the decoder.</summary>
internal sealed class AifvHeader : CodeHeader<AifvCode>
{
    private const string Coder = """
        static inline name_status name_encode(
            const name_symbol *symbols, size_t count, uint8_t *bytes, size_t capacity, size_t *size)
        {
            name_place at = {0, 0};
            uint32_t tree = 0;
            size_t i;
            *size = 0;
            for (i = 0; i < count; i++) {
                uint32_t rank = name_rank_of(symbols[i]), word, bit;
                if (rank >= NAME_SYMBOL_COUNT) return NAME_UNKNOWN_SYMBOL;
                word = tree * NAME_SYMBOL_COUNT + rank;
                for (bit = name_starts[word]; bit < name_starts[word + 1u]; bit++) {
                    unsigned value = ((unsigned)name_bits[bit / 8u] >> (7u - bit % 8u)) & 1u;
                    if (!name_put_bit(bytes, capacity, &at, value)) return NAME_OUTPUT_FULL;
                }
                tree = name_next_trees[word];
            }
            *size = name_size_at(at);
            return NAME_SUCCESS;
        }

        static inline name_status name_decode(const uint8_t *bytes, size_t size, name_symbol *symbols, size_t count)
        {
            name_place at = {0, 0};
            uint32_t tree = 0;
            size_t i;
            for (i = 0; i < count; i++) {
                /* The symbol is the last one on the path that the bits trace. */
                name_place ahead = at;
                uint32_t node = name_roots[tree], found = 0;
                while (node != 0u) {
                    if (name_node_ranks[node] != 0u) {
                        found = name_node_ranks[node];
                        at = ahead;
                    }
                    if (ahead.byte >= size) break;
                    node = name_children[2u * node + name_get_bit(bytes, &ahead)];
                }
                if (found == 0u) return node != 0u ? NAME_INPUT_ENDS : NAME_NO_CODEWORD;
                symbols[i] = name_symbol_of(found - 1u);
                tree = name_next_trees[tree * NAME_SYMBOL_COUNT + found - 1u];
            }
            return name_is_end(bytes, size, at) ? NAME_SUCCESS : NAME_LEFT_OVER;
        }
        """;

    protected override string Usage => BytesUsage;

    protected override FormattableString TitleOf(AifvCode code) =>
        $"An AIFV-{code.TreeCount} code for {code.SymbolCount} symbols, at {code.Cost:0.######} bits a symbol.";

    protected override void WriteCoder(AifvCode code, CFile file)
    {
        Codeword[] words = [.. code.Trees.SelectMany(tree => tree.Codewords)];
        file.RequireRoom((words.Sum(word => (long)word.Length) / 8) + (3L * code.Trees.Sum(tree => tree.Trie.Count)));
        file.Define("MOST_BITS", words.Max(word => word.Length), "The most bits that one symbol takes.");
        WriteCodewords(words, file);
        WriteTrees([.. code.Trees.Select(tree => tree.Trie)], file);
        file.Add(BitFunctions);
        file.Add(Coder);
    }

    private static void WriteCodewords(Codeword[] words, CFile file)
    {
        file.Table(
            "bits",
            "The codewords end to end, by tree and then by rank.",
            words
                .SelectMany(word => word.Bits)
                .Chunk(8)
                .Select(bits => Convert.ToInt32(new string(bits).PadRight(8, '0'), 2))
        );
        file.Table(
            "starts",
            "The bit at which each codeword starts, and last the end of them all.",
            CFile.StartsOf(words.Select(word => word.Length))
        );
        file.Table("next_trees", "The tree that follows each codeword.", words.Select(word => word.Degree));
    }

    private static void WriteTrees(CodeTrie[] tries, CFile file)
    {
        List<int> roots = [],
            children = [0, 0],
            ranks = [0];
        foreach (CodeTrie trie in tries)
        {
            int first = ranks.Count;
            roots.Add(first + trie.Root);
            foreach (CodeTrie.Node node in trie.Nodes)
            {
                children.Add(node.Zero == CodeTrie.None ? 0 : first + node.Zero);
                children.Add(node.One == CodeTrie.None ? 0 : first + node.One);
                ranks.Add(node.Rank == CodeTrie.None ? 0 : node.Rank + 1);
            }
        }

        file.Table("roots", "The root node of each tree.", roots);
        file.Table("children", "The nodes under each node, for the bits 0 and 1. Node 0 stands for none.", children);
        file.Table("node_ranks", "One more than the rank of each node's symbol, or 0 if it has none.", ranks);
    }
}
