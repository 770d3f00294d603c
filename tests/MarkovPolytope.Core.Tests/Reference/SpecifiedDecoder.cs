using System.Numerics;

namespace MarkovPolytope.Reference;

/// <summary>A slow .aifv decoder that follows docs/container.md word for word, and shares no code with the product.</summary>
internal sealed class SpecifiedDecoder
{
    private readonly byte[] file;
    private readonly List<byte> output = [];
    private readonly int version;
    private long bit;

    public SpecifiedDecoder(byte[] file)
    {
        this.file = file;
        Assert.Equal("AIFV"u8.ToArray(), Bytes(4));
        version = Bytes(1)[0];
        Assert.InRange(version, 1, 2);
        uint checksum = Crc(0, file[..5]);
        Code? previous = null;
        for (int kind = -1; kind != 0; )
        {
            int start = At,
                outputStart = output.Count;
            kind = Bytes(1)[0];
            Assert.InRange(kind, 0, version == 1 ? 4 : 5);
            int length = kind == 0 ? 0 : Size(),
                end = kind >= 3 ? Size() + At : 0;
            var block = new SpecifiedBlock(kind);
            output.AddRange(
                kind switch
                {
                    0 or 1 => Bytes(length),
                    2 => Enumerable.Repeat(Bytes(1)[0], length),
                    3 => ReadBody([previous = ReadTable()], [], length, end, block),
                    4 => ReadBody([previous!], [], length, end, block),
                    _ => ReadContexts(length, end, block),
                }
            );
            Assert.Equal(length, output.Count - outputStart);
            checksum = Crc(Crc(checksum, file[start..At]), output[outputStart..]);
            Assert.Equal(checksum, BitConverter.ToUInt32(Bytes(4)));
            Blocks.Add(block with { Bytes = start..At });
        }

        Assert.Equal(file.Length, At);
    }

    public byte[] Output => [.. output];

    public List<SpecifiedBlock> Blocks { get; } = [];

    private int At => (int)(bit / 8);

    public static uint Crc(uint crc, IEnumerable<byte> bytes) =>
        ~bytes.Aggregate(~crc, (register, value) =>
            Enumerable.Range(0, 8).Aggregate(register ^ value, (r, _) => (r >> 1) ^ ((r & 1) * 0x82F63B78))
        );

    private static Dictionary<string, (int, int)> BuildTree(int type, (int Length, int Degree)[] places)
    {
        var free = Enumerable
            .Range(0, places.Max(place => place.Length) + 20)
            .Select(_ => new Queue<string>())
            .ToArray();
        var paths = new string[places.Length];
        string gate = "";
        free[0].Enqueue("");
        for (int level = 0; level < free.Length - 10; level++)
        {
            foreach (int symbol in Enumerable.Range(0, places.Length).Where(symbol => places[symbol].Length == level))
            {
                paths[symbol] = free[level].Dequeue();
                if (places[symbol].Degree > 0)
                {
                    free[level + places[symbol].Degree + 1]
                        .Enqueue(paths[symbol] + new string('0', places[symbol].Degree + 1));
                }
            }

            if (level == type && type > 0)
            {
                free[level + 1].Enqueue((gate = free[level].Dequeue()) + "1");
            }

            foreach (string node in free[level].Take(places.Length + 1))
            {
                free[level + 1].Enqueue(node + "0");
                free[level + 1].Enqueue(node + "1");
            }
        }

        return Enumerable
            .Range(0, places.Length)
            .ToDictionary(symbol => Swapped(paths[symbol]), symbol => (symbol, places[symbol].Degree));

        string Swapped(string path) =>
            string.Concat(
                path.Select(
                    (step, depth) =>
                        depth < gate.Length && gate[depth] == '1' && path[..depth] == gate[..depth]
                            ? (char)(step ^ 1)
                            : step
                )
            );
    }

    private byte[] Bytes(int count) => [.. Enumerable.Range(0, count).Select(_ => (byte)Read(8))];

    private int BitAt(long position) =>
        position / 8 < file.Length ? (file[position / 8] >> (int)(7 - (position % 8))) & 1 : 1;

    private long Read(int count) => Enumerable.Range(0, count).Aggregate(0L, (value, _) => (2 * value) + BitAt(bit++));

    private int Size() => Bytes(1)[0] is >= 128 and var low ? low - 128 + (128 * Size()) : file[At - 1];

    private long Number()
    {
        int zeros = 0;
        for (; BitAt(bit) == 0; bit++)
        {
            zeros++;
        }

        return Read(zeros + 1) - 1;
    }

    private int Choice(int count)
    {
        int bits = BitOperations.Log2((uint)count),
            shortOnes = (1 << (bits + 1)) - count,
            value = (int)Read(bits);
        return value < shortOnes ? value : (2 * value) + (int)Read(1) - shortOnes;
    }

    private List<long> Set()
    {
        List<long> members = [];
        for (long size = Number() + 1; members.Count < size; )
        {
            long first = Number() + (members.Count == 0 ? 0 : members[^1] + 2);
            members.AddRange(Enumerable.Range(0, (int)Number() + 1).Select(offset => first + offset));
        }

        return members;
    }

    private Code ReadTable()
    {
        Code code = ReadFields3To6(width: (int)Read(2) + 1, treeCount: (int)Read(3) + 1);
        SkipOnes();
        return code;
    }

