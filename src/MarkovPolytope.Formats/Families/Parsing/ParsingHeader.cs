using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Parsing;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Formats.Families;

/// <summary>A parsing code in C. Both coders walk the shared nodes, which take far less room than a list of words.</summary>
internal sealed class ParsingHeader : CodeHeader<ParsingCode>
{
    private const string Steps = """
        /* A codeword is the number of words that the walk from the root has passed over. */
        static inline void name_end_word(name_encoder *encoder)
        {
            encoder->word = encoder->passed;
            encoder->word_bits = NAME_CODEWORD_BITS;
            encoder->passed = 0;
        }

        static inline name_status name_encoder_take(name_encoder *encoder, name_symbol symbol)
        {
            uint32_t rank = name_rank_of(symbol), node = encoder->in_word ? encoder->node : name_roots[0], run, child;
            if (rank >= NAME_SYMBOL_COUNT) return NAME_UNKNOWN_SYMBOL;
            encoder->in_word = 1;
            if (rank >= name_ends[node]) {
                name_end_word(encoder);
                encoder->first = name_ends[node];
                encoder->node = name_roots[encoder->first];
                return NAME_OUTPUT_FULL;
            }
            encoder->passed += name_is_word[node];
            for (run = name_first_runs[node], child = rank - encoder->first; child >= name_run_lengths[run]; run++) {
                child -= name_run_lengths[run];
                encoder->passed += (uint32_t)name_run_lengths[run] * name_word_counts[name_run_nodes[run]];
            }
            encoder->node = name_run_nodes[run];
            encoder->passed += child * name_word_counts[encoder->node];
            encoder->first = 0;
            return NAME_SUCCESS;
        }

        static inline int name_encoder_refill(name_encoder *encoder)
        {
            if (encoder->word_bits == 0u) return 0;
            name_push(&encoder->queue, (unsigned)(encoder->word >> --encoder->word_bits) & 1u, 1u);
            return 1;
        }

        static inline int name_encoder_close(name_encoder *encoder)
        {
            if (!encoder->in_word) return name_pad(&encoder->queue);
            name_end_word(encoder);
            encoder->in_word = 0;
            return 1;
        }

        /* The last word may run past the end of the message. Its further symbols are then never asked for. */
        static inline name_status name_decoder_step(
            name_decoder *decoder, const uint8_t *bytes, size_t size, size_t *at, int has_ended, name_symbol *symbol)
        {
            uint32_t run, each;
            (void)has_ended;
            while (!decoder->in_word || (decoder->word == 0u && name_is_word[decoder->node])) {
                if (decoder->in_word) {
                    decoder->first = name_ends[decoder->node] == NAME_SYMBOL_COUNT ? 0u : name_ends[decoder->node];
                    decoder->in_word = decoder->word_bits = 0;
                }
                for (; decoder->word_bits < NAME_CODEWORD_BITS; decoder->word_bits++) {
                    if (!name_fill(&decoder->queue, 1u, bytes, size, at)) return NAME_INPUT_ENDS;
                    decoder->word = 2u * decoder->word + name_pull(&decoder->queue, 1u);
                }
                if (decoder->word >= NAME_WORD_COUNT) return NAME_NO_CODEWORD;
                decoder->node = name_roots[decoder->first];
                decoder->in_word = 1;
            }
            run = name_first_runs[decoder->node];
            each = name_word_counts[name_run_nodes[run]];
            decoder->word -= name_is_word[decoder->node];
            while (decoder->word >= name_run_lengths[run] * each) {
                decoder->word -= name_run_lengths[run] * each;
                decoder->first += name_run_lengths[run++];
                each = name_word_counts[name_run_nodes[run]];
            }
            *symbol = name_symbol_of(decoder->first + decoder->word / each);
            decoder->word %= each;
            decoder->node = name_run_nodes[run];
            decoder->first = 0;
            return NAME_SUCCESS;
        }
        """;

    private static readonly CField[] Place =
    [
        CBits.Queue,
        new("uint32_t", "node"),
        new("uint32_t", "first"),
        new("uint32_t", "word"),
        new("uint8_t", "word_bits"),
        new("uint8_t", "in_word"),
    ];

    protected override (string Type, string Plural) Unit => CBits.Unit;

    protected override FormattableString TitleOf(ParsingCode code) =>
        $"A parsing code of {code.WordCount} words for {code.SymbolCount} symbols, at {code.Cost:0.######} bits a symbol.";

    protected override void WriteSteps(ParsingCode code, CFile file)
    {
        ParseNode[] nodes = [.. Enumerable.Range(0, code.Forest.Count).Select(node => code.Forest[node])];
        IEnumerable<Run> runs = nodes.SelectMany(node => node.Runs);
        file.Define("WORD_COUNT", code.Trees[0].Words.Count, "The words of each tree.");
        file.Define("CODEWORD_BITS", code.CodewordBits, "The bits of each codeword.");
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
            "first_runs",
            "The first run of each node. A run is some neighbouring children that are all the same node.",
            CFile.StartsOf(nodes[..^1].Select(node => node.Runs.Length))
        );
        file.Table("run_nodes", "The node of each run.", runs.Select(run => run.Node));
        file.Table("run_lengths", "The number of children in each run.", runs.Select(run => run.Count));
        CBits.WriteQueue(file, code.CodewordBits * (1 + MostEmptyWords(code)));
        file.States([.. Place, new("uint32_t", "passed")], [.. Place, Left]);
        file.Add(Steps);
        file.Add(CBits.Steps);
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
