using System.Globalization;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Collects the rows of a transition matrix, without its zeros, and makes a problem without choices.</summary>
internal sealed class MatrixTable(MatrixLayout layout, ReadContext context)
{
    private readonly TransitionRows rows = new()
    {
        Kind = layout.Kind,
        UsesRewards = layout.UsesRewards,
        CostName = layout.Cost < 0 ? null : layout.Header?[layout.Cost] ?? "cost",
    };
    private readonly HashSet<string> seen = [];
    private readonly List<string> typeNames = [];
    private readonly string[] columnNames = layout.StateNames;

    private delegate ReadOnlySpan<char> CellAt(int column);

    private int Size => layout.Columns.Length;

    private bool HasLabels => layout is { Header: not null, Label: >= 0 };

    /// <summary>Reads a file from its start.</summary>
    public static ListedProblem Read(CsvReader reader, MatrixLayout layout, ReadContext context)
    {
        var table = new MatrixTable(layout, context);
        for (int index = 0; reader.MoveNext(); index++)
        {
            string label = index < layout.FirstRow ? "" : reader.NameAt(layout.Label, out _).ToString();
            bool mayBeRemark = table.MayBeTotal(label) || reader[0] is ['#', ..] || reader.IsBlankFrom(1);
            if (index < layout.FirstRow || (mayBeRemark && table.IsRemark(reader.ToRow(), label)))
            {
                continue;
            }

            reader.RequireClosedQuotes();
            reader.RequireWidth(layout.Width);
            table.Add(reader.Line, label, reader.NumberAt);
        }

        return table.Build(reader.TrustsPoint);
    }

    /// <summary>Reads rows that are held in memory.</summary>
    public static ListedProblem Read(IEnumerable<CsvRow> all, MatrixLayout layout, ReadContext context)
    {
        var table = new MatrixTable(layout, context);
        foreach (CsvRow row in all.Skip(layout.FirstRow))
        {
            string label = layout.Label < 0 ? "" : row[layout.Label].Name;
            if (!(table.MayBeTotal(label) && table.IsRemark(row, label)))
            {
                table.Add(row.Line, label, column => row[column].Text.AsSpan().Trim());
            }
        }

        return table.Build(trustsPoint: true);
    }

    private bool MayBeTotal(string label) => typeNames.Count >= Size || (layout.AreNamed && layout.NamesTotal(label));

    private bool IsRemark(CsvRow row, string label)
    {
        if (
            MayBeTotal(label)
            && Array.Find(row.Cells, cell => !cell.IsBlank) is { Text: not null } first
            && (
                layout.NamesTotal(first.Name)
                || (seen.Contains(first.Name) && ColumnNames.Is(first.Name, ColumnNames.Total))
            )
        )
        {
            context.Warn($"The row {VisibleText.Quote(first.Name)} is no transition, and was left out.", row.Line);
            return true;
        }

        return (MatrixLayout.IsRemark(row) || (typeNames.Count >= Size && !HasLabels))
            && TransitionCsv.IsRemark(row, context);
    }

    private void Add(int line, string label, CellAt cellAt)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        int type = typeNames.Count;
        string name =
            type == (HasLabels ? MarkovProblem.MaxTypeCount - Size : Size) ? throw NotSquare("more", line)
            : layout.Label >= 0 ? label
            : columnNames[type];
        if (!seen.Add(name))
        {
            throw context.Locate(
                ChainErrors.DuplicateName.With($"Two states are named {VisibleText.Quote(name)}."),
                line
            );
        }

