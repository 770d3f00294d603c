using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "MarkovChain")]
[OutputType(typeof(MarkovChain))]
public sealed class MeasureMarkovChainCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Revived]
    public MarkovProblem Problem { get; set; } = null!;

    [Parameter(Position = 1)]
    public object[]? State { get; set; }

    [Parameter]
    public SwitchParameter Exact { get; set; }

    protected override void ProcessRecord() => Attempt(Problem, () =>
        {
            object[] choices = State
                ?? (
                    Problem is ListedProblem listed && listed.StateCount == listed.TypeCount
                        ? [.. Enumerable.Repeat<object>(0, listed.TypeCount)]
                        : throw ChainErrors.UnknownState.With(
                            $"Some types have several states. Choose one for each type with -State."
                        )
                );
            MarkovChain.RequireOnePerType(Problem, choices.Length);
            WriteObject(MarkovChain.Measure(Problem, [.. choices.Select(StateOf)], Exact, Cancellation));
        });

    private MarkovState StateOf(object? choice, int type)
    {
        choice = ScriptValues.Unwrap(choice);
        if (choice is MarkovState state)
        {
            return state;
        }

        IReadOnlyList<MarkovState> states = (Problem as ListedProblem)?.GetStates(type)
            ?? throw ChainErrors.UnknownState.With(
                $"This problem's states are not listed. Pass the States of a solution, or of Get-PolytopePoint."
            );
        string text = ScriptValues.TextOf(choice);
        if (choice is not string && int.TryParse(text, out int index))
        {
            return index >= 0 && index < states.Count
                ? states[index]
                : throw ChainErrors.UnknownState.With(
                    $"The states of {Problem.Describe(type)} are 0 to {states.Count - 1}, not {index}."
                );
        }

        return states.Where(candidate => candidate.Name == text).Take(2).ToArray() switch
        {
            [var only] => only,
            [] => throw ChainErrors.UnknownState.With(
                $"There is no state {VisibleText.Quote(text)} of {Problem.Describe(type)}. The nearest name is {Spelling.Nearest(text, states.Select(candidate => candidate.Name))}."
            ),
            _ => throw ChainErrors.DuplicateName.With(
                $"Several states of {Problem.Describe(type)} are named {VisibleText.Quote(text)}. Give an index."
            ),
        };
    }
}
