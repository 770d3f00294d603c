using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Where the parts of a transition matrix stand in a table. A column that is absent is −1.</summary>
/// <param name="Header">The names of the columns, if there are any.</param>
/// <param name="FirstRow">The index of the first row of numbers, among those that are not empty.</param>
/// <param name="Label">The column with the names of the states.</param>
/// <param name="Cost">The column of costs or rewards.</param>
/// <param name="Columns">The columns of probabilities.</param>
/// <param name="Width">The number of all columns.</param>
internal sealed record MatrixLayout(string[]? Header, int FirstRow, int Label, int Cost, int[] Columns, int Width)
{
    private const int MostTitleRows = 10;

    public bool UsesRewards => Cost >= 0 && Header is not null && !ColumnNames.Is(Header[Cost], "Cost");

    /// <summary>The share of the rows seen that sum to 1.</summary>
    public double Fit { get; private init; }

    /// <summary>Whether all the rows were seen, and there is one for each column.</summary>
    public bool IsSquare { get; private init; }

    /// <summary>Whether every entry seen is a number from 0 to 1.</summary>
    public bool HasOnlyShares { get; private init; }

    /// <summary>Whether the columns sum to 1, as they do in a matrix that was written the other way round.</summary>
    public bool IsTransposed { get; private init; }

    /// <summary>Of all the ways to read the rows as a matrix, the one that fits best; null if there is none.</summary>
    /// <param name="rows">The first rows of the table.</param>
    /// <param name="areAll">Whether it has no others.</param>
    public static MatrixLayout? Guess(IReadOnlyList<CsvRow> rows, bool areAll)
    {
        double[][] values = [.. rows.Select(row => Array.ConvertAll(row.Cells, RoughValueOf))];
        bool[] isData = [.. rows.Select(row => !IsRemark(row))];
        bool endsInTotal = areAll && rows.Count > 0 && ColumnNames.Is(rows[^1][0].Text, ColumnNames.Total);
        return Candidates(rows)
            .Where(layout => layout.Columns.Length > 1)
            .Where(layout => layout.Columns.Count(column => double.IsNaN(At(values[layout.FirstRow], column))) < 2)
            .Select(layout => layout.Judged(DataOf(layout), areAll))
            .MaxBy(layout => layout.Fit + (layout.IsSquare ? 0.5 : 0));

        double[][] DataOf(MatrixLayout layout)
        {
            double[][] data = [.. values.Where((_, index) => index >= layout.FirstRow && isData[index])];
            return endsInTotal && data.Length == layout.Columns.Length + 1 ? data[..^1] : data;
        }
    }

    /// <summary>Whether the rows were meant as a matrix, be it a faulty one, and not as transitions that lack a column.</summary>
    public bool IsLikely(IReadOnlyList<CsvRow> rows) =>
        (IsSquare && HasOnlyShares)
        || ((IsSquare || Fit >= 0.5) && !rows.Take(FirstRow).Any(TransitionColumns.AreNearlyIn));

    /// <summary>Whether a row is a title, a note or a comment. A state may be named #1.</summary>
    public static bool IsRemark(CsvRow row) =>
        row.IsComment ? row[0].Text == "#" || !row.HasNumber : row.FilledCount == 1 && !row.HasNumber;

    /// <summary>Whether a cell is one of the ways in which a matrix shows 0 without a number, or 0 itself.</summary>
    public static bool IsZero(ReadOnlySpan<char> cell) => cell is [] or ['0' or '-'];

    private static double RoughValueOf(Cell cell) =>
        cell.Text.AsSpan().Trim() is var text && IsZero(text) ? 0
        : TypedNumber.TryParse(text, out TypedNumber number, out _) ? number.ToDouble()
        : text.Length > Limits.NumberLength || text is not [>= '0' and <= '9', ..] ? double.NaN
        : WeightColumn.RoughValueOf(cell.Text);

    private static double At(double[] row, int column) => column < row.Length ? row[column] : 0;

    private static bool IsOne(double sum) => Math.Abs(sum - 1) <= 2 * Tolerances.RowSum;

