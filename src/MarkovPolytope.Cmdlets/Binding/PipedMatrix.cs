using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Holds the piped rows of a matrix until the last one shows how it is laid out.</summary>
internal sealed class PipedMatrix(ReadContext context)
{
    private readonly List<CsvRow> rows = [];
    private readonly List<string> header = [];
    private readonly Dictionary<string, int> columnOfName = [];
    private bool hasOrder = true;

    public void Add(object?[] cells, int number)
    {
        rows.Add(new CsvRow(number, Array.ConvertAll(cells, CellOf)));
        if (rows.Count > Limits.TableColumns)
        {
            throw NoMatrix();
        }
    }

    /// <summary>Adds a row whose cells have names. One that it lacks is 0.</summary>
    public void Add(List<string> names, List<object?> values, int number, bool isOrdered)
    {
        hasOrder &= isOrdered;
        header.AddRange(names.Where(name => columnOfName.TryAdd(name, columnOfName.Count)));
        var cells = new object?[header.Count];
        for (int index = 0; index < names.Count; index++)
        {
            cells[columnOfName[names[index]]] = values[index];
        }

        Add(cells, number);
    }

    public ListedProblem Build()
    {
        CsvRow[] all = header.Count == 0 ? [.. rows] : [new CsvRow(0, [.. header.Select(CellOf)]), .. rows];
        MatrixLayout? layout = MatrixLayout.Guess(all, areAll: true);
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

    private static Cell CellOf(object? value) =>
        ScriptValues.TextOf(value) is var text
            ? new Cell(text, IsQuoted: text.Length > 0, HasStrayQuote: false)
            : default;

    private MarkovPolytopeException NoMatrix() =>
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
        };
}
