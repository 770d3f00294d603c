namespace MarkovPolytope.Formats.Exports;

/// <summary>The steps of a <see cref="CodeHeader{TCode}"/> that are the same for all codes whose bits are packed into bytes.</summary>
internal static class CBits
{
    public static readonly (string Type, string Plural) Unit = ("uint8_t", "bytes");

    /// <summary>The field that the encoder and the decoder must both have.</summary>
    public static readonly CField Queue = new("name_queue", "queue");

    /// <summary>These follow the family's name_encoder_refill, which queues at most 8 bits, or returns 0.</summary>
    public const string Steps = """
        static inline int name_encoder_drain(name_encoder *encoder, uint8_t *bytes, size_t capacity, size_t *at)
        {
            do {
                if (encoder->queue.count >= 8u) {
                    if (*at >= capacity) return 0;
                    bytes[(*at)++] = (uint8_t)name_pull(&encoder->queue, 8u);
                }
            } while (name_encoder_refill(encoder));
            return 1;
        }

        /* Nothing but the padding of one byte may follow the last symbol. */
        static inline name_status name_decoder_close(
            name_decoder *decoder, const uint8_t *bytes, size_t size, size_t *at, int has_ended)
        {
            unsigned count = decoder->queue.count;
            (void)bytes;
            (void)has_ended;
            return *at == size && count < 8u && decoder->queue.bits + 1u == 1u << count ? NAME_SUCCESS : NAME_LEFT_OVER;
        }
        """;

    private const string QueueFunctions = """
        static inline void name_push(name_queue *queue, unsigned bits, unsigned count)
        {
            queue->bits = (uint16_t)((unsigned)queue->bits << count | bits);
            queue->count = (uint8_t)(queue->count + count);
        }

        static inline unsigned name_pull(name_queue *queue, unsigned count)
        {
            unsigned rest = queue->count - count, bits = (unsigned)queue->bits >> rest;
            queue->bits = (uint16_t)(queue->bits ^ bits << rest);
            queue->count = (uint8_t)rest;
            return bits;
        }

        /* Whether count bits, at most 8, are queued. It takes a byte only if it must. */
        static inline int name_fill(name_queue *queue, unsigned count, const uint8_t *bytes, size_t size, size_t *at)
        {
            if (queue->count < count && *at < size) name_push(queue, bytes[(*at)++], 8u);
            return queue->count >= count;
        }

        /* Fills the last byte with ones. Returns 0 if no byte has been begun. */
        static inline int name_pad(name_queue *queue)
        {
            if (queue->count == 0u) return 0;
            name_push(queue, 0xFFu >> queue->count, 8u - queue->count);
            return 1;
        }
        """;

    public static void WriteQueue(CFile file, int mostBits)
    {
        file.Define("MOST_BITS", mostBits, "The most bits that one symbol takes.");
        file.Add(
            "/* This many bytes hold the output for any count symbols. */\n#define NAME_MAX_SIZE(count) (((count) / 8u + 1u) * NAME_MOST_BITS + 1u)"
        );
        file.Struct(
            "queue",
            "Up to 15 bits on their way to or from the bytes, the first one highest.",
            new("uint16_t", "bits"),
            new("uint8_t", "count")
        );
        file.Add(QueueFunctions);
    }
}
