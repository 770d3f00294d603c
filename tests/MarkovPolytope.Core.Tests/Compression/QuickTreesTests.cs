using MarkovPolytope.Aifv;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Tests.Compression;

public sealed class QuickTreesTests
{
    [Fact]
    public void Quick_trees_are_valid_for_any_counts()
    {
        var random = new Random(1);
        for (int round = 0; round < DamageTests.Rounds; round++)
        {
            int[] falling = RandomCounts(random);
            TreeShape[] shapes = QuickTrees.Of(falling, falling.Sum(), 2 + (round % 2));
            int[] ranks = [.. Enumerable.Range(0, falling.Length)];
            Assert.All(shapes, shape => Assert.Equal(falling.Length, shape.Slots.Sum(slot => slot.Count)));

            // Laying out a tree fails if its words do not fit.
            var code = BlockCode.FromShapes(2, Array.ConvertAll(ranks, rank => (uint)rank), ranks, shapes);
            Assert.Equal(shapes.Length, code.Book.Trees.Length);
        }
    }

    [Fact]
    public void A_shortened_tree_keeps_to_its_limit_and_to_Krafts_inequality()
    {
        const int Limit = 11;
        var random = new Random(2);
        for (int round = 0; round < DamageTests.Rounds; round++)
        {
            int[] falling = RandomCounts(random);
            if (Huffman.ShapeOf<int>(falling) is { Slots: [.., { Level: > Limit }] } huffman)
            {
                var slots = QuickTrees.Shortened(huffman, falling, Limit).Slots;
                Assert.Equal(falling.Length, slots.Sum(slot => slot.Count));
                Assert.All(slots, slot => Assert.InRange(slot.Level, 1, Limit));
                Assert.InRange(slots.Sum(slot => slot.Count << (Limit - slot.Level)), 1, 1 << Limit);
            }
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.7)]
    [InlineData(0.9)]
    public void Two_quick_trees_come_within_half_a_percent_of_the_optimum(double ratio)
    {
        byte[] data = Packing.Geometric(new Random(3), 50_000, ratio);
        var counts = SymbolCounts.OfBytes([
            .. Enumerable.Range(0, 256).Select(value => data.AsSpan().Count((byte)value)),
        ]);
        int[] byRank = [.. Enumerable.Range(0, counts.Counts.Length).OrderByDescending(index => counts.Counts[index])];
        TreeShape[] shapes = QuickTrees.Of([.. counts.Counts.OrderDescending()], data.Length, 2);
        double bits = 8 * BlockCode.FromShapes(1, counts.Symbols, byRank, shapes).ExpectedSize(counts) / data.Length,
            optimum = AifvCode.Design(AifvSource.FromBytes(data), 2).Cost;

        // The expected size is itself an estimate, so it can fall just short.
        Assert.InRange(bits / optimum, 0.999, 1.005);
    }

    /// <summary>Counts from even to steep, with many ties.</summary>
    private static int[] RandomCounts(Random random)
    {
        int symbolCount = random.Next(1, 321 >> random.Next(7));
        double spread = 20 * random.NextDouble(),
            bend = 0.2 + (8 * random.NextDouble());
        return
        [
            .. Enumerable
                .Range(0, symbolCount)
                .Select(_ => (int)Math.Pow(2, spread * Math.Pow(random.NextDouble(), bend)))
                .OrderDescending(),
        ];
    }
}
