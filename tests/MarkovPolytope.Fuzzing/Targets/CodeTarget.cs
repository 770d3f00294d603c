using MarkovPolytope.Codes;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>The code files and code tables of every family.</summary>
internal sealed class CodeTarget() : FileTarget("codes", ".yaml", ".json", ".csv")
{
    protected override Func<Stream, ReadContext, bool>[] Readers { get; } = [ReadCode];

    public override IEnumerable<byte[]> Seeds() =>
        base.Seeds()
            .Concat(
                DesignedCodes
                    .All.Select(code => (byte[])[0, .. Files.Write(code, asJson: false)])
                    .Where(seed => seed.Length < 2000)
            );

    /// <summary>A code that we accept must be lossless, and must survive being saved.</summary>
    private static bool ReadCode(Stream file, ReadContext context)
    {
        if (UnlessRefused(() => Files.ReadCode(file, context)) is not LosslessCode code)
        {
            return false;
        }

        object[] message = Messages.Typical(code, 40);
        EncodedMessage sent = Messages.Encode(code, message);
        Assert.Equal(message, Messages.Decode(code, code.ReadBytes(sent.Packed, sent.SymbolCount)));

        byte[] saved = Files.Write(code, asJson: code.SymbolCount % 2 == 0);
        Assert.Equal(code, Files.ReadCode(new MemoryStream(saved), Named(".yaml")));
        return true;
    }
}
