using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;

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

    /// <summary>Gives the chain to write, and the warnings that go with it.</summary>
    private protected abstract (MarkovChain, IEnumerable<string>) ChainOf(MarkovProblem problem, TimeSpan? timeLimit);

    private protected sealed override void CheckParameters() => Chains.Discount.Check(Discount ?? 0);

    private protected sealed override void Process(MarkovProblem problem, string? file, TimeSpan? timeLimit)
    {
        var (chain, notes) = ContextFor(file).At(0, null, () => ChainOf(problem, timeLimit));
        WriteResult(ChainViews.Shown(chain), notes);
    }
}
