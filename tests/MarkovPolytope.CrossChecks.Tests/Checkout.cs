using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovPolytope.Tests;

/// <summary>The project's own files, and a compiler for them.</summary>
internal static class Checkout
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>The files under a folder, but for build output, as paths from the root with forward slashes.</summary>
    public static IEnumerable<string> Files(string folder, string pattern) =>
        Directory
            .EnumerateFiles(Path.Combine(Root, folder), pattern, SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/'))
            .Where(path => !path.Split('/').Any(part => part is "bin" or "obj"))
            .Order(StringComparer.Ordinal);

    public static string Read(string path) => File.ReadAllText(Path.Combine(Root, path)).ReplaceLineEndings("\n");

    /// <summary>A program with the settings of a new .NET 8 console project.</summary>
    public static CSharpCompilation Compile(IEnumerable<SyntaxTree> sources, LanguageVersion language) =>
        CSharpCompilation.Create(
            $"Program{Guid.NewGuid():N}",
            [Parse(ImplicitUsings, "", language), .. sources],
            Net80.References.All,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
        );

    public static SyntaxTree Parse(string text, string path, LanguageVersion language) =>
        CSharpSyntaxTree.ParseText(text, new CSharpParseOptions(language), path);

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "MarkovPolytope.sln"))
            ? folder
            : FindRoot(Path.GetDirectoryName(folder) ?? throw new FileNotFoundException("MarkovPolytope.sln"));
}
