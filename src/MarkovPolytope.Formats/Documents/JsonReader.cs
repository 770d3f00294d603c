using System.Text;
using System.Text.Json;

namespace MarkovPolytope.Formats.Documents;

/// <summary>Builds nodes from JSON, with comments and trailing commas allowed. A YAML parser is slower, and refuses some valid JSON.</summary>
internal sealed class JsonReader
{
    private readonly byte[] utf8;
    private readonly SizeGuard guard;
    private int countedTo;
    private int line = 1;

    private JsonReader(byte[] utf8, ReadContext context) => (this.utf8, guard) = (utf8, new SizeGuard(context));

    /// <summary>Whether the text starts as JSON does, or with one of JavaScript's comments.</summary>
    public static bool MayRead(string text) => text.AsSpan().TrimStart() is ['{' or '[' or '/', ..];

    /// <summary>Null if the text is not JSON; it may still be YAML.</summary>
    /// <param name="text">The document.</param>
    /// <param name="context">For messages.</param>
    /// <param name="faultLine">The line on which it stopped being JSON.</param>
    public static Node? TryRead(string text, ReadContext context, out int faultLine)
    {
        var builder = new JsonReader(Encoding.UTF8.GetBytes(text), context);
        var reader = new Utf8JsonReader(
            builder.utf8,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        faultLine = 0;
        try
        {
            if (text.Length > Limits.Values)
            {
                new JsonReader(builder.utf8, context).CountValues(reader);
            }

            Node? document = reader.Read() ? builder.ReadNode(ref reader) : null;
            return reader.Read() ? null : document;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            faultLine = (int?)(error as JsonException)?.LineNumber + 1 ?? builder.line;
            return null;
        }
    }

    /// <summary>Finds a document too large in a small part of the time and the memory that its nodes would take.</summary>
    private void CountValues(Utf8JsonReader reader)
    {
        while (reader.Read())
        {
            if (reader.TokenType is not (JsonTokenType.EndArray or JsonTokenType.EndObject))
            {
                LineOf(ref reader);
            }
        }
    }

    private int LineOf(ref Utf8JsonReader reader)
    {
        line += utf8.AsSpan(countedTo..(int)reader.TokenStartIndex).Count((byte)'\n');
        countedTo = (int)reader.TokenStartIndex;
        guard.Add(1, reader.CurrentDepth, line);
        return line;
    }

    private Node ReadNode(ref Utf8JsonReader reader)
    {
        int start = LineOf(ref reader);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartArray:
                List<Node> items = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    items.Add(ReadNode(ref reader));
                    guard.AddItem(items[^1], reader.CurrentDepth);
                }

                return new ListNode([.. items]) { Line = start };
            case JsonTokenType.StartObject:
                List<Pair> pairs = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var (key, keyLine) = (reader.GetString()!, LineOf(ref reader));
                    if (reader.CurrentDepth == 1)
                    {
                        guard.StartSection(key);
                    }

                    reader.Read();
                    pairs.Add(new Pair(key, ReadNode(ref reader), keyLine));
                    guard.AddItem(pairs[^1].Value, reader.CurrentDepth);
                }

                return new MapNode([.. pairs]) { Line = start };
            case JsonTokenType.Null:
                return new TextNode("") { Line = start, IsAbsent = true };
            default:
                return new TextNode(
                    reader.TokenType == JsonTokenType.String
                        ? reader.GetString()!
                        : Encoding.UTF8.GetString(reader.ValueSpan)
                )
                {
                    Line = start,
                };
        }
    }
}
