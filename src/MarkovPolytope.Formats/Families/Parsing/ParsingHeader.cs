using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Parsing;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Formats.Families;

/// <summary>A parsing code in C. Both coders walk the shared nodes, which take far less room than a list of words.</summary>
internal sealed class ParsingHeader : CodeHeader<ParsingCode>
{
    private const string Coder = """
        static inline int name_put_codeword(uint8_t *bytes, size_t capacity, name_place *at, uint32_t codeword)
        {
            unsigned bit = NAME_CODEWORD_BITS;
            while (bit-- > 0u) {
                if (!name_put_bit(bytes, capacity, at, (unsigned)(codeword >> bit) & 1u)) return 0;
            }
            return 1;
        }

        static inline name_status name_encode(
            const name_symbol *symbols, size_t count, uint8_t *bytes, size_t capacity, size_t *size)
        {
            /* A codeword is the number of words that the walk from the root has passed over. */
            name_place at = {0, 0};
            uint32_t node = name_roots[0], first = 0, codeword = 0;
            size_t i = 0;
            *size = 0;
            while (i < count) {
                uint32_t rank = name_rank_of(symbols[i]), run = name_run_starts[node], passed;
                if (rank >= NAME_SYMBOL_COUNT) return NAME_UNKNOWN_SYMBOL;
                if (rank >= name_ends[node]) {
                    if (!name_put_codeword(bytes, capacity, &at, codeword)) return NAME_OUTPUT_FULL;
                    first = name_ends[node];
                    node = name_roots[first];
                    codeword = 0;
                    continue;
                }
                codeword += name_is_word[node];
                for (passed = rank - first; passed >= name_run_lengths[run]; run++) {
                    passed -= name_run_lengths[run];
                    codeword += (uint32_t)name_run_lengths[run] * name_word_counts[name_run_nodes[run]];
                }
                node = name_run_nodes[run];
                codeword += passed * name_word_counts[node];
                first = 0;
                i++;
            }
            if (count > 0u && !name_put_codeword(bytes, capacity, &at, codeword)) return NAME_OUTPUT_FULL;
            *size = name_size_at(at);
            return NAME_SUCCESS;
        }

        static inline name_status name_decode(const uint8_t *bytes, size_t size, name_symbol *symbols, size_t count)
        {
            name_place at = {0, 0};
            uint32_t tree = 0;
            size_t i = 0;
            while (i < count) {
                uint32_t node = name_roots[tree], rank = tree, word = 0;
                unsigned bit;
                for (bit = 0; bit < NAME_CODEWORD_BITS; bit++) {
                    if (at.byte >= size) return NAME_INPUT_ENDS;
                    word = 2u * word + name_get_bit(bytes, &at);
                }
                if (word >= NAME_WORD_COUNT) return NAME_NO_CODEWORD;
                /* The last word may run past the end of the message, and is cut there. */
                while (i < count && (word > 0u || !name_is_word[node])) {
                    uint32_t run = name_run_starts[node], each = name_word_counts[name_run_nodes[run]];
                    word -= name_is_word[node];
                    while (word >= name_run_lengths[run] * each) {
                        word -= name_run_lengths[run] * each;
                        rank += name_run_lengths[run++];
                        each = name_word_counts[name_run_nodes[run]];
                    }
                    symbols[i++] = name_symbol_of(rank + word / each);
                    word %= each;
                    node = name_run_nodes[run];
                    rank = 0;
                }
                tree = name_ends[node];
                if (tree == NAME_SYMBOL_COUNT) tree = 0;
            }
            return name_is_end(bytes, size, at) ? NAME_SUCCESS : NAME_LEFT_OVER;
        }
        """;

    protected override string Usage => BytesUsage;

    protected override FormattableString TitleOf(ParsingCode code) =>
        $"A parsing code of {code.WordCount} words for {code.SymbolCount} symbols, at {code.Cost:0.######} bits a symbol.";

    protected override void WriteCoder(ParsingCode code, CFile file)
    {
        ParseNode[] nodes = [.. Enumerable.Range(0, code.Forest.Count).Select(node => code.Forest[node])];
        IEnumerable<Run> runs = nodes.SelectMany(node => node.Runs);
        file.Define("WORD_COUNT", code.Trees[0].Words.Count, "The words of each tree.");
        file.Define("CODEWORD_BITS", code.CodewordBits, "The bits of each codeword.");
        file.Define(
            "MOST_BITS",
            code.CodewordBits * (1 + MostEmptyWords(code)),
            "The most bits that one symbol takes."
        );
        file.Table(
            "roots",
            "The root node of each tree. The children of root k start at rank k, and those of any other node at rank 0.",
            code.Trees.Select(tree => tree.Root.Index)
        );
        file.Table(
            "ends",
            "The first rank for which each node has no child. If the walk stops there, this is the next tree.",
            nodes.Select(node => node.End)
        );
        file.Table("is_word", "Whether each node is a word.", nodes.Select(node => node.IsWord ? 1 : 0));
        file.Table("word_counts", "The words at and under each node.", nodes.Select(node => node.WordCount));
        file.Table(
            "run_starts",
            "The first run of each node. A run is some neighbouring children that are all the same node.",
            CFile.StartsOf(nodes[..^1].Select(node => node.Runs.Length))
        );
        file.Table("run_nodes", "The node of each run.", runs.Select(run => run.Node));
        file.Table("run_lengths", "The number of children in each run.", runs.Select(run => run.Count));
        file.Add(BitFunctions);
        file.Add(Coder);
    }

    /// <summary>The most empty words in a row. Each leads to a later tree.</summary>
    private static int MostEmptyWords(ParsingCode code)
    {
        var from = new int[code.Trees.Count];
        for (int tree = from.Length - 1; tree >= 0; tree--)
        {
            from[tree] = code.Trees[tree].Root.Node is { IsWord: true } root ? 1 + from[root.NextTree] : 0;
        }

        return from.Max();
    }
}
