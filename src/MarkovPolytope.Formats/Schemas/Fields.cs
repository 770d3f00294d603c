using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>A map whose keys come from a fixed list, in any letter case. Its errors name the line and the part.</summary>
internal sealed class Fields
{
    private readonly string[] keys;
    private readonly Pair?[] found;
    private readonly ReadContext context;

    /// <param name="node">The map.</param>
    /// <param name="keys">The valid keys.</param>
    /// <param name="context">For messages.</param>
    /// <param name="part">What the map stands for, such as "type 2"; null for a whole file, where other keys may hold anchors.</param>
    public Fields(Node node, string[] keys, ReadContext context, string? part = null)
    {
        (this.keys, this.context, Part, Line) = (keys, context, part, node.Line);
        found = new Pair?[keys.Length];
        foreach (
            Pair pair in (node as MapNode)?.Pairs
                ?? throw Error(
                    FormatErrors.InvalidValue,
                    node.Line,
                    $"Expected a map with the keys {string.Join(", ", keys)}."
                )
        )
        {
            int index = Array.FindIndex(keys, key => key.Equals(pair.Key, StringComparison.OrdinalIgnoreCase));
            if (index < 0 && !(part is null && pair.DefinesAnchor))
            {
                throw Error(
                    FormatErrors.UnknownKey,
                    pair.Line,
                    $"The key {VisibleText.Quote(pair.Key)} is unknown. The nearest valid key is {Spelling.Nearest(pair.Key, keys)}."
                );
            }

            if (index >= 0 && !(pair.IsMerged && found[index] is not null))
            {
                found[index] = found[index] is null
                    ? pair
                    : throw Error(FormatErrors.DuplicateKey, pair.Line, $"The key '{keys[index]}' is given twice.");
            }
        }
    }

    public int Line { get; }

    public string? Part { get; set; }

    public Node? this[string key] =>
        found[Array.IndexOf(keys, key)]?.Value is { } value and not TextNode { IsAbsent: true } ? value : null;

    public Node Required(string key) =>
        this[key] ?? throw Error(FormatErrors.MissingKey, Line, $"The key '{key}' is missing, or has no value.");

    public string? OptionalText(string key) => this[key] is { } node ? TextOf(node, $"'{key}'") : null;

    public IReadOnlyList<Node> ItemsOf(Node node, string what) =>
        (node as ListNode)?.Items ?? throw Error(FormatErrors.InvalidValue, node.Line, $"Expected a list of {what}.");

    /// <summary>One name or a list of them; none for an absent key.</summary>
    public string[] NamesOf(Node? node, string what, bool mayBeEmpty = false) =>
        [
            .. (
                node switch
                {
                    null => [],
                    ListNode list => list.Items,
                    _ => (IReadOnlyList<Node>)[node],
                }
            ).Select(item =>
                TextOf(item, what) is var name && (name.Length > 0 || mayBeEmpty)
                    ? name
                    : throw Error(FormatErrors.InvalidValue, item.Line, $"One of the {what} has no name.")
            ),
        ];

    /// <summary>The pairs under a key that may be absent, each with a name of its own.</summary>
    public IReadOnlyList<Pair> PairsOf(string key, string what)
    {
        HashSet<string> seen = [""];
        return this[key] switch
        {
            null => [],
            MapNode map when map.Pairs.All(pair => seen.Add(pair.Key) || pair.IsMerged) =>
            [
                .. map.Pairs.DistinctBy(pair => pair.Key),
            ],
            Node other => throw Error(
                FormatErrors.InvalidValue,
                other.Line,
                $"Expected '{key}' to map {what}, with each name once."
            ),
        };
    }

    public string TextOf(Node node, string what) =>
        (node as TextNode)?.Text
        ?? throw Error(
            FormatErrors.InvalidValue,
            node.Line,
            $"Expected a single value for {what}, not a list or a map."
        );

    public Fraction NumberOf(Node node, string what)
    {
        string text = TextOf(node, what);
        return context.At(node.Line, Part is null ? what : $"{Part}, {what}", () => NumberText.Parse(text));
    }

    public int WholeNumberOf(Node node, string what) =>
        NumberOf(node, what) is { Denominator.IsOne: true, Numerator: var whole } && whole.GetBitLength() < 32
            ? (int)whole
            : throw Error(
                FormatErrors.InvalidValue,
                node.Line,
                $"Expected a whole number of ordinary size for {what}, not {VisibleText.Quote(TextOf(node, what))}."
            );

    public MarkovPolytopeException Error(ErrorKind kind, int line, FormattableString message) =>
        context.Locate(kind.With(message), line, Part);
}
