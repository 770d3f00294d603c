namespace MarkovPolytope.Codes.Frames;

/// <summary>Cuts a message into frames, each with as many symbols as fit.</summary>
internal sealed class FrameWriter(LosslessCode code, EncodedMessage message, int length)
{
    private readonly FrameFormat format = new(code);
    private readonly int[] values = message.DecodeValues();

    public AifvFrame[] Write(CancellationToken cancellation)
    {
        if (length is < 1 or > FrameFormat.MaxLength)
        {
            throw FrameErrors.FrameLengthOutOfRange.With(
                $"A frame may have from 1 to {FrameFormat.MaxLength:N0} letters, not {length}."
            );
        }

        var largest = new FrameSummary(int.MaxValue, true, uint.MaxValue);
        int partCount = 1;
        while (!format.Fits(largest.InParts(partCount)[^1], length))
        {
            partCount =
                partCount < FrameSummary.MostParts
                    ? 2 * partCount
                    : throw TooShort(largest.InParts(partCount)[^1], $"its index and its check");
        }

        var frames = new List<string>();
        for (int start = 0, guess = 1; start < values.Length; start += guess)
        {
            cancellation.ThrowIfCancellationRequested();
            FrameContent content = Fullest(start, (uint)(partCount + frames.Count), guess);
            frames.Add(format.Write(content, length));
            guess = content.SymbolCount;
        }

        var summary = new FrameSummary(
            partCount + frames.Count,
            message.IsOfNumbers,
            FrameSummary.ChecksumOf(code, values)
        );
        return
        [
            .. summary
                .InParts(partCount)
                .Select(part => format.Write(part, length))
                .Concat(frames)
                .Select((letters, index) => new AifvFrame(letters, AifvFrame.NameOf(index))),
        ];
    }

    /// <summary>Searches outward from a guess, in steps that double, and then by halves. Only encoding tells what fits.</summary>
    private FrameContent Fullest(int start, UInt128 index, int guess)
    {
        FrameContent best = default;
        int tooMany = 1 + Math.Min(FrameFormat.MaxSymbolCount, values.Length - start);
        for (
            int count = Math.Min(guess, tooMany - 1), step = 1;
            best.SymbolCount + 1 < tooMany;
            step = Math.Min(2 * step, tooMany)
        )
        {
            FrameContent content = ContentOf(count);
            (best, tooMany, count) = format.Fits(content, length)
                ? (content, tooMany, count + step)
                : (best, count, count - step);
            count = count > best.SymbolCount && count < tooMany ? count : (best.SymbolCount + tooMany) / 2;
        }

        return best.SymbolCount > 0
            ? best
            : throw TooShort(
                ContentOf(1),
                $"its index, its check and the symbol at position {start} (counting from 0)"
            );

        FrameContent ContentOf(int count) => new(code.EncodeForFrame(values.AsSpan(start, count)), count, index);
    }

    private MarkovPolytopeException TooShort(FrameContent content, FormattableString what) =>
        FrameErrors.FrameLengthOutOfRange.With(
            $"A frame of {length} letters has no room for {what}, which take about {format.LengthFor(content)}. Use longer frames."
        );
}