    /// <summary>The readings to try, the more usual first.</summary>
    private static IEnumerable<MatrixLayout> Candidates(IReadOnlyList<CsvRow> rows)
    {
        CsvRow[] body = [.. rows.Where(row => !IsRemark(row))];
        if (body.Length < 2)
        {
            yield break;
        }

        int width = body.Max(row => row.Width),
            left = body.Min(row => Math.Max(0, Array.FindIndex(row.Cells, cell => !cell.IsBlank)));
        int[] all = [.. Enumerable.Range(left, Math.Max(0, width - left))];
        for (int at = 0; at < Math.Min(rows.Count - 1, MostTitleRows); at++)
        {
            int firstRow = at + 2 < rows.Count && rows[at + 1].MayBeUnits ? at + 2 : at + 1;
            int[] notes = Array.FindAll(all, column => IsText(rows.Skip(firstRow), column));
            foreach (MatrixLayout layout in UnderHeader(rows[at], firstRow, all, notes, width))
            {
                yield return layout;
            }

            if (!IsRemark(rows[at]) && rows[at].HasNumber && rows[at].Width >= width - 1)
            {
                break;
            }
        }

        int first = rows.TakeWhile(IsRemark).Count();
        yield return new(null, first, -1, -1, all, width);
        if (all.Length > 2)
        {
            yield return new(null, first, left, -1, all[1..], width);
            yield return new(null, first, -1, all[^1], all[..^1], width);
            yield return new(null, first, left, all[^1], all[1..^1], width);
        }
    }

    /// <summary>Whether a column has words and no number, as one of names or notes has.</summary>
    private static bool IsText(IEnumerable<CsvRow> rows, int column) =>
        rows.All(row => row[column].IsBlank || double.IsNaN(RoughValueOf(row[column])))
        && rows.Any(row => !row[column].IsBlank);

    private static IEnumerable<MatrixLayout> UnderHeader(CsvRow row, int firstRow, int[] all, int[] notes, int width)
    {
        // R leaves out the cell in the corner.
        bool lacksCorner = row.Width == width - 1 && (notes is not [int only] || only != width - 1);
        if (all.Length < 2 || row.Width < width - 1 || row.Width > width)
        {
            return [];
        }

        string[] names =
        [
            .. Enumerable.Range(lacksCorner ? -1 : 0, width).Select(column => column < 0 ? "" : row[column].Name),
        ];
        int cost = ColumnNames.Find(names, ["Cost", .. TransitionColumns.RewardNames]),
            total = ColumnNames.Find(names, ColumnNames.Total),
            label = ColumnNames.Find(names, ["State", "From", "Name"]);
        return from costAt in new[] { cost, -1 }.Distinct()
            from totalAt in new[] { total, -1 }.Distinct()
            from skipped in notes.Length == 0 ? [notes] : new[] { [], notes }
            from labelAt in (skipped.Length == 0 ? [label, -1, all[0]] : LabelsAmong(skipped)).Distinct()
            let columns = all.Except([costAt, totalAt, labelAt, .. skipped]).ToArray()
            where AreNames([.. columns.Select(column => names[column])])
            select new MatrixLayout(names, firstRow, labelAt, costAt, columns, width);

        // Words in a later column are notes, unless the header says that they name the rows or is blank there.
        int[] LabelsAmong(int[] words) =>
            label >= 0 ? [label]
            : words[0] == all[0] || names[words[0]].Length == 0 ? [words[0]]
            : [-1, all[0]];
    }

    /// <summary>Whether cells can be a header. States may be named by numbers, such as 0 and 1, but not by shares.</summary>
    private static bool AreNames(string[] cells)
    {
        double[] values = Array.ConvertAll(cells, text => RoughValueOf(new Cell(text, false, false)));
        return !Array.Exists(cells, cell => cell is "" or "#")
            && (
                Array.TrueForAll(values, double.IsNaN)
                || (
                    cells.Distinct().Count() == cells.Length
                    && (values.All(double.IsInteger) || values.Sum() is not <= 1.5)
                )
            );
    }

    private MatrixLayout Judged(double[][] rows, bool areAll)
    {
        bool isSquare = areAll && rows.Length == Columns.Length;
        return this with
        {
            Fit = rows.Count(row => IsOne(Columns.Sum(column => At(row, column)))) / Math.Max(1.0, rows.Length),
            IsSquare = isSquare,
            HasOnlyShares = rows.All(row => Columns.All(column => At(row, column) is >= -Tolerances.Dust and <= 1)),
            IsTransposed = isSquare && Columns.All(column => IsOne(rows.Sum(row => At(row, column)))),
        };
    }
}
