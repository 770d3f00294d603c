using System.Diagnostics;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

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

    [Parameter]
    [ValidateNotNull]
    public object? Start { get; set; }

    [Parameter]
    [InvariantNumber]
    public double? Discount { get; set; }

    [Parameter]
    [Seconds]
    public TimeSpan? TimeLimit { get; set; }

    protected override void ProcessRecord() => Attempt(Problem, () => WriteObject(ChainViews.Shown(Measure())));

    private MarkovChain Measure()
    {
        var clock = Stopwatch.StartNew();
        var choice = new ChainChoice(Problem, Cancellation);
        double gap = double.NaN;
        var options = new MeasureOptions
        {
            Exact = Exact,
            Start = choice.StartOf(Start),
            Discount = Discount,
            TimeLimit = TimeLimit,
            Progress = new Listener<double>(latest => gap = latest),
        };
        IReadOnlyList<MarkovState> states = choice.StatesOf(State);
        return WithProgress(
            $"Measure a chain: {Problem}",
            () => ($"{clock.Elapsed.TotalSeconds:0} s{(double.IsNaN(gap) ? "" : $", gap {gap:G3}")}", -1),
            () => MarkovChain.Measure(Problem, states, options, Cancellation)
        );
    }
}
