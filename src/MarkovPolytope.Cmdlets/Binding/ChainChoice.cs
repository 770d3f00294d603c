using System.Collections;
using System.Globalization;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Cmdlets.Binding.ScriptValues;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Finds the types and the states that a script names.</summary>
internal sealed class ChainChoice(MarkovProblem problem, CancellationToken cancellation)
{
    /// <summary>The type to start in. A number is an index only if no type has a number for its name.</summary>
    public int? StartOf(object? start)
    {
        if (start is null)
        {
            return null;
        }

        if (Unwrap(start) is IEnumerable and not string)
        {
            throw CmdletErrors.UnsuitableInput.With(
                $"-Start takes one {problem.Words.Type}. Put a name with a comma in quotes."
            );
        }

        // PowerShell keeps the spelling of an argument such as 01 or 1.50.
        string text =
            start is PSObject { BaseObject: IFormattable } typed && IndexOf(typed.ToString()) >= 0
                ? typed.ToString()
                : TextOf(start);
        int[] similar =
        [
            .. Types.Where(type => text.Equals(problem.TypeNames[type], StringComparison.OrdinalIgnoreCase)),
        ];
        return IndexOf(text) is >= 0 and int named ? named
            : similar is [int only] ? only
            : IndexIn(text) is { } index
            && index < problem.TypeCount
            && problem.TypeNames.All(name => IndexIn(name) is null)
                ? index
            : throw NoType(text);
    }

    /// <summary>The policy that a script gives.</summary>
    /// <param name="choices">
    /// A choice for each type in order, or the rows of a policy, or one dictionary from types to choices. In the last
    /// two, and with null, a type that has only one state may be left out.
    /// </param>
    public Policy PolicyOf(object?[]? choices)
    {
        if (choices is [var top, ..] && IsPolicyRow(top) && problem is ListedProblem table)
        {
            var known = table
                .TypeNames.Concat(table.Rows.Names ?? [])
                .Where(name => name is [FormulaGuard.Mark, ..])
                .ToHashSet();
            return PolicyReader.Read(table, choices.Select(row => PolicyEntry(row, known)));
        }

        object?[] byType = choices switch
        {
            null => Arranged([]),
            [var single] when Unwrap(single) is IDictionary entries => Arranged(EntriesOf(entries)!),
            _ => Array.ConvertAll(choices, Unwrap),
        };
        problem.RequireOnePerType(byType.Length);
        return PolicyReader.Read(
            problem,
            problem is ListedProblem listed && !Array.Exists(byType, choice => choice is MarkovState)
                ? listed.ChooseStates([.. byType.Select((choice, type) => IndexOfState(listed, choice, type))])
                : [.. byType.Select((choice, type) => choice as MarkovState ?? ListedState(choice, type))]
        );
    }

    private IEnumerable<int> Types => Enumerable.Range(0, problem.TypeCount);

    private static int? IndexIn(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;

    private static object? CellOf(object? row, string column) =>
        Unwrap(row) switch
        {
            null or MarkovState or IConvertible => null,
            IDictionary table => table[column],
            _ => PSObject.AsPSObject(row).Properties[column]?.Value,
        };

    private static bool IsPolicyRow(object? row) =>
        CellOf(row, nameof(PolicyRow.State)) is not null && CellOf(row, nameof(PolicyRow.Action)) is not null;

    /// <summary>A policy that was saved as a table has a mark before each name that a spreadsheet would take for a formula.</summary>
    private (string, string, int?, double?) PolicyEntry(object? row, HashSet<string?> markedNames)
    {
        cancellation.ThrowIfCancellationRequested();
        string Name(string column) =>
            TextOf(CellOf(row, column)) is var name && markedNames.Contains(name)
                ? name
                : FormulaGuard.Removed(name).ToString();
        double? Number(string column) =>
            TextOf(CellOf(row, column)) is { Length: > 0 } text ? NumberText.Parse(text).ToDouble() : null;
        return Unwrap(row) is PolicyRow own ? (own.State, own.Action, own.GetStep(), own.GetWeight())
            : IsPolicyRow(row) && Number("Step") is var step && step == (int?)step
                ? (Name(nameof(PolicyRow.State)), Name(nameof(PolicyRow.Action)), (int?)step, Number("Weight"))
            : throw CmdletErrors.UnsuitableInput.With(
                $"Every row of a policy needs a State and an Action, and any Step must be a whole number."
            );
    }

    private int IndexOf(string name) => Types.FirstOrDefault(type => problem.TypeNames[type] == name, -1);

    private MarkovPolytopeException NoType(string name) =>
        ChainErrors.UnknownType.With(
            $"There is no {problem.Words.Type} {VisibleText.Quote(name)}. The nearest name is {Spelling.Nearest(name, problem.TypeNames, cancellation)}."
        );

    private object?[] Arranged(IEnumerable<(object Type, object? Choice)> entries)
    {
        var byType = new object?[problem.TypeCount];
        Dictionary<string, int>? typeOfName = null;
        foreach (var (key, choice) in entries)
        {
            cancellation.ThrowIfCancellationRequested();
            typeOfName ??= Types.ToDictionary(type => problem.TypeNames[type]);
            int type = typeOfName.TryGetValue(TextOf(key), out int found) ? found : throw NoType(TextOf(key));
            byType[type] = byType[type] is null
                ? Unwrap(choice)
                : throw ChainErrors.DuplicateName.With(
                    $"Two {problem.Words.State}s are chosen for {problem.Describe(type)}."
                );
        }

        return byType;
    }

    private MarkovState ListedState(object? choice, int type) =>
        problem is ListedProblem listed
            ? listed.GetStates(type)[IndexOfState(listed, choice, type)]
            : throw ChainErrors.UnknownState.With(
                $"This problem's states are not listed. Pass the States of a solution, or of Get-PolytopePoint, to -State."
            );

    private int IndexOfState(ListedProblem listed, object? choice, int type)
    {
        cancellation.ThrowIfCancellationRequested();
        int first = listed.Rows.FirstRows[type],
            count = listed.Rows.FirstRows[type + 1] - first;
        if (choice is null)
        {
            return count == 1
                ? 0
                : throw ChainErrors.UnknownState.With(
                    $"There are {count} {problem.Words.State}s of {problem.Describe(type)}. Choose one for each {problem.Words.Type} with -State."
                );
        }

        string text = TextOf(choice);
        if (choice is not string && int.TryParse(text, CultureInfo.InvariantCulture, out int index))
        {
            return index >= 0 && index < count
                ? index
                : throw ChainErrors.UnknownState.With(
                    $"The {problem.Words.State}s of {problem.Describe(type)} are 0 to {count - 1}, not {index}."
                );
        }

        string[] names = [.. Enumerable.Range(first, count).Select(row => listed.Rows.NameOf(type, row))];
        return Array.IndexOf(names, text) switch
        {
            < 0 => throw ChainErrors.UnknownState.With(
                $"There is no {problem.Words.State} {VisibleText.Quote(text)} of {problem.Describe(type)}. The nearest name is {Spelling.Nearest(text, names, cancellation)}."
            ),
            int only when only == Array.LastIndexOf(names, text) => only,
            _ => throw ChainErrors.DuplicateName.With(
                $"Several {problem.Words.State}s of {problem.Describe(type)} are named {VisibleText.Quote(text)}. Give an index."
            ),
        };
    }
}
