using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that takes a problem or its files, and which cost of its chains is meant.</summary>
public abstract class ProblemCmdlet : SolvingCmdlet
{
    private protected ProblemCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Problem))]
    [Revived]
    public MarkovProblem? Problem { get; set; }

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Start { get; set; }

    [Parameter]
    [InvariantNumber]
    public double? Discount { get; set; }

    protected override void ProcessRecord()
    {
        if (Problem is not null)
        {
            Attempt(Problem, () => Process(Problem, null, TimeLimit));
        }

        ForEachFile(Path, LiteralPath, ReadAndProcess);
    }

    /// <summary>Gives the chain to write, and the warnings that go with it.</summary>
    /// <param name="problem">One problem of the input.</param>
    /// <param name="timeLimit">What reading the problem has left of -TimeLimit.</param>
    private protected abstract (MarkovChain, IEnumerable<string>) ChainOf(MarkovProblem problem, TimeSpan? timeLimit);

    private void ReadAndProcess(string file)
    {
        // A wrong discount should not wait for a long file, or seem to be that file's fault.
        Chains.Discount.Check(Discount ?? 0);
        var clock = new ReadingClock(TimeLimit, ContextFor(file));
        Process(ReadFile(file, Files.ReadProblem, clock.RequireTime), file, clock.Left);
    }

    private void Process(MarkovProblem problem, string? file, TimeSpan? timeLimit)
    {
        var (chain, notes) = ContextFor(file).At(0, null, () => ChainOf(problem, timeLimit));
        WriteResult(ChainViews.Shown(chain), notes);
    }
}
