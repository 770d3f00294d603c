using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace MarkovPolytope.Formats.Text;

/// <summary>
/// Decodes the pieces of one file. Without a mark, the first byte beyond ASCII decides between UTF-8 and Windows-1252,
/// and the rest of the file must agree.
/// </summary>
internal sealed class EncodingGuess(ReadContext context)
{
    private static readonly Encoding Utf8Strict = new UTF8Encoding(true, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16Little = new UnicodeEncoding(false, true, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16Big = new UnicodeEncoding(true, true, throwOnInvalidBytes: true);

    // The mark of UTF-32 starts with that of UTF-16, so it comes first.
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(false, true, true),
        new UTF32Encoding(true, true, true),
        Utf8Strict,
        Utf16Little,
        Utf16Big,
    ];

    private static readonly (byte[] Start, string Cause)[] NotText =
    [
        (
            [0x50, 0x4B, 3, 4],
            "a workbook or a zip archive, which holds only problems and sources here. Save the sheet as CSV"
        ),
        (
            [0xD0, 0xCF, 0x11, 0xE0],
            "an Excel 97 workbook, one with a password, or another Office file. Save it as .xlsx or CSV"
        ),
        ([0x1F, 0x8B], "compressed with gzip twice. Unpack it once"),
        ([.. "{\\rtf"u8], "rich text. Save it as plain text"),
    ];

    private Encoding? known;
    private Decoder? decoder;
    private bool hasUtf8;
    private (byte Value, int Line)? firstInvalid;

    /// <summary>Whether a character of ASCII takes several bytes.</summary>
    public bool IsWide => known is not (null or UTF8Encoding);

    /// <summary>Decodes a piece. The bytes that are not used start a character that the next piece ends.</summary>
    /// <param name="bytes">The piece.</param>
    /// <param name="text">Takes the characters.</param>
    /// <param name="isLast">Whether the file ends here.</param>
    /// <param name="offset">The place of the piece in the file.</param>
    /// <param name="line">The line on which it starts.</param>
    public (int Used, int Written) Decode(ReadOnlySpan<byte> bytes, Span<char> text, bool isLast, long offset, int line)
    {
        if (offset == 0)
        {
            known = Announced(bytes);
            decoder = known?.GetDecoder();
        }

        if (decoder is not null)
        {
            try
            {
                return (bytes.Length, decoder.GetChars(bytes, text, isLast));
            }
            catch (DecoderFallbackException error)
            {
                string place = FormattableString.Invariant($"near byte {offset + error.Index}");
                throw Unreadable($"The file starts as {known!.WebName} but breaks that encoding {place}.", 0, error);
            }
        }

        if (
            firstInvalid is null
            && Utf8.ToUtf16(bytes, text, out int used, out int written, replaceInvalidSequences: false, isLast)
                != OperationStatus.InvalidData
        )
        {
            hasUtf8 |= written < used;
            return (used, written);
        }

        CheckLegacy(bytes, line);
        return (bytes.Length, CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetChars(bytes, text));
    }

    private Encoding? Announced(ReadOnlySpan<byte> bytes)
    {
        foreach (var (start, cause) in NotText)
        {
            if (bytes.StartsWith(start))
            {
                throw context.Locate(FormatErrors.UnreadableText.With($"The file is {cause}."), 0);
            }
        }

        foreach (Encoding marked in Marked)
        {
            if (bytes.StartsWith(marked.Preamble))
            {
                return marked;
            }
        }

        return bytes switch
        {
            [not 0, 0, _, _, ..] => Utf16Little,
            [0, not 0, _, _, ..] => Utf16Big,
            _ => null,
        };
    }

    private void CheckLegacy(ReadOnlySpan<byte> bytes, int line)
    {
        bool isFirst = firstInvalid is null;
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            bool isValid = Rune.DecodeFromUtf8(bytes[at..], out _, out length) == OperationStatus.Done;
            hasUtf8 |= isValid && length > 1;
            firstInvalid ??= isValid ? null : (bytes[at], line + bytes[..at].Count((byte)'\n'));
        }

        var (value, place) = firstInvalid!.Value;
        ReadOnlySpan<byte> notInWindows1252 = [0x81, 0x8D, 0x8F, 0x90, 0x9D];
        if (hasUtf8 || bytes.ContainsAny(notInWindows1252))
        {
            throw Unreadable(
                $"The byte 0x{value:X2} is not UTF-8, and the file does not look like Windows-1252 either.",
                place
            );
        }

        if (isFirst && !bytes.Contains((byte)0))
        {
            context.Warn("The file is not UTF-8, and was read as Windows-1252.", place);
        }
    }

    private MarkovPolytopeException Unreadable(string cause, int line, Exception? inner = null) =>
        context.Locate(FormatErrors.UnreadableText.With($"{cause} Save it as UTF-8.", inner), line);
}
