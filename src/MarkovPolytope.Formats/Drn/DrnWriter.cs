using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Drn;

/// <summary>Writes a listed problem as DRN, in the layout that Storm's parser expects: its tabs and spaces count.</summary>
internal sealed class DrnWriter
{
    private readonly ListedProblem problem;
    private readonly StateRows rows;
    private readonly TextWriter writer;
    private readonly Action<string> warn;
    private readonly MeasureColumn? exitRates;
    private readonly MeasureColumn[] columns;

    private DrnWriter(ListedProblem problem, TextWriter writer, Action<string> warn)
    {
        (this.problem, rows, this.writer, this.warn) = (problem, problem.Rows, writer, warn);
        exitRates = problem.Annotations.ExitRates;
        columns = [.. CostColumn(), .. problem.Annotations.Measures];
    }

    /// <param name="problem">The problem.</param>
    /// <param name="writer">Takes the text.</param>
    /// <param name="warn">Is told of what the format cannot hold as it is.</param>
    /// <param name="report">Is told the number of states that have been written.</param>
    public static void Write(ListedProblem problem, TextWriter writer, Action<string> warn, Action<int>? report = null)
    {
        if (problem.Annotations.ExitRates is not null && !problem.Rows.IsChain)
        {
            throw FormatErrors.NotExportable.With(
                $"DRN has no model with both rates and a choice of actions. Write CSV, YAML or JSON."
            );
        }

        new DrnWriter(problem, writer, warn).Write(report);
    }

    private static string TextOf(int number) => number.ToString(CultureInfo.InvariantCulture);

    // Adding 0 turns −0 into 0.
    private static string TextOf(double number, Fraction? exact) =>
        (
            exact is { } fraction
                ? NumberText.Format(fraction)
                : (number + 0).ToString("R", CultureInfo.InvariantCulture)
        ).Replace('E', 'e');

    private static string Spelled(string name, Func<char, bool> isAllowed) =>
        name.Length == 0
            ? "_"
            : string.Concat(name.Select(letter => isAllowed(letter) && !char.IsControl(letter) ? letter : '_'));

    private static string AsWord(string name) =>
        Spelled(name, letter => !char.IsWhiteSpace(letter) && letter is not ('[' or '"' or '@' or '/'));

    private IEnumerable<MeasureColumn> CostColumn()
    {
        if (problem.Annotations.CostName is not { } name)
        {
            yield break;
        }

        int sign = rows.UsesRewards ? -1 : 1;
        yield return new MeasureColumn(
            rows.UsesRewards && name == Annotations.None.CostName ? "reward" : name,
            Array.ConvertAll(rows.Costs, cost => sign * cost)
        )
        {
            GivenExactly = row => sign * rows.GivenExactly?.Invoke(row)?.Cost,
        };
    }

    private void Write(Action<int>? report)
    {
        DrnKind kind =
            exitRates is not null ? DrnKind.CTMC
            : rows.IsChain ? DrnKind.DTMC
            : DrnKind.MDP;
        string rewardNames = string.Join(' ', Distinct(columns.Select(column => column.Name), AsWord, "column"));
        string?[] labels = LabelsOfStates();
        writer.Write($"// Exported by MarkovPolytope\n// Original model type: {kind}\n@type: {kind}\n@parameters\n\n");
        writer.Write($"@reward_models\n{rewardNames}\n@nr_states\n{TextOf(rows.TypeCount)}\n");
        writer.Write($"@nr_choices\n{TextOf(rows.Count)}\n@model\n");

        // A chain's rewards are its states', as they must be in continuous time.
        string zeros = Bracketed(columns.Select(_ => "0"));
        for (int state = 0; state < rows.TypeCount; state++)
        {
            report?.Invoke(state);
            string rate = exitRates is null ? "" : $" !{TextOf(exitRates.Values[state], exitRates.ExactOf(state))}";
            writer.Write($"state {TextOf(state)}{rate}{(rows.IsChain ? RewardsOf(state) : zeros)}{labels[state]}\n");
            WriteName(problem.TypeNames[state], TextOf(state));
            for (int row = rows.FirstRows[state]; row < rows.FirstRows[state + 1]; row++)
            {
                string name = rows.NameOf(state, row),
                    word = name == DrnReader.NoName ? "_" : AsWord(name);
                writer.Write($"\taction {word}{(rows.IsChain ? zeros : RewardsOf(row))}\n");
                WriteName(name, word);
                WriteTransitions(row);
            }
        }
    }

