using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Words the errors for states without rows, when one is needed. It keeps nothing of the reader alive.</summary>
internal sealed class RowlessFaults(List<string> names, bool[] hasRows, ReadContext context)
{
    private const string Remedy =
        "If the process ends there, give it a row that leads to itself, or name it with -Until or -Reach.";

    public RowlessState Of(int state, int line, int? from, string? action) => new(state, () =>
        {
            string[] others = [.. names.Where((_, index) => hasRows[index])];
            string nearest = others.Length > 0 ? $"The nearest name is {Spelling.Nearest(names[state], others)}. " : "";
            return context.Locate(
                ChainErrors.UnknownType.With(
                    $"The next state {VisibleText.Quote(names[state])} has no rows of its own. {nearest}{Remedy}"
                ),
                line,
                from is { } type ? TransitionRows.Describe(names[type], action) : null
            );
        });
}
