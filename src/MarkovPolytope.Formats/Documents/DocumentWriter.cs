using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace MarkovPolytope.Formats.Documents;

/// <summary>Writes nodes as YAML or JSON in UTF-8 without a mark, and refuses what the readers would not take back.</summary>
internal static partial class DocumentWriter
{
    public static byte[] Write(Node document, bool asJson)
    {
        byte[] bytes =
            CountValues(document) > Limits.Values ? []
            : asJson ? ToJson(document)
            : ToYaml(document);
        return bytes.Length is > 0 and <= Limits.FileBytes ? bytes : throw TooLarge();
    }

    public static MarkovPolytopeException TooLarge() =>
        FormatErrors.NotExportable.With(
            $"The file would have more than {Limits.FileBytes >> 20} MiB or {Limits.Values:N0} values, so it could not be read back. A .csv file holds far larger problems."
        );

    // Any other text is quoted, so that no YAML reader takes it for a number, a date, a Boolean or null.
    [GeneratedRegex(
        @"\A(?!(y|n|yes|no|on|off|true|false|null)\z)[a-z][a-z0-9_/-]*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlainWord();

    private static long CountValues(Node node) =>
        node switch
        {
            ListNode list => 1 + list.Items.Sum(CountValues),
            MapNode map => 1 + map.Pairs.Sum(pair => CountText(pair.Key) + CountValues(pair.Value)),
            _ => CountText(((TextNode)node).Text),
        };

    private static long CountText(string text) =>
        VisibleText.IsWellFormed(text)
            ? SizeGuard.ValuesIn(text)
            : throw FormatErrors.NotExportable.With(
                $"The name {VisibleText.Quote(text)} has half of a surrogate pair, which UTF-8 cannot hold."
            );

    private static byte[] ToYaml(Node document)
    {
        var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithNewLine("\n").WithIndentedSequences());
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(document);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return Encoding.UTF8.GetBytes(text.ToString());

        void EmitText(string value, bool isNumber) =>
            emitter.Emit(
                new Scalar(
                    default,
                    default,
                    value,
                    isNumber || PlainWord().IsMatch(value) ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted,
                    true,
                    true
                )
            );

        void Emit(Node node)
        {
            switch (node)
            {
                case ListNode list:
                    emitter.Emit(new SequenceStart(default, default, true, SequenceStyle.Block));
                    list.Items.ToList().ForEach(Emit);
                    emitter.Emit(new SequenceEnd());
                    break;
                case MapNode map:
                    emitter.Emit(
                        new MappingStart(default, default, true, map.IsInline ? MappingStyle.Flow : MappingStyle.Block)
                    );
                    foreach (Pair pair in map.Pairs)
                    {
                        EmitText(pair.Key, isNumber: false);
                        Emit(pair.Value);
                    }

                    emitter.Emit(new MappingEnd());
                    break;
                case TextNode scalar:
                    EmitText(scalar.IsNumber ? WithPoint(scalar.Text) : scalar.Text, scalar.IsNumber);
                    break;
            }
        }
    }

    // YAML 1.1 takes 1E-05 for a string.
    private static string WithPoint(string number) =>
        number.Contains('.', StringComparison.Ordinal) ? number : number.Replace("E", ".0E", StringComparison.Ordinal);

    private static byte[] ToJson(Node document)
    {
        var bytes = new MemoryStream();
        using var writer = new Utf8JsonWriter(
            bytes,
            new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );
        Emit(document);
        writer.Flush();
        bytes.WriteByte((byte)'\n');
        return bytes.ToArray();

        void Emit(Node node)
        {
            switch (node)
            {
                case ListNode list:
                    writer.WriteStartArray();
                    list.Items.ToList().ForEach(Emit);
                    writer.WriteEndArray();
                    break;
                case MapNode map:
                    writer.WriteStartObject();
                    foreach (Pair pair in map.Pairs)
                    {
                        writer.WritePropertyName(pair.Key);
                        Emit(pair.Value);
                    }

                    writer.WriteEndObject();
                    break;
                case TextNode { IsNumber: true } number when !number.Text.Contains('/', StringComparison.Ordinal):
                    using (var raw = JsonDocument.Parse(number.Text))
                    {
                        raw.WriteTo(writer);
                    }

                    break;
                case TextNode scalar:
                    writer.WriteStringValue(scalar.Text);
                    break;
            }
        }
    }
}
