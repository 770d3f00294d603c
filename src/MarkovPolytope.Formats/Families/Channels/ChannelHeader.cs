using MarkovPolytope.Channels;
using MarkovPolytope.Channels.Coding;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Formats.Families;

/// <summary>A channel code in C: the letters of each codeword for the encoder, and our own decoder's tries.</summary>
internal sealed class ChannelHeader : CodeHeader<ChannelCode>
{
    private const string Steps = """
        /* This many letters hold the output for any count symbols. No NUL is added to them. */
        #define NAME_MAX_SIZE(count) ((count) * NAME_MOST_LETTERS + NAME_DELAY)

        static inline void name_begin_string(name_encoder *encoder, uint32_t string)
        {
            encoder->from = name_starts[string];
            encoder->to = name_starts[string + 1u];
        }

        static inline name_status name_encoder_take(name_encoder *encoder, name_symbol symbol)
        {
            uint32_t rank = name_rank_of(symbol), word = encoder->tree * NAME_SYMBOL_COUNT + rank;
            if (rank >= NAME_SYMBOL_COUNT) return NAME_UNKNOWN_SYMBOL;
            name_begin_string(encoder, word);
            encoder->tree = name_next_trees[word];
            return NAME_SUCCESS;
        }

        static inline int name_encoder_drain(name_encoder *encoder, name_letter *letters, size_t capacity, size_t *at)
        {
            while (encoder->from < encoder->to && *at < capacity) letters[(*at)++] = (name_letter)name_strings[encoder->from++];
            return encoder->from == encoder->to;
        }

        /* The decoder may look past the last codeword, so the cheapest string of the mode follows it. */
        static inline int name_encoder_close(name_encoder *encoder)
        {
            if (encoder->is_closed) return 0;
            name_begin_string(encoder, name_modes[encoder->tree]);
            encoder->is_closed = 1;
            return 1;
        }

        /* The decoder keeps its latest letters, newest first, since it reads again those that follow a codeword. */
        static inline int name_fetch(name_decoder *decoder, const name_letter *letters, size_t size, size_t *at)
        {
            uint32_t i;
            if (*at >= size) return 0;
            for (i = NAME_DELAY; i > 0u; i--) decoder->latest[i] = decoder->latest[i - 1u];
            decoder->latest[0] = letters[(*at)++];
            decoder->unread++;
            return 1;
        }

        static inline name_status name_decoder_step(
            name_decoder *decoder, const name_letter *letters, size_t size, size_t *at, int has_ended, name_symbol *symbol)
        {
            uint32_t word;
            (void)has_ended;
            if (decoder->depth == 0u) decoder->step = name_roots[decoder->tree];
            for (; decoder->step > NAME_WORD_COUNT; decoder->depth++) {
                uint32_t column = 0;
                if (decoder->unread == 0u && !name_fetch(decoder, letters, size, at)) return NAME_INPUT_ENDS;
                while (decoder->latest[decoder->unread - 1u] != (name_letter)name_alphabet[column]) {
                    if (++column == NAME_LETTER_COUNT) return NAME_NO_CODEWORD;
                }
                decoder->step = name_steps[(decoder->step - NAME_WORD_COUNT - 1u) * NAME_LETTER_COUNT + column];
                decoder->unread--;
            }
            if (decoder->step == 0u) return NAME_NO_CODEWORD;
            word = decoder->step - 1u;
            *symbol = name_symbol_of(word - decoder->tree * NAME_SYMBOL_COUNT);
            decoder->unread = (uint8_t)(decoder->unread + decoder->depth + name_starts[word] - name_starts[word + 1u]);
            decoder->tree = name_next_trees[word];
            decoder->depth = 0;
            return NAME_SUCCESS;
        }

        /* One string of the last tree's mode must follow the last codeword, and nothing else. */
        static inline name_status name_decoder_close(
            name_decoder *decoder, const name_letter *letters, size_t size, size_t *at, int has_ended)
        {
            uint32_t string, same, delay = NAME_DELAY;
            while (decoder->unread < delay && name_fetch(decoder, letters, size, at)) {}
            if (decoder->unread < delay) return has_ended ? NAME_INPUT_ENDS : NAME_SUCCESS;
            for (string = name_modes[decoder->tree]; *at == size && string < name_modes[decoder->tree + 1u]; string++) {
                for (same = 0; same < delay; same++) {
                    if (decoder->latest[delay - 1u - same] != (name_letter)name_strings[name_starts[string] + same]) break;
                }
                if (same == delay) return NAME_SUCCESS;
            }
            return NAME_LEFT_OVER;
        }
        """;

