namespace MarkovPolytope.Formats.Transitions;

/// <summary>Numbers names as they first appear. Looking one up makes no string, which .NET 8's dictionary would need.</summary>
internal sealed class NameTable
{
    private const int MostDigits = 7;

    private readonly List<string> names = [];

    // Both hold a name's number plus 1. Names such as "17" index the first directly, and the rest are hashed.
    private int[] byValue = [];
    private (int Hash, int Entry)[] slots = new (int, int)[16];
    private int hashedCount;
    private int latest = -1;

    public IReadOnlyList<string> Names => names;

    public int Count => names.Count;

    /// <summary>The number of the name, which is added if it is new.</summary>
    public int NumberOf(ReadOnlySpan<char> name)
    {
        if (ValueOf(name) is >= 0 and int value)
        {
            if (value >= byValue.Length)
            {
                Array.Resize(ref byValue, Math.Max(value + 1, 2 * byValue.Length));
            }

            return (byValue[value] > 0 ? byValue[value] : byValue[value] = Add(name)) - 1;
        }

        // The same name again is the commonest case: an action, or a next state that many rows share.
        if (latest >= 0 && name.SequenceEqual(names[latest]))
        {
            return latest;
        }

        return latest = Hashed(name);
    }

    private int Hashed(ReadOnlySpan<char> name)
    {
        int hash = string.GetHashCode(name),
            at = hash & (slots.Length - 1);
        for (; slots[at].Entry > 0; at = (at + 1) & (slots.Length - 1))
        {
            if (slots[at].Hash == hash && name.SequenceEqual(names[slots[at].Entry - 1]))
            {
                return slots[at].Entry - 1;
            }
        }

        slots[at] = (hash, Add(name));
        if (2 * ++hashedCount > slots.Length)
        {
            Grow();
        }

        return names.Count - 1;
    }

    /// <summary>The value of a small whole number in its usual spelling, and otherwise −1.</summary>
    private static int ValueOf(ReadOnlySpan<char> name)
    {
        if (name.Length is 0 or > MostDigits || name is ['0', _, ..])
        {
            return -1;
        }

        int value = 0;
        foreach (char digit in name)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            value = (10 * value) + (digit - '0');
        }

        return value;
    }

    private int Add(ReadOnlySpan<char> name)
    {
        names.Add(name.ToString());
        return names.Count;
    }

    private void Grow()
    {
        var old = slots;
        slots = new (int, int)[2 * old.Length];
        foreach (var slot in old)
        {
            if (slot.Entry > 0)
            {
                int at = slot.Hash & (slots.Length - 1);
                while (slots[at].Entry > 0)
                {
                    at = (at + 1) & (slots.Length - 1);
                }

                slots[at] = slot;
            }
        }
    }
}
