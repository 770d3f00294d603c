using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace MarkovPolytope.Formats.Text;

/// <summary>Turns the bytes of any input file into text.</summary>
internal static class TextDecoder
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

    public static string Read(Stream stream, ReadContext context)
    {
        // A device or a pipe has no length to go by.
        var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0; )
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (bytes.Length + count > Limits.FileBytes || (stream.CanSeek && stream.Length > Limits.FileBytes))
            {
                throw context.Locate(
                    FormatErrors.InputTooLarge.With(
                        $"The file is larger than {Limits.FileBytes >> 20} MiB, the most that is read."
                    ),
                    0
                );
            }

            bytes.Write(buffer, 0, count);
        }

        string text = Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), context).TrimStart('\uFEFF');
        return text.IndexOf('\0', StringComparison.Ordinal) is >= 0 and int at
            ? throw context.Locate(
                FormatErrors.UnreadableText.With($"The file has a zero byte, so it is not YAML, JSON or CSV text."),
                text.AsSpan(0, at).Count('\n') + 1
            )
            : text;
    }

    private static string Decode(ReadOnlySpan<byte> bytes, ReadContext context)
    {
        Encoding? known = bytes switch
        {
            [not 0, 0, _, _, ..] => Utf16Little,
            [0, not 0, _, _, ..] => Utf16Big,
            _ => Utf8.IsValid(bytes) ? Utf8Strict : null,
        };
        foreach (Encoding marked in Marked)
        {
            if (bytes.StartsWith(marked.Preamble))
            {
                known = marked;
                break;
            }
        }

        try
        {
            return known?.GetString(bytes) ?? DecodeLegacy(bytes, context);
        }
        catch (DecoderFallbackException error)
        {
            throw context.Locate(
                FormatErrors.UnreadableText.With(
                    $"The file starts as {known!.WebName} but breaks that encoding near byte {error.Index}. Save it as UTF-8.",
                    error
                ),
                0
            );
        }
    }

    private static string DecodeLegacy(ReadOnlySpan<byte> bytes, ReadContext context)
    {
        int firstInvalid = -1,
            validCount = 0;
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            bool isValid = Rune.DecodeFromUtf8(bytes[at..], out _, out length) == OperationStatus.Done;
            validCount += isValid && length > 1 ? 1 : 0;
            firstInvalid = isValid || firstInvalid >= 0 ? firstInvalid : at;
        }

        int line = bytes[..firstInvalid].Count((byte)'\n') + 1;
        ReadOnlySpan<byte> notInWindows1252 = [0x81, 0x8D, 0x8F, 0x90, 0x9D];
        if (validCount > 0 || bytes.ContainsAny(notInWindows1252))
        {
            throw context.Locate(
                FormatErrors.UnreadableText.With(
                    $"The byte 0x{bytes[firstInvalid]:X2} is not UTF-8, and the file does not look like Windows-1252 either. Save it as UTF-8."
                ),
                line
            );
        }

        if (!bytes.Contains((byte)0))
        {
            context.Warn("The file is not UTF-8, and was read as Windows-1252.", line);
        }

        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
    }
}
