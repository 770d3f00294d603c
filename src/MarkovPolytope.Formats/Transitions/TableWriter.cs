using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Writes a problem as a transition table, with exact numbers, and each action's values on all of its rows.</summary>
internal sealed class TableWriter
{
    /// <summary>How every table that is written here starts.</summary>
    public const string OwnHeader = "state,action,next,";

    private readonly ListedProblem problem;
    private readonly StateRows rows;
    private readonly Annotations known;
    private readonly MeasureColumn? totals;
    private readonly string[] typeCells;
    private readonly List<string> header;

    // Each is given a type and an entry.
    private readonly List<Func<int, int, bool>> flags = [];

    private TableWriter(ListedProblem problem, bool keepsCostName)
    {
        (this.problem, rows, known) = (problem, problem.Rows, problem.Annotations);
        totals = known.ExitRates ?? known.Counts;
        typeCells = [.. problem.TypeNames.Select(CsvWriter.CellOf)];
        string weight =
            known.ExitRates is not null ? "rate"
            : totals is null ? "probability"
            : "count";
        header = ["state", "action", "next", weight, CostHeader(keepsCostName)];
        foreach (MeasureColumn measure in known.Measures)
        {
            header.Add(HeaderOf(measure.Name, isFlag: false));
        }

        foreach (Label label in known.Labels.Where(label => label.Fault is null))
        {
            if (label.States.Length > 0)
            {
                header.Add(FurtherColumn.StatePrefix + label.Name);
                flags.Add((type, _) => Array.BinarySearch(label.States, type) >= 0);
            }

            if (label.Entries.Length > 0 || label.States.Length == 0)
            {
                header.Add(HeaderOf(label.Name, isFlag: true));
                flags.Add((_, entry) => Array.BinarySearch(label.Entries, entry) >= 0);
            }
        }

        if (known.InitialState is { } initial)
        {
            header.Add(FurtherColumn.InitialName);
            flags.Add((type, _) => type == initial);
        }
    }

    /// <param name="problem">The problem.</param>
    /// <param name="stream">It stays open.</param>
    /// <param name="onState">Is told the type of each state before it is written, and may throw to stop.</param>
    /// <param name="keepsCostName">Whether even a lone column named profit keeps that name, and does not become reward.</param>
    public static void Write(
        ListedProblem problem,
        Stream stream,
        Action<int>? onState = null,
        bool keepsCostName = false
    )
    {
        if (problem.Rows.Targets.Length >= Limits.Transitions)
        {
            throw FormatErrors.NotExportable.With(
                $"The table would have more than {Limits.Transitions:N0} lines, so it could not be read back."
            );
        }

        new TableWriter(problem, keepsCostName).Write(stream, onState);
    }

    /// <summary>The name of the costs if a file must state it; null if plain cost or reward serves.</summary>
    public static string? SpecialCostName(ListedProblem problem, bool keepsCostName) =>
        problem.Annotations is { CostName: { } name } known
        && name != (problem.UsesRewards ? "reward" : "cost")
        && (keepsCostName || known.Measures.Count > 0 || !IsUsualCostName(name, problem.UsesRewards))
            ? name
            : null;

    private static bool IsUsualCostName(string name, bool isReward) =>
        new TransitionColumns([name]) is { Cost: 0 } alone && alone.CostName == name && alone.UsesRewards == isReward;

    private string CostHeader(bool keepsCostName)
    {
        string usual = rows.UsesRewards ? "reward" : "cost";
        return SpecialCostName(problem, keepsCostName) is not { } name ? usual
            : IsUsualCostName(name, rows.UsesRewards) ? name
            : $"{usual}:{name}";
    }

    /// <summary>The name itself, unless a reader would give it another meaning.</summary>
    private string HeaderOf(string name, bool isFlag)
    {
        var columns = new TransitionColumns([.. header[..5], name]);
        var column = new FurtherColumn(name);
        bool isPlain =
            columns.Others.Any()
            && columns.Others.Single().Index == 5
            && !ColumnNames.Is(name, [.. header])
            && column is { IsOfStates: false, IsInitial: false }
            && column.Name == name
            && (isFlag || !column.TakesBits);
        return isPlain ? name : FurtherColumn.PlainPrefix + name;
    }

