namespace MarkovPolytope.Formats.Drn;

/// <summary>The lines of a streamed text, without a string for each.</summary>
internal sealed class DrnLines(TextReader text)
{
    private char[] buffer = new char[1 << 16];
    private int start;
    private int end;
    private bool hasEnded;

    /// <summary>The number of the line that was read last, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>The next line without its end, which stays valid until the one after it is read.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        int length;
        while ((length = buffer.AsSpan(start, end - start).IndexOfAny('\n', '\r')) < 0 || start + length + 1 == end)
        {
            // The character after a line's end must be at hand too, since it may be the second of a pair.
            if (!Refill())
            {
                length = length < 0 ? end - start : length;
                break;
            }
        }

        line = buffer.AsSpan(start, length);
        if (start == end)
        {
            return false;
        }

        start += length;
        start = Math.Min(end, start + (buffer.AsSpan(start, end - start) is ['\r', '\n', ..] ? 2 : 1));
        Number++;
        return true;
    }

    private bool Refill()
    {
        if (hasEnded)
        {
            return false;
        }

        if (end - start > Limits.RowLength)
        {
            Number++;
            throw FormatErrors.InputTooLarge.With($"The line has more than {Limits.RowLength:N0} characters.");
        }

        char[] room = end - start > buffer.Length / 2 ? new char[2 * buffer.Length] : buffer;
        buffer.AsSpan(start..end).CopyTo(room);
        (buffer, start, end) = (room, 0, end - start);
        int count = text.Read(buffer.AsSpan(end));
        end += count;
        hasEnded = count == 0;
        return true;
    }
}
