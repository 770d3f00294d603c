using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>A listed problem's transitions backward: for each type, the rows that can move to it.</summary>
internal sealed class Inflows
{
    private readonly int[] starts;
    private readonly int[] sources;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Inflows(StateRows rows)
    {
        Rows = rows;
        (starts, sources, TypeOf) = (new int[rows.TypeCount + 2], new int[rows.EntryCount], new int[rows.Count]);
        foreach (int target in rows.Targets.AsSpan(0, rows.EntryCount))
        {
            starts[target + 2]++;
        }

        RunningTotals.Accumulate(starts);
        for (int type = 0, row = 0; type < rows.TypeCount; type++)
        {
            for (; row < rows.FirstRows[type + 1]; row++)
            {
                TypeOf[row] = type;
                foreach (int target in rows.TargetsOf(row))
                {
                    sources[starts[target + 1]++] = row;
                }
            }
        }
    }

    public StateRows Rows { get; }

    /// <summary>The type that each row is a state of.</summary>
    public int[] TypeOf { get; }

    public ReadOnlySpan<int> RowsInto(int type) => sources.AsSpan(starts[type], starts[type + 1] - starts[type]);
}
