using System.Collections;
using System.Globalization;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Text for the cells of the module's views.</summary>
/// <remarks>It is public only because the views must reach it.</remarks>
public static class Cells
{
    private const int MostItems = 12;
    private const int MostTypesInFull = 4_096;

    /// <summary>A symbol with its spaces and control characters visible.</summary>
    public static string Symbol(object? symbol) =>
        ScriptValues.Unwrap(symbol) is { } value ? VisibleText.Symbol(value) : "";

    /// <summary>A state's probabilities for all types or, if those are many, for the types that it moves to.</summary>
    public static string Transitions(PSObject state) =>
        state?.BaseObject is MarkovState { TypeCount: > MostItems } sparse
            ? Text(sparse.Targets.Zip(sparse.Probabilities, (target, share) => $"{Text(target)}: {Text(share)}"))
            : Text(state?.Properties[nameof(MarkovState.Transitions)]?.Value);

    /// <summary>A point as text, cut short if it has very many types. Format-List takes minutes to wrap a million numbers.</summary>
    public static string Point(PSObject point) =>
        point.BaseObject is PolytopePoint { X.Count: >= MostTypesInFull } large
            ? string.Create(CultureInfo.InvariantCulture, $"x = ({Text(large.X)}), y = {large.Y:G10}")
            : $"{point.BaseObject}";

    /// <summary>The first items of a list, or one value. Numbers have six digits, and a point in every culture, as commas part them.</summary>
    public static string Text(object? value) =>
        ScriptValues.Unwrap(value) switch
        {
            IEnumerable items and not string => string.Join(
                ", ",
                items
                    .Cast<object?>()
                    .Take(MostItems + 1)
                    .Select(
                        (item, index) =>
                            index == MostItems ? "…"
                            : item is null ? "(none)"
                            : Text(item)
                    )
            ),
            double number => number.ToString("G6", CultureInfo.InvariantCulture),
            var other => VisibleText.Escape(ScriptValues.TextOf(other)),
        };
}