    private void WriteName(string name, string written)
    {
        if (name != written)
        {
            var json = VisibleText.IsWellFormed(name)
                ? JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)
                : throw FormatErrors.NotExportable.With($"The name {VisibleText.Quote(name)} is not valid Unicode.");
            writer.Write($"{DrnReader.NameComment}\"{json}\"\n");
        }
    }

    private void WriteTransitions(int row)
    {
        Fraction[]? exact = (exitRates is null ? rows.GivenExactly?.Invoke(row) : rows.ExactOf(row))?.Probabilities;
        Fraction? rate = exitRates?.ExactOf(row);
        for (int i = 0; i < rows.TargetsOf(row).Length; i++)
        {
            string number = TextOf(rows.ProbabilitiesOf(row)[i], rate is null ? exact?[i] : rate * exact![i]);
            writer.Write($"\t\t{TextOf(rows.TargetsOf(row)[i])} : {number}\n");
        }
    }

    private string RewardsOf(int row) =>
        Bracketed(columns.Select(column => TextOf(column.Values[row], column.GivenExactly?.Invoke(row))));

    private string Bracketed(IEnumerable<string> numbers) =>
        columns.Length == 0 ? "" : $" [{string.Join(", ", numbers)}]";

    /// <summary>The names as the format can spell them, which must not make two alike.</summary>
    private List<string> Distinct(IEnumerable<string> names, Func<string, string> spell, string noun)
    {
        List<string> written = [];
        foreach (string name in names)
        {
            string word = spell(name);
            if (written.Contains(word))
            {
                throw FormatErrors.NotExportable.With(
                    $"DRN would spell two {noun}s as {VisibleText.Quote(word)}. Rename one of them."
                );
            }

            if (word != name)
            {
                warn($"DRN cannot spell the {noun} {VisibleText.Quote(name)}, so it is {VisibleText.Quote(word)}.");
            }

            written.Add(word);
        }

        return written;
    }

    /// <summary>For each state, the end of its line.</summary>
    private string?[] LabelsOfStates()
    {
        Annotations annotations = problem.Annotations;
        List<(string Name, int[] States)> labels = [];
        foreach (Label label in annotations.Labels)
        {
            if (StatesOf(label) is [_, ..] states)
            {
                labels.Add((label.Name, states));
            }
            else
            {
                warn(
                    $"DRN labels only whole states, and {VisibleText.Quote(label.Name)} does not, so it was left out."
                );
            }
        }

        AddUnlessGiven("init", [annotations.InitialState ?? 0]);
        AddUnlessGiven("deadlock", [.. annotations.RowlessStates.Select(rowless => rowless.State)]);
        var endings = new string?[rows.TypeCount];
        List<string> names = Distinct(
            labels.Select(label => label.Name),
            name => Spelled(name, letter => letter != '"'),
            "label"
        );
        foreach (var (name, (_, states)) in names.Zip(labels))
        {
            string word = name == AsWord(name) && name[0] is not ('!' or '{') ? $" {name}" : $" \"{name}\"";
            Array.ForEach(states, state => endings[state] += word);
        }

        return endings;

        void AddUnlessGiven(string name, int[] states)
        {
            if (!labels.Exists(label => label.Name == name))
            {
                labels.Add((name, states));
            }
        }
    }

    /// <summary>A label of transitions stands for their targets, if no other state moves to one without it.</summary>
    private int[]? StatesOf(Label label)
    {
        if (label.Fault is not null || label.Entries.Length == 0)
        {
            return label.Fault is null ? label.States : null;
        }

        HashSet<int> goals = [.. label.States, .. label.Entries.Select(entry => rows.Targets[entry])],
            arrivals = [.. label.Entries],
            always = [.. label.States];
        bool isOfStates = Enumerable
            .Range(0, rows.TypeCount)
            .Where(state => !goals.Contains(state))
            .Select(state => (First: rows.Starts[rows.FirstRows[state]], End: rows.Starts[rows.FirstRows[state + 1]]))
            .SelectMany(entries => Enumerable.Range(entries.First, entries.End - entries.First))
            .All(entry =>
                arrivals.Contains(entry) || always.Contains(rows.Targets[entry]) || !goals.Contains(rows.Targets[entry])
            );
        return isOfStates ? [.. goals] : null;
    }
}