    private static readonly CField Tree = new("uint32_t", "tree");

    protected override (string Type, string Plural) Unit => ("name_letter", "letters");

    protected override FormattableString TitleOf(ChannelCode code) =>
        $"A channel code of delay {code.Delay} for {code.SymbolCount} symbols, at a cost of {code.Cost:G7} a symbol.";

    protected override void WriteSteps(ChannelCode code, CFile file)
    {
        string alphabet = code.Channel.Alphabet;
        ChannelCodeword[] words = [.. code.Trees.SelectMany(tree => tree.Codewords)];
        bool isAscii = alphabet.All(char.IsAscii);
        file.Typedef(
            "letter",
            isAscii ? "A letter is an ASCII character." : "A letter is a character, as its Unicode code point.",
            isAscii ? ("char", 1) : ("uint16_t", 2)
        );
        file.Define("LETTER_COUNT", alphabet.Length, "The number of different letters.");
        file.Define("DELAY", code.Delay, "The most letters that the decoder reads past a codeword.");
        file.Define("WORD_COUNT", words.Length, "The codewords of all the trees.");
        file.Define("MOST_LETTERS", words.Max(word => word.Letters.Length), "The most letters that one symbol takes.");
        file.Table("alphabet", "The letters.", alphabet.Select(letter => (int)letter));
        WriteStrings(code, words, file);
        WriteTries(code, words.Length, file);
        file.States(
            [Tree, new("uint32_t", "from"), new("uint32_t", "to"), new("uint8_t", "is_closed")],
            [
                Tree,
                Left,
                new("uint32_t", "step"),
                new("uint32_t", "depth"),
                new("uint8_t", "unread"),
                new("name_letter", "latest", code.Delay + 1),
            ]
        );
        file.Add(Steps);
    }

    private static void WriteStrings(ChannelCode code, ChannelCodeword[] words, CFile file)
    {
        // The sort is stable, so it puts first the very string that our encoder closes with.
        string[] strings =
        [
            .. words.Select(word => word.Letters),
            .. code.Trees.SelectMany(tree => tree.Mode.OrderBy(path => code.Channel.Walk(tree.StateIndex, path).Cost)),
        ];
        file.Table(
            "strings",
            "Strings of letters, end to end: the codewords by tree and then by rank, and after them each tree's mode.",
            strings.SelectMany(text => text).Select(letter => (int)letter)
        );
        file.Table(
            "starts",
            "The place at which each string starts, and last the end of them all.",
            CFile.StartsOf(strings.Select(text => text.Length))
        );
        file.Table("next_trees", "The tree that follows each codeword.", words.Select(word => word.NextTree));
        file.Table(
            "modes",
            "The first string of each tree's mode, which lists how its output may start, the cheapest way first.",
            CFile.StartsOf(code.Trees.Select(tree => tree.Mode.Count)).Select(start => words.Length + start)
        );
    }

    private static void WriteTries(ChannelCode code, int wordCount, CFile file)
    {
        var letters = new LetterTable(code.Channel);
        var tries = new LetterTries(code, letters);
        file.Table(
            "roots",
            "The first step of each tree. Step 0 fails, steps up to NAME_WORD_COUNT are codewords, and the rest are nodes.",
            tries.Roots.Select(StepOf)
        );
        file.Table(
            "steps",
            "The step after each node, for each letter of the alphabet.",
            tries.Cells.Where((_, cell) => cell % letters.Width != letters.Foreign).Select(StepOf)
        );

        int StepOf(int cell) =>
            cell == LetterTries.Dead ? 0
            : cell < 0 ? 1 + ~cell
            : 1 + wordCount + (cell / letters.Width);
    }
}
