using MarkovPolytope.Compression.Container;
using MarkovPolytope.Compression.ContextBlocks;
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
        int width = random.Next(2) == 0 ? 1 : random.Next(2, 5),
            treeCount = random.Next(2) == 0 ? random.Next(1, 3) : random.Next(1, 9);
        AssertCoded(random, RandomCode(random, width, treeCount, random.Next(3) == 0 ? 45 : random.Next(2, 14)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void One_tree_is_coded_as_the_specification_says_however_often_its_long_words_occur(int seed)
    {
        // Each level down to some depth has one word. Below it all words are equally long, and may leave nodes unused.
        var random = new Random(seed);
        int depth = random.Next(4, 28),
            rest = random.Next(1, 8),
            count = depth + random.Next(1, 1 + (1 << rest));
        Place[] places = [.. Enumerable.Range(1, depth).Append(depth + rest).Select(length => new Place(length, 0))];
        int[] ranks = [.. Enumerable.Range(0, count)];
        AssertCoded(
            random,
            new BlockCode(
                1 + (seed % 4),
                Array.ConvertAll(ranks, rank => (uint)rank),
                Array.ConvertAll(ranks, rank => Math.Min(rank, depth)),
                [places]
            )
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_valid_table_of_contexts_is_coded_as_the_specification_says(int seed)
    {
        var random = new Random(seed);
        int treeCount = seed % 2 == 0 ? 1 : random.Next(2, 9),
            streamCount = random.Next(4, 20);
        BlockCode[] codes =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(_ => RandomCode(random, 1, treeCount, random.Next(2, 15)))
                .Where(code => code.Places.All(tree => tree.All(place => place.Length <= 14)))
                .Take(random.Next(1, 6)),
        ];
        var table = new ContextTable(codes, [.. Enumerable.Range(0, 256).Select(_ => random.Next(codes.Length))]);
        var data = new byte[random.Next(1, 4000)];
        for (int stream = 0; stream < streamCount; stream++)
        {
            uint[] symbols = codes[0].Symbols;
            foreach (ref byte symbol in data.AsSpan(ContainerFormat.StreamRange(data.Length, stream, streamCount)))
            {
                symbol = (byte)symbols[(int)(symbols.Length * Math.Pow(random.NextDouble(), 3))];
                symbols = codes[table.ContextOf[symbol]].Symbols;
            }
        }

        byte[] stored = new byte[50_000],
            output = new byte[data.Length];
        stored = stored[..ContextBlock.Write(table, null, data, stored, streamCount)];
        ContextBlock.Read(stored, output);
        AssertSame(data, output);
        AssertSame(data, new SpecifiedDecoder(FileOf(BlockKind.Contexts, stored, data)).Output);
    }

    private static void AssertCoded(Random random, BlockCode code)
    {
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
        int streamCount = random.Next(2) == 0 ? random.Next(4, 6) : random.Next(4, 20),
            size = code.Width == 1
                ? CodedBody.Write<byte>(code.Book.Encoder.Encode, data, [], body, streamCount)
                : CodedBody.Write<ushort>(
                    code.Book.Encoder.Encode,
                    ranks,
                    data.AsSpan(ranks.Length * code.Width),
                    body,
                    streamCount
                );
        byte[] stored = [.. code.Table, .. body[..size]],
            output = new byte[data.Length];

        ReadOnlySpan<byte> rest = stored;
        CodedBody.Read(CodeTable.Read(ref rest).Book, rest, output);
        AssertSame(data, output);
        AssertSame(data, new SpecifiedDecoder(FileOf(BlockKind.NewCode, stored, data)).Output);
    }

    /// <summary>Words are lengthened at random until they fit, so that most trees are nearly full.</summary>
    private static BlockCode RandomCode(Random random, int width, int treeCount, int deepest)
    {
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
}
