using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// The heights of rows over one x, in doubles. Most of a solve is spent here, so the arrays are read unchecked: a row's
/// entries and targets were checked when the rows were built.
/// </summary>
internal readonly ref struct Heights
{
    private readonly ReadOnlySpan<double> costs;
    private readonly ref int starts;
    private readonly ref int targets;
    private readonly ref double probabilities;
    private readonly ref double x;
    private readonly double factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Heights(StateRows rows, double[] point, double factor = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(point.Length, rows.TypeCount);
        Debug.Assert(rows.Starts.Length > rows.Count && rows.Targets.Length >= rows.EntryCount, "The rows are whole.");
        costs = rows.Costs;
        starts = ref MemoryMarshal.GetArrayDataReference(rows.Starts);
        targets = ref MemoryMarshal.GetArrayDataReference(rows.Targets);
        probabilities = ref MemoryMarshal.GetArrayDataReference(rows.Probabilities);
        x = ref MemoryMarshal.GetArrayDataReference(point);
        this.factor = factor;
    }

    /// <summary>A row's cost and its expected change from the value <paramref name="own"/>, without its weight's term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int row, double own) => costs[row] + (factor * Change(row, own));

    /// <summary>Σ p·(x − own) over a row that exists. Differences come first, since x can dwarf them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(int row, double own)
    {
        double change = 0;
        for (nint entry = Unsafe.Add(ref starts, row), end = Unsafe.Add(ref starts, row + 1); entry < end; entry++)
        {
            change += Unsafe.Add(ref probabilities, entry) * (Unsafe.Add(ref x, Unsafe.Add(ref targets, entry)) - own);
        }

        return change;
    }
}
