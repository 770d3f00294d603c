using System.Diagnostics;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "MarkovChain", DefaultParameterSetName = nameof(Problem))]
[OutputType(typeof(MarkovChain))]
public sealed class MeasureMarkovChainCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Problem))]
    [Revived]
    public MarkovProblem? Problem { get; set; }

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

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

    protected override void ProcessRecord()
    {
        if (Problem is not null)
        {
            Attempt(Problem, () => WriteObject(ChainViews.Shown(Measure(Problem, TimeLimit))));
        }

        ForEachFile(Path, LiteralPath, ReadAndMeasure);
    }

    private void ReadAndMeasure(string file)
    {
        Chains.Discount.Check(Discount ?? 0);
        var clock = new ReadingClock(TimeLimit, ContextFor(file));
        MarkovProblem problem = ReadFile(file, Files.ReadProblem, clock.RequireTime);
        WriteObject(ChainViews.Shown(ContextFor(file).At(0, null, () => Measure(problem, clock.Left))));
    }

    private MarkovChain Measure(MarkovProblem problem, TimeSpan? timeLimit)
    {
        var clock = Stopwatch.StartNew();
        var choice = new ChainChoice(problem, Cancellation);
        double gap = double.NaN;
        var options = new MeasureOptions
        {
            Exact = Exact,
            Start = choice.StartOf(Start),
            Discount = Discount,
            TimeLimit = timeLimit,
            Progress = new Listener<double>(latest => gap = latest),
        };
        IReadOnlyList<MarkovState> states = choice.StatesOf(State);
        return WithProgress(
            $"Measure a chain: {problem}",
            () => ($"{clock.Elapsed.TotalSeconds:0} s{(double.IsNaN(gap) ? "" : $", gap {gap:G3}")}", -1),
            () => MarkovChain.Measure(problem, states, options, Cancellation)
        );
    }
}
