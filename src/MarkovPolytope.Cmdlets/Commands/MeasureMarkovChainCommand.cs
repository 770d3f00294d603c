using System.Diagnostics;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "MarkovChain", DefaultParameterSetName = nameof(Problem))]
[OutputType(typeof(MarkovChain))]
public sealed class MeasureMarkovChainCommand : QuestionCmdlet
{
    [Parameter(Position = 1)]
    public object[]? State { get; set; }

    private protected override (MarkovChain, IEnumerable<string>) ChainOf(MarkovProblem problem, TimeSpan? timeLimit)
    {
        var clock = Stopwatch.StartNew();
        var choice = new ChainChoice(problem, Cancellation);
        double gap = double.NaN;
        var options = new MeasureOptions
        {
            Exact = Exact,
            Start = choice.StartOf(Start),
            Discount = Discount,
            Question = Question,
            TimeLimit = timeLimit,
            Progress = new Listener<double>(latest => gap = latest),
        };
        Policy policy = choice.PolicyOf(State);
        MarkovChain chain = WithProgress(
            $"Measure a chain: {problem}",
            () => ($"{clock.Elapsed.TotalSeconds:0} s{(!double.IsFinite(gap) ? "" : $", gap {gap:G3}")}", -1),
            () => MarkovChain.Measure(policy, options, Cancellation)
        );
        return (chain, []);
    }
}
