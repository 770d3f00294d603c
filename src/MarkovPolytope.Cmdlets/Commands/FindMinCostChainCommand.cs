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

    protected override void ProcessRecord()
    {
        if (Problem is not null)
        {
            Attempt(Problem, () => Find(Problem, null));
        }

        ForEachFile(Path, LiteralPath, file =>
            Find(ReadFile(file, (stream, context) => Files.ReadProblem(stream, context)), file)
        );
    }

    private void Find(MarkovProblem problem, string? file)
    {
        MarkovSolution solution = ContextFor(file)
            .At(0, null, () =>
                Solve($"Find the cheapest chain: {problem}", problem is OracleProblem, options =>
                    ChainSolver.Solve(problem, options, Cancellation)
                )
            );
        WriteResult(solution, solution.Notes);
    }
}