    private Code ReadFields3To6(int width, int treeCount)
    {
        List<long> letters = Set();
        byte[][] symbols =
            width == 1
                ? [.. letters.Select(letter => new[] { (byte)letter })]
                :
                [
                    .. Set()
                        .Select(number =>
                            Enumerable
                                .Range(1, width)
                                .Select(digit =>
                                    (byte)
                                        letters[
                                            (int)(number / (long)Math.Pow(letters.Count, width - digit) % letters.Count)
                                        ]
                                )
                                .ToArray()
                        ),
                ];
        int classCount = Choice(symbols.Length) + 1;
        var places = new (int Length, int Degree)[treeCount, classCount];
        for (int tree = 0; tree < treeCount; tree++)
        {
            for (int i = 0, length = 0, degree = 0; i < classCount; i++)
            {
                if (Read(1) == 1)
                {
                    int change = (int)Number();
                    (length, degree) = (length + (change % 2 == 1 ? (change + 1) / 2 : -change / 2), Choice(treeCount));
                }

                places[tree, i] = (length, degree);
            }
        }

        int[] classes = [.. symbols.Select(_ => classCount - 1 - Choice(classCount))];
        return new Code(
            symbols,
            [
                .. Enumerable
                    .Range(0, treeCount)
                    .Select(tree => BuildTree(tree, [.. classes.Select(i => places[tree, i])])),
            ]
        );
    }

    private List<byte> ReadContexts(int length, int end, SpecifiedBlock block)
    {
        int treeCount = (int)Read(3) + 1;
        Code[] codes = [.. Enumerable.Range(0, Choice(256 / treeCount) + 1).Select(_ => ReadFields3To6(1, treeCount))];
        Assert.All(codes, code => Assert.InRange(code.Longest, 0, 14));
        var contextAfter = codes
            .SelectMany(code => code.Symbols, (_, symbol) => symbol[0])
            .Distinct()
            .Order()
            .ToDictionary(symbol => symbol, _ => Choice(codes.Length));
        block.RunLength = (int)Read(5) + 1;
        var (repeated, mark, count) = block.RunLength == 1 ? (0, -1, length) : (Read(8), Read(8), (int)Number());
        long[] skips = block.RunLength == 1 ? [] : [.. Enumerable.Range(0, (int)Number()).Select(_ => Number())];
        block.SkipCount = skips.Length;
        SkipOnes();

        List<byte> bytes = [];
        int skip = 0;
        foreach (byte symbol in ReadBody(codes, contextAfter, count, end, block))
        {
            bool isRun = symbol == mark && (skip == skips.Length || skips[skip]-- > 0);
            skip += symbol == mark && !isRun ? 1 : 0;
            bytes.AddRange(isRun ? Enumerable.Repeat((byte)repeated, block.RunLength) : [symbol]);
        }

        Assert.Equal(skips.Length, skip);
        return bytes;
    }

    private List<byte> ReadBody(
        Code[] codes,
        Dictionary<byte, int> contextAfter,
        int length,
        int end,
        SpecifiedBlock block
    )
    {
        int width = codes[0].Symbols[0].Length,
            count = length / width,
            streamCount = (int)Read(4) + 4;
        Assert.True(version == 2 || streamCount == 4);
        (block.Width, block.TreeCount, block.ContextCount, block.StreamCount) = (
            width,
            codes[0].Trees.Length,
            codes.Length,
            streamCount
        );
        long[] sizes = [Read(20), .. Enumerable.Range(0, streamCount - 2).Select(_ => Read(24))];
        List<byte> bytes = [];
        for (int stream = 0; stream < streamCount; stream++)
        {
            int start = At;
            Code code = codes[0];
            for (int i = count * stream / streamCount, tree = 0; i < count * (stream + 1) / streamCount; i++)
            {
                string codeword = string.Concat(
                    Enumerable.Range(0, code.Longest).Select(offset => (char)('0' + BitAt(bit + offset)))
                );
                while (!code.Trees[tree].ContainsKey(codeword))
                {
                    codeword = codeword[..^1];
                }

                (int symbol, tree) = code.Trees[tree][codeword];
                bytes.AddRange(code.Symbols[symbol]);
                bit += codeword.Length;
                code = codes[contextAfter.GetValueOrDefault(bytes[^1])];
            }

            Assert.Equal(1, Read(1));
            SkipOnes();
            Assert.Equal(stream < sizes.Length ? start + sizes[stream] : end - (length % width), At);
        }

        return [.. bytes, .. Bytes(length % width)];
    }

    private void SkipOnes()
    {
        while (bit % 8 != 0)
        {
            Assert.Equal(1, Read(1));
        }
    }

    private sealed record Code(byte[][] Symbols, Dictionary<string, (int Symbol, int Degree)>[] Trees)
    {
        public int Longest { get; } = Trees.Max(tree => tree.Keys.Max(codeword => codeword.Length));
    }
}

/// <summary>What a block was found to be. Counts that its kind does not have are 0.</summary>
internal sealed record SpecifiedBlock(int Kind)
{
    public Range Bytes { get; init; }

    public int Width { get; set; }

    public int TreeCount { get; set; }

    public int ContextCount { get; set; }

    public int StreamCount { get; set; }

    public int RunLength { get; set; }

    public int SkipCount { get; set; }
}
