using System.Text;
using System.Text.Unicode;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels.Coding;

/// <summary>A channel's messages as bytes: the letters in UTF-8, as a text file has them, or two letters packed as bits.</summary>
/// <remarks>
/// Bytes that make the message as text are text. A few packed bytes could do that by chance, and then get one more byte
/// of padding, which no UTF-8 has.
/// </remarks>
internal static class LetterBytes
{
    private const char ByteOrderMark = '\uFEFF';

    public static byte[] Of(ChannelEncoded message)
    {
        if (Channel.AsBits(message.Code.Channel.Alphabet) is not [char zero, _])
        {
            return Encoding.UTF8.GetBytes(message.Letters);
        }

        byte[] packed = BitText.Pack(string.Create(message.Letters.Length, message.Letters, (bits, letters) =>
            {
                for (int at = 0; at < bits.Length; at++)
                {
                    bits[at] = letters[at] == zero ? '0' : '1';
                }
            }));
        bool passesForText =
            packed.Length > 0
            && Utf8.IsValid(packed)
            && Fault(() => ReadText(message.Code, packed, message.SymbolCount)) is null;
        return passesForText ? [.. packed, byte.MaxValue] : packed;
    }

    public static ChannelEncoded Read(ChannelCode code, ReadOnlySpan<byte> bytes, int symbolCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(symbolCount);
        if (code.Channel.Alphabet.Length != 2)
        {
            return ReadText(code, bytes, symbolCount);
        }

        byte[] copy = bytes.ToArray();
        ChannelEncoded? message = null;
        if (!Utf8.IsValid(copy))
        {
            return ReadPacked(code, copy, symbolCount);
        }

        if (
            Fault(() => message = ReadText(code, copy, symbolCount)) is { } asText
            && Fault(() => message = ReadPacked(code, copy, symbolCount)) is { } asBits
        )
        {
            // What starts as the channel's text was most likely meant as text.
            throw Encoding.UTF8.GetString(copy) is [var first, ..]
            && !code.Channel.IsLetter(first)
            && first != ByteOrderMark
                ? asBits
                : asText;
        }

        return message!;
    }

    private static MarkovPolytopeException? Fault(Func<ChannelEncoded> read)
    {
        try
        {
            read();
            return null;
        }
        catch (MarkovPolytopeException fault)
        {
            return fault;
        }
    }

    private static ChannelEncoded ReadText(ChannelCode code, ReadOnlySpan<byte> bytes, int symbolCount)
    {
        if (!Utf8.IsValid(bytes))
        {
            Utf8.ToUtf16(bytes, new char[bytes.Length], out int valid, out _, replaceInvalidSequences: false);
            throw ChannelErrors.InvalidLetter.With(
                $"The bytes must be letters in UTF-8, and the one at position {valid} (counting from 0) is not."
            );
        }

        bool isMarked = bytes.StartsWith(Encoding.UTF8.Preamble) && !code.Channel.IsLetter(ByteOrderMark);
        return code.ParseLetters(
            Encoding.UTF8.GetString(bytes[(isMarked ? Encoding.UTF8.Preamble.Length : 0)..]),
            symbolCount
        );
    }

    private static ChannelEncoded ReadPacked(ChannelCode code, byte[] bytes, int symbolCount)
    {
        string alphabet = Channel.AsBits(code.Channel.Alphabet),
            bits = BitText.Of(bytes, 8L * bytes.Length);
        string letters = string.Create(bits.Length, bits, (text, from) =>
        {
            for (int at = 0; at < text.Length; at++)
            {
                text[at] = alphabet[from[at] - '0'];
            }
        });
        var (symbols, end) = code.Decoder.DecodeStart(letters, symbolCount);
        var message = new ChannelEncoded(code, letters[..end], symbolCount, symbols);
        return bytes.AsSpan().SequenceEqual(Of(message))
            ? message
            : throw LetterDecoder.LeftOver(symbolCount, end, letters.Length);
    }
}
