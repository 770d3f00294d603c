using MarkovPolytope.Aifv;

namespace MarkovPolytope.Contexts.Sources;

/// <summary>Learns a source from a sample, within a budget of contexts.</summary>
/// <remarks>
/// The sample is read as a loop, so that each context's long-run share is exactly its share of the sample. A message may
/// begin anywhere in it. Unless some context can serve as the start of them all, the layers below the top one serve the
/// first symbols, and count against the budget.
/// </remarks>
internal sealed class SampleSource(
    AifvSource symbols,
    ushort[] sample,
    ContextOptions options,
    CancellationToken cancellation
)
{
    // How many times more contexts a layer has than the one below. Which is best depends on the sample.
    private static readonly int[] Growths = [1, 3, 8];

    private readonly Layer bottom = new([.. symbols.WholeWeights.Select(count => (int)count)]);
    private readonly Dictionary<Layer, Cluster[]> cellsAbove = [];
    private readonly Dictionary<(Layer, int), Layer> layersAbove = [];

    /// <param name="symbols">The sample's symbols, weighted by their counts.</param>
    /// <param name="sample">The sample, as their ranks.</param>
    /// <param name="options">The order and the budget.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ContextSource Of(
        AifvSource symbols,
        ushort[] sample,
        ContextOptions options,
        CancellationToken cancellation
    )
    {
        ContextSource.CheckOrder(options.Order);
        if (options.ContextCount is < 1 or > ContextSource.MaxContextCount)
        {
            throw ContextErrors.InvalidContextOption.With(
                $"The count of contexts must be from 1 to {ContextSource.MaxContextCount:N0}, not {options.ContextCount}."
            );
        }

        ContextSource.CheckSize(1, symbols.Count, 0);
        var learner = new SampleSource(symbols, sample, options, cancellation);
        return learner.SourceOf(learner.BestLayer());
    }

    private Layer BestLayer()
    {
        Layer best = bottom;
        for (int order = 1; order <= options.Order; order++)
        {
            foreach (int growth in order == 1 ? Growths[..1] : Growths)
            {
                Layer below = bottom;
                while (below.Order < order - 1)
                {
                    below = Above(below, (int)(options.ContextCount / Math.Pow(growth, order - 1 - below.Order)));
                }

                // Of two that predict alike, the deeper is what was asked for.
                best =
                    TopAbove(below) is { } top && top.Bits <= best.Bits + (top.Order > best.Order ? 1e-6 : 0)
                        ? top
                        : best;
            }
        }

        return best;
    }

    /// <summary>Null if the budget has no room for it beside the layers that must serve the first symbols.</summary>
    private Layer? TopAbove(Layer below)
    {
        var merging = new Merging(CellsAbove(below), symbols.Count, cancellation);
        var top = new Layer(below, merging.DownTo(options.ContextCount));
        if (StartIn(top) >= 0)
        {
            return top;
        }

        int room = options.ContextCount - top.CountBelow;
        return room >= below.Contexts.Length ? new Layer(below, merging.DownTo(room)) : null;
    }

    private Layer Above(Layer below, int count) =>
        layersAbove.TryGetValue((below, count), out Layer? known)
            ? known
            : layersAbove[(below, count)] = new(
                below,
                new Merging(CellsAbove(below), symbols.Count, cancellation).DownTo(count)
            );

    private Cluster[] CellsAbove(Layer below) =>
        cellsAbove.TryGetValue(below, out Cluster[]? known)
            ? known
            : cellsAbove[below] = below.CountCells(sample, cancellation);

    /// <summary>A context from which every part of the sample can be encoded, or −1.</summary>
    private int StartIn(Layer top)
    {
        Layer[] layers = LayersUpTo(top);
        var tried = new Dictionary<(int, int, int), bool>();
        return options.AllPairs
            ? 0
            : Enumerable.Range(0, top.Contexts.Length).FirstOrDefault(context => StandsIn(context, 0, 0), -1);

        bool StandsIn(int context, int order, int opening) =>
            order == top.Order
            || (
                tried.TryGetValue((context, order, opening), out bool known)
                    ? known
                    : tried[(context, order, opening)] = Array.TrueForAll(layers[order].Contexts[opening].Ranks, rank =>
                        Array.BinarySearch(top.Contexts[context].Ranks, rank) >= 0
                        && StandsIn(top.Next(context, rank), order + 1, layers[order + 1].Enter(opening, rank))
                    )
            );
    }

    private static Layer[] LayersUpTo(Layer top) => top.Below is null ? [top] : [.. LayersUpTo(top.Below), top];

    private ContextSource SourceOf(Layer top)
    {
        ContextSource.CheckSize(
            top.Contexts.Length,
            symbols.Count,
            options.AllPairs ? (long)top.Contexts.Length * symbols.Count : 0
        );
        var contexts = new ContextList(symbols);
        int start = StartIn(top);
        Layer[] layers = start < 0 ? LayersUpTo(top) : [top];
        foreach (var (layer, above) in layers.Zip([.. layers[1..], top]))
        {
            int firstAbove = contexts.Count + (layer == top ? 0 : layer.Contexts.Length);
            for (int index = 0; index < layer.Contexts.Length; index++)
            {
                int entry = layer == top ? top.Contexts[index].Parent : index;
                contexts.Add(
                    NameOf(layer, index, layer != top),
                    [
                        .. WeightsOf(layer.Contexts[index])
                            .Select(pair => new Emission(
                                pair.Rank,
                                pair.Weight,
                                firstAbove + above.Enter(entry, pair.Rank)
                            )),
                    ]
                );
            }
        }

        return contexts.Build(options.Order, Math.Max(0, start));
    }

    /// <summary>The symbols that a context never had weigh less than one occurrence in all.</summary>
    private IEnumerable<(int Rank, Fraction Weight)> WeightsOf(Cluster context)
    {
        var unseen = new Fraction(1, symbols.Count);
        return context
            .Ranks.Zip(context.Counts, (rank, count) => (rank, (Fraction)count))
            .Concat(
                options.AllPairs
                    ? Enumerable.Range(0, symbols.Count).Except(context.Ranks).Select(rank => (rank, unseen))
                    : []
            );
    }

    /// <summary>Such as "th", or "th +3" if three more cells were merged into it.</summary>
    private string NameOf(Layer layer, int context, bool isOpening)
    {
        string[] history = [.. layer.HistoryOf(context).Select(rank => VisibleText.Symbol(symbols.Symbols[rank]))];
        string name = string.Join(Array.TrueForAll(history, symbol => symbol.Length == 1) ? "" : " ", history);
        name +=
            layer.Contexts[context].Cells.Length > 1
                ? FormattableString.Invariant($" +{layer.Contexts[context].Cells.Length - 1}")
                : "";
        return isOpening ? $"{ContextList.StartName} {name}".TrimEnd()
            : history.Length == 0 ? ContextList.AnyName
            : name;
    }
}
