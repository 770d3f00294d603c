using System.Diagnostics;
using System.Numerics;

namespace MarkovPolytope.Aifv.Search;

/// <summary>A partly built tree. Its costs are measured from the cost of the tree to beat.</summary>
internal struct Partial
{
    public Signature Signature;

    /// <summary>The last entry of the <see cref="Trail"/> that led here.</summary>
    public int Step;

    /// <summary>The symbols put in the last slot that are not yet on the trail.</summary>
    public int Unrecorded;

    /// <summary>The cost of the placed symbols.</summary>
    public double Cost;

    /// <summary>At most the cost of any completion.</summary>
    public double Bound;
}

/// <summary>The partial trees that have reached one slot, one for each signature.</summary>
internal sealed class Layer
{
    private Partial[] partials = new Partial[16];

    // Open addressing; an entry is an index into partials, plus 1. Only the first `mask + 1` are in use.
    private int[] table = new int[32];
    private int mask = 31;
    private double[] bounds = [];

    public int Count { get; private set; }

    public Span<Partial> Partials => partials.AsSpan(0, Count);

    public void Clear(int expected)
    {
        Count = 0;
        ResetTable(expected);
    }

    /// <summary>The entry with this signature. If it is new, the caller fills in the rest.</summary>
    public ref Partial FindOrAdd(in Signature signature, out bool isNew)
    {
        if (2 * Count > mask)
        {
            Reindex(2 * Count);
        }

        Debug.Assert(Count < mask, "An empty entry ends every probe.");
        int at = (int)signature.Hash() & mask;
        for (; table[at] != 0; at = (at + 1) & mask)
        {
            if (partials[table[at] - 1].Signature.SameAs(signature))
            {
                isNew = false;
                return ref partials[table[at] - 1];
            }
        }

        if (Count == partials.Length)
        {
            Array.Resize(ref partials, 2 * Count);
        }

        isNew = true;
        partials[Count].Signature = signature;
        table[at] = ++Count;
        return ref partials[Count - 1];
    }

    /// <summary>Keeps the <paramref name="width"/> lowest bounds, and returns the lowest bound dropped.</summary>
    public double Narrow(int width)
    {
        bounds = bounds.Length < Count ? new double[partials.Length] : bounds;
        for (int i = 0; i < Count; i++)
        {
            bounds[i] = partials[i].Bound;
        }

        Array.Sort(bounds, 0, Count);
        double cutoff = bounds[width];
        DropFrom(cutoff, tiesKept: width - Array.IndexOf(bounds, cutoff));
        Debug.Assert(Count == width, "Ties at the cutoff fill the width exactly.");
        Reindex(Count);
        return cutoff;
    }

    /// <summary>Drops the bounds at or above the cutoff, and returns the lowest of them. Nothing may be added afterwards.</summary>
    public double DropFrom(double cutoff, int tiesKept = 0)
    {
        double lowest = double.PositiveInfinity;
        int kept = 0;
        foreach (ref Partial partial in Partials)
        {
            if (partial.Bound < cutoff || (partial.Bound == cutoff && tiesKept-- > 0))
            {
                partials[kept++] = partial;
            }
            else
            {
                lowest = Math.Min(lowest, partial.Bound);
            }
        }

        Count = kept;
        return lowest;
    }

    private void Reindex(int expected)
    {
        ResetTable(expected);
        for (int i = 0; i < Count; i++)
        {
            int at = (int)partials[i].Signature.Hash() & mask;
            while (table[at] != 0)
            {
                at = (at + 1) & mask;
            }

            table[at] = i + 1;
        }
    }

    private void ResetTable(int expected)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)((3 * expected) + 16));
        table = size > table.Length ? new int[size] : table;
        Array.Clear(table, 0, size);
        mask = size - 1;
    }
}
