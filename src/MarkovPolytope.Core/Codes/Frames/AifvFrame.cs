using System.Globalization;
using System.Text;
using MarkovPolytope.Codes.Frames;

namespace MarkovPolytope.Codes;

/// <summary>A piece of a message that decodes alone. Its letters hold its index, its symbols and a check.</summary>
public sealed class AifvFrame
{
    private const string NamePrefix = "frame_";

    /// <summary>A frame as it was received. Only the letters count in decoding, and the name serves in errors.</summary>
    public AifvFrame(string letters, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(letters);
        (Letters, Name) = (letters, name);
    }

    /// <summary>The frame's place in its message, from 0, as its name gives it; null if it has some other name.</summary>
    public int? Index =>
        Name?.Split(' ', 2)[0] is { } word
        && word.StartsWith(NamePrefix, StringComparison.OrdinalIgnoreCase)
        && int.TryParse(word.AsSpan(NamePrefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            ? index
            : null;

    /// <summary>Such as frame_12, or the header of a FASTA record.</summary>
    public string? Name { get; }

    /// <summary>The channel's letters, or bits as 0s and 1s.</summary>
    public string Letters { get; }

    /// <summary>Reads each record of a FASTA text as a frame. Lines may be wrapped, and spaces and comments are skipped.</summary>
    public static IReadOnlyList<AifvFrame> ReadFasta(TextReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        return ReadFasta(reader, line => line > 0 ? FormattableString.Invariant($"Line {line}") : "FASTA");
    }

    /// <summary>Writes each frame as a FASTA record, with all its letters on one line.</summary>
    public static void WriteFasta(TextWriter writer, IEnumerable<AifvFrame> frames)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(frames);
        int count = 0;
        foreach (AifvFrame frame in frames)
        {
            string name = frame.Name?.ReplaceLineEndings(" ") ?? FormattableString.Invariant($"record_{count + 1}");
            foreach (char letter in frame.Letters)
            {
                if (letter is '>' or ';' || char.IsWhiteSpace(letter) || char.IsControl(letter))
                {
                    throw FrameErrors.InvalidFasta.With(
                        $"FASTA cannot hold the letter {VisibleText.Quote(letter.ToString())} of {VisibleText.Quote(name)}. Save the frames with Export-Csv."
                    );
                }
            }

            writer.WriteLine($">{name}");
            writer.WriteLine(frame.Letters);
            count++;
        }
    }

    /// <summary>The letters.</summary>
    public override string ToString() => Letters;

    /// <param name="reader">The text.</param>
    /// <param name="placeOf">Names a line for an error, or the whole text for line 0.</param>
    internal static List<AifvFrame> ReadFasta(TextReader reader, Func<int, string> placeOf)
    {
        var (frames, letters, number) = (new List<AifvFrame>(), new StringBuilder(), 0);
        string? name = null;
        foreach (string line in LinesOf(reader))
        {
            number++;
            if (line is ['>', .. var header])
            {
                if (name is not null)
                {
                    frames.Add(new(letters.ToString(), name));
                }

                (name, letters.Length) = (header.TrimStart(), 0);
            }
            else if (line is [not ';', ..])
            {
                letters.Append(
                    name is not null
                        ? string.Concat(line.Split(default(char[])))
                        : throw FrameErrors
                            .InvalidFasta.With(
                                $"{VisibleText.Quote(line)} comes before any header. A FASTA record starts with a line such as '>{NamePrefix}0'."
                            )
                            .At(placeOf(number))
                );
            }
        }

        frames.Add(
            new(
                letters.ToString(),
                name ?? throw FrameErrors.InvalidFasta.With($"There is no FASTA record.").At(placeOf(0))
            )
        );
        return frames;
    }

    internal static string NameOf(int index) => FormattableString.Invariant($"{NamePrefix}{index}");

    /// <summary>The trimmed lines. A reader need only give blocks, which is all that some can do.</summary>
    private static IEnumerable<string> LinesOf(TextReader reader)
    {
        var (block, line, previous) = (new char[1 << 16], new StringBuilder(), '\0');
        for (int length; (length = reader.Read(block, 0, block.Length)) > 0; previous = block[length - 1])
        {
            for (int start = 0, end; start < length; start = end + 1)
            {
                end = block.AsSpan(start..length).IndexOfAny('\r', '\n') is >= 0 and int offset
                    ? start + offset
                    : length;
                line.Append(block, start, end - start);
                if (end < length && (end > 0 ? block[end - 1] : previous, block[end]) != ('\r', '\n'))
                {
                    yield return line.ToString().Trim();
                    line.Clear();
                }
            }
        }

        yield return line.ToString().Trim();
    }
}
