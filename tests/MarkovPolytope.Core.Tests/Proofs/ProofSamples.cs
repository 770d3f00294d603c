using System.Text;
using System.Text.Json.Nodes;
using MarkovPolytope.Proofs;

namespace MarkovPolytope.Tests.Proofs;

/// <summary>The frozen proofs in the format's first version.</summary>
internal static class ProofSamples
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Samples");

    public static string[] Names =>
        [
            .. Directory
                .GetFiles(Folder, "*-1.proof")
                .Select(path => Path.GetFileName(path)[..^"-1.proof".Length])
                .Order(),
        ];

    public static JsonNode Named(string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, $"{name}-1.proof")))!;

    public static ProofResult Check(JsonNode proof) => Read(proof.ToJsonString()).Check();

    public static MarkovProof Read(string text) => MarkovProof.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    public static JsonNode Json(this MarkovProof proof)
    {
        using var text = new MemoryStream();
        proof.WriteTo(text);
        return JsonNode.Parse(text.ToArray())!;
    }
}
