using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// The heights of listed states over one x. Most of a solve is spent here, so the arrays are read unchecked: a row's
/// entries and targets were checked when the rows were built.
/// </summary>
internal readonly ref struct Heights
{
    private readonly ReadOnlySpan<double> costs;
    private readonly ref int starts;
    private readonly ref int targets;
    private readonly ref double probabilities;
    private readonly ref double x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Heights(StateRows rows, double[] point)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, rows.TypeCount);
        Debug.Assert(rows.Starts.Length > rows.Count && rows.Targets.Length >= rows.EntryCount, "The rows are whole.");
        costs = rows.Costs;
        starts = ref MemoryMarshal.GetArrayDataReference(rows.Starts);
        targets = ref MemoryMarshal.GetArrayDataReference(rows.Targets);
        probabilities = ref MemoryMarshal.GetArrayDataReference(rows.Probabilities);
        x = ref MemoryMarshal.GetArrayDataReference(point);
    }

    /// <summary>The height of a row whose type has the x <paramref name="own"/>. Differences come first, since x can dwarf them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int row, double own)
    {
        double height = costs[row];
        for (nint entry = Unsafe.Add(ref starts, row), end = Unsafe.Add(ref starts, row + 1); entry < end; entry++)
        {
            height += Unsafe.Add(ref probabilities, entry) * (Unsafe.Add(ref x, Unsafe.Add(ref targets, entry)) - own);
        }

        return height;
    }
}
