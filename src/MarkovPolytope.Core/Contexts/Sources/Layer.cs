using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Contexts.Sources;

/// <summary>The contexts that remember a sample's last few symbols.</summary>
/// <remarks>
/// A context must follow from the one before it and one symbol, so histories cannot be merged at will. A <i>cell</i> is
/// a context of the layer below and the symbol that came in it. A context of this layer is a cluster of cells that all
/// lead to one context below, its <i>parent</i>. The next context is then that of the cell of the parent and the symbol.
/// </remarks>
internal sealed class Layer
{
    private readonly int symbolCount;

    /// <summary>The layer of one context, which remembers nothing.</summary>
    public Layer(int[] counts)
    {
        (symbolCount, Entries) = (counts.Length, new int[counts.Length]);
        Contexts = [new(0, [], [.. Enumerable.Range(0, counts.Length)], counts)];
    }

    /// <param name="below">The layer that remembers one symbol less.</param>
    /// <param name="contexts">Clusters of its <see cref="CountCells"/>, commonest first.</param>
    public Layer(Layer below, Cluster[] contexts)
    {
        (Below, Contexts, Order, symbolCount) = (below, contexts, below.Order + 1, below.symbolCount);
        var commonest = new int[below.Contexts.Length];
        for (int context = contexts.Length - 1; context >= 0; context--)
        {
            commonest[contexts[context].Parent] = context;
        }

        Entries = new int[below.Contexts.Length * symbolCount];
        for (int cell = 0; cell < Entries.Length; cell++)
        {
            Entries[cell] = commonest[below.Next(cell / symbolCount, cell % symbolCount)];
        }

        for (int context = 0; context < contexts.Length; context++)
        {
            Array.ForEach(contexts[context].Cells, cell => Entries[cell] = context);
        }
    }

    public Layer? Below { get; }

    public int Order { get; }

    public Cluster[] Contexts { get; }

    /// <summary>The context of each cell. One that the sample lacks has the commonest context that it may.</summary>
    public int[] Entries { get; }

    /// <summary>The contexts of all the layers below.</summary>
    public int CountBelow => Below is null ? 0 : Below.Contexts.Length + Below.CountBelow;

    public double Bits => Contexts.Sum(context => context.Bits);

    public int Next(int context, int rank) => Enter(Contexts[context].Parent, rank);

    /// <summary>The context that follows a context of the layer below and a symbol.</summary>
    public int Enter(int below, int rank) => Entries[(below * symbolCount) + rank];

    /// <summary>The ranks of the symbols that most often lead to a context, the oldest first.</summary>
    public IEnumerable<int> HistoryOf(int context) =>
        Below is null
            ? []
            : Below
                .HistoryOf(Contexts[context].Cells[0] / symbolCount)
                .Append(Contexts[context].Cells[0] % symbolCount);

    /// <summary>The cells for the layer above, with the symbols that follow each in a sample that is read as a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cluster[] CountCells(ushort[] sample, CancellationToken cancellation)
    {
        const int SymbolsBetweenChecks = 1 << 20;
        var (context, cell, seen) = (0, 0, new Dictionary<long, int>());
        for (long at = -1 - Order; at < sample.Length; at++)
        {
            int rank = sample[at >= 0 ? at : (at + ((Order + 1L) * sample.Length)) % sample.Length];
            if (at >= 0)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(seen, ((long)cell * symbolCount) + rank, out _)++;
            }

            if (at % SymbolsBetweenChecks == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            (cell, context) = ((context * symbolCount) + rank, Next(context, rank));
        }

        long[] keys = [.. seen.Keys];
        Array.Sort(keys);
        var cells = new List<Cluster>();
        for (int start = 0, end = 1; start < keys.Length; start = end++)
        {
            int own = (int)(keys[start] / symbolCount);
            while (end < keys.Length && keys[end] / symbolCount == own)
            {
                end++;
            }

            long[] run = keys[start..end];
            cells.Add(
                new(
                    Next(own / symbolCount, own % symbolCount),
                    [own],
                    Array.ConvertAll(run, key => (int)(key % symbolCount)),
                    Array.ConvertAll(run, key => seen[key])
                )
            );
        }

        return [.. cells];
    }
}
