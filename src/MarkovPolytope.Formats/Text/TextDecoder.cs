using System.Text;

namespace MarkovPolytope.Formats.Text;

internal delegate int ByteCount(ReadOnlySpan<byte> piece);

/// <summary>Turns the bytes of any input file into text, a piece at a time.</summary>
internal sealed class TextDecoder : TextReader
{
    private const int PieceBytes = 1 << 20;

    private readonly Stream stream;
    private readonly ReadContext context;
    private readonly EncodingGuess encoding;
    private readonly byte[] bytes;
    private readonly char[] piece;
    private int pieceStart;
    private int pieceEnd;
    private int heldBytes;
    private int line = 1;
    private bool hasEnded;

    /// <summary>Reads the first piece. The stream stays open.</summary>
    public TextDecoder(Stream stream, ReadContext context)
    {
        stream = Gzip.Unpacked(stream, context);
        (this.stream, this.context) = (stream, context);

        // A device or a pipe has no length to go by, and some files of the system claim a length of 0.
        Length = stream.CanSeek && stream.Length > 0 ? stream.Length : null;
        bytes = new byte[Math.Clamp(Length + 1 ?? PieceBytes, 16, PieceBytes)];
        piece = new char[bytes.Length + 2];
        encoding = new EncodingGuess(context);
        ReadPiece();
        pieceStart = piece.AsSpan(0, pieceEnd).IndexOfAnyExcept('\uFEFF') is >= 0 and int first ? first : pieceEnd;
        Head = new string(piece.AsSpan(pieceStart..pieceEnd));
        HeadIsAll = hasEnded;
    }

    /// <summary>The start of the text, from which a reader tells what the file holds.</summary>
    public string Head { get; }

    public bool HeadIsAll { get; }

    /// <summary>The size of the file in bytes, if it is known.</summary>
    public long? Length { get; }

    private long BytesRead { get; set; }

    public static string Read(Stream stream, ReadContext context)
    {
        using var decoder = new TextDecoder(stream, context);
        return decoder.ReadToEnd();
    }

    /// <summary>The text that is left, of a file that is small enough to be held in memory.</summary>
    public override string ReadToEnd()
    {
        var text = new StringBuilder();
        do
        {
            if (Math.Max(BytesRead, Length ?? 0) > Limits.FileBytes)
            {
                throw TooLarge(
                    $"{Limits.FileBytes >> 20} MiB, the most that is read of anything but a transition table"
                );
            }

            text.Append(piece.AsSpan(pieceStart..pieceEnd));
            pieceStart = pieceEnd;
        } while (ReadPiece());

        return text.ToString();
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (Math.Max(BytesRead, Length ?? 0) > Limits.TableBytes)
        {
            throw TooLarge($"{Limits.TableBytes >> 30} GiB, the most that is read");
        }

        while (pieceStart == pieceEnd && ReadPiece()) { }

        int count = Math.Min(buffer.Length, pieceEnd - pieceStart);
        piece.AsSpan(pieceStart, count).CopyTo(buffer);
        pieceStart += count;
        return count;
    }

    /// <summary>Whether the file has more of something than that, if a quick pass over its bytes can tell.</summary>
    /// <param name="most">The limit.</param>
    /// <param name="countIn">Counts them in a piece of the file. Each takes at least a byte.</param>
    public bool HasMoreThan(long most, ByteCount countIn)
    {
        if (Length is not { } length || length <= most || length > Limits.TableBytes || encoding.IsWide)
        {
            return false;
        }

        long position = stream.Position,
            found = 0;
        var buffer = new byte[PieceBytes / 4];
        stream.Position = 0;
        for (int count; found <= most && (count = stream.Read(buffer)) > 0; )
        {
            context.Report(0, Length);
            found += countIn(buffer.AsSpan(0, count));
        }

        stream.Position = position;
        return found > most;
    }

    private bool ReadPiece()
    {
        if (hasEnded)
        {
            return false;
        }

        context.Report(BytesRead, Length);
        int wanted = bytes.Length - heldBytes,
            count = stream.ReadAtLeast(bytes.AsSpan(heldBytes), wanted, throwOnEndOfStream: false);
        hasEnded = count < wanted;
        Span<byte> filled = bytes.AsSpan(0, heldBytes + count);
        (int used, pieceEnd) = encoding.Decode(filled, piece, hasEnded, BytesRead - heldBytes, line);
        filled[used..].CopyTo(bytes);
        (heldBytes, pieceStart) = (filled.Length - used, 0);
        BytesRead += count;

        ReadOnlySpan<char> text = piece.AsSpan(0, pieceEnd);
        if (text.IndexOf('\0') is >= 0 and int zero)
        {
            throw context.Locate(
                FormatErrors.UnreadableText.With($"The file has a zero byte, so it is not YAML, JSON or CSV text."),
                line + text[..zero].Count('\n')
            );
        }

        line += text.Count('\n');
        return true;
    }

    private MarkovPolytopeException TooLarge(string limit) =>
        context.Locate(FormatErrors.InputTooLarge.With($"The file is larger than {limit}."), 0);
}
