using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Formats.Drn;

/// <summary>The labels of a DRN file, and the names of its states and actions.</summary>
internal sealed class DrnNames(int stateCount)
{
    private readonly NameTable labelNames = new();
    private readonly List<List<int>> labelled = [];
    private readonly NameTable actionNames = new();

    // It ends at the last action that has a name.
    private readonly List<string?> actions = [];
    private string?[]? states;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLabel(int state, ReadOnlySpan<char> name)
    {
        int label = labelNames.NumberOf(name);
        if (label == labelled.Count)
        {
            labelled.Add([]);
        }

        if (labelled[label] is not [.., int last] || last != state)
        {
            labelled[label].Add(state);
        }
    }

    /// <summary>Names a row, unless the name is only its index among the actions of its state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NameAction(int row, int index, ReadOnlySpan<char> name)
    {
        bool isIndex =
            name is ['0'] or [>= '1' and <= '9', ..]
            && int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number == index;
        if (!name.IsEmpty && !isIndex)
        {
            RenameAction(row, actionNames.Names[actionNames.NumberOf(name)]);
        }
    }

    public void AddActionLabel(int row, ReadOnlySpan<char> label) =>
        RenameAction(row, row < actions.Count ? $"{actions[row]} {label}" : label.ToString());

    public void RenameAction(int row, string name)
    {
        CollectionsMarshal.SetCount(actions, row + 1);
        actions[row] = name;
    }

    public void RenameState(int state, string name) => (states ??= new string?[stateCount])[state] = name;

    public Label[] Labels() => [.. labelNames.Names.Zip(labelled, (name, own) => new Label(name, [.. own], []))];

    public IReadOnlyList<string> OfStates()
    {
        IReadOnlyList<string> numbers = MarkovProblem.NumberedTypes(stateCount);
        string[] names = [.. numbers.Select((number, state) => states?[state] ?? number)];
        HashSet<string> seen = [];
        return states is not null && Array.Find(names, name => !seen.Add(name)) is { } repeated
            ? throw ChainErrors.DuplicateName.With($"Two states are named {VisibleText.Quote(repeated)}.")
            : names;
    }

    /// <summary>A policy must say which action it means, so a state's second "send" becomes "send#2".</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string?[]? OfActions(int[] firstRows)
    {
        if (actions.Count == 0)
        {
            return null;
        }

        var names = new string?[firstRows[^1]];
        actions.CopyTo(names);
        Dictionary<string, (int State, int Count)> uses = [];
        for (int state = 0; state < stateCount; state++)
        {
            Span<string?> own = names.AsSpan(firstRows[state]..firstRows[state + 1]);
            foreach (ref string? name in own.Length > 1 ? own : [])
            {
                while (name is not null)
                {
                    ref var use = ref CollectionsMarshal.GetValueRefOrAddDefault(uses, name, out _);
                    use = (state, use.State == state ? use.Count + 1 : 1);
                    if (use.Count == 1)
                    {
                        break;
                    }

                    name = string.Create(CultureInfo.InvariantCulture, $"{name}#{use.Count}");
                }
            }
        }

        return names;
    }
}
