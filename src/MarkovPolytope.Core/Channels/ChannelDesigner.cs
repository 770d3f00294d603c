using MarkovPolytope.Chains;
using MarkovPolytope.Channels.Search;
using MarkovPolytope.Codes;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Channels;

/// <summary>Solves a channel problem, and makes a code of the answer.</summary>
internal sealed class ChannelDesigner(SolveOptions options, CancellationToken cancellation)
{
    /// <summary>Checks a code from elsewhere against a search that is short enough for reading a property.</summary>
    public static CodeProof Assess(CodeSettings settings, ChannelCode code) =>
        settings.CanBeSearched && settings.Channel.Parts.Length == 1
            ? CodeProof.From(
                ChainSolver.Solve(
                    new ChannelProblem(settings, 0),
                    new SolveOptions { WorkBudget = Work.DefaultBudget / 8 }
                ),
                code.Cost
            )
            : new CodeProof(
                new PolytopePoint([0], settings.EntropyBound),
                settings.EntropyBound,
                false,
                SolveOutcome.OutOfBudget
            );

    public ChannelCode Design(ChannelProblem problem)
    {
        MarkovSolution solution = ChainSolver.Solve(problem, options, cancellation);
        List<StoredTree> trees = new Unfolding(problem.Channel, problem.Grammar, solution.States).Trees(cancellation);
        new CodeDefinition(problem.Settings, trees, null).Check(cancellation);
        return new ChannelCode(
            problem.Settings,
            trees,
            code => CodeProof.From(solution, code.Cost, options.Exact ? code.ExactCost : null),
            options.Exact,
            cancellation
        )
        {
            DesignNotes = solution.Notes,
        };
    }
}
