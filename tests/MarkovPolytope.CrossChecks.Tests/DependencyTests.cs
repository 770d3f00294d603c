using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovPolytope.Tests;

/// <summary>
/// Which part of the source may use which. A part is a folder and not a namespace, since released types keep their
/// namespaces wherever their files go.
/// </summary>
public partial class DependencyTests
{
    /// <summary>It stands above the families, since it writes the proofs of each.</summary>
    private const string Proofs = "Proofs";

    /// <summary>From the bottom up. A part may use those before it, except that no family may use another.</summary>
    private static readonly string[] Layers =
    [
        "Basics",
        "Numerics",
        "Models",
        "Graphs",
        "Linear",
        "Results",
        "Polytope",
        "Iteration",
        "Objectives",
        "Dynamics",
        "Codes",
    ];

    private static readonly CSharpCompilation Source = Checkout.Compile(
        Checkout
            .Files("src", "*.cs")
            .Where(path => path.StartsWith("src/MarkovPolytope.", StringComparison.Ordinal))
            .Select(path => Checkout.Parse(Checkout.Read(path), path, LanguageVersion.Latest)),
        LanguageVersion.Latest
    );

    [Fact]
    public void The_core_depends_only_downward() =>
        AssertNone(Uses((user, used) => IsCore(user) && IsCore(used) && Height(used) > Height(user)));

    /// <summary>An AIFV code is also a channel code, and a channel design promises to be no worse, so it tries one.</summary>
    [Fact]
    public void No_family_uses_another_except_through_the_one_bridge() =>
        AssertNone(
            Uses(
                (user, used) =>
                    FamilyOf(user) is { } one
                    && FamilyOf(used) is { } other
                    && one != other
                    && (user, other) is not ("src/MarkovPolytope.Core/Channels/AifvBridge.cs", "Aifv")
            )
        );

    [Fact]
    public void The_papers_methods_and_the_code_for_large_problems_do_not_meet() =>
        AssertNone(
            Uses((user, used) => (PartOf(user), PartOf(used)) is ("Iteration", "Polytope") or ("Polytope", "Iteration"))
        );

    [Fact]
    public void The_checker_uses_nothing_else_of_ours() =>
        AssertNone(Uses((user, used) => IsChecker(user) && !IsChecker(used)));

    [Fact]
    public void Shared_formats_and_cmdlets_reach_families_only_through_the_seam() =>
        AssertNone(
            Uses((user, used) => FamilyOf(user) is null && FamilyOf(used) is not null && PartOf(user) != Proofs)
        );

    [Fact]
    public void The_search_uses_the_price_solver_through_one_class() =>
        Assert.Equal(
            ["PriceSolver"],
            Uses((user, used) => !user.Contains("/Aifv/Search/Pricing/") && used.Contains("/Aifv/Search/Pricing/"))
                .Select(use => use.Type)
                .Distinct()
        );

    [Fact]
    public void Chains_and_solvers_name_no_family_even_in_a_message_or_a_comment()
    {
        SyntaxTree[] files =
        [
            .. Source.SyntaxTrees.Where(file => Layers.AsSpan(1..^1).Contains(PartOf(file.FilePath)!)),
        ];
        Assert.NotEmpty(files);
        Assert.Empty(
            from file in files
            from word in FamilyWord().Matches(file.ToString())
            select $"{file.FilePath}: {word.Value}"
        );
    }

    private static void AssertNone(List<(string File, string Type)> uses) =>
        Assert.True(uses.Count == 0, string.Join('\n', uses.Select(use => $"{use.File} uses {use.Type}.")));

    /// <summary>Each place where a file names a type of another file, for the pairs of files that are asked for.</summary>
    private static List<(string File, string Type)> Uses(Func<string, string, bool> isWanted)
    {
        ILookup<string, string> filesDeclaring = Source
            .SyntaxTrees.SelectMany(file =>
                file.GetRoot()
                    .DescendantNodes(node => node is not BaseTypeDeclarationSyntax)
                    .OfType<BaseTypeDeclarationSyntax>()
            )
            .ToLookup(type => type.Identifier.Text, type => type.SyntaxTree.FilePath);

        // Binding is slow, so only the names that could be such a type are bound.
        return
        [
            .. (
                from file in Source.SyntaxTrees
                let model = Source.GetSemanticModel(file)
                from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
                where filesDeclaring[name.Identifier.Text].Any(used => isWanted(file.FilePath, used))
                // A released cmdlet keeps the output type that it declared.
                where name.FirstAncestorOrSelf<AttributeSyntax>()?.Name.ToString() != "OutputType"
                let symbol = model.GetSymbolInfo(name).Symbol
                where
                    symbol is INamedTypeSymbol { DeclaringSyntaxReferences.Length: > 0 }
                    // A class that a higher layer extends is still that of the lowest.
                    && symbol.DeclaringSyntaxReferences.All(used => isWanted(file.FilePath, used.SyntaxTree.FilePath))
                select (file.FilePath, name.Identifier.Text)
            ).Distinct(),
        ];
    }

    private static bool IsCore(string path) => path.StartsWith("src/MarkovPolytope.Core/", StringComparison.Ordinal);

    private static bool IsChecker(string path) =>
        path.StartsWith("src/MarkovPolytope.Checker/", StringComparison.Ordinal);

    private static int Height(string path) =>
        PartOf(path) == Proofs ? Layers.Length + 1
        : FamilyOf(path) is null ? Layers.IndexOf(PartOf(path))
        : Layers.Length;

    private static string? FamilyOf(string path) =>
        PartOf(path) is { } part and not Proofs && !Layers.Contains(part) ? part : null;

    /// <returns>A layer or a family; null for a shared file outside the core.</returns>
    private static string? PartOf(string path) =>
        path.Split('/') switch
        {
            // Documents and the container share the error for a file from a newer release.
            [.., "CompressionErrors.cs"] => "Basics",

            // The container holds AIFV codes only.
            [_, "MarkovPolytope.Core", "Compression", _, ..] => "Aifv",
            [_, "MarkovPolytope.Cmdlets", .., var file]
                when file.Contains("AifvFileCommand") || file.Contains("Transcoding") => "Aifv",
            [_, "MarkovPolytope.Core", var folder, _, ..] => folder,
            [_, "MarkovPolytope.Core", _] => "Basics",
            [_, _, "Families", var family, _, ..] => family,
            _ => null,
        };

    [GeneratedRegex(@"aifv|aivf|huffman|tunstall|codeword|parsing (code|tree)|channel", RegexOptions.IgnoreCase)]
    private static partial Regex FamilyWord();
}
