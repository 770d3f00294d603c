using System.Globalization;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;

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

    // pandas calls the margins of a table of counts All.
    private static readonly string[] TotalNames = [.. ColumnNames.Total, "All", "RowTotal", "RowSum", "ColumnTotal"];

    public WeightKind Kind { get; private init; }

    /// <summary>The names of the columns of probabilities, or their numbers.</summary>
    public string[] StateNames =>
        [.. Columns.Select((column, index) => Header?[column] ?? index.ToString(CultureInfo.InvariantCulture))];

    /// <summary>Whether most of the rows seen bear the names of columns, or the other way round.</summary>
    public bool AreNamed { get; private init; }

    public bool UsesRewards => Cost >= 0 && Header is not null && !ColumnNames.Is(Header[Cost], "Cost");

    /// <summary>The share of the rows seen that sum to 1, or else that are rates or counts.</summary>
    public double Fit { get; private init; }

    /// <summary>Whether all the rows were seen, and there is one for each column.</summary>
    public bool IsSquare { get; private init; }

    /// <summary>Whether every entry seen is a number from 0 to 1.</summary>
    public bool HasOnlyShares { get; private init; }

    /// <summary>Whether the columns sum to 1, as they do in a matrix that was written the other way round.</summary>
    public bool IsTransposed { get; private init; }

    private double Score { get; init; }

    /// <summary>Of all the ways to read the rows as a matrix, the one that fits best; null if there is none.</summary>
    /// <param name="rows">The first rows of the table.</param>
    /// <param name="areAll">Whether it has no others.</param>
    /// <param name="holdsCounts">Whether the user says that it holds counts or weights.</param>
    public static MatrixLayout? Guess(IReadOnlyList<CsvRow> rows, bool areAll, bool holdsCounts)
    {
        double[][] values = [.. rows.Select(RoughValuesOf)];
        int[] data = [.. Enumerable.Range(0, rows.Count).Where(index => !IsRemark(rows[index]))];
        MatrixLayout[] layouts =
        [
            .. Candidates(rows)
                .Where(layout => layout.Columns.Length > 1)
                .Select(Judged)
                .Where(layout =>
                    layout.AreNamed
                    || layout.Columns.Count(column => double.IsNaN(At(values[layout.FirstRow], column))) < 2
                ),
        ];

        // Below a header that names the states, no row is a header, however well the rest would fit.
        int last = layouts
            .Where(layout => layout is { AreNamed: true, Fit: >= 0.5 })
            .Select(layout => layout.FirstRow)
            .DefaultIfEmpty(int.MaxValue)
            .Max();
        return layouts.Where(layout => layout.FirstRow <= last).MaxBy(layout => layout.Score);

        MatrixLayout Judged(MatrixLayout layout)
        {
            int[] body = Array.FindAll(data, index => index >= layout.FirstRow);
            string[] labels = Array.ConvertAll(body, index => rows[index][Math.Max(0, layout.Label)].Name);
            int count = areAll && layout.EndsInTotal(labels) ? body.Length - 1 : body.Length;
            (body, labels) = (body[..count], layout.Label < 0 ? [] : labels[..count]);
            return layout.Judged(Array.ConvertAll(body, index => values[index]), labels, areAll, holdsCounts);
        }
    }

    /// <summary>Whether a row with that label adds up the others, and is no state.</summary>
    public bool NamesTotal(string label) =>
        ColumnNames.Is(label, TotalNames)
        && !Array.Exists(StateNames, name =>
            name.EndsWith(label, StringComparison.OrdinalIgnoreCase)
            && (name.Length == label.Length || !char.IsLetter(name[^(label.Length + 1)]))
        );

    /// <summary>Whether the rows were meant as a matrix, be it a faulty one, and not as transitions that lack a column.</summary>
    public bool IsLikely(IReadOnlyList<CsvRow> rows) =>
        (AreNamed && Fit >= 0.5)
        || (IsSquare && HasOnlyShares)
        || ((IsSquare || AreNamed || Fit >= 0.5) && !rows.Take(FirstRow).Any(TransitionColumns.AreNearlyIn));

    /// <summary>Whether a row is a title, a note or a comment. A state may be named #1.</summary>
    public static bool IsRemark(CsvRow row) =>
        row.IsComment ? row[0].Text == "#" || !row.HasNumber : row.FilledCount == 1 && !row.HasNumber;

    /// <summary>Whether a cell is one of the ways in which a matrix shows 0 without a number, or 0 itself.</summary>
    public static bool IsZero(ReadOnlySpan<char> cell) => cell is [] or ['0' or '-'];

    // A row without data must not pass for a header, or spoil a column of numbers.
    private static double[] RoughValuesOf(CsvRow row) =>
        row.Cells.Count(cell => NumberText.IsMissing(cell.Text)) > 1
            ? Array.ConvertAll(row.Cells, cell => NumberText.IsMissing(cell.Text) ? 0 : RoughValueOf(cell))
            : Array.ConvertAll(row.Cells, RoughValueOf);

    private static double RoughValueOf(Cell cell) =>
        cell.Text.AsSpan().Trim() is var text && IsZero(text) ? 0
        : TypedNumber.TryParse(text, out TypedNumber number, out _) ? number.ToDouble()
        : text.Length <= Limits.NumberLength
        && TypedNumber.TryParse(NumberColumn.WithoutCurrency(text.ToString()), out number, out _)
            ? number.ToDouble()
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
        int notesEnd = Math.Max(0, rows.TakeWhile(row => !row.IsData).Count() - MostTitleRows + 2);
        for (int at = notesEnd; at < Math.Min(rows.Count - 1, notesEnd + MostTitleRows); at++)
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
            total = ColumnNames.Find(names, TotalNames),
            label = ColumnNames.Find(names, ["State", "From", "Name"]);
        return from costAt in new[] { cost, -1 }.Distinct()
            from totalAt in new[] { total, -1 }.Distinct()
            from skipped in notes.Length == 0 ? [notes] : new[] { [], notes }
            from labelAt in (skipped.Length == 0 ? [label, -1, all[0]] : LabelsAmong(skipped)).Distinct()
            let columns = all.Except([costAt, totalAt, labelAt, .. skipped]).ToArray()
            where AreNames([.. columns.Select(column => names[column])])
            select new MatrixLayout(names, firstRow, labelAt, costAt, columns, width);

        // Words in a later column are notes, unless the header is blank there, or shows that they name the rows.
        // A word such as From may also stand to the left of the names.
        int[] LabelsAmong(int[] words) =>
            words is [var outer, var inner, ..] && outer == all[0] && inner == outer + 1
                ? [label >= 0 ? label : outer, inner]
            : label >= 0 ? [label]
            : words[0] == all[0] || names[words[0]].Length == 0 ? [words[0]]
            : [-1, all[0], words[0]];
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

    private bool EndsInTotal(string[] labels) =>
        labels is [_, .., var last]
        && (
            labels.Length > Columns.Length
                ? NamesTotal(last)
                    || (
                        ColumnNames.Is(last, ColumnNames.Total)
                        && (Label < 0 || Array.IndexOf(labels, last) < labels.Length - 1)
                    )
                : NamesTotal(last) && Header is not null && LabelMatch.Of(labels, StateNames).Count > 0
        );

    private MatrixLayout Judged(double[][] rows, string[] labels, bool areAll, bool holdsCounts)
    {
        bool isSquare = areAll && rows.Length == Columns.Length;
        double[][] cells = Array.ConvertAll(rows, row => Array.ConvertAll(Columns, column => At(row, column)));
        int shares = cells.Count(row => IsOne(row.Sum())),
            rates = cells.Count(row =>
                row.Count(cell => cell < 0) == 1 && Math.Abs(row.Sum()) <= -row.Min() * ProblemAssembler.RateRounding
            );
        var (kind, fitting) =
            holdsCounts ? (WeightKind.Count, cells.Count(row => Array.TrueForAll(row, cell => cell >= 0)))
            : rates > shares ? (WeightKind.Rate, rates + cells.Count(row => Array.TrueForAll(row, cell => cell == 0)))
            : (WeightKind.Probability, shares);
        double fit = fitting / Math.Max(1.0, rows.Length);
        int matched = Header is null || labels.Length == 0 ? 0 : LabelMatch.Of(labels, StateNames).Count;
        int fewer = Math.Min(labels.Length, Columns.Length);

        // Numbers may be names, but counts fit any layout. So they are names only if rows and columns agree on them.
        int numericSides =
            (Header is not null && Array.TrueForAll(StateNames, WeightColumn.IsNumber) ? 1 : 0)
            + (labels.Length > 0 && Array.TrueForAll(labels, WeightColumn.IsNumber) ? 1 : 0);
        bool hasNumericCorner =
            numericSides > 0 && Header is not null && Label >= 0 && WeightColumn.IsNumber(Header[Label]);
        bool areNamed =
            !hasNumericCorner
            && (matched > 1 || (matched == 1 && fit == 1 && (numericSides == 0 || fewer == 1)))
            && (numericSides < 2 ? 2 * matched >= fewer : matched == fewer);
        return this with
        {
            Kind = kind,
            Fit = fit,
            IsSquare = isSquare,
            AreNamed = areNamed,
            HasOnlyShares = cells.All(row => row.All(cell => cell is >= -Tolerances.Dust and <= 1)),
            IsTransposed = isSquare && Columns.All(column => IsOne(rows.Sum(row => At(row, column)))),
            Score =
                fit
                + (isSquare && !(areNamed && matched < rows.Length) ? 0.5 : 0)
                + (
                    areNamed ? (holdsCounts || matched == fewer ? 0.6 : 0.4)
                    : holdsCounts ? -0.2 * numericSides
                    : hasNumericCorner ? -0.001
                    : 0
                ),
        };
    }
}
