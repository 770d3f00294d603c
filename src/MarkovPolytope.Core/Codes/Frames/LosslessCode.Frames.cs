using MarkovPolytope.Codes.Frames;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Codes;

public abstract partial class LosslessCode
{
    /// <summary>The letters that a frame may have in each state, the start first.</summary>
    internal virtual ChannelEdge[][] FrameLetters => ChannelEdge.Bits;

    /// <summary>Encodes a message anew, as frames of one length that each decode alone.</summary>
    /// <param name="message">A message in this code.</param>
    /// <param name="frameLength">The letters or bits in a frame.</param>
    /// <param name="cancellation">Stops the work.</param>
    public IReadOnlyList<AifvFrame> ToFrames(
        EncodedMessage message,
        int frameLength,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(message);
        return message.Source.Equals(Source)
            ? new FrameWriter(this, message, frameLength).Write(cancellation)
            : throw new ArgumentException("The message is in a code for other symbols.", nameof(message));
    }

    /// <summary>Puts a message together from its frames, which may come in any order and more than once.</summary>
    /// <param name="frames">The frames. Unless a sound copy of each is among them, the error names those that lack one.</param>
    /// <param name="warn">Is told of damaged frames that were not needed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public EncodedMessage FromFrames(
        IEnumerable<AifvFrame> frames,
        Action<string>? warn = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(frames);
        return new FrameReader(this).Read(frames, warn, cancellation);
    }

    /// <summary>The letters of a message. Packing pads bits with up to seven ones, so those are left off.</summary>
    internal virtual string EncodeForFrame(ReadOnlySpan<int> values)
    {
        byte[] packed = EncodeValues(values).Packed.ToArray();
        return BitText.Of(
            packed,
            (8L * packed.Length) - (packed is [.., var last] ? Math.Min(7, int.TrailingZeroCount(~last)) : 0)
        );
    }

    internal virtual EncodedMessage ReadFromFrame(string letters, int symbolCount) =>
        ReadBytes(BitText.Pack(letters), symbolCount);
}
