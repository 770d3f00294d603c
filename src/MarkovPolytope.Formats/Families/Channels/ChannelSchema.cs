using MarkovPolytope.Channels;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The channel file, whose states also stand in the files of channel problems and codes.</summary>
internal static class ChannelSchema
{
    // No key tells this kind, since a decision problem that is written wrongly is as likely to have "states".
    public static readonly FileKind Kind = new("channel", "a channel");

    private static readonly string[] LetterKeys = ["letter", "cost", "next"];

    public static Channel Read(Stream stream, ReadContext context) =>
        Read(Files.ReadDocument(stream, Kind, context), context);

    public static Channel Read(Node document, ReadContext context) =>
        Read(new Fields(document, ["format", "states"], context), context);

    public static Channel Read(Fields fields, ReadContext context)
    {
        Node node = fields.Required("states");
        IReadOnlyList<Pair> states = node is MapNode { Pairs: [_, ..] pairs }
            ? pairs
            : throw fields.Error(
                FormatErrors.InvalidValue,
                node.Line,
                $"Under 'states', expected a map from the name of each state to the list of its letters."
            );
        IReadOnlyList<Node>[] letters = [.. states.Select(state => LettersOf(state, context))];
        return new Channel(
            states.Zip(letters, (state, listed) =>
                new ChannelState(state.Key, listed.Select(letter => ReadLetter(letter, state.Key, context)))
            ),
            context.File is null
                ? null
                : (state, letter) => context.PlaceOf(letter is { } at ? letters[state][at].Line : states[state].Line)
        );
    }

    /// <summary>Reads the one state of a channel from a list of costs, or from a map of letters to costs.</summary>
    public static Channel ReadCosts(Node costs, ReadContext context)
    {
        return costs is MapNode map
            ? Channel.FromLetters(
                map.Pairs.Select(pair =>
                    KeyValuePair.Create(
                        ChannelLetter.Parse(pair.Key, Channel.OnlyState),
                        CostIn(pair.Value, $"the cost of {VisibleText.Quote(pair.Key)}")
                    )
                )
            )
            : Channel.FromLetterCosts(
                ((costs as ListNode)?.Items ?? [costs]).Select(
                    (cost, index) => CostIn(cost, FormattableString.Invariant($"the cost of letter {index}"))
                )
            );

        Fraction CostIn(Node cost, string what) => new Fields(new MapNode([]), [], context).NumberOf(cost, what);
    }

    public static Pair StatesOf(Channel channel) =>
        new(
            "states",
            new MapNode([
                .. channel.States.Select(state => new Pair(state.Name, new ListNode([.. state.Letters.Select(Write)]))),
            ])
        );

    // A state with one letter is often written without the list, above all in a hashtable.
    private static IReadOnlyList<Node> LettersOf(Pair state, ReadContext context) =>
        state.Value switch
        {
            ListNode list => list.Items,
            MapNode letter => [letter],
            TextNode { IsAbsent: true } => [],
            _ => throw context.Locate(
                FormatErrors.InvalidValue.With($"Expected a list of letters, each with the keys letter, cost, next."),
                state.Line,
                PartOf(state.Key)
            ),
        };

    private static ChannelLetter ReadLetter(Node node, string state, ReadContext context)
    {
        var fields = new Fields(node, LetterKeys, context, PartOf(state));
        string letter = fields.TextOf(fields.Required("letter"), "the letter");
        return new(
            context.At(node.Line, null, () => ChannelLetter.Parse(letter, state)),
            fields.NumberOf(fields.Required("cost"), "cost"),
            fields.TextOf(fields.Required("next"), "the next state")
        );
    }

    private static string PartOf(string state) => $"state {VisibleText.Quote(state)}";

    private static MapNode Write(ChannelLetter letter) =>
        new([
            new("letter", new TextNode(letter.Letter.ToString())),
            new("cost", SourceSchema.NumberNode(letter.ExactCost)),
            new("next", new TextNode(letter.Next)),
        ])
        {
            IsInline = true,
        };
}
