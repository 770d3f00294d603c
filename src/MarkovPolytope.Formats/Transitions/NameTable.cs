using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Numbers names as they first appear. Looking one up makes no string, which .NET 8's dictionary would need.</summary>
internal sealed class NameTable
{
    private const int MostDigits = 7;

    // A file that does not know these cannot make its names collide.
    private static readonly ulong[] Seeds =
    [
        .. Enumerable.Range(0, 4).Select(_ => (ulong)Random.Shared.NextInt64() | 1),
    ];

    private readonly List<string> names = [];

    // Both hold a name's number plus 1. Names such as "17" index the first directly, and the rest are hashed.
    private int[] byValue = [];
    private Slot[] slots = new Slot[16];
    private int hashedCount;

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

        return Hashed(name);
    }

    /// <summary>The name in UTF-8 and then its length, or all zeros if it is too long for that.</summary>
    private static Key KeyOf(ReadOnlySpan<char> name)
    {
        Key key = default;
        Span<byte> bytes = MemoryMarshal.AsBytes(new Span<Key>(ref key));
        OperationStatus status = Utf8.FromUtf16(
            name,
            bytes[..^1],
            out _,
            out int length,
            replaceInvalidSequences: false
        );
        bytes[^1] = (byte)(length + 1);
        return status == OperationStatus.Done ? key : default;
    }

    private static ulong Mixed(ulong first, ulong second) => Math.BigMul(first, second, out ulong low) ^ low;

    private int Hashed(ReadOnlySpan<char> name)
    {
        Key key = KeyOf(name);
        bool isShort = key.Last != 0;
        int hash = isShort
            ? (int)Mixed(Mixed(key.First ^ Seeds[0], key.Second ^ Seeds[1]) ^ Seeds[2], key.Last ^ Seeds[3])
            : string.GetHashCode(name);
        int at = hash & (slots.Length - 1);
        for (; slots[at].Entry > 0; at = (at + 1) & (slots.Length - 1))
        {
            ref Slot slot = ref slots[at];
            if (slot.Hash == hash && slot.Key == key && (isShort || name.SequenceEqual(names[slot.Entry - 1])))
            {
                return slot.Entry - 1;
            }
        }

        slots[at] = new(key, hash, Add(name));
        if (3 * ++hashedCount > 2 * slots.Length)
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
        slots = new Slot[2 * old.Length];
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

    private readonly record struct Key(ulong First, ulong Second, ulong Last);

    /// <summary>A short name lies in its slot, since in a large table each further place to look costs a cache miss.</summary>
    private readonly record struct Slot(Key Key, int Hash, int Entry);
}
