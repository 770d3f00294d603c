namespace MarkovPolytope.Codes.Frames;

/// <summary>Puts a message together from frames, or says which of them are missing or damaged.</summary>
internal sealed class FrameReader
{
    private const int MostNamed = 10;

    private readonly LosslessCode code;
    private readonly FrameFormat format;
    private readonly Dictionary<char, char> otherCases = [];
    private readonly Dictionary<int, Piece> pieces = [];
    private readonly List<Received> damaged = [];
    private int undecodedCount;

    public FrameReader(LosslessCode code)
    {
        (this.code, format) = (code, new FrameFormat(code));
        HashSet<char> alphabet = [.. code.FrameLetters.SelectMany(edges => edges).Select(edge => edge.Letter)];
        foreach (char letter in alphabet)
        {
            char other = char.IsUpper(letter) ? char.ToLowerInvariant(letter) : char.ToUpperInvariant(letter);
            if (!alphabet.Contains(other))
            {
                otherCases[other] = letter;
            }
        }
    }

    public EncodedMessage Read(IEnumerable<AifvFrame> frames, Action<string>? warn, CancellationToken cancellation)
    {
        int count = 0;
        foreach (AifvFrame frame in frames)
        {
            cancellation.ThrowIfCancellationRequested();
            Add(new Received(frame, ++count));
        }

        FrameSummary summary = RequireAll(count);
        Piece[] ordered = [.. Enumerable.Range(0, summary.FrameCount).Select(index => pieces[index])];
        if (ordered.Sum(piece => (long)piece.Values.Length) is var total && total > Array.MaxLength)
        {
            throw CodeErrors.MessageTooLong.With($"{total:N0} symbols are more than a message can hold.");
        }

        var (values, filled) = (new int[total], 0);
        foreach (Piece piece in ordered)
        {
            piece.Values.CopyTo(values, filled);
            filled += piece.Values.Length;
        }

        if (FrameSummary.ChecksumOf(code, values) != summary.Checksum)
        {
            throw FrameErrors.FramesDisagree.With(
                $"Each frame passes its own check, but together they fail the message's checksum. They were written with another code, or are of several messages, or one has damage that its check missed."
            );
        }

        if (
            pieces.Where(piece => piece.Key >= summary.FrameCount).Select(piece => piece.Value.From).ToList()
            is [_, ..] strays
        )
        {
            warn?.Invoke($"The message is whole. Left out, as not a part of it: {Shortened(strays)}.");
        }

        if (damaged.Count > 0)
        {
            warn?.Invoke($"The message is whole. Left out, as damaged: {Shortened(damaged)}.");
        }

        return code.EncodeValues(values).GivenAs(summary.IsOfNumbers && code.Source.Values.AreNumbers);
    }

    private static string Shortened<T>(List<T> items) =>
        FormattableString.Invariant(
            $"{string.Join(", ", items.Take(MostNamed))}{(items.Count > MostNamed ? $" and {items.Count - MostNamed} more" : "")}"
        );

    private void Add(Received received)
    {
        string letters = received.Frame.Letters;
        if (format.Read(letters) is not { } content)
        {
            if (
                format.Read(string.Concat(letters.Select(letter => otherCases.GetValueOrDefault(letter, letter))))
                is not { } folded
            )
            {
                damaged.Add(received);
                return;
            }

            content = folded;
        }

        int index =
            content.SymbolCount == 0
                ? FrameSummary.PlaceOf(content.Tag).Index
                : (int)UInt128.Min(content.Tag, int.MaxValue - 1);
        if (pieces.TryGetValue(index, out Piece? known) && known.Content == content)
        {
            return;
        }

        if (ValuesOf(content) is not { } values)
        {
            damaged.Add(received);
            undecodedCount++;
            return;
        }

        pieces[index] = known is null
            ? new(received, content, values)
            : throw FrameErrors.FramesDisagree.With(
                $"There are two different frames {index}, {known.From} and {received}, and both pass their checks. Decode the frames of one message at a time."
            );
    }

    private int[]? ValuesOf(FrameContent content)
    {
        try
        {
            return content.SymbolCount == 0
                ? []
                : code.ReadFromFrame(content.Payload, content.SymbolCount).DecodeValues();
        }
        catch (MarkovPolytopeException)
        {
            return null;
        }
    }

    private FrameSummary RequireAll(int receivedCount)
    {
        if (receivedCount == 0)
        {
            throw FrameErrors.MissingFrame.With($"There are no frames.");
        }

        if (pieces.Count == 0 || undecodedCount > Math.Max(1, pieces.Count))
        {
            throw FrameErrors.DamagedFrame.With(
                $"{damaged.Count:N0} of the {receivedCount:N0} frames cannot be read with this code: {Shortened(damaged)}. They were written with another, or are damaged."
            );
        }

        UInt128[] tags =
        [
            .. pieces.Values.Where(piece => piece.Content.SymbolCount == 0).Select(piece => piece.Content.Tag),
        ];
        FrameSummary? summary =
            tags.Length > 0 && Array.TrueForAll(tags, tag => FrameSummary.PlaceOf(tag).PartCount == tags.Length)
                ? FrameSummary.Of(tags)
                : null;

        // Without the summary, only the frames before the last that came are known to be missing.
        int end = summary?.FrameCount
            ?? Math.Max(
                pieces.Keys.Max() + 1,
                tags.Select(tag => FrameSummary.PlaceOf(tag).PartCount).DefaultIfEmpty(1).Max()
            );
        int[] present = [-1, .. pieces.Keys.Where(index => index < end).Order(), end];
        List<string> gaps =
        [
            .. present
                .Zip(present.Skip(1), (before, after) => (First: before + 1, Last: after - 1))
                .Where(gap => gap.First <= gap.Last)
                .Select(gap =>
                    gap.First == gap.Last
                        ? FormattableString.Invariant($"{gap.First}")
                        : FormattableString.Invariant($"{gap.First} to {gap.Last}")
                ),
        ];
        if (gaps.Count == 0)
        {
            return summary
                ?? throw FrameErrors.FramesDisagree.With(
                    $"The first frames are of several messages. Decode the frames of one at a time."
                );
        }

        string lacking = end - (present.Length - 2) == 1 ? $"Frame {gaps[0]} is" : $"Frames {Shortened(gaps)} are",
            more = summary is null
                ? " The first frames tell how many there are, so later ones may be missing too."
                : "";
        throw damaged.Count == 0
            ? FrameErrors.MissingFrame.With($"{lacking} missing.{more}")
            : FrameErrors.DamagedFrame.With(
                $"{lacking} damaged or missing. These fail their checks: {Shortened(damaged)}.{more}"
            );
    }

    private sealed record Received(AifvFrame Frame, int Number)
    {
        public override string ToString() =>
            FormattableString.Invariant(
                $"record {Number}{(Frame.Name is { } name ? $" ({VisibleText.Quote(name)})" : "")}"
            );
    }

    private sealed record Piece(Received From, FrameContent Content, int[] Values);
}
