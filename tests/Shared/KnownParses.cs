using System.Text.Json;

namespace MarkovPolytope.Reference;

/// <summary>
/// Longest mean parses found without this project's code. The small cases are exact, by enumerating trees. The large ones
/// are the sources of <see cref="KnownOptima"/>, to 12 decimals, by the plain dynamic program.
/// </summary>
internal sealed record KnownParses(KnownParses.SmallCase[] Small, KnownParses.LargeCase[] Large)
{
    public static KnownParses All { get; } =
        JsonSerializer.Deserialize<KnownParses>(
            typeof(KnownParses).Assembly.GetManifestResourceStream("KnownParses.json")!,
            JsonSerializerOptions.Web
        )!;

    internal sealed record SmallCase(long[] Weights, int Words, bool EmptyWord, string Exact);

    internal sealed record LargeCase(string Source, int Words, bool EmptyWord, double Length);
}
