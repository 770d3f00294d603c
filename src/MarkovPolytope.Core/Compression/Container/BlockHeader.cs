namespace MarkovPolytope.Compression.Container;

/// <summary>The start of a block.</summary>
/// <param name="Kind">How the block is stored.</param>
/// <param name="Length">The bytes that it decodes to.</param>
/// <param name="Size">The bytes between the header and the checksum.</param>
/// <param name="HeaderSize">The bytes of the header itself.</param>
internal readonly record struct BlockHeader(BlockKind Kind, int Length, int Size, int HeaderSize)
{
    public Range Body => HeaderSize..(HeaderSize + Size);

    public int StoredSize => HeaderSize + Size + ContainerFormat.ChecksumSize;

    /// <summary>The shortest header that says this.</summary>
    public static BlockHeader Of(BlockKind kind, int length, int size) =>
        new(kind, length, size, 1 + BytesFor(length) + (kind >= BlockKind.NewCode ? BytesFor(size) : 0));

    /// <returns>False if the bytes stop within the header.</returns>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out BlockHeader header)
    {
        header = new BlockHeader(BlockKind.End, 0, 0, 1);
        if (bytes.IsEmpty || bytes[0] == (byte)BlockKind.End)
        {
            return !bytes.IsEmpty;
        }

        var kind = (BlockKind)bytes[0];
        int at = kind <= BlockKind.Contexts ? 1 : throw CompressionErrors.Corrupt("a block is of no known kind");
        int? length = ReadNumber(bytes, ref at),
            size = kind switch
            {
                BlockKind.Raw => length,
                BlockKind.Run => 1,
                _ => ReadNumber(bytes, ref at),
            };
        if (length is null || size is null)
        {
            return false;
        }

        header = new BlockHeader(kind, length.Value, size.Value, at);
        return length is < 1 or > ContainerFormat.MaxBlockLength || size > length ? throw OutOfRange() : true;
    }

    public void Write(Span<byte> output)
    {
        output[0] = (byte)Kind;
        WriteNumber(output[1..], Length);
        if (Kind >= BlockKind.NewCode)
        {
            WriteNumber(output[(1 + BytesFor(Length))..], Size);
        }
    }

    private static int BytesFor(int number) => (int.Log2(number) / 7) + 1;

    // A number has 7 bits a byte, lowest first, and the top bit set on all bytes but the last.
    private static void WriteNumber(Span<byte> output, int number)
    {
        for (int at = 0; at == 0 || number > 0; at++, number >>= 7)
        {
            output[at] = (byte)(number < 0x80 ? number : number | 0x80);
        }
    }

    private static int? ReadNumber(ReadOnlySpan<byte> bytes, ref int at)
    {
        for (int count = 0, number = 0; at < bytes.Length; )
        {
            number |= (bytes[at] & 0x7F) << (7 * count);
            if (bytes[at++] < 0x80)
            {
                return number;
            }

            if (++count == ContainerFormat.MaxSizeBytes)
            {
                throw OutOfRange();
            }
        }

        return null;
    }

    private static MarkovPolytopeException OutOfRange() =>
        CompressionErrors.Corrupt("a block's length is out of range");
}
