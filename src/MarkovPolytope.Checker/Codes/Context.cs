namespace MarkovPolytope.Checker;

/// <summary>A state of a source: the weights of the symbols that may come next, and the context after each.</summary>
internal sealed record Context(BigInteger[] Weights, int[] Next)
{
    public BigInteger Total { get; } = Weights.Aggregate(BigInteger.Zero, Work.Plus);

    public int Count => Weights.Length;

    /// <summary>The contexts of a source. A source without memory has one.</summary>
    public static Context[] Read(Field source)
    {
        Context[] contexts = source.List(context =>
        {
            context.Only("name", "symbols", "weights", "next").Find("name")?.Text();
            int count = context["symbols"].List(symbol => symbol.Text()).Length;
            return new Context(
                context["weights"].List(weight => weight.Natural(), count),
                context.Find("next")?.Indices(source.Count, count) ?? new int[count]
            );
        });
        Refutation.Unless(
            contexts.Length > 0 && contexts.All(context => context.Total > 0),
            $"The source has nothing to send."
        );
        return contexts;
    }
}
