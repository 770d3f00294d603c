using System.Collections;
using System.Globalization;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Documents;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Turns a script's values into the nodes of a document, so that hashtables are read by the same rules as files.</summary>
internal static class ScriptValues
{
    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject and var inner } ? inner : value;

    /// <summary>A value as text that is the same in every culture. A double gives its shortest decimal.</summary>
    public static string TextOf(object? value) => Convert.ToString(Unwrap(value), CultureInfo.InvariantCulture) ?? "";

    /// <summary>Whether a property is not one that remoting adds.</summary>
    public static bool IsOwnProperty(string name) =>
        name is not ("PSComputerName" or "RunspaceId" or "PSShowComputerName");

    /// <summary>The entries of a dictionary, or the properties of a custom object; null for anything else.</summary>
    public static IEnumerable<(object Key, object? Value)>? EntriesOf(object? value) =>
        Unwrap(value) switch
        {
            IDictionary dictionary => dictionary.Keys.Cast<object>().Select(key => (Unwrap(key)!, dictionary[key])),
            PSObject custom => custom.Properties.Select(property => ((object)property.Name, (object?)property.Value)),
            MarkovState state => [("name", state.Name), ("cost", state.Cost), ("transitions", state.Transitions)],
            _ => null,
        };

    public static Node ToNode(object? value, ReadContext context) => ToNode(value, new SizeGuard(context), 0);

    private static Node ToNode(object? value, SizeGuard guard, int depth)
    {
        guard.Add(1, depth, 0);
        return EntriesOf(value) is { } entries
                ? new MapNode([
                    .. entries.Select(entry => new Pair(TextOf(entry.Key), ToNode(entry.Value, guard, depth + 1))),
                ])
            : Unwrap(value) is IEnumerable items and not string
                ? new ListNode([.. items.Cast<object?>().Select(item => ToNode(item, guard, depth + 1))])
            : new TextNode(TextOf(value)) { IsAbsent = value is null };
    }
}
