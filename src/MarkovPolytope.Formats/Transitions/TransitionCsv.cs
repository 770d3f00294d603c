using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Reads and writes a CSV file with one row for each transition.</summary>
internal static class TransitionCsv
{
    /// <summary>How every table that is written here starts.</summary>
    public const string OwnHeader = "state,action,next,probability,";

    /// <summary>Reads the rows below the header.</summary>
    public static ListedProblem Read(CsvReader reader, CsvRow header, ReadContext context)
    {
        var columns = new TransitionColumns(header.Texts);
        var table = new TransitionTable(context);
        table.Use(columns, header.Line);
        while (reader.MoveNext())
        {
            if (reader.Line > header.Line)
            {
                AddRow(reader, header, columns, table, context);
            }
            else
            {
                WarnIfData(reader, columns, context);
            }
        }

        return table.Build(reader.TrustsPoint);
    }

    /// <summary>Writes the problem with exact numbers, and each action's cost on all of its rows.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="stream">It stays open.</param>
    /// <param name="onState">Is told the type of each state before it is written, and may throw to stop.</param>
    public static void Write(ListedProblem problem, Stream stream, Action<int>? onState = null)
    {
        StateRows rows = problem.Rows;
        if (rows.Targets.Length >= Limits.Transitions)
        {
            throw FormatErrors.NotExportable.With(
                $"The table would have more than {Limits.Transitions:N0} lines, so it could not be read back."
            );
        }

        bool isAscii = problem.TypeNames.Concat(rows.Names ?? []).All(name => Ascii.IsValid(name ?? ""));
        using var writer = new CsvWriter(stream, withMark: !isAscii);
        writer.Raw(OwnHeader + (rows.UsesRewards ? "reward" : "cost"));
        writer.EndRow();
        string[] typeCells = [.. problem.TypeNames.Select(CsvWriter.CellOf)];
        for (int type = 0; type < problem.TypeCount; type++)
        {
            RequireDistinctNames(problem, type);
            for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
            {
                onState?.Invoke(type);
                WriteState(writer, rows, type, row, typeCells);
                if (writer.ByteCount > Limits.TableBytes)
                {
                    throw FormatErrors.NotExportable.With(
                        $"The table would be larger than {Limits.TableBytes >> 30} GiB, so it could not be read back."
                    );
                }
            }
        }
    }

    private static void AddRow(
        CsvReader reader,
        CsvRow header,
        TransitionColumns columns,
        TransitionTable table,
        ReadContext context
    )
    {
        TransitionCells cells = default;
        cells.Probability = reader.NumberAt(columns.Probability);
        bool isUsual = cells.Probability is [>= '0' and <= '9', ..] && !reader[columns.Next].IsEmpty;
        if (!isUsual && IsAside(reader, header, columns, context))
        {
            return;
        }

        if (reader.Count > header.Cells.Length)
        {
            reader.RequireWidth(header.Width);
        }

        // A quote left open in a column that is not read would swallow the rows below.
        if (reader.SpansLines)
        {
            reader.RequireClosedQuotes();
        }

        cells.State = reader.NameAt(columns.State, out cells.HasState);
        cells.Action = reader.NameAt(columns.Action, out cells.HasAction);
        cells.Next = reader.NameAt(columns.Next, out cells.HasNext);
        cells.Cost = reader.NumberAt(columns.Cost);
        table.Add(cells, reader.Line);
    }

    private static void WriteState(CsvWriter writer, StateRows rows, int type, int row, string[] typeCells)
    {
        ExactRow? exact = rows.GivenExactly?.Invoke(row);
        string action = CsvWriter.CellOf(rows.NameOf(type, row));
        int sign = rows.UsesRewards ? -1 : 1;
        ReadOnlySpan<int> targets = rows.TargetsOf(row);
        for (int i = 0; i < targets.Length; i++)
        {
            writer.Raw(typeCells[type]);
            writer.Raw(action);
            writer.Raw(typeCells[targets[i]]);
            if (exact is null)
            {
                writer.Number(rows.ProbabilitiesOf(row)[i]);
                writer.Number(sign * rows.Costs[row]);
            }
            else
            {
                writer.Number(exact.Probabilities[i]);
                writer.Number(sign * exact.Cost);
            }

            writer.EndRow();
        }
    }

    private static void RequireDistinctNames(ListedProblem problem, int type)
    {
        StateRows rows = problem.Rows;
        if (rows.Names is null || rows.FirstRows[type + 1] - rows.FirstRows[type] == 1)
        {
            return;
        }

        HashSet<string> seen = [];
        for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
        {
            if (!seen.Add(rows.NameOf(type, row)))
            {
                string name = VisibleText.Quote(rows.NameOf(type, row));
                throw FormatErrors.NotExportable.With(
                    $"Two states of {problem.Describe(type)} are named {name}, so a table would merge them. Use YAML or JSON."
                );
            }
        }
    }

    private static void WarnIfData(CsvReader reader, TransitionColumns columns, ReadContext context)
    {
        CsvRow row = reader.ToRow();
        if (row.FilledCount >= 3 && WeightColumn.IsNumber(row[columns.Probability].Text))
        {
            context.Warn("The row is above the header, and was left out.", row.Line);
        }
    }

    /// <summary>Whether the row is units, a comment, a note, a total, or the header again where files were joined.</summary>
    private static bool IsAside(CsvReader reader, CsvRow header, TransitionColumns columns, ReadContext context)
    {
        bool isTransition =
            TypedNumber.TryParse(reader.NumberAt(columns.Probability), out _, out _) && !reader[columns.Next].IsEmpty;
        return !isTransition
            && reader.ToRow() is var row
            && (
                row.Texts.Select(Bare).SequenceEqual(header.Texts.Select(Bare))
                || (row.Line == header.Line + 1 && row.MayBeUnits && row[columns.Next].IsBlank)
                || IsRemark(row, context)
            );

        static string Bare(string name) => name.Trim('\uFEFF', '"');
    }

    /// <summary>Whether a row that holds no transitions can be left out. Only a comment goes without a warning.</summary>
    public static bool IsRemark(CsvRow row, ReadContext context)
    {
        if (row.IsComment)
        {
            return true;
        }

        Cell[] filled = Array.FindAll(row.Cells, cell => !cell.IsBlank);
        bool isRemark =
            filled is [{ HasStrayQuote: false } first, ..]
            && (filled.Length == 1 ? !row.HasNumber : ColumnNames.Is(first.Text, ColumnNames.Total));
        if (isRemark)
        {
            context.Warn($"The row {VisibleText.Quote(filled[0].Name)} is no transition, and was left out.", row.Line);
        }

        return isRemark;
    }
}
