using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.Find, "MinCostChain", DefaultParameterSetName = nameof(Problem))]
[OutputType(typeof(MarkovSolution))]
public sealed class FindMinCostChainCommand : QuestionCmdlet
{
    [Parameter]
    public SolveMethod Method { get; set; }

    [Parameter]
    [InvariantNumber]
    public double Tolerance { get; set; }

    [Parameter]
    [AllowEmptyCollection]
    [InvariantNumber]
    public double[]? InitialX { get; set; }

    private protected override (MarkovChain, IEnumerable<string>) ChainOf(MarkovProblem problem, TimeSpan? timeLimit)
    {
        var search = new SolveOptions
        {
            Method = Method,
            Tolerance = Tolerance,
            Start = new ChainChoice(problem, Cancellation).StartOf(Start),
            Discount = Discount,
            Question = Question,
            InitialX = InitialX,
            IsEager = true,
        };

        // An oracle may be a script block or a PowerShell class.
        MarkovSolution solution = Solve($"Find the best chain: {problem}", search, problem is OracleProblem, options =>
            ChainSolver.Solve(problem, options with { TimeLimit = timeLimit }, Cancellation)
        );
        return (solution, solution.Notes);
    }
}