    private void Write(Stream stream, Action<int>? onState)
    {
        bool isAscii = problem.TypeNames.Concat(rows.Names ?? []).Concat(header).All(name => Ascii.IsValid(name ?? ""));
        using var writer = new CsvWriter(stream, withMark: !isAscii);
        writer.Row([.. header]);
        HashSet<int> rowless = [.. known.RowlessStates.Select(state => state.State)];
        bool declares = rowless.Count > 0 && !AreImplied(rowless);
        for (int type = 0; type < problem.TypeCount; type++)
        {
            if (rowless.Contains(type))
            {
                if (declares)
                {
                    Declare(writer, type);
                }

                continue;
            }

            RequireDistinctNames(type);
            for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
            {
                onState?.Invoke(type);
                WriteAction(writer, type, row);
                if (writer.ByteCount > Limits.TableBytes)
                {
                    throw FormatErrors.NotExportable.With(
                        $"The table would be larger than {Limits.TableBytes >> 30} GiB, so it could not be read back."
                    );
                }
            }
        }
    }

    /// <summary>Whether the next column alone gives the states without rows their places, and they have nothing else.</summary>
    private bool AreImplied(HashSet<int> rowless)
    {
        int first = problem.TypeCount - rowless.Count;
        HashSet<string> names = [.. rowless.Select(type => Spelling.Loosely(problem.TypeNames[type]))];
        return !problem.TypeNames.Take(first).Any(name => names.Contains(Spelling.Loosely(name)))
            && !rowless.Any(type => flags.Exists(flag => flag(type, -1)))
            && rows.Targets.Take(rows.Starts[rows.FirstRows[first]])
                .Where(rowless.Contains)
                .Distinct()
                .SequenceEqual(Enumerable.Range(first, rowless.Count));
    }

    private void Declare(CsvWriter writer, int type)
    {
        writer.Raw($"{typeCells[type]},,,{TransitionTable.NoWeight}{new string(',', 1 + known.Measures.Count)}");
        EndRow(writer, type, -1);
    }

    private void WriteAction(CsvWriter writer, int type, int row)
    {
        ExactRow? exact = totals is null ? rows.GivenExactly?.Invoke(row) : rows.ExactOf(row);
        Fraction? total = totals?.ExactOf(row);
        Fraction?[] values =
            known.Measures.Count == 0 ? [] : [.. known.Measures.Select(measure => measure.GivenExactly?.Invoke(row))];
        string action = CsvWriter.CellOf(rows.NameOf(type, row));
        int sign = rows.UsesRewards ? -1 : 1;
        for (int entry = rows.Starts[row], i = 0; entry < rows.Starts[row + 1]; entry++, i++)
        {
            writer.Raw(typeCells[type]);
            writer.Raw(action);
            writer.Raw(typeCells[rows.Targets[entry]]);
            Number(
                total is null ? exact?.Probabilities[i] : exact!.Probabilities[i] * total,
                rows.Probabilities[entry]
            );
            if (known.CostName is null)
            {
                writer.Raw("");
            }
            else
            {
                Number(exact is null ? null : sign * exact.Cost, sign * rows.Costs[row]);
            }

            for (int column = 0; column < values.Length; column++)
            {
                Number(values[column], known.Measures[column].Values[row]);
            }

            EndRow(writer, type, entry);
        }

        void Number(Fraction? given, double rounded)
        {
            if (given is { } fraction)
            {
                writer.Number(fraction);
            }
            else
            {
                writer.Number(rounded);
            }
        }
    }

    private void EndRow(CsvWriter writer, int type, int entry)
    {
        foreach (var flag in flags)
        {
            writer.Raw(flag(type, entry) ? "true" : "false");
        }

        writer.EndRow();
    }

    private void RequireDistinctNames(int type)
    {
        if (rows.Names is null || rows.CountOf(type) == 1)
        {
            return;
        }

        HashSet<string> seen = [];
        for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
        {
            if (!seen.Add(rows.NameOf(type, row)))
            {
                throw FormatErrors.NotExportable.With(
                    $"Two actions of {TransitionRows.Describe(problem.TypeNames[type], null)} are named {VisibleText.Quote(rows.NameOf(type, row))}, so a table would merge them. Use YAML or JSON."
                );
            }
        }
    }
}
