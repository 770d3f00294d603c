using System.Runtime.CompilerServices;

namespace MarkovPolytope.Channels.Search.Counts;

/// <summary>Linear relations between variables: each row's variable as a function of the columns' variables.</summary>
/// <remarks>A column's variable rests at a breakpoint of its cost, with a price. A row's lies in a segment of its cost.</remarks>
internal sealed class Tableau
{
    private double[] entries = [];
    private int stride;

    public int RowCount { get; private set; }

    public int ColumnCount { get; private set; }

    public Row[] Rows { get; private set; } = [];

    public Column[] Columns { get; private set; } = [];

    public int Size => RowCount * ColumnCount;

    public int Capacity => entries.Length;

    public Span<double> this[int row] => entries.AsSpan(row * stride, ColumnCount);

    public void Resize(int rowCount, int columnCount)
    {
        (RowCount, ColumnCount, stride) = (rowCount, columnCount, columnCount);
        entries = entries.Length >= Size ? entries : new double[Size];
        Rows = Rows.Length >= rowCount ? Rows : new Row[rowCount];
        Columns = Columns.Length >= columnCount ? Columns : new Column[columnCount];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(Tableau other)
    {
        Resize(other.RowCount, other.ColumnCount);
        Array.Copy(other.Rows, Rows, RowCount);
        Array.Copy(other.Columns, Columns, ColumnCount);
        for (int row = 0; row < RowCount; row++)
        {
            other[row].CopyTo(this[row]);
        }
    }

    /// <summary>Changes a column's variable by an amount, and the rows' variables with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(int column, double amount)
    {
        var (rows, table) = (Rows, entries);
        for (int row = 0, at = column; row < RowCount; row++, at += stride)
        {
            rows[row].Value += table[at] * amount;
        }
    }

    /// <summary>Solves a row for a column's variable, and puts that into the other rows.</summary>
    /// <returns>How many entries changed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Exchange(int row, int column)
    {
        Span<double> solved = this[row];
        double inverse = 1 / solved[column];
        solved[column] = -1;
        for (int at = 0; at < solved.Length; at++)
        {
            solved[at] *= -inverse;
        }

        int changed = 1;
        for (int other = 0; other < RowCount; other++)
        {
            ref double entry = ref entries[(other * stride) + column];
            if (entry != 0 && other != row)
            {
                (double factor, entry) = (entry, 0);
                Codes.Grammar.Rows.AddMultiple(this[other], factor, solved);
                changed++;
            }
        }

        return changed * ColumnCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveColumn(int column)
    {
        Columns[column] = Columns[--ColumnCount];
        for (int row = 0, at = 0; row < RowCount; row++, at += stride)
        {
            entries[at + column] = entries[at + ColumnCount];
        }
    }

    public void RemoveRow(int row)
    {
        Rows[row] = Rows[--RowCount];
        this[RowCount].CopyTo(this[row]);
    }

    /// <summary>The row of a variable, or −1.</summary>
    public int RowOf(int variable)
    {
        int row = RowCount - 1;
        while (row >= 0 && Rows[row].Variable != variable)
        {
            row--;
        }

        return row;
    }

    /// <summary>The column of a variable, or −1.</summary>
    public int ColumnOf(int variable)
    {
        int column = ColumnCount - 1;
        while (column >= 0 && Columns[column].Variable != variable)
        {
            column--;
        }

        return column;
    }

    public record struct Row(int Variable, int Segment, double Value);

    /// <summary>The variable is at the start of the segment, and its price is between the slopes on either side.</summary>
    public record struct Column(int Variable, int Segment, double Price);
}
