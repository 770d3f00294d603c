using System.Numerics;

namespace MarkovPolytope.Reference;

/// <summary>A slow .aifv decoder that follows docs/container.md word for word, and shares no code with the product.</summary>
internal sealed class SpecifiedDecoder
{
    private readonly byte[] file;
    private readonly List<byte> output = [];
    private long bit;
    private int width;
    private byte[][] symbols = [];
    private Dictionary<string, (int Symbol, int Degree)>[] trees = [];

    public SpecifiedDecoder(byte[] file)
    {
        this.file = file;
        Assert.Equal("AIFV\u0001"u8.ToArray(), Bytes(5));
        uint checksum = Crc(0, file[..5]);
        for (int kind = -1; kind != 0; )
        {
            int start = At,
                outputStart = output.Count;
            kind = Bytes(1)[0];
            int length = kind == 0 ? 0 : Size(),
                end = kind >= 3 ? Size() + At : 0;
            output.AddRange(
                kind == 1 ? Bytes(length)
                : kind == 2 ? Enumerable.Repeat(Bytes(1)[0], length)
                : []
            );
            if (kind == 3)
            {
                ReadTable();
            }

            if (kind >= 3)
            {
                ReadBody(length, end);
            }

            checksum = Crc(Crc(checksum, file[start..At]), output[outputStart..]);
            Assert.Equal(checksum, BitConverter.ToUInt32(Bytes(4)));
            Blocks.Add((kind, kind >= 3 ? width : 0, kind >= 3 ? trees.Length : 0, start..At));
        }

        Assert.Equal(file.Length, At);
    }

    public byte[] Output => [.. output];

    public List<(int Kind, int Width, int TreeCount, Range Bytes)> Blocks { get; } = [];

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

    private void ReadTable()
    {
        width = (int)Read(2) + 1;
        int treeCount = (int)Read(3) + 1;
        List<long> letters = Set();
        symbols =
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
        trees =
        [
            .. Enumerable
                .Range(0, treeCount)
                .Select(tree => BuildTree(tree, [.. classes.Select(i => places[tree, i])])),
        ];
        SkipOnes();
    }

    private void ReadBody(int length, int end)
    {
        long[] sizes = [Read(24), Read(24), Read(24)];
        int count = length / width,
            longest = trees.Max(tree => tree.Keys.Max(codeword => codeword.Length));
        for (int stream = 0; stream < 4; stream++)
        {
            int start = At;
            for (int i = count * stream / 4, tree = 0; i < count * (stream + 1) / 4; i++)
            {
                string codeword = string.Concat(
                    Enumerable.Range(0, longest).Select(offset => (char)('0' + BitAt(bit + offset)))
                );
                while (!trees[tree].ContainsKey(codeword))
                {
                    codeword = codeword[..^1];
                }

                (int symbol, tree) = trees[tree][codeword];
                output.AddRange(symbols[symbol]);
                bit += codeword.Length;
            }

            Assert.Equal(1, Read(1));
            SkipOnes();
            Assert.Equal(stream < 3 ? start + sizes[stream] : end - (length % width), At);
        }

        output.AddRange(Bytes(length % width));
    }

    private void SkipOnes()
    {
        while (bit % 8 != 0)
        {
            Assert.Equal(1, Read(1));
        }
    }
}
