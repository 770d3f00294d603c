using MarkovPolytope.Compression.Container;
using static MarkovPolytope.Tests.Compression.Packing;

namespace MarkovPolytope.Tests.Compression;

/// <summary>The format allows tables that no designer would make: with unused nodes, deep words and any degrees.</summary>
public sealed class AnyTableTests
{
    public static TheoryData<int> Seeds => RandomInputs.Seeds(DamageTests.Rounds / 30);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_valid_table_is_coded_as_the_specification_says(int seed)
    {
        var random = new Random(seed);
        BlockCode code = RandomCode(random);
        double skew = 1 + (5 * random.NextDouble());
        ushort[] ranks =
        [
            .. Enumerable
                .Range(0, random.Next(1, 2500))
                .Select(_ => (ushort)(code.Symbols.Length * Math.Pow(random.NextDouble(), skew))),
        ];
        byte[] data =
        [
            .. ranks.SelectMany(rank => BitConverter.GetBytes(code.Symbols[rank])[..code.Width].Reverse()),
            .. Noise(random, random.Next(code.Width)),
        ];
        var body = new byte[100 + (16 * ranks.Length)];
        int size =
            code.Width == 1
                ? CodedBody.Write<byte>(code.Book, data, [], body)
                : CodedBody.Write<ushort>(code.Book, ranks, data.AsSpan(ranks.Length * code.Width), body);
        byte[] stored = [.. code.Table, .. body[..size]],
            output = new byte[data.Length];

        ReadOnlySpan<byte> rest = stored;
        CodedBody.Read(CodeTable.Read(ref rest).Book, rest, output);
        AssertSame(data, output);
        AssertSame(data, new SpecifiedDecoder(FileOf(stored, data)).Output);
    }

    /// <summary>Words are lengthened at random until they fit, so that most trees are nearly full.</summary>
    private static BlockCode RandomCode(Random random)
    {
        int width = random.Next(2) == 0 ? 1 : random.Next(2, 5),
            treeCount = random.Next(2) == 0 ? random.Next(1, 3) : random.Next(1, 9),
            deepest = random.Next(3) == 0 ? 45 : random.Next(2, 14);
        uint[] symbols =
        [
            .. Enumerable
                .Range(0, random.Next(1, 2 << random.Next(8)))
                .Select(_ => (uint)random.NextInt64(1L << (8 * width)))
                .Distinct()
                .Order(),
        ];
        int[] classOf = [.. Enumerable.Range(0, symbols.Length)];
        return new BlockCode(width, symbols, classOf, [.. Enumerable.Range(0, treeCount).Select(RandomTree)]);

        Place[] RandomTree(int type)
        {
            Place[] places =
            [
                .. classOf.Select(rank => new Place(
                    random.Next(1 + Math.Min(deepest, 2 * rank)),
                    random.Next(2) * random.Next(treeCount)
                )),
            ];
            while (Record.Exception(() => new CanonicalTree(type, places, classOf)) is MarkovPolytopeException)
            {
                int shortest = places.Min(place => place.Length);
                places = Array.ConvertAll(places, place =>
                    place.Length <= shortest + 2 && random.Next(4) > 0
                        ? place with
                        {
                            Length = place.Length + 1,
                        }
                        : place
                );
            }

            return places;
        }
    }

    private static byte[] FileOf(byte[] stored, byte[] data)
    {
        var header = BlockHeader.Of(BlockKind.NewCode, data.Length, stored.Length);
        byte[] start = [.. ContainerFormat.FileHeader, .. new byte[header.HeaderSize], .. stored];
        header.Write(start.AsSpan(ContainerFormat.FileHeader.Length));
        uint checksum = Crc32C.Append(0, start, data);
        return
        [
            .. start,
            .. BitConverter.GetBytes(checksum),
            0,
            .. BitConverter.GetBytes(Crc32C.Append(checksum, [0])),
        ];
    }
}
