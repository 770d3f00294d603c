using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;
using MarkovPolytope.Contexts.Sources;

namespace MarkovPolytope.Contexts;

/// <summary>A source with memory: each context gives its symbols their weights, and names the context after each.</summary>
public sealed class ContextSource : IEquatable<ContextSource>
{
    internal const int MaxOrder = 8;
    internal const int MaxContextCount = 4_096;
    internal const int MaxSymbolCount = 4_096;
    internal const int MaxPairCount = 1 << 20;

    /// <param name="symbols">All the symbols, weighted as if there were no memory.</param>
    /// <param name="order">See <see cref="Order"/>.</param>
    /// <param name="contexts">The contexts, the start first. They have only those symbols, and lead only to each other.</param>
    internal ContextSource(AifvSource symbols, int order, SourceContext[] contexts)
    {
        CheckSize(contexts.Length, symbols.Count, contexts.Sum(context => (long)context.Source.Count));
        (Symbols, Order, Contexts) = (symbols, order, ResultList.Of(contexts));
        if (
            symbols.Symbols.Except(contexts.SelectMany(context => context.Source.Symbols)).FirstOrDefault() is
            { } unused
        )
        {
            throw ContextErrors.InvalidContext.With($"No context has the symbol {VisibleText.QuoteSymbol(unused)}.");
        }

        RequireOneClass();
        ChainAnalysis<double> chain = Analyse(Array.ConvertAll(contexts, context => context.Source.Entropy));
        (Entropy, Shares) = (chain.Cost, chain.Distribution);
    }

    /// <summary>The contexts. A message starts in the first.</summary>
    public IReadOnlyList<SourceContext> Contexts { get; }

    /// <summary>How many symbols before it a symbol may depend on.</summary>
    public int Order { get; }

    /// <summary>All the symbols, weighted by how often they occur in any context.</summary>
    public AifvSource Symbols { get; }

    /// <summary>The entropy of a symbol given its context, in bits.</summary>
    public double Entropy { get; }

    /// <summary>The long-run share of each context.</summary>
    internal double[] Shares { get; }

    internal int UnseenPairCount => Contexts.Sum(context => Symbols.Count - context.Source.Count);

    /// <summary>The source whose symbols are the names of the states that a chain without choices moves to.</summary>
    public static ContextSource FromChain(ListedProblem chain)
    {
        ArgumentNullException.ThrowIfNull(chain);
        return ChainSource.Of(chain);
    }

    /// <summary>Learns a source of bytes from a sample, which is read as a loop.</summary>
    public static ContextSource FromBytes(
        ReadOnlySpan<byte> sample,
        ContextOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        AifvSource symbols = AifvSource.FromBytes(sample);
        ushort[] rankOf = [.. Enumerable.Range(0, 256).Select(value => (ushort)symbols.RankOf((byte)value))];
        var ranks = new ushort[sample.Length];
        for (int at = 0; at < ranks.Length; at++)
        {
            ranks[at] = rankOf[sample[at]];
        }

        return SampleSource.Of(symbols, ranks, options ?? new(), cancellation);
    }

    /// <summary>Learns a source of bytes or 16-bit numbers from a stream of up to 1 GiB, which is read as a loop.</summary>
    public static ContextSource FromSample(
        Stream sample,
        SampleType type,
        bool isBigEndian = false,
        ContextOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        const int MostBytes = 1 << 30;
        ArgumentNullException.ThrowIfNull(sample);
        using var copy = new MemoryStream();
        var piece = new byte[1 << 16];
        for (int length; (length = sample.Read(piece)) > 0; copy.Write(piece, 0, length))
        {
            if (copy.Length + length > MostBytes)
            {
                throw ContextErrors.ContextSourceTooLarge.With(
                    $"A sample for contexts is held in memory, and may have {MostBytes >> 30} GiB. Give a part of it."
                );
            }
        }

        copy.Position = 0;
        AifvSource symbols = AifvSource.FromSample(copy, type, isBigEndian);
        var (ranks, count) = (new ushort[copy.Length / (type == SampleType.Byte ? 1 : 2)], 0);
        copy.Position = 0;
        foreach (ReadOnlyMemory<int> values in new SampleFormat(type, isBigEndian).Pieces(copy))
        {
            symbols.Values.ToRanks(values.Span).CopyTo(ranks, count);
            count += values.Length;
        }

        return SampleSource.Of(symbols, ranks, options ?? new(), cancellation);
    }

