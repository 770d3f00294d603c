namespace MarkovPolytope.Formats.Documents;

/// <summary>A value of a YAML or JSON document, or of a hashtable shaped like one.</summary>
internal abstract class Node
{
    /// <summary>Counted from 1; 0 if the value is not from a file.</summary>
    public int Line { get; init; }
}

/// <summary>Text as it was typed. Whether it is a number is for the schema to say.</summary>
internal sealed class TextNode(string text) : Node
{
    public string Text => text;

    /// <summary>Nothing was typed, or JSON's null.</summary>
    public bool IsAbsent { get; init; }

    /// <summary>A writer may leave out the quotes.</summary>
    public bool IsNumber { get; init; }
}

internal sealed class ListNode(IReadOnlyList<Node> items) : Node
{
    public IReadOnlyList<Node> Items => items;
}

/// <summary>Keys with values, in order. A key may be repeated; the schema reports that in its own terms.</summary>
internal sealed class MapNode(IReadOnlyList<Pair> pairs) : Node
{
    public IReadOnlyList<Pair> Pairs => pairs;

    /// <summary>A writer puts it on one line.</summary>
    public bool IsInline { get; init; }
}

/// <summary>A key, its line and its value. <paramref name="DefinesAnchor"/> marks a list or map that holds a YAML anchor, and <paramref name="IsMerged"/> a pair from a merge key.</summary>
internal readonly record struct Pair(
    string Key,
    Node Value,
    int Line = 0,
    bool DefinesAnchor = false,
    bool IsMerged = false
);
