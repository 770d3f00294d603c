using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.Find, "MinCostChain", DefaultParameterSetName = nameof(Problem))]
[OutputType(typeof(MarkovSolution))]
public sealed class FindMinCostChainCommand : SolvingCmdlet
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
            Attempt(Problem, () => Find(Problem, null, TimeLimit));
        }

        ForEachFile(Path, LiteralPath, ReadAndFind);
    }

    private void ReadAndFind(string file)
    {
        // A wrong discount should not wait for a long file, or seem to be that file's fault.
        Chains.Discount.Check(Discount ?? 0);
        var clock = new ReadingClock(TimeLimit, ContextFor(file));
        Find(ReadFile(file, Files.ReadProblem, clock.RequireTime), file, clock.Left);
    }

    private void Find(MarkovProblem problem, string? file, TimeSpan? timeLimit)
    {
        MarkovSolution solution = ContextFor(file)
            .At(0, null, () =>
            {
                int? start = new ChainChoice(problem, Cancellation).StartOf(Start);

                // An oracle may be a script block or a PowerShell class.
                return Solve($"Find the cheapest chain: {problem}", problem is OracleProblem, options =>
                    ChainSolver.Solve(
                        problem,
                        options with
                        {
                            Start = start,
                            Discount = Discount,
                            TimeLimit = timeLimit,
                        },
                        Cancellation
                    )
                );
            });
        WriteResult(ChainViews.Shown(solution), solution.Notes);
    }
}
