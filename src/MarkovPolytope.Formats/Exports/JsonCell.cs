using System.Text;
using MarkovPolytope.Formats.Documents;

namespace MarkovPolytope.Formats.Exports;

/// <summary>A part of a code file in one cell of a table, as JSON.</summary>
internal static class JsonCell
{
    // JSON escapes the line breaks in its strings, so each one here is layout.
    public static string Of(Node node) =>
        string.Concat(
            Encoding
                .UTF8.GetString(DocumentWriter.Write(node, asJson: true))
                .Split('\n', StringSplitOptions.TrimEntries)
        );

    /// <summary>The nodes in a cell, each with the line of the cell's row.</summary>
    public static Node Read(TextNode cell, string column, CodeTableReader rows)
    {
        var nameless = new ReadContext(null, _ => { }, rows.Context.Cancellation);
        Node? node = rows.Context.At(cell.Line, null, () => JsonReader.TryRead(cell.Text, nameless, out _));
        return OnLine(node ?? throw rows.Error(cell.Line, $"The cell under {column} is not valid JSON."), cell.Line);
    }

    private static Node OnLine(Node node, int line) =>
        node switch
        {
            ListNode list => new ListNode([.. list.Items.Select(item => OnLine(item, line))]) { Line = line },
            MapNode map => new MapNode([
                .. map.Pairs.Select(pair => new Pair(pair.Key, OnLine(pair.Value, line), line)),
            ])
            {
                Line = line,
            },
            _ => new TextNode(((TextNode)node).Text) { Line = line, IsAbsent = ((TextNode)node).IsAbsent },
        };
}
