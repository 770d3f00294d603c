using MarkovPolytope.Codes;

namespace MarkovPolytope.Formats.Exports;

/// <summary>A family's codes as a C99 header: tables, and an encoder and a decoder that agree with ours.</summary>
internal abstract class CodeHeader
{
    public abstract void Write(LosslessCode code, CFile file);
}

/// <summary>Writes what the headers of all families share, and leaves the coder to the family.</summary>
internal abstract class CodeHeader<TCode> : CodeHeader
    where TCode : LosslessCode
{
    /// <summary>The <see cref="Usage"/> of a family whose output is packed into bytes.</summary>
    protected const string BytesUsage = """
        name_encode(symbols, count, bytes, capacity, &size)
            Encodes count symbols, and sets size to the number of bytes written.
            A capacity of NAME_MAX_SIZE(count) is always enough.
        name_decode(bytes, size, symbols, count)
            Decodes exactly count symbols. The bytes do not tell the count, so keep it with them.

        Both return NAME_SUCCESS, or else the reason for failing. The bytes are those of ConvertTo-AifvEncoded.
        """;

    /// <summary>Reading and writing single bits, for a family whose output is packed into bytes. It needs NAME_MOST_BITS.</summary>
    protected const string BitFunctions = """
        /* This many bytes hold the output for any count symbols. */
        #define NAME_MAX_SIZE(count) (((count) / 8u + 1u) * NAME_MOST_BITS + 1u)

        /* A place in a run of bits. The first bit of a byte is its highest. */
        typedef struct {
            size_t byte;
            unsigned bit;
        } name_place;

        static inline void name_advance(name_place *at)
        {
            at->bit = (at->bit + 1u) & 7u;
            at->byte += at->bit == 0u ? 1u : 0u;
        }

        static inline size_t name_size_at(name_place at) { return at.byte + (at.bit > 0u ? 1u : 0u); }

        /* The caller checks that the place is inside the bytes. */
        static inline unsigned name_get_bit(const uint8_t *bytes, name_place *at)
        {
            unsigned bit = ((unsigned)bytes[at->byte] >> (7u - at->bit)) & 1u;
            name_advance(at);
            return bit;
        }

        /* Returns 0 if there is no room. The rest of the byte is padded with ones. */
        static inline int name_put_bit(uint8_t *bytes, size_t capacity, name_place *at, unsigned bit)
        {
            unsigned byte, mask = 0x80u >> at->bit;
            if (at->byte >= capacity) return 0;
            byte = at->bit == 0u ? 0xFFu : bytes[at->byte];
            bytes[at->byte] = (uint8_t)(bit ? byte | mask : byte & ~mask);
            name_advance(at);
            return 1;
        }

        /* Whether nothing but the padding of one byte follows the place. */
        static inline int name_is_end(const uint8_t *bytes, size_t size, name_place at)
        {
            if (at.bit == 0u) return at.byte == size;
            return at.byte + 1u == size && ((bytes[at.byte] ^ 0xFFu) & (0xFFu >> at.bit)) == 0u;
        }
        """;

    private const string Status = """
        typedef enum {
            NAME_SUCCESS = 0,
            NAME_UNKNOWN_SYMBOL, /* Encoding: the code does not have one of the symbols. */
            NAME_OUTPUT_FULL,    /* Encoding: the output needs more than its capacity. */
            NAME_INPUT_ENDS,     /* Decoding: the input ends before the last symbol. */
            NAME_NO_CODEWORD,    /* Decoding: the input fits no codeword. */
            NAME_LEFT_OVER       /* Decoding: the symbols are all there, but the input does not end as it should. */
        } name_status;
        """;

    /// <summary>Comment lines on the two functions, and on what they write and read.</summary>
    protected abstract string Usage { get; }

    public sealed override void Write(LosslessCode code, CFile file)
    {
        file.Open(TitleOf((TCode)code), Usage);
        file.Add(Status);
        CSymbols.Write(code.Source, file);
        WriteCoder((TCode)code, file);
    }

    /// <summary>It goes in a comment, so it must hold no text of the user's.</summary>
    protected abstract FormattableString TitleOf(TCode code);

    protected abstract void WriteCoder(TCode code, CFile file);
}
