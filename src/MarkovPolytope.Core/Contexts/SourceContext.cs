using System.Numerics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Contexts;

/// <summary>What a source remembers at some moment, and the symbols that may come next.</summary>
public sealed class SourceContext
{
    /// <param name="name">The context's name.</param>
    /// <param name="source">Its symbols and their weights.</param>
    /// <param name="nextOf">Gives the index of the context that follows a symbol.</param>
    internal SourceContext(string name, AifvSource source, Func<object, int> nextOf) =>
        (Name, Source, Next) = (name, source, [.. source.Symbols.Select(nextOf)]);

    /// <summary>A state of a chain, or the commonest of the runs of symbols that lead here.</summary>
    public string Name { get; }

    /// <summary>The symbols that may come next, with their weights and their entropy.</summary>
    public AifvSource Source { get; }

    /// <summary>For each of those symbols, the index of the context that follows it.</summary>
    public IReadOnlyList<int> NextContexts => ResultList.Of(Next);

    internal int[] Next { get; }

    internal int[] HuffmanLengths =>
        field ??= [
            .. HuffmanLevels
                .LeavesByLevel<BigInteger>(Source.WholeWeights)
                .SelectMany((count, level) => Enumerable.Repeat(level, count)),
        ];

    /// <inheritdoc/>
    public override string ToString() => Name;
}
