using System.Reflection;

namespace MarkovPolytope.Tests;

public class ReleasedSurfaceTests
{
    private const string Removed = "*REMOVED*";

    // The analyzer calls a member removed when it moves to a base class, where old programs still find it.
    [Fact]
    public void A_released_member_leaves_its_class_only_for_a_base_class()
    {
        Assembly core = typeof(Fraction).Assembly;
        string[] lines = [.. LinesOf("PublicAPI.Shipped.txt"), .. LinesOf("PublicAPI.Unshipped.txt")];
        string[] moved = [.. lines.Where(line => line.StartsWith(Removed, StringComparison.Ordinal))];

        Assert.NotEmpty(moved);
        Assert.All(moved, line =>
        {
            string member = line[Removed.Length..];
            Type owner = core.GetExportedTypes()
                .Single(type => member.StartsWith($"{type.FullName}.", StringComparison.Ordinal));
            Assert.Contains(owner.BaseType!.FullName + member[owner.FullName!.Length..], lines);
        });
    }

    private static string[] LinesOf(string name)
    {
        using var reader = new StreamReader(typeof(ReleasedSurfaceTests).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n").Split('\n');
    }
}
