namespace MarkovPolytope.Compression.Container;

/// <summary>The symbols of a block, in rising order, and how often each occurs.</summary>
internal sealed record SymbolCounts(int Width, uint[] Symbols, int[] Counts, int Total)
{
    private static readonly double[] SmallProducts =
    [
        0,
        .. Enumerable.Range(1, 1023).Select(count => count * Math.Log(count)),
    ];

    /// <summary>The bytes that an ideal code would take.</summary>
    public double IdealSize { get; } = IdealSizeOf(Counts);

    /// <summary>Roughly the bytes that a table for one tree would take.</summary>
    public double TableSize => 10 + (Symbols.Length * (Width == 1 ? 0.5 : 0.9));

    public static SymbolCounts OfBytes(ReadOnlySpan<int> histogram)
    {
        var symbols = new uint[histogram.Length - histogram.Count(0)];
        var counts = new int[symbols.Length];
        int total = 0;
        for (int value = 0, found = 0; found < symbols.Length; value++)
        {
            (symbols[found], counts[found]) = ((uint)value, histogram[value]);
            found += histogram[value] > 0 ? 1 : 0;
            total += histogram[value];
        }

        return new SymbolCounts(1, symbols, counts, total);
    }

    public static double IdealSizeOf(ReadOnlySpan<int> counts)
    {
        double total = 0,
            sum = 0;
        foreach (int count in counts)
        {
            total += count;
            sum += count < SmallProducts.Length ? SmallProducts[count] : count * Math.Log(count);
        }

        return total == 0 ? 0 : ((total * Math.Log(total)) - sum) / (8 * Math.Log(2));
    }
}
