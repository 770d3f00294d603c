using System.Globalization;
using System.Text.Json;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Reference;

/// <summary>
/// Optimal costs found without this project's code. The small sources are exact, by enumerating trees. The large ones are byte counts
/// of public corpus files and some synthetic shapes, to 12 decimals, on which an A* search and an integer program agree.
/// </summary>
internal sealed record KnownOptima(KnownOptima.SmallSource[] Small, KnownOptima.LargeSource[] Large)
{
    public static KnownOptima All { get; } =
        JsonSerializer.Deserialize<KnownOptima>(
            typeof(KnownOptima).Assembly.GetManifestResourceStream("KnownOptima.json")!,
            JsonSerializerOptions.Web
        )!;

    public static LargeSource Named(string name) => All.Large.Single(source => source.Name == name);

    /// <summary>A source whose symbols are the indices of the weights.</summary>
    public static AifvSource SourceOf(IEnumerable<Fraction> weights) =>
        new(
            SymbolKind.Token,
            weights.Select(
                (weight, i) => KeyValuePair.Create<object, Fraction>(i.ToString(CultureInfo.InvariantCulture), weight)
            )
        );

    public static AifvSource SourceOf(IEnumerable<long> weights) =>
        SourceOf(weights.Select(weight => (Fraction)weight));

    public static AifvSource SourceOf(IEnumerable<double> weights) => SourceOf(weights.Select(Fraction.FromDouble));

    internal sealed record SmallSource(long[] Weights, Dictionary<int, string> Exact);

    internal sealed record LargeSource(string Name, long[] Weights, Dictionary<int, double> Cost)
    {
        public AifvSource ToSource() => SourceOf(Weights);
    }
}
