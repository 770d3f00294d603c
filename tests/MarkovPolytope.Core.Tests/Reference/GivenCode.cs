using MarkovPolytope.Aifv;

namespace MarkovPolytope.Reference;

internal static class GivenCode
{
    /// <summary>The code whose tree k gives the symbol of rank i the codeword <paramref name="trees"/>[k][i].</summary>
    public static AifvCode Of(AifvSource source, IReadOnlyList<IReadOnlyList<string>> trees) =>
        AifvCode.FromTrees(
            new AifvProblem(source, trees.Count),
            [.. trees.Select((codewords, type) => TreeDefinition.FromCodewords(source, type, trees.Count, codewords))]
        );
}
