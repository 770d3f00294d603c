using MarkovPolytope.Channels;
using MarkovPolytope.Channels.Coding;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Formats.Families;

/// <summary>A channel code in C: the letters of each codeword for the encoder, and our own decoder's tries.</summary>
internal sealed class ChannelHeader : CodeHeader<ChannelCode>
{
    private const string Coder = """
        /* This many letters hold the output for any count symbols. */
        #define NAME_MAX_SIZE(count) ((count) * NAME_MOST_LETTERS + NAME_DELAY)

        /* Appends one of the strings. Returns 0 if there is no room. */
        static inline int name_put_string(name_letter *letters, size_t capacity, size_t *at, uint32_t string)
        {
            uint32_t from;
            for (from = name_starts[string]; from < name_starts[string + 1u]; from++) {
                if (*at >= capacity) return 0;
                letters[(*at)++] = (name_letter)name_strings[from];
            }
            return 1;
        }

        /* Whether the letters from a place to their end are one of the strings. */
        static inline int name_is_string(const name_letter *letters, size_t size, size_t at, uint32_t string)
        {
            uint32_t from;
            for (from = name_starts[string]; from < name_starts[string + 1u]; from++) {
                if (at >= size || letters[at++] != (name_letter)name_strings[from]) return 0;
            }
            return at == size;
        }

        static inline name_status name_encode(
            const name_symbol *symbols, size_t count, name_letter *letters, size_t capacity, size_t *size)
        {
            uint32_t tree = 0;
            size_t i, at = 0;
            *size = 0;
            for (i = 0; i < count; i++) {
                uint32_t rank = name_rank_of(symbols[i]), word;
                if (rank >= NAME_SYMBOL_COUNT) return NAME_UNKNOWN_SYMBOL;
                word = tree * NAME_SYMBOL_COUNT + rank;
                if (!name_put_string(letters, capacity, &at, word)) return NAME_OUTPUT_FULL;
                tree = name_next_trees[word];
            }
            /* The decoder may look past the last codeword, so the cheapest string of the mode follows it. */
            if (!name_put_string(letters, capacity, &at, name_modes[tree])) return NAME_OUTPUT_FULL;
            *size = at;
            return NAME_SUCCESS;
        }

        static inline name_status name_decode(
            const name_letter *letters, size_t size, name_symbol *symbols, size_t count)
        {
            uint32_t tree = 0, string;
            size_t i, at = 0, delay = NAME_DELAY;
            for (i = 0; i < count; i++) {
                uint32_t step = name_roots[tree], word;
                size_t ahead = at;
                while (step > NAME_WORD_COUNT) {
                    uint32_t column = 0;
                    if (ahead >= size) return NAME_INPUT_ENDS;
                    while (letters[ahead] != (name_letter)name_alphabet[column]) {
                        if (++column == NAME_LETTER_COUNT) return NAME_NO_CODEWORD;
                    }
                    step = name_steps[(step - NAME_WORD_COUNT - 1u) * NAME_LETTER_COUNT + column];
                    ahead++;
                }
                if (step == 0u) return NAME_NO_CODEWORD;
                word = step - 1u;
                symbols[i] = name_symbol_of(word - tree * NAME_SYMBOL_COUNT);
                at += (size_t)name_starts[word + 1u] - (size_t)name_starts[word];
                tree = name_next_trees[word];
            }
            if (size - at < delay) return NAME_INPUT_ENDS;
            for (string = name_modes[tree]; string < name_modes[tree + 1u]; string++) {
                if (name_is_string(letters, size, at, string)) return NAME_SUCCESS;
            }
            return NAME_LEFT_OVER;
        }
        """;

    protected override string Usage =>
        """
            name_encode(symbols, count, letters, capacity, &size)
                Encodes count symbols, and sets size to the number of letters written. No NUL is added.
                A capacity of NAME_MAX_SIZE(count) is always enough.
            name_decode(letters, size, symbols, count)
                Decodes exactly count symbols. The letters do not tell the count, so keep it with them.

            Both return NAME_SUCCESS, or else the reason for failing. The letters are those of ConvertTo-AifvEncoded.
            """;

    protected override FormattableString TitleOf(ChannelCode code) =>
        $"A channel code of delay {code.Delay} for {code.SymbolCount} symbols, at a cost of {code.Cost:G7} a symbol.";

    protected override void WriteCoder(ChannelCode code, CFile file)
    {
        string alphabet = code.Channel.Alphabet;
        ChannelCodeword[] words = [.. code.Trees.SelectMany(tree => tree.Codewords)];
        file.Add(
            alphabet.All(char.IsAscii)
                ? "/* A letter is an ASCII character. */\ntypedef char name_letter;"
                : "/* A letter is a character, as its Unicode code point. */\ntypedef uint16_t name_letter;"
        );
        file.Define("LETTER_COUNT", alphabet.Length, "The number of different letters.");
        file.Define("DELAY", code.Delay, "The most letters that the decoder reads past a codeword.");
        file.Define("WORD_COUNT", words.Length, "The codewords of all the trees.");
        file.Define("MOST_LETTERS", words.Max(word => word.Letters.Length), "The most letters that one symbol takes.");
        file.Table("alphabet", "The letters.", alphabet.Select(letter => (int)letter));
        WriteStrings(code, words, file);
        WriteTries(code, words.Length, file);
        file.Add(Coder);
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
