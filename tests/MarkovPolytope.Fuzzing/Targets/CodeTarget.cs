using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>The code files and code tables of every family.</summary>
internal sealed class CodeTarget() : FileTarget("codes", Extensions)
{
    private static readonly string[] Extensions = [".yaml", ".json", ".csv"];

    protected override Func<Stream, ReadContext, bool>[] Readers { get; } = [ReadCode];

    protected override IEnumerable<(string Extension, byte[] Bytes)> MoreSamples =>
        from code in DesignedCodes.All
        from extension in Extensions
        let saved = UnlessRefused(() => CodeExport.Write(code, extension))
        where saved?.Length < 1500
        select (extension, saved);

    /// <summary>A code that we accept must be lossless, and must survive being saved.</summary>
    private static bool ReadCode(Stream file, ReadContext context)
    {
        if (UnlessRefused(() => Files.ReadCode(file, context), context.File) is not LosslessCode code)
        {
            return false;
        }

        object[] message = Messages.Typical(code, 40);
        EncodedMessage sent = Messages.Encode(code, message);
        Assert.Equal(message, Messages.Decode(code, code.ReadBytes(sent.Packed, sent.SymbolCount)));

        foreach (string extension in Extensions)
        {
            if (UnlessRefused(() => CodeExport.Write(code, extension)) is { } saved)
            {
                Assert.Equal(code, Files.ReadCode(new MemoryStream(saved), Named(extension)));
            }
        }

        return true;
    }
}
