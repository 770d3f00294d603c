using System.Globalization;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Collects the rows of a transition matrix, without its zeros, and makes a problem without choices.</summary>
internal sealed class MatrixTable(MatrixLayout layout, ReadContext context)
{
    private readonly TransitionRows rows = new()
    {
        UsesRewards = layout.UsesRewards,
        CostName = layout.Cost < 0 ? null : layout.Header?[layout.Cost] ?? "cost",
    };
    private readonly Dictionary<string, int> typeOfName = [];
    private readonly List<string> typeNames = [];

    private delegate ReadOnlySpan<char> CellAt(int column);

    private int Size => layout.Columns.Length;

    /// <summary>Reads a file from its start.</summary>
    public static ListedProblem Read(CsvReader reader, MatrixLayout layout, ReadContext context)
    {
        var table = new MatrixTable(layout, context);
        for (int index = 0; reader.MoveNext(); index++)
        {
            bool mayBeRemark = table.typeNames.Count == table.Size || reader[0] is ['#', ..] || reader.IsBlankFrom(1);
            if (index < layout.FirstRow || (mayBeRemark && table.IsRemark(reader.ToRow())))
            {
                continue;
            }

            reader.RequireClosedQuotes();
            reader.RequireWidth(layout.Width);
            table.Add(reader.Line, reader.NameAt(layout.Label, out _).ToString(), reader.NumberAt);
        }

        return table.Build(reader.TrustsPoint);
    }

    /// <summary>Reads rows that are held in memory.</summary>
    public static ListedProblem Read(IEnumerable<CsvRow> all, MatrixLayout layout, ReadContext context)
    {
        var table = new MatrixTable(layout, context);
        foreach (CsvRow row in all.Skip(layout.FirstRow))
        {
            table.Add(row.Line, layout.Label < 0 ? "" : row[layout.Label].Name, column =>
                row[column].Text.AsSpan().Trim()
            );
        }

        return table.Build(trustsPoint: true);
    }

    private bool IsRemark(CsvRow row) =>
        (typeNames.Count == Size || MatrixLayout.IsRemark(row)) && TransitionCsv.IsRemark(row, context);

    private void Add(int line, string label, CellAt cellAt)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        int type = typeNames.Count;
        string name =
            type == Size ? throw NotSquare("more", line)
            : layout.Label >= 0 ? label
            : NameOfColumn(type);
        if (!typeOfName.TryAdd(name, type))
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

                // The first entry is kept even if it is 0, so that a row of zeros is there to be refused.
                if (at == 0 || !isZero)
                {
                    int probability = rows.AddWeight(isZero ? "0" : cell, line, false, at == type);
                    if (at == 0 || rows.Weights[probability] > 0)
                    {
                        rows.Add(type, -1, line, new Transition(at, probability), cost);
                    }
                }
            }
        }
        catch (MarkovPolytopeException error)
        {
            string column =
                at >= 0 ? $"column {VisibleText.Quote(NameOfColumn(at))}"
                : rows.UsesRewards ? "reward"
                : "cost";
            throw context.Locate(error, line, $"{TransitionRows.Describe(name, null)}, {column}");
        }
    }

    private ListedProblem Build(bool trustsPoint)
    {
        if (typeNames.Count < Size)
        {
            throw NotSquare(typeNames.Count.ToString(CultureInfo.InvariantCulture), 0);
        }

        rows.Settle(trustsPoint, context);
        ListedProblem problem = new ProblemAssembler(rows, [.. typeNames], [], context)
        {
            SumHint = layout.IsTransposed
                ? " The columns do. Transpose the matrix, so that a row is the state left."
                : "",
        }.Build(TypesOfColumns());
        if (layout is { Header: null, Cost: >= 0 })
        {
            context.Warn("The matrix has one column more than it has rows. The last was taken as the costs.", 0);
        }

        return problem;
    }

    private string NameOfColumn(int index) =>
        layout.Header?[layout.Columns[index]] ?? index.ToString(CultureInfo.InvariantCulture);

    /// <summary>Columns that bear the names of the rows may stand in any order. Others go by their place.</summary>
    private int[] TypesOfColumns()
    {
        int[] places = [.. Enumerable.Range(0, Size)];
        if (layout.Header is null)
        {
            return places;
        }

        ILookup<string, int> loose = places.ToLookup(type => typeNames[type], StringComparer.OrdinalIgnoreCase);
        int[] named = Array.ConvertAll(places, index =>
            typeOfName.TryGetValue(NameOfColumn(index), out int type)
                ? type
                : loose[NameOfColumn(index)].FirstOrDefault(-1)
        );
        if (named.Order().SequenceEqual(places))
        {
            return named;
        }

        int odd = Array.FindIndex(places, index => named[index] < 0 || Array.IndexOf(named, named[index]) < index);
        bool areNumbered = places.All(index => int.TryParse(NameOfColumn(index), CultureInfo.InvariantCulture, out _));
        return areNumbered || places.All(index => named[index] < 0 || named[index] == index)
            ? places
            : throw context.Locate(
                ChainErrors.UnknownType.With(
                    $"The column {VisibleText.Quote(NameOfColumn(odd))} has no row of its own, and the others are not in the order of the rows."
                ),
                0
            );
    }

    private MarkovPolytopeException NotSquare(string rowCount, int line) =>
        context.Locate(
            FormatErrors.InvalidTable.With(
                $"A matrix has a row for each column, but this has {Size} columns of probabilities and {rowCount} rows. {TransitionColumns.Rule}"
            ),
            line
        );
}
