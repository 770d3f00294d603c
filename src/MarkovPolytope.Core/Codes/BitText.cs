namespace MarkovPolytope.Codes;

/// <summary>Bits as 0s and 1s, to and from bytes that hold the first bit at the top and are padded with ones.</summary>
internal static class BitText
{
    // The most characters that a .NET string holds.
    private const int LongestString = 0x3FFFFFDF;

    public static string Of(byte[] packed, long bitCount) =>
        bitCount <= LongestString ? string.Create((int)bitCount, packed, (text, bytes) =>
            {
                for (int at = 0; at < text.Length; at++)
                {
                    text[at] = (char)('0' + ((bytes[at >> 3] >> (7 - (at & 7))) & 1));
                }
            }) : throw CodeErrors.MessageTooLong.With($"{bitCount:N0} bits are more than a string holds. Use Bytes.");

    /// <summary>The bits, cut with an ellipsis to at most <paramref name="length"/> characters.</summary>
    public static string Shortened(byte[] packed, long bitCount, int length) =>
        bitCount <= length ? Of(packed, bitCount) : Of(packed, Math.Max(0, length - 1)) + "…";

    public static byte[] Pack(string bits)
    {
        ArgumentNullException.ThrowIfNull(bits);
        if (bits.AsSpan().IndexOfAnyExcept('0', '1') is >= 0 and int fault)
        {
            throw CodeErrors.InvalidBits.With(
                $"The bits have {VisibleText.Quote(bits[fault..(fault + 1)])} at position {fault} (counting from 0). Only 0 and 1 are allowed."
            );
        }

        var packed = new byte[(bits.Length + 7) / 8];
        Array.Fill(packed, byte.MaxValue);
        for (int at = 0; at < bits.Length; at++)
        {
            packed[at >> 3] ^= (byte)(('1' - bits[at]) << (7 - (at & 7)));
        }

        return packed;
    }
}
