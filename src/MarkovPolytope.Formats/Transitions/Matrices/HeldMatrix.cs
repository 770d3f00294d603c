using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Holds the rows of a matrix from a script or a document until the last one shows how it is laid out.</summary>
internal sealed class HeldMatrix(ReadContext context)
{
    private readonly List<CsvRow> rows = [];
    private readonly List<string> header = [];
    private readonly Dictionary<string, int> columnOfName = [];
    private bool hasOrder = true;

    public void Add(string?[] cells, int line)
    {
        rows.Add(new CsvRow(line, [.. cells.DefaultIfEmpty().Select(CellOf)]));
        if (rows.Count > Limits.TableColumns || cells.Length > Limits.TableColumns)
        {
            throw NoMatrix();
        }
    }

    /// <summary>Adds a row whose cells have names. One that it lacks is 0.</summary>
    public void Add(GivenRow row)
    {
        hasOrder &= row.IsOrdered;
        header.AddRange(row.Names.Where(name => columnOfName.TryAdd(name, columnOfName.Count)));
        var cells = new string?[header.Count];
        for (int index = 0; index < row.Names.Count; index++)
        {
            cells[columnOfName[row.Names[index]]] = row.Cells[index].Text;
        }

        Add(cells, row.Line);
    }

    public ListedProblem Build()
    {
        CsvRow[] all = header.Count == 0 ? [.. rows] : [new CsvRow(0, [.. header.Select(CellOf)]), .. rows];
        MatrixLayout? layout = MatrixLayout.Guess(all, areAll: true, context.Options.Normalize);
        if (layout is null || (header.Count > 0 && (layout.Header is null || !layout.IsLikely(all))))
        {
            throw NoMatrix();
        }

        return hasOrder || layout.Label >= 0
            ? MatrixTable.Read(all, layout, context)
            : throw FormatErrors.InvalidTable.With(
                $"The keys of a hashtable have no order, so each row of the matrix needs its name under the key 'state'."
            );
    }

    // No spreadsheet has seen these names, so the guard that reading a cell removes is one that is added here.
    private static Cell CellOf(string? text) =>
        new(
            text is [FormulaGuard.Mark, ..] && FormulaGuard.IsNeeded(text) ? FormulaGuard.Mark + text : text ?? "",
            IsQuoted: text?.Length > 0,
            HasStrayQuote: false
        );

    private MarkovPolytopeException NoMatrix() =>
        context.Locate(
            header switch
            {
                [] => FormatErrors.InvalidTable.With(
                    $"The lists are not the rows of a square matrix of two or more states."
                ),
                [string only] when only.AsSpan().ContainsAny(";\t|,") => FormatErrors.InvalidTable.With(
                    $"The rows have just one column, {VisibleText.Quote(only)}. Give Import-Csv the right -Delimiter, or use Import-MarkovProblem."
                ),
                _ => FormatErrors.InvalidTable.With(
                    $"{new TransitionColumns(header).Lacking().Message} Nor are the rows a square matrix whose rows sum to 1."
                ),
            },
            0
        );
}