        typeNames.Add(name);
        int at = -1;
        try
        {
            int cost =
                layout.Cost < 0 || cellAt(layout.Cost).IsEmpty ? -1 : rows.Costs.Numbers.Add(cellAt(layout.Cost), line);
            for (at = 0; at < Size; at++)
            {
                ReadOnlySpan<char> cell = cellAt(layout.Columns[at]);
                bool isZero = MatrixLayout.IsZero(cell);

                // The first entry is kept even if it is 0, so that a row of zeros is there to be judged.
                if (at == 0 || !isZero)
                {
                    int weight = rows.AddWeight(
                        isZero ? "0" : cell,
                        line,
                        isInvariant: false,
                        at == type || layout.Kind == WeightKind.Rate
                    );
                    if (at == 0 || rows.Weights[weight] != 0)
                    {
                        rows.Add(type, -1, line, new Transition(at, weight), cost);
                    }
                }
            }
        }
        catch (MarkovPolytopeException error)
        {
            string column = at >= 0 ? $"column {VisibleText.Quote(columnNames[at])}" : rows.CostNoun;
            throw context.Locate(error, line, $"{TransitionRows.Describe(name, null)}, {column}");
        }
    }

    private ListedProblem Build(bool trustsPoint)
    {
        if (typeNames.Count < (HasLabels ? 1 : Size))
        {
            throw NotSquare(typeNames.Count.ToString(CultureInfo.InvariantCulture), 0);
        }

        rows.Settle(trustsPoint, context);
        List<string> warnings = [];
        int[] types = HasLabels ? TypesOfColumns(warnings) : [.. Enumerable.Range(0, Size)];
        ListedProblem problem = new ProblemAssembler(rows, [.. typeNames], [], context)
        {
            IsMatrix = true,
            IsTransposed = layout.IsTransposed,
        }.Build(types);
        if (layout is { Header: null, Cost: >= 0 })
        {
            warnings.Add("The matrix has one column more than it has rows. The last was taken as the costs.");
        }

        if (layout.Kind == WeightKind.Rate)
        {
            warnings.Add(
                "The rows sum to 0 and the diagonal is negative, so the matrix was read as rates, in continuous time."
            );
        }

        warnings.ForEach(warning => context.Warn(warning, 0));
        return problem;
    }

    /// <summary>Columns go by their names. One without a row adds an end state, and a row needs no column.</summary>
    private int[] TypesOfColumns(List<string> warnings)
    {
        var match = LabelMatch.Of([.. typeNames], columnNames);
        int[] types = [.. match.RowOfColumn],
            places = [.. Enumerable.Range(0, Size)],
            odd = Array.FindAll(places, column => types[column] < 0);
        bool isSquare = typeNames.Count == Size;
        if (
            isSquare
            && odd.Length > 0
            && (
                LabelMatch.AreNumbers(columnNames) || places.All(column => types[column] < 0 || types[column] == column)
            )
        )
        {
            int shown = Array.Find(places, column => types[column] != column);
            warnings.Add(
                $"The columns do not all bear the names of the rows, so they were matched by position: the column {VisibleText.Quote(columnNames[shown])} was taken for {VisibleText.Quote(typeNames[shown])}."
            );
            return places;
        }

        if (2 * match.Count < Math.Min(Size, typeNames.Count) && !isSquare)
        {
            throw NotSquare(
                typeNames.Count > Size ? "more" : typeNames.Count.ToString(CultureInfo.InvariantCulture),
                0
            );
        }

        HashSet<int> matched = [.. types];
        string[] unmatched = [.. typeNames.Where((_, type) => !matched.Contains(type))];
        foreach (int column in odd)
        {
            string name = seen.Contains(match.BareColumns[column]) ? columnNames[column] : match.BareColumns[column];
            RequireNoSlip(name, unmatched);
            rows.AddStay(types[column] = typeNames.Count, column);
            typeNames.Add(name);
        }

        if (odd.Length > 0)
        {
            warnings.Add(
                $"A column without a row was taken as an end state, which is never left: {Spelling.List(odd.Select(column => typeNames[types[column]]))}."
            );
        }

        return types;
    }

    private void RequireNoSlip(string column, string[] rowsWithoutColumn)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        MarkovPolytopeException? fault =
            !seen.Add(column) ? ChainErrors.DuplicateName.With($"Two columns are named {VisibleText.Quote(column)}.")
            : Array.Find(rowsWithoutColumn, row => Spelling.IsSlip(column, row)) is { } near
                ? ChainErrors.UnknownType.With(
                    $"The column {VisibleText.Quote(column)} has no row of its own. The nearest name is {VisibleText.Quote(near)}. If the process ends there, give it a row that leads to itself."
                )
            : null;
        if (fault is not null)
        {
            throw context.Locate(fault, 0);
        }
    }

    private MarkovPolytopeException NotSquare(string rowCount, int line) =>
        context.Locate(
            FormatErrors.InvalidTable.With(
                $"A matrix has a row for each column, unless both bear the states' names. This has {Size} columns of probabilities and {rowCount} rows. {TransitionColumns.Rule}"
            ),
            line
        );
}
