using System.Globalization;
using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>Writes the parts of a proof, which are given as anonymous objects in the shape of the format.</summary>
internal static class ProofJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new AsText<BigInteger>(), new AsText<Fraction>() },
    };

    public static byte[] Write(object part) => part as byte[] ?? JsonSerializer.SerializeToUtf8Bytes(part, Options);

    /// <summary>Reads a part as the checker will, so that a certificate is made for just what is checked.</summary>
    public static T Read<T>(object part, Func<Field, T> read, CancellationToken cancellation) =>
        ProofChecker.Read(Write(part), read, cancellation);

    /// <summary>An object with one key on each line, so that the head of a large proof can be read as it is.</summary>
    public static byte[] Join(IEnumerable<(string Key, object? Part)> parts)
    {
        using var text = new MemoryStream();
        foreach (var (key, part) in parts.Where(pair => pair.Part is not null))
        {
            text.Write(text.Length == 0 ? "{\n"u8 : ",\n"u8);
            text.Write(Write(key));
            text.Write(": "u8);
            text.Write(Write(part!));
        }

        text.Write("\n}\n"u8);
        return text.ToArray();
    }

    private sealed class AsText<T> : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Only the checker reads proofs.");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Convert.ToString(value, CultureInfo.InvariantCulture));
    }
}
