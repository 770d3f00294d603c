using System.Text;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>FASTA files of frames. An input is a byte that picks the code, and the file.</summary>
internal sealed class FrameTarget() : FuzzTarget("frames")
{
    private const int MessageLength = 40;

    public override IEnumerable<byte[]> Seeds() =>
        from code in DesignedCodes.All.Index()
        let frames = code.Item.ToFrames(Messages.Encode(code.Item, Messages.Typical(code.Item, MessageLength)), 160)
        select (byte[])
            [
                (byte)code.Index,
                .. Encoding.UTF8.GetBytes(string.Concat(frames.Select(frame => $">{frame.Name}\n{frame}\n"))),
            ];

    public override void Prepare() => _ = DesignedCodes.All;

    /// <summary>Whatever is done to the frames, they give the message that was sent or none.</summary>
    public override bool Run(byte[] input)
    {
        if (input is not [byte choice, .. byte[] file])
        {
            return false;
        }

        LosslessCode code = DesignedCodes.All[choice % DesignedCodes.All.Count];
        if (
            UnlessRefused(() => code.FromFrames(AifvFrame.ReadFasta(new StringReader(Encoding.UTF8.GetString(file)))))
            is not { } received
        )
        {
            return false;
        }

        object[] symbols = Messages.Decode(code, received);
        Assert.Contains(DesignedCodes.All, sender => Messages.Typical(sender, MessageLength).SequenceEqual(symbols));
        return true;
    }
}
