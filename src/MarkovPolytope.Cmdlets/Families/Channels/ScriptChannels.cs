using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Channels;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Schemas;
using static MarkovPolytope.Cmdlets.Binding.ScriptValues;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Makes a channel from -LetterCost or -Channel.</summary>
internal static class ScriptChannels
{
    /// <summary>Null if neither is given.</summary>
    public static Channel? From(
        object? letterCost,
        object? channel,
        ReadContext context,
        Func<string, Channel> readFile
    ) =>
        (Unwrap(letterCost), Unwrap(channel)) switch
        {
            (null, null) => null,
            ({ } costs, null) => ChannelSchema.ReadCosts(InFixedOrder(costs, ToNode(costs, context)), context),
            (null, Channel ready) => ready,
            (null, string path) => readFile(path),
            (null, FileSystemInfo file) => readFile(file.FullName),
            (null, PathInfo path) => readFile(path.ProviderPath),
            (null, PSObject copy) when copy.TypeNames.Contains($"Deserialized.{typeof(Channel).FullName}") => Revive(
                copy,
                context
            ),
            (null, { } table) => FromTable(table, context),
            _ => throw CmdletErrors.UnsuitableInput.With($"Give -LetterCost or -Channel, not both."),
        };

    private static Channel FromTable(object table, ReadContext context)
    {
        if (ToNode(table, context) is not MapNode document)
        {
            throw CmdletErrors.UnsuitableInput.With(
                $"-Channel takes the path of a channel file, or a hashtable of states. For a list of costs, use -LetterCost."
            );
        }

        FileKind.Of(document, context);

        // The table is shaped as the file is, or is just the part under "states".
        var (key, wrapped) = EntriesOf(table)!.FirstOrDefault(entry => IsStatesKey(entry.Key));
        object states = key is not null && EntriesOf(wrapped) is not null ? Unwrap(wrapped)! : table;
        Node ordered = InFixedOrder(states, ToNode(states, context));
        if (HasNoOrder(states) && ordered is MapNode { Pairs: [var first, _, ..] })
        {
            context.Warn(
                $"A plain hashtable has no first state, so the code starts in {VisibleText.Quote(first.Key)}, the first by name. Write [ordered]@{{ }} to choose the start.",
                0
            );
        }

        Pair[] others = states == table ? [] : [.. document.Pairs.Where(pair => !IsStatesKey(pair.Key))];
        return ChannelSchema.Read(new MapNode([.. others, new("states", ordered)]), context);
    }

    private static bool IsStatesKey(object key) => TextOf(key).Equals("states", StringComparison.OrdinalIgnoreCase);

    // The order of a plain hashtable changes from one process to the next, and the code must not.
    private static bool HasNoOrder(object value) => value.GetType() == typeof(Hashtable);

    private static Node InFixedOrder(object value, Node node) =>
        HasNoOrder(value) && node is MapNode map
            ? new MapNode([.. map.Pairs.OrderBy(pair => pair.Key, StringComparer.Ordinal)])
            : node;

    private static Channel Revive(PSObject copy, ReadContext context)
    {
        var states = ItemsOf(copy, nameof(Channel.States))
            .Select(state => new Pair(
                TextIn(state, nameof(ChannelState.Name)).Text,
                new ListNode([.. ItemsOf(state, nameof(ChannelState.Letters)).Select(LetterOf)])
            ));
        return ChannelSchema.Read(new MapNode([new("states", new MapNode([.. states]))]), context);

        static MapNode LetterOf(PSObject letter) =>
            new([
                new("letter", TextIn(letter, nameof(ChannelLetter.Letter))),
                new("cost", TextIn(letter, nameof(ChannelLetter.ExactCost))),
                new("next", TextIn(letter, nameof(ChannelLetter.Next))),
            ]);

        static TextNode TextIn(PSObject owner, string property) => new(TextOf(owner.Properties[property]?.Value));

        static IEnumerable<PSObject> ItemsOf(PSObject owner, string property) =>
            (Unwrap(owner.Properties[property]?.Value) as IEnumerable)?.Cast<object>().Select(PSObject.AsPSObject)
            ?? [];
    }
}
