using System.Globalization;
using System.Text.Json;

namespace MarkovPolytope.Checker;

/// <summary>A value in a proof's JSON, with the key under which it stands.</summary>
internal readonly struct Field(JsonElement element, string key)
{
    public const int MostDigits = 100_000;

    public int Count => As(JsonValueKind.Array, "a list").GetArrayLength();

    public Field this[string name] => Find(name) ?? throw Malformed($"lacks the key '{name}'");

    /// <summary>The value of a key that may be left out, or be null.</summary>
    public Field? Find(string name) =>
        As(JsonValueKind.Object, "an object").TryGetProperty(name, out JsonElement value)
        && value.ValueKind != JsonValueKind.Null
            ? new Field(value, name)
            : null;

    /// <summary>Refuses other keys and repeated ones, which could mean something else to another reader.</summary>
    public Field Only(params string[] names)
    {
        int seen = 0;
        foreach (JsonProperty property in As(JsonValueKind.Object, "an object").EnumerateObject())
        {
            int at = 0;
            while (at < names.Length && !property.NameEquals(names[at]))
            {
                at++;
            }

            seen |=
                at < names.Length && (seen & (1 << at)) == 0
                    ? 1 << at
                    : throw Malformed($"has a repeated key, or one that is not among: {string.Join(", ", names)}");
        }

        return this;
    }

    public T[] List<T>(Func<Field, T> read, int? count = null)
    {
        int length = Count;
        Refutation.Unless(count is null || count == length, $"'{key}' has {length} entries, and needs {count}.");
        Work.Spend(32L * (length + 2));
        var items = new T[length];
        int at = 0;
        foreach (JsonElement item in element.EnumerateArray())
        {
            items[at++] = read(new Field(item, key));
        }

        return items;
    }

    public string Text() => As(JsonValueKind.String, "text").GetString()!;

    public bool Flag() =>
        element.ValueKind != JsonValueKind.False && As(JsonValueKind.True, "true or false").GetBoolean();

    /// <summary>A count or a position, from 0 up to but not including <paramref name="end"/>.</summary>
    public int Index(int end = int.MaxValue)
    {
        int index = As(JsonValueKind.Number, "a count").TryGetInt32(out int value)
            ? value
            : throw Malformed("must be a whole number below 2^31");
        Refutation.Unless(index >= 0 && index < end, $"'{key}' has {index}, which is not from 0 to {end - 1}.");
        return index;
    }

    public int[] Indices(int end, int? count = null) => List(item => item.Index(end), count);

    public BigInteger Whole() => Parse(Text());

    public BigInteger Natural() =>
        Whole() is { Sign: >= 0 } whole ? whole : throw new Refutation($"'{key}' has a number below 0.");

    public BigInteger Positive() =>
        Whole() is { Sign: > 0 } whole ? whole : throw new Refutation($"'{key}' has a number that is not above 0.");

    public BigInteger[] Wholes(int? count = null) => List(static item => item.Whole(), count);

    public Ratio Fraction()
    {
        string text = Text();
        int slash = text.IndexOf('/', StringComparison.Ordinal);
        return slash < 0 ? Parse(text)
            : Parse(text.AsSpan(slash + 1)) is { Sign: > 0 } denominator
                ? new Ratio(Parse(text.AsSpan(0, slash)), denominator)
            : throw Malformed("has a denominator that is not above 0");
    }

    public InvalidDataException Malformed(string fault) => new($"'{key}' {fault}.");

    private BigInteger Parse(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> digits = text.StartsWith("-") ? text[1..] : text;
        if (digits.Length > MostDigits)
        {
            throw new ProofLimitException($"'{key}' has a number of more than {MostDigits} digits.");
        }

        if (digits.IsEmpty || digits.ContainsAnyExceptInRange('0', '9'))
        {
            throw Malformed("must hold exact numbers, written like \"-12\" or \"3/7\"");
        }

        Work.Spend(Work.OfProduct(2L * digits.Length, 2L * digits.Length));
        return digits.Length <= 18
            ? long.Parse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture)
            : BigInteger.Parse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);
    }

    private JsonElement As(JsonValueKind kind, string noun) =>
        element.ValueKind == kind ? element : throw Malformed($"must hold {noun}");
}
