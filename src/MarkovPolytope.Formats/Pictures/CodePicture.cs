namespace MarkovPolytope.Formats.Pictures;

/// <summary>A code's trees as its family describes them. Every picture format and the outline draw from this.</summary>
/// <remarks>
/// A code can have millions of nodes, so trees and edges should be iterators that work only when they are read.
/// A picture stops reading at its limit. Text is plain, and made short and visible by <see cref="Labels"/>.
/// </remarks>
/// <param name="Title">What the code is, and what it costs.</param>
/// <param name="Kinds">The kinds of node. The legend shows those that occur, in this order.</param>
/// <param name="Trees">The trees.</param>
internal sealed record CodePicture(string Title, IReadOnlyList<NodeKind> Kinds, IEnumerable<TreePicture> Trees);

/// <param name="Index">The number by which other trees lead to this one.</param>
/// <param name="Summary">What follows the tree's name in its heading, such as "1.65 bits a symbol".</param>
/// <param name="Root">The root.</param>
internal sealed record TreePicture(int Index, string Summary, PictureNode Root)
{
    public string Heading => FormattableString.Invariant($"T{Index}, {Summary}");
}

/// <param name="Kind">How the node is marked.</param>
/// <param name="Edges">The edges to its children, in the order to draw them.</param>
/// <param name="Label">What the node stands for; null if it is only on the way to others.</param>
internal sealed record PictureNode(NodeKind Kind, IEnumerable<PictureEdge> Edges, NodeLabel? Label = null);

/// <param name="Label">The bit, letter or symbol.</param>
/// <param name="Child">The node below.</param>
/// <param name="Cost">The letter's cost, or null where all cost the same. A dearer edge is drawn longer.</param>
internal sealed record PictureEdge(string Label, PictureNode Child, double? Cost = null)
{
    public string Text => Cost is { } cost ? $"{Label}({Labels.Number(cost)})" : Label;
}

/// <param name="Input">What is read from the message: a symbol, or a word of symbols.</param>
/// <param name="Output">What is written for it: the codeword.</param>
/// <param name="NextTree">The index of the tree that comes next.</param>
internal sealed record NodeLabel(string Input, string Output, int NextTree)
{
    public string Arrow => FormattableString.Invariant($"→ T{NextTree}");
}

/// <param name="Shape">The mark.</param>
/// <param name="Name">Its meaning, for the legend.</param>
internal sealed record NodeKind(NodeShape Shape, string Name);

internal enum NodeShape
{
    /// <summary>●, for a node with every child.</summary>
    Dot,

    /// <summary>○, for a node that is only passed through.</summary>
    Ring,

    /// <summary>A hollow triangle, for a second kind of such node. The outline shows it as ○.</summary>
    Triangle,

    /// <summary>■, for a leaf with a codeword.</summary>
    Square,

    /// <summary>◆, for a node with a codeword that is no plain leaf.</summary>
    Diamond,
}