    /// <summary>Learns a source of characters from a text, which is read as a loop.</summary>
    public static ContextSource FromText(
        string sample,
        ContextOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        AifvSource symbols = AifvSource.FromText(sample);
        return SampleSource.Of(
            symbols,
            [.. MessageSymbols.RanksOfText(symbols, sample)],
            options ?? new(),
            cancellation
        );
    }

    /// <summary>Learns a source of tokens from a list of them, which is read as a loop.</summary>
    public static ContextSource FromTokens(
        IEnumerable<string> sample,
        ContextOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        string[] tokens = [.. sample];
        AifvSource symbols = AifvSource.FromWeights(
            tokens.GroupBy(token => token, (token, all) => KeyValuePair.Create<string, Fraction>(token, all.Count()))
        );
        return SampleSource.Of(symbols, MessageSymbols.RanksOfTokens(symbols, tokens), options ?? new(), cancellation);
    }

    /// <summary>Learns a source of whole numbers from a list of them, which is read as a loop.</summary>
    public static ContextSource FromNumbers(
        ReadOnlySpan<int> sample,
        ContextOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        AifvSource symbols = AifvSource.FromNumbers(sample);
        return SampleSource.Of(symbols, symbols.Values.ToRanks(sample), options ?? new(), cancellation);
    }

    /// <summary>A source of one context, which remembers nothing.</summary>
    public static ContextSource WithoutMemory(AifvSource symbols)
    {
        ArgumentNullException.ThrowIfNull(symbols);
        return new(symbols, 0, [new(ContextList.AnyName, symbols, _ => 0)]);
    }

    /// <summary>Whether both have the same symbols and contexts, in the same order.</summary>
    public bool Equals(ContextSource? other) =>
        other is not null
        && (Order, Contexts.Count) == (other.Order, other.Contexts.Count)
        && Symbols.Equals(other.Symbols)
        && Contexts
            .Zip(other.Contexts, (a, b) =>
                a.Name == b.Name && a.Source.Equals(b.Source) && a.Next.SequenceEqual(b.Next)
            )
            .All(same => same);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ContextSource);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Symbols, Contexts.Count);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Symbols} in {Contexts.Count} {(Contexts.Count == 1 ? "context" : "contexts")}");

    internal static int CheckOrder(int order) =>
        order is >= 0 and <= MaxOrder
            ? order
            : throw ContextErrors.InvalidContextOption.With($"The order must be from 0 to {MaxOrder}, not {order}.");

    internal static void CheckSize(int contextCount, int symbolCount, long pairCount)
    {
        if (contextCount > MaxContextCount || symbolCount > MaxSymbolCount || pairCount > MaxPairCount)
        {
            FormattableString size =
                symbolCount > MaxSymbolCount ? $"{symbolCount:N0} symbols"
                : contextCount > MaxContextCount ? (FormattableString)$"{contextCount:N0} contexts"
                : $"{pairCount:N0} pairs";
            throw ContextErrors.ContextSourceTooLarge.With(
                $"A source with memory may have {MaxSymbolCount:N0} symbols, {MaxContextCount:N0} contexts and {MaxPairCount:N0} pairs of the two. This one has {size}."
            );
        }
    }

    /// <summary>The chain of the contexts, which no code changes, with a cost for each.</summary>
    internal ChainAnalysis<double> Analyse(double[] costs) =>
        ChainAnalyser.Analyse<double>([
            .. Contexts.Select(
                (context, index) =>
                    (
                        TreeRow.Of(context.Source, new int[context.Next.Length], context.Next) with
                        {
                            Cost = costs[index],
                        }
                    ).AsState(index, context.Name, Contexts.Count)
            ),
        ]);

    /// <summary>A source that can end up in either of two sets of contexts has no one long-run cost.</summary>
    private void RequireOneClass()
    {
        int[][] targets = [.. Contexts.Select(context => context.Next.Distinct().ToArray())];
        if (Array.IndexOf(Graphs.Distances(targets, [0]), -1) is >= 0 and int unreached)
        {
            throw ContextErrors.InvalidContext.With(
                $"Context {NameOf(unreached)} cannot be reached from the first, {NameOf(0)}."
            );
        }

        if (Graphs.ComponentsFromStart(targets).FindAll(IsClosed) is [var one, var other, ..])
        {
            throw ContextErrors.SourceSplits.With(
                $"The source never gets from {NameOf(one[0])} to {NameOf(other[0])} or back, so its cost depends on the start. Design a code for each part."
            );
        }

        bool IsClosed(int[] members) =>
            members.SelectMany(member => targets[member]).All(target => Array.BinarySearch(members, target) >= 0);

        string NameOf(int context) => VisibleText.Quote(Contexts[context].Name);
    }
}
