using System.Text;
using System.Text.RegularExpressions;

namespace MarkovPolytope.Fuzzing;

/// <summary>The project's own files: the tests' frozen samples, the module's examples, and the blocks in the docs.</summary>
internal static partial class Samples
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static IEnumerable<(string Extension, byte[] Bytes)> With(params string[] extensions) =>
        Files().Concat(Blocks()).Where(sample => extensions.Contains(sample.Extension));

    private static IEnumerable<(string Extension, byte[] Bytes)> Files() =>
        Directory
            .GetDirectories(Path.Combine(Root, "tests"))
            .Select(project => Path.Combine(project, "Samples"))
            .Append(Path.Combine(Root, "module", "examples"))
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
            .Order(StringComparer.Ordinal)
            .Select(path => (Path.GetExtension(path), File.ReadAllBytes(path)));

    private static IEnumerable<(string Extension, byte[] Bytes)> Blocks() =>
        from page in Directory.GetFiles(Path.Combine(Root, "docs"), "*.md").Order(StringComparer.Ordinal)
        from block in Block().Matches(File.ReadAllText(page))
        select ($".{block.Groups[1].Value}", Encoding.UTF8.GetBytes(block.Groups[2].Value));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "MarkovPolytope.sln"))
            ? folder
            : FindRoot(Path.GetDirectoryName(folder) ?? throw new FileNotFoundException("MarkovPolytope.sln"));

    [GeneratedRegex(@"```(yaml|json|csv)\r?\n(.+?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
