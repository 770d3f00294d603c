using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Formats.Exports;

/// <summary>A family's codes as a C99 header: tables, and an encoder and a decoder that agree with ours.</summary>
internal abstract class CodeHeader
{
    public abstract void Write(LosslessCode code, CFile file);
}

/// <summary>Writes the functions that users call, in terms of a few steps that the family writes.</summary>
/// <remarks>
/// A family declares the structs encoder and decoder, the second with the field <see cref="Left"/>. Both start as all
/// zeros. With UNIT for the type of a byte or a letter, its steps are:
/// <code>
/// name_status name_encoder_take(name_encoder *, name_symbol)      NAME_OUTPUT_FULL asks to be drained and called again.
/// int name_encoder_drain(name_encoder *, UNIT *, size_t capacity, size_t *at)      Whether nothing is left to write.
/// int name_encoder_close(name_encoder *)                          Whether it has more of the ending to be drained.
/// name_status name_decoder_step(name_decoder *, const UNIT *, size_t size, size_t *at, int has_ended, name_symbol *)
/// name_status name_decoder_close(name_decoder *, const UNIT *, size_t size, size_t *at, int has_ended)
/// </code>
/// After NAME_INPUT_ENDS, a step can be called again with more input.
/// </remarks>
internal abstract class CodeHeader<TCode> : CodeHeader
    where TCode : LosslessCode
{
    protected static readonly CField Left = new("uint32_t", "left");

    private const string Usage = """
        A whole message:
          name_encode(symbols, count, output, capacity, &size)
            Encodes count symbols, and sets size to the number of UNITS written.
            A capacity of NAME_MAX_SIZE(count) is always enough.
          name_decode(input, size, symbols, count)
            Decodes exactly count symbols. The UNITS do not tell the count, so keep it with them.

        Piece by piece, with buffers of any size:
          name_encoder_init(&encoder)
          name_encode_piece(&encoder, symbols, count, &taken, output, capacity, &written)
          name_encode_finish(&encoder, output, capacity, &written)
          name_decoder_init(&decoder, count)
          name_decode_piece(&decoder, input, size, &taken, symbols, capacity, &written)
          name_decode_finish(&decoder, symbols, capacity, &written)
            Each call sets taken to how much it used of its input, and written to how much output it gave.
            After NAME_OUTPUT_FULL, use that output and call again with the rest of the input.
            Call finish after the last piece. For a stream without an end, the count is NAME_ENDLESS.

        They return NAME_SUCCESS, or else the reason for stopping. The UNITS are those of ConvertTo-AifvEncoded.
        """;

    private const string Status = """
        typedef enum {
            NAME_SUCCESS = 0,
            NAME_UNKNOWN_SYMBOL, /* Encoding: the code does not have one of the symbols. */
            NAME_OUTPUT_FULL,    /* The output needs more than its capacity. */
            NAME_INPUT_ENDS,     /* Decoding: the input ends before the last symbol. */
            NAME_NO_CODEWORD,    /* Decoding: the input fits no codeword. */
            NAME_LEFT_OVER       /* Decoding: the symbols are all there, but the input does not end as it should. */
        } name_status;
        """;

    private const string Functions = """
        static inline void name_encoder_init(name_encoder *encoder) { name_encoder_clear(encoder); }

        /* After NAME_UNKNOWN_SYMBOL, symbols[*taken] is that symbol, and encoding can go on without it. */
        static inline name_status name_encode_piece(
            name_encoder *encoder, const name_symbol *symbols, size_t count, size_t *taken,
            UNIT *output, size_t capacity, size_t *written)
        {
            *taken = *written = 0;
            while (name_encoder_drain(encoder, output, capacity, written)) {
                name_status status;
                if (*taken == count) return NAME_SUCCESS;
                status = name_encoder_take(encoder, symbols[*taken]);
                if (status == NAME_UNKNOWN_SYMBOL) return status;
                if (status == NAME_SUCCESS) ++*taken;
            }
            return NAME_OUTPUT_FULL;
        }

        static inline name_status name_encode_finish(name_encoder *encoder, UNIT *output, size_t capacity, size_t *written)
        {
            *written = 0;
            while (name_encoder_drain(encoder, output, capacity, written)) {
                if (!name_encoder_close(encoder)) return NAME_SUCCESS;
            }
            return NAME_OUTPUT_FULL;
        }

        static inline name_status name_encode(
            const name_symbol *symbols, size_t count, UNIT *output, size_t capacity, size_t *size)
        {
            name_encoder encoder;
            name_status status;
            size_t taken, written;
            *size = 0;
            name_encoder_init(&encoder);
            status = name_encode_piece(&encoder, symbols, count, &taken, output, capacity, &written);
            if (status != NAME_SUCCESS) return status;
            while (name_encoder_close(&encoder)) {
                if (!name_encoder_drain(&encoder, output, capacity, &written)) return NAME_OUTPUT_FULL;
            }
            *size = written;
            return NAME_SUCCESS;
        }

        /* The count of a stream that has no end. */
        #define NAME_ENDLESS 0xFFFFFFFFu

        static inline void name_decoder_init(name_decoder *decoder, uint32_t count)
        {
            name_decoder_clear(decoder);
            decoder->left = count;
        }

        static inline name_status name_decoder_run(
            name_decoder *decoder, const UNIT *input, size_t size, size_t *taken, int has_ended,
            name_symbol *symbols, size_t capacity, size_t *written)
        {
            for (*taken = *written = 0; decoder->left > 0u; ++*written) {
                name_status status;
                if (*written == capacity) return NAME_OUTPUT_FULL;
                status = name_decoder_step(decoder, input, size, taken, has_ended, &symbols[*written]);
                if (status != NAME_SUCCESS) return status == NAME_INPUT_ENDS && !has_ended ? NAME_SUCCESS : status;
                if (decoder->left != NAME_ENDLESS) decoder->left--;
            }
            return name_decoder_close(decoder, input, size, taken, has_ended);
        }

        static inline name_status name_decode_piece(
            name_decoder *decoder, const UNIT *input, size_t size, size_t *taken,
            name_symbol *symbols, size_t capacity, size_t *written)
        {
            return name_decoder_run(decoder, input, size, taken, 0, symbols, capacity, written);
        }

        static inline name_status name_decode_finish(
            name_decoder *decoder, name_symbol *symbols, size_t capacity, size_t *written)
        {
            size_t taken;
            return name_decoder_run(decoder, NULL, 0, &taken, 1, symbols, capacity, written);
        }

        static inline name_status name_decode(const UNIT *input, size_t size, name_symbol *symbols, size_t count)
        {
            name_decoder decoder;
            size_t i, at = 0;
            name_decoder_clear(&decoder);
            for (i = 0; i < count; i++) {
                name_status status = name_decoder_step(&decoder, input, size, &at, 1, &symbols[i]);
                if (status != NAME_SUCCESS) return status;
            }
            return name_decoder_close(&decoder, input, size, &at, 1);
        }
        """;

    /// <summary>The C type of what the encoder writes, and its name in the plural.</summary>
    protected abstract (string Type, string Plural) Unit { get; }

    public sealed override void Write(LosslessCode code, CFile file)
    {
        file.Open(TitleOf((TCode)code), Usage.Replace("UNITS", Unit.Plural, StringComparison.Ordinal));
        file.Add(Status);
        CSymbols.Write(code.Source, EscapeOf((TCode)code), file);
        WriteSteps((TCode)code, file);
        file.Add(Functions.Replace("UNIT", Unit.Type, StringComparison.Ordinal));
    }

    /// <summary>It goes in a comment, so it must hold no text of the user's.</summary>
    protected abstract FormattableString TitleOf(TCode code);

    protected virtual AifvEscape? EscapeOf(TCode code) => null;

    /// <summary>Writes the tables, NAME_MAX_SIZE, the two structs and their steps.</summary>
    protected abstract void WriteSteps(TCode code, CFile file);
}
