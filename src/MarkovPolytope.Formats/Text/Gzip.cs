using System.IO.Compression;

namespace MarkovPolytope.Formats.Text;

/// <summary>Unpacks a gzip file as it is read, and refuses one that is cut short or grows without measure.</summary>
internal sealed class Gzip : ForwardStream
{
    private readonly Source source;
    private readonly GZipStream unpacker;
    private readonly ReadContext context;
    private long unpackedCount;

    private Gzip(Source source, ReadContext context) =>
        (this.source, this.context, unpacker) = (source, context, new GZipStream(source, CompressionMode.Decompress));

    /// <summary>The stream's own bytes, or what they unpack to. The stream stays open. Nothing is unpacked twice.</summary>
    public static Stream Unpacked(Stream stream, ReadContext context)
    {
        ReadOnlySpan<byte> magic = [0x1F, 0x8B];
        if (stream is ForwardStream || !Peek(ref stream, magic.Length).AsSpan().SequenceEqual(magic))
        {
            return stream;
        }

        if (stream.CanSeek)
        {
            long start = stream.Position;
            using var trial = new Gzip(new Source([], stream, isPadded: true), context);
            trial.SkipWhileDense();
            stream.Position = start;
        }

        return new Gzip(new Source([], stream, isPadded: true), context);
    }

    /// <summary>The first bytes, which the stream then gives again.</summary>
    public static byte[] Peek(ref Stream stream, int count)
    {
        byte[] start = new byte[count];
        start = start[..stream.ReadAtLeast(start, count, throwOnEndOfStream: false)];
        if (stream.CanSeek && stream.Length > 0)
        {
            stream.Position -= start.Length;
        }
        else
        {
            stream = new Source(start, stream, isPadded: false);
        }

        return start;
    }

    public static MarkovPolytopeException GrowsTooMuch(string remedy) =>
        FormatErrors.InputTooLarge.With(
            $"The file unpacks to more than {Limits.FileBytes >> 20} MiB and more than {Limits.PackingRatio} times its own size. {remedy}"
        );

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = unpacker.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }

        unpackedCount += count;
        return source.IsOverrun ? throw Damaged(null)
            : unpackedCount > Math.Max(Limits.FileBytes, Limits.PackingRatio * source.Count)
                ? throw context.Locate(GrowsTooMuch("If you trust it, unpack it first."), 0)
            : count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            unpacker.Dispose();
            source.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>Unpacking alone reaches the limit far sooner than reading rows would. An ordinary file ends this at once.</summary>
    private void SkipWhileDense()
    {
        const int OrdinaryRatio = 50;
        byte[] piece = new byte[1 << 20];
        while (
            ReadAtLeast(piece, piece.Length, throwOnEndOfStream: false) > 0
            && unpackedCount > OrdinaryRatio * source.Count
        )
        {
            context.Report();
            if (unpackedCount > Limits.TableBytes)
            {
                throw context.Locate(
                    FormatErrors.InputTooLarge.With(
                        $"The file unpacks to more than {Limits.TableBytes >> 30} GiB, the most that is read."
                    ),
                    0
                );
            }
        }
    }

    private MarkovPolytopeException Damaged(Exception? inner) =>
        context.Locate(FormatErrors.UnreadableText.With($"The gzip file is damaged or cut short.", inner), 0);

    /// <summary>
    /// Some bytes and then a stream. GZipStream takes the end of its input for the end of the data, so one byte of padding
    /// follows: after whole data it stops there, and otherwise it asks for more.
    /// </summary>
    private sealed class Source(byte[] start, Stream rest, bool isPadded) : ForwardStream
    {
        private int endCount;

        public long Count { get; private set; }

        public bool IsOverrun => endCount > 1;

        public override int Read(Span<byte> buffer)
        {
            int count = (int)Math.Clamp(start.Length - Count, 0, buffer.Length);
            start.AsSpan((int)Math.Min(Count, start.Length), count).CopyTo(buffer);
            count = count > 0 ? count : rest.Read(buffer);
            Count += count;
            if (count == 0 && isPadded && !buffer.IsEmpty && ++endCount == 1)
            {
                buffer[count++] = 0;
            }

            return count;
        }
    }
}
