using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Codes.Frames;

/// <summary>What one frame holds.</summary>
/// <param name="Payload">The letters of a message of its own, from the code's first tree.</param>
/// <param name="SymbolCount">The symbols in that message. A frame with none holds a part of the <see cref="FrameSummary"/>.</param>
/// <param name="Tag">The frame's index, or that part.</param>
internal readonly record struct FrameContent(string Payload, int SymbolCount, UInt128 Tag);

/// <summary>The layout of a frame: its payload, a number in all the letters that are free, and last how many those are.</summary>
/// <remarks>
/// From its lowest bit, the number holds the check, the count of symbols in groups of 6 bits that each have a flag for
/// more, and the tag. The payload comes first because a code starts in the channel's first state. Stored frames must
/// keep decoding, so nothing here may change.
/// </remarks>
internal sealed class FrameFormat(LosslessCode code)
{
    public const int MaxLength = 65_536;
    public const int MaxSymbolCount = (1 << (3 * GroupBits)) - 1;

    private const int CheckBits = 20;
    private const uint CheckMask = (1 << CheckBits) - 1;
    private const int GroupBits = 6;
    private const uint GroupMask = (1 << GroupBits) - 1;

    private readonly PathNumbers paths = new(code.FrameLetters);
    private readonly Dictionary<int, int> tailLengths = [];

    public bool Fits(FrameContent content, int length)
    {
        int free = length - TailLength(length) - content.Payload.Length;
        return free > 0
            && paths.Walk(0, content.Payload) is >= 0 and int state
            && NumberOf(content, CheckMask) < paths.CountsOf(free)[state];
    }

    /// <summary>A length at which a frame has room for this content.</summary>
    public int LengthFor(FrameContent content)
    {
        int body = content.Payload.Length + paths.LengthFor(NumberOf(content, CheckMask), MaxLength);
        return body + TailLength(2 * body);
    }

    public string Write(FrameContent content, int length) => string.Create(length, content, (letters, content) =>
        {
            var (start, end) = (content.Payload.Length, length - TailLength(length));
            content.Payload.CopyTo(letters);
            int state = paths.Write(
                paths.Walk(0, content.Payload),
                NumberOf(content, CheckOf(content, length)),
                letters[start..end]
            );
            paths.Write(state, (uint)(end - start), letters[end..]);
        });

    /// <returns>Null if the frame is damaged.</returns>
    public FrameContent? Read(string letters)
    {
        int end = letters.Length <= MaxLength ? letters.Length - TailLength(letters.Length) : 0;
        if (
            end == 0
            || paths.Read(paths.Walk(0, letters.AsSpan(0, end)), letters.AsSpan(end)) is not { } free
            || free > (uint)end
        )
        {
            return null;
        }

        string payload = letters[..(end - (int)free)];
        if (paths.Read(paths.Walk(0, payload), letters.AsSpan(payload.Length..end)) is not { } number)
        {
            return null;
        }

        var (rest, count, hasMore) = (number >> CheckBits, 0, true);
        for (int shift = 0; hasMore && MaxSymbolCount >> shift > 0; shift += GroupBits, rest >>= GroupBits + 1)
        {
            (count, hasMore) = (count | (int)(((uint)rest & GroupMask) << shift), ((uint)rest & (GroupMask + 1)) != 0);
        }

        var content = new FrameContent(payload, count, rest);
        return NumberOf(content, CheckOf(content, letters.Length)) == number ? content : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static UInt128 NumberOf(FrameContent content, uint check)
    {
        UInt128 number = content.Tag;
        int highest = BitOperations.Log2((uint)content.SymbolCount) / GroupBits * GroupBits;
        for (int shift = highest; shift >= 0; shift -= GroupBits)
        {
            number =
                (number << (GroupBits + 1))
                | (shift < highest ? GroupMask + 1 : 0)
                | (((uint)content.SymbolCount >> shift) & GroupMask);
        }

        return (number << CheckBits) | check;
    }

    /// <summary>The low bits of the CRC-32C register after the length, the number without its check, and the payload.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint CheckOf(FrameContent content, int length)
    {
        UInt128 number = NumberOf(content, 0);
        uint crc = BitOperations.Crc32C(uint.MaxValue, (uint)length);
        crc = BitOperations.Crc32C(BitOperations.Crc32C(crc, (ulong)number), (ulong)(number >> 64));
        foreach (char letter in content.Payload)
        {
            crc = BitOperations.Crc32C(crc, letter);
        }

        return crc & CheckMask;
    }

    private int TailLength(int length) =>
        tailLengths.TryGetValue(length, out int known)
            ? known
            : tailLengths[length] = paths.LengthFor((uint)length, length);
}
