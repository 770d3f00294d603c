using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Formats.Text;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that asks a question of a problem.</summary>
public abstract class QuestionCmdlet : ProblemCmdlet
{
    private protected QuestionCmdlet() { }

    [Parameter]
    [ValidateNotNull]
    public object? Start { get; set; }

    [Parameter]
    [InvariantNumber]
    public double? Discount { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Until { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Reach { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Avoid { get; set; }

    [Parameter]
    [WholeNumber]
    public int? Horizon { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Per { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public IDictionary? Limit { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Measure { get; set; }

    [Parameter]
    public SwitchParameter Maximize { get; set; }

    [Parameter]
    public SwitchParameter Minimize { get; set; }

    private protected Question Question =>
        new()
        {
            Until = Until,
            Reach = Reach,
            Avoid = Avoid,
            Horizon = Horizon,
            Per = Per,
            Limits = Limit is null
                ? null
                : ScriptValues
                    .EntriesOf(Limit)!
                    .Select(MostOf)
                    .OrderBy(limit => limit.Key, StringComparer.Ordinal)
                    .ToDictionary(),
            Measure = Measure,
            Maximize =
                Maximize && Minimize
                    ? throw ChainErrors.InvalidQuestion.With($"Give only one of -Maximize and -Minimize.")
                : Maximize || Minimize ? Maximize.IsPresent
                : null,
        };

    /// <summary>Gives the chain to write, and the notes that go with it.</summary>
    private protected abstract (MarkovChain, IEnumerable<string>) ChainOf(MarkovProblem problem, TimeSpan? timeLimit);

    private protected sealed override void CheckParameters() => QuestionReader.Check(Question, Discount);

    private protected sealed override void Process(MarkovProblem problem, string? file, TimeSpan? timeLimit)
    {
        var (chain, notes) = ContextFor(file).At(0, null, () => ChainOf(problem, timeLimit));
        WriteResult(ChainViews.Shown(chain), notes.Concat(chain.Warnings));
    }

    private static KeyValuePair<string, double> MostOf((object Key, object? Value) limit) =>
        new(
            ScriptValues.TextOf(limit.Key),
            NumberText.TryParse(ScriptValues.TextOf(limit.Value))?.ToDouble()
                ?? throw ChainErrors.InvalidQuestion.With(
                    $"The limit on {VisibleText.Quote(ScriptValues.TextOf(limit.Key))} must be a number, not {VisibleText.Quote(ScriptValues.TextOf(limit.Value))}."
                )
        );
}
