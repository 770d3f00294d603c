using System.Text;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Families;

namespace MarkovPolytope.Formats.Exports;

/// <summary>Chooses how a code is saved, by the name of its file.</summary>
internal static class CodeExport
{
    public static byte[] Write(LosslessCode code, string file, CancellationToken cancellation = default) =>
        Path.GetExtension(file).ToUpperInvariant() switch
        {
            ".CSV" => CodeTableWriter.Write(code, cancellation),
            ".H" => HeaderOf(code, Path.GetFileNameWithoutExtension(file), cancellation),
            var extension => Files.Write(code, asJson: extension == ".JSON"),
        };

    private static byte[] HeaderOf(LosslessCode code, string name, CancellationToken cancellation)
    {
        var file = new CFile(name, cancellation);
        CodeFamily.Of(code).Header.Write(code, file);
        return Encoding.ASCII.GetBytes(file.ToString());
    }
}
