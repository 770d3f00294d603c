using MarkovPolytope.Aifv;

namespace MarkovPolytope.Contexts.Sources;

/// <summary>A symbol, by its rank among all the symbols, with its weight in some context and the context that follows.</summary>
internal sealed record Emission(int Rank, Fraction Weight, int Next);

/// <summary>Gathers contexts, and makes a source of them.</summary>
internal sealed class ContextList(AifvSource symbols)
{
    /// <summary>The name of the one context of a source without memory.</summary>
    public const string AnyName = "(any)";

    /// <summary>The name of a context that only serves the first symbol of a message.</summary>
    public const string StartName = "(start)";

    private readonly List<(string Name, Emission[] Emissions)> contexts = [];
    private readonly HashSet<string> names = [];

    public int Count => contexts.Count;

    public void Add(string name, Emission[] emissions)
    {
        while (!names.Add(name))
        {
            name += "'";
        }

        contexts.Add((name, emissions));
    }

    /// <summary>Puts the start first, and keeps the others in their order.</summary>
    public ContextSource Build(int order, int start)
    {
        ContextSource.CheckSize(Count, symbols.Count, contexts.Sum(context => (long)context.Emissions.Length));
        return new(
            symbols,
            order,
            [.. contexts.Where((_, index) => index != start).Prepend(contexts[start]).Select(Make)]
        );

        SourceContext Make((string Name, Emission[] Emissions) context)
        {
            var next = context.Emissions.ToDictionary(
                emission => symbols.Symbols[emission.Rank],
                emission => emission.Next
            );
            var source = new AifvSource(
                symbols.SymbolKind,
                context.Emissions.Select(emission =>
                    KeyValuePair.Create(symbols.Symbols[emission.Rank], emission.Weight)
                )
            );
            return new(context.Name, source, symbol =>
                next[symbol] == start ? 0 : next[symbol] + (next[symbol] < start ? 1 : 0)
            );
        }
    }
}
